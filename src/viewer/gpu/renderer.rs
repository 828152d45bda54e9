//! Records and submits the render pass, and reads its pixels back.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use anyhow::{Result, bail};
use bytemuck::Pod;
use glam::UVec2;
use wgpu::util::DeviceExt;

use super::device::Gpu;
use super::earth::EarthImage;
use super::pipelines::{Pipelines, STENCIL_FORMAT, Shader};
use super::textures;
use super::uniforms::{Block, Uniforms};
use crate::draw::{
    Batch, GlyphAtlas, GridPass, GridStyle, Mesh, Painting, Triangles, View, earth_detail,
};
use crate::imagery::Mipmaps;
use crate::imagery::builtin::Detail;
use crate::viewer::stage::{Frame, GroundPiece};

/// A frame on the device, ready to be drawn into any block.
pub struct Recording {
    pub view: Arc<View>,
    groups: Vec<DrawGroup>,
}

impl Recording {
    /// The picture as one block.
    pub fn whole(&self) -> Block {
        Block { corner_px: UVec2::ZERO, size_px: self.view.camera.size_px.as_uvec2() }
    }
}

/// Draw calls that share buffers and uniforms.
struct DrawGroup {
    buffers: Option<[wgpu::Buffer; 2]>,
    grid: Option<GridPass>,
    calls: Vec<Call>,
}

struct Call {
    shader: Shader,
    images: Vec<wgpu::BindGroup>,
    indices: Range<u32>,
}

/// Images on the device, by address. Holding each one keeps its address its own.
type TileImages = HashMap<usize, (Arc<Mipmaps>, wgpu::BindGroup)>;

pub struct Renderer {
    gpu: Gpu,
    pipelines: Pipelines,
    tile_sampler: wgpu::Sampler,
    earth_image: EarthImage,
    /// By detail.
    earth: [Option<wgpu::BindGroup>; 2],
    atlas: GlyphAtlas,
    /// The atlas on the device, with its revision.
    glyphs: Option<(u64, wgpu::BindGroup)>,
    /// Those of the last frame.
    tile_images: TileImages,
    /// Colour and stencil.
    target: Option<[wgpu::Texture; 2]>,
}

impl Renderer {
    pub fn new(gpu: Gpu, earth_image: EarthImage) -> Self {
        Self {
            pipelines: Pipelines::new(&gpu),
            tile_sampler: textures::sampler(&gpu, wgpu::AddressMode::ClampToEdge),
            earth_image,
            earth: [None, None],
            atlas: GlyphAtlas::default(),
            glyphs: None,
            tile_images: HashMap::new(),
            target: None,
            gpu,
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// Paints a frame's layers, and sends them to the device with its meshes and images.
    pub fn record(&mut self, frame: &Frame) -> Result<Recording> {
        self.record_layers(frame, &frame.painting(), &GridPass::of_tiles(&frame.view))
    }

    /// As [`Self::record`], for only the sky and the ground.
    pub fn record_ground(&mut self, frame: &Frame) -> Result<Recording> {
        self.record_layers(frame, &Painting::default(), &[])
    }

    fn record_layers(
        &mut self,
        frame: &Frame,
        painting: &Painting,
        grids: &[GridPass],
    ) -> Result<Recording> {
        let flat = Triangles::new(&frame.view, painting, &mut self.atlas);
        let flat_buffers = self.buffers(&flat.vertices, &flat.indices);
        let glyphs = self.glyphs();
        let flat_group = |batches: &[Batch]| {
            let call = |batch: &Batch| {
                let (shader, images) = if batch.is_text {
                    (Shader::Text, vec![glyphs.clone()])
                } else {
                    (Shader::Shape, Vec::new())
                };
                Call { shader, images, indices: batch.indices.clone() }
            };
            DrawGroup {
                buffers: flat_buffers.clone(),
                grid: None,
                calls: batches.iter().map(call).collect(),
            }
        };
        let mut groups = vec![
            flat_group(&flat.behind_ground),
            self.ground_group(frame)?,
            flat_group(&flat.under_grid),
        ];
        for grid in grids.iter().filter(|grid| !grid.has_curves() || grid.tint_opacity > 0.0) {
            let shader = match grid.style {
                GridStyle::Dashed => Shader::DashedGrid,
                GridStyle::Palette if grid.is_low() => Shader::Tint,
                GridStyle::Palette => Shader::PaletteGrid,
            };
            groups.push(DrawGroup {
                grid: Some(*grid),
                ..self.shell_group(&[(&grid.mesh(&frame.view), shader, Vec::new())])
            });
        }
        groups.push(flat_group(&flat.over_grid));
        Ok(Recording { view: frame.view.clone(), groups })
    }

    /// Draws a block of a recording. The texture is used again by the next call.
    pub fn draw(&mut self, recording: &Recording, block: Block) -> wgpu::Texture {
        let [colour, stencil] = self.target(block.size_px);
        let [red, green, blue, alpha] = recording.view.background().to_unit().map(f64::from);
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("globe"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &colour.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color { r: red, g: green, b: blue, a: alpha }),
                    store: wgpu::StoreOp::Store,
                },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &stencil.create_view(&Default::default()),
                depth_ops: None,
                stencil_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(0),
                    store: wgpu::StoreOp::Discard,
                }),
            }),
            ..Default::default()
        });
        for (number, group) in (1..).zip(&recording.groups) {
            let Some([vertices, indices]) = &group.buffers else { continue };
            let uniforms = self.buffer(
                &[Uniforms::new(&recording.view, block, group.grid.as_ref())],
                wgpu::BufferUsages::UNIFORM,
            );
            pass.set_bind_group(0, &self.pipelines.bind_uniforms(&uniforms), &[]);
            pass.set_stencil_reference(number);
            pass.set_vertex_buffer(0, vertices.slice(..));
            pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
            for call in group.calls.iter().filter(|call| !call.indices.is_empty()) {
                pass.set_pipeline(self.pipelines.get(call.shader));
                for (slot, image) in (1..).zip(&call.images) {
                    pass.set_bind_group(slot, image, &[]);
                }
                pass.draw_indexed(call.indices.clone(), 0, 0..1);
            }
        }
        drop(pass);
        self.gpu.submit(encoder);
        colour
    }

    /// Waits for a drawn texture and hands over its rows of premultiplied RGBA, from the top.
    pub fn read(
        &self,
        texture: &wgpu::Texture,
        mut take_row: impl FnMut(usize, &[u8]),
    ) -> Result<()> {
        let row_bytes = texture.width() * 4;
        let padded_bytes = row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = self.gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(padded_bytes) * u64::from(texture.height()),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(padded_bytes),
            rows_per_image: None,
        };
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        self.gpu.submit(encoder);
        let (sender, mapped) = std::sync::mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        self.gpu.finish()?;
        mapped.recv()??;
        for (y, row) in buffer.get_mapped_range(..).chunks(padded_bytes as usize).enumerate() {
            take_row(y, &row[..row_bytes as usize]);
        }
        Ok(())
    }

    fn ground_group(&mut self, frame: &Frame) -> Result<DrawGroup> {
        let mut unused = std::mem::take(&mut self.tile_images);
        let mut parts = Vec::with_capacity(frame.ground.len());
        for GroundPiece { mesh, map, imagery } in &frame.ground {
            let [map, imagery] =
                [map, imagery].map(|image| Some(self.tile_image(image.as_ref()?, &mut unused)));
            let (view, is_all_map) = (&frame.view, frame.view.map_share == 1.0);
            let (shader, images) = match (map, imagery) {
                _ if !view.scene.has_imagery() => (Shader::PlainGround, Vec::new()),
                (Some(map), Some(imagery)) => (Shader::TiledMapGround, vec![map, imagery]),
                (Some(map), None) if is_all_map => (Shader::MapGround, vec![map]),
                (Some(map), None) => (Shader::BlendedGround, vec![self.earth(view)?, map]),
                (None, Some(imagery)) => (Shader::TiledGround, vec![self.earth(view)?, imagery]),
                (None, None) => (Shader::EarthGround, vec![self.earth(view)?]),
            };
            parts.push((&**mesh, shader, images));
        }
        Ok(self.shell_group(&parts))
    }

    /// Uploads an image, unless this frame or the last one has.
    fn tile_image(&mut self, image: &Arc<Mipmaps>, last_frame: &mut TileImages) -> wgpu::BindGroup {
        let address = Arc::as_ptr(image).addr();
        let upload = || {
            let texture = textures::upload_mipmaps(&self.gpu, image);
            (Arc::clone(image), self.pipelines.bind_image(&texture, &self.tile_sampler))
        };
        let entry = self.tile_images.entry(address);
        entry.or_insert_with(|| last_frame.remove(&address).unwrap_or_else(upload)).1.clone()
    }

    /// Every mesh's body, and then every skirt.
    fn shell_group<V: Pod>(&self, parts: &[(&Mesh<V>, Shader, Vec<wgpu::BindGroup>)]) -> DrawGroup {
        let vertices =
            parts.iter().map(|(mesh, ..)| &mesh.vertices[..]).collect::<Vec<_>>().concat();
        let (mut indices, mut calls) = (Vec::new(), Vec::<Call>::new());
        for is_skirt in [false, true] {
            let mut first_vertex = 0;
            for (mesh, shader, images) in parts {
                let start = indices.len() as u32;
                indices.extend(
                    if is_skirt { &mesh.skirt } else { &mesh.body }
                        .iter()
                        .map(|index| first_vertex + index),
                );
                first_vertex += mesh.vertices.len() as u32;
                match calls.last_mut().filter(|last| last.images == *images) {
                    Some(last) => last.indices.end = indices.len() as u32,
                    None => calls.push(Call {
                        shader: *shader,
                        images: images.clone(),
                        indices: start..indices.len() as u32,
                    }),
                }
            }
        }
        DrawGroup { buffers: self.buffers(&vertices, &indices), grid: None, calls }
    }

    /// The overview stands in for the full image while a page is fetching that.
    fn earth(&mut self, view: &View) -> Result<wgpu::BindGroup> {
        for detail in [earth_detail(view), Detail::Overview] {
            if let Some(earth) = &self.earth[detail as usize] {
                return Ok(earth.clone());
            }
            let Some(texture) = self.earth_image.texture(&self.gpu, detail) else { continue };
            let sampler = textures::sampler(&self.gpu, wgpu::AddressMode::Repeat);
            let earth = self.pipelines.bind_image(texture?, &sampler);
            return Ok(self.earth[detail as usize].insert(earth).clone());
        }
        bail!("the built-in Earth has not arrived")
    }

    fn glyphs(&mut self) -> wgpu::BindGroup {
        let current = self
            .glyphs
            .take()
            .filter(|(revision, _)| *revision == self.atlas.revision())
            .unwrap_or_else(|| {
                let texture = textures::create(
                    &self.gpu,
                    UVec2::splat(self.atlas.side_px()),
                    1,
                    wgpu::TextureFormat::Rg8Unorm,
                    textures::SAMPLED,
                );
                textures::write(&self.gpu, &texture, 0, self.atlas.bytes());
                (self.atlas.revision(), self.pipelines.bind_image(&texture, &self.tile_sampler))
            });
        self.glyphs.insert(current).1.clone()
    }

    fn target(&mut self, size_px: UVec2) -> [wgpu::Texture; 2] {
        let target = self
            .target
            .take()
            .filter(|[colour, _]| colour.size() == textures::extent(size_px))
            .unwrap_or_else(|| {
                let attachment = |format, usage| {
                    textures::create(
                        &self.gpu,
                        size_px,
                        1,
                        format,
                        wgpu::TextureUsages::RENDER_ATTACHMENT | usage,
                    )
                };
                [
                    attachment(
                        textures::COLOUR_FORMAT,
                        wgpu::TextureUsages::COPY_SRC | wgpu::TextureUsages::TEXTURE_BINDING,
                    ),
                    attachment(STENCIL_FORMAT, wgpu::TextureUsages::empty()),
                ]
            });
        self.target.insert(target).clone()
    }

    fn buffers<V: Pod>(&self, vertices: &[V], indices: &[u32]) -> Option<[wgpu::Buffer; 2]> {
        (!indices.is_empty()).then(|| {
            [
                self.buffer(vertices, wgpu::BufferUsages::VERTEX),
                self.buffer(indices, wgpu::BufferUsages::INDEX),
            ]
        })
    }

    fn buffer<T: Pod>(&self, items: &[T], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(items),
            usage,
        })
    }
}
