//! The render pipelines, each compiled when it is first needed.

use std::collections::HashMap;

use super::device::Gpu;
use super::textures::COLOUR_FORMAT;
use crate::draw::{FlatVertex, GridVertex, GroundVertex};

pub const STENCIL_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Stencil8;

/// A fragment shader of `globe.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shader {
    PlainGround,
    EarthGround,
    TiledGround,
    MapGround,
    BlendedGround,
    TiledMapGround,
    Tint,
    PaletteGrid,
    DashedGrid,
    Shape,
    Text,
}

/// A vertex shader and what it reads.
struct Geometry {
    entry_point: &'static str,
    stride: usize,
    attributes: [wgpu::VertexAttribute; 3],
    /// Whether it lies on the globe, where only the side that faces the camera counts.
    is_shell: bool,
}

const GROUND: Geometry = Geometry {
    entry_point: "ground_vertex",
    stride: size_of::<GroundVertex>(),
    attributes: wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x4, 2 => Float32x4],
    is_shell: true,
};
const GRID: Geometry = Geometry {
    entry_point: "grid_vertex",
    stride: size_of::<GridVertex>(),
    attributes: wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x2, 2 => Uint32],
    is_shell: true,
};
const FLAT: Geometry = Geometry {
    entry_point: "flat_vertex",
    stride: size_of::<FlatVertex>(),
    attributes: wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Unorm8x4],
    is_shell: false,
};

impl Shader {
    /// The entry point, the geometry, and the number of images.
    fn parts(self) -> (&'static str, Geometry, usize) {
        match self {
            Self::PlainGround => ("plain_ground", GROUND, 0),
            Self::EarthGround => ("earth_ground", GROUND, 1),
            Self::TiledGround => ("tiled_ground", GROUND, 2),
            Self::MapGround => ("map_ground", GROUND, 1),
            Self::BlendedGround => ("blended_ground", GROUND, 2),
            Self::TiledMapGround => ("tiled_map_ground", GROUND, 2),
            Self::Tint => ("tint", GRID, 0),
            Self::PaletteGrid => ("palette_grid", GRID, 0),
            Self::DashedGrid => ("dashed_grid", GRID, 0),
            Self::Shape => ("shape", FLAT, 0),
            Self::Text => ("text", FLAT, 1),
        }
    }
}

pub struct Pipelines {
    device: wgpu::Device,
    module: wgpu::ShaderModule,
    uniform_layout: wgpu::BindGroupLayout,
    image_layout: wgpu::BindGroupLayout,
    compiled: HashMap<Shader, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        let device = gpu.device.clone();
        let layout = |types: &[wgpu::BindingType]| {
            let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry {
                binding,
                visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
                ty,
                count: None,
            };
            let entries: Vec<_> = (0..).zip(types).map(entry).collect();
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: None,
                entries: &entries,
            })
        };
        Self {
            module: device.create_shader_module(wgpu::include_wgsl!("../../../assets/globe.wgsl")),
            uniform_layout: layout(&[wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Uniform,
                has_dynamic_offset: false,
                min_binding_size: None,
            }]),
            image_layout: layout(&[
                wgpu::BindingType::Texture {
                    sample_type: wgpu::TextureSampleType::Float { filterable: true },
                    view_dimension: wgpu::TextureViewDimension::D2,
                    multisampled: false,
                },
                wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
            ]),
            compiled: HashMap::new(),
            device,
        }
    }

    pub fn bind_uniforms(&self, buffer: &wgpu::Buffer) -> wgpu::BindGroup {
        self.bind(&self.uniform_layout, [buffer.as_entire_binding()])
    }

    pub fn bind_image(&self, texture: &wgpu::Texture, sampler: &wgpu::Sampler) -> wgpu::BindGroup {
        let view = texture.create_view(&Default::default());
        self.bind(
            &self.image_layout,
            [wgpu::BindingResource::TextureView(&view), wgpu::BindingResource::Sampler(sampler)],
        )
    }

    pub fn get(&mut self, shader: Shader) -> &wgpu::RenderPipeline {
        if !self.compiled.contains_key(&shader) {
            let pipeline = self.compile(shader);
            self.compiled.insert(shader, pipeline);
        }
        &self.compiled[&shader]
    }

    fn bind<const N: usize>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: [wgpu::BindingResource; N],
    ) -> wgpu::BindGroup {
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        })
    }

    fn compile(&self, shader: Shader) -> wgpu::RenderPipeline {
        let (entry_point, geometry, images) = shader.parts();
        let groups =
            [Some(&self.uniform_layout), Some(&self.image_layout), Some(&self.image_layout)];
        let layout = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &groups[..=images],
            ..Default::default()
        });
        // A convex shell needs no depth test. The stencil lets each shell draw a pixel only once,
        // which keeps skirts to the cracks.
        let once = wgpu::StencilFaceState {
            compare: wgpu::CompareFunction::NotEqual,
            pass_op: wgpu::StencilOperation::Replace,
            ..wgpu::StencilFaceState::IGNORE
        };
        let stencil =
            wgpu::StencilState { front: once, back: once, read_mask: 0xff, write_mask: 0xff };
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(entry_point),
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module: &self.module,
                entry_point: Some(geometry.entry_point),
                compilation_options: Default::default(),
                buffers: &[wgpu::VertexBufferLayout {
                    array_stride: geometry.stride as u64,
                    step_mode: wgpu::VertexStepMode::Vertex,
                    attributes: &geometry.attributes,
                }],
            },
            primitive: wgpu::PrimitiveState {
                cull_mode: geometry.is_shell.then_some(wgpu::Face::Back),
                ..Default::default()
            },
            depth_stencil: Some(wgpu::DepthStencilState {
                format: STENCIL_FORMAT,
                depth_write_enabled: None,
                depth_compare: None,
                stencil: if geometry.is_shell { stencil } else { Default::default() },
                bias: Default::default(),
            }),
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module: &self.module,
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                targets: &[Some(wgpu::ColorTargetState {
                    blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                    ..COLOUR_FORMAT.into()
                })],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
