//! Turns flat shapes into triangles for the GPU.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec2};

use super::shape::{Anchor, Shape, Text, sideways};
use super::style::Colour;
use super::{GlyphAtlas, Painting, View, font, sky};

const GLOW_RINGS: u32 = 6;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct FlatVertex {
    /// Pixels from the middle of the picture times depth, and depth.
    pub position: [f32; 3],
    /// For paint: pixels from the middle of the line, its half width, and nothing. For text: the
    /// texel, and 1 for the halo or 0 for the glyph.
    pub detail: [f32; 3],
    pub colour: [u8; 4],
}

/// A run of indices that one shader draws.
#[derive(Clone, Debug)]
pub struct Batch {
    pub is_text: bool,
    pub indices: Range<u32>,
}

/// Everything flat in a picture.
#[derive(Debug, Default)]
pub struct Triangles {
    pub vertices: Vec<FlatVertex>,
    pub indices: Vec<u32>,
    pub behind_ground: Vec<Batch>,
    pub under_grid: Vec<Batch>,
    pub over_grid: Vec<Batch>,
    middle_px: Vec2,
}

/// The `detail` of paint that has no edge to smooth.
const SOLID: [f32; 3] = [0.0, 1.0, 0.0];

impl Triangles {
    pub fn new(view: &View, painting: &Painting, atlas: &mut GlyphAtlas) -> Self {
        let build = |atlas: &mut GlyphAtlas| {
            let mut triangles =
                Self { middle_px: view.camera.size_px.as_vec2() / 2.0, ..Self::default() };
            triangles.behind_ground = triangles.add_glow(view);
            triangles.under_grid = triangles.add_shapes(&painting.under_grid, atlas);
            triangles.over_grid = triangles.add_shapes(&painting.over_grid, atlas);
            triangles
        };
        let mut triangles = build(atlas);
        // Three doublings take the atlas from its first size to its last.
        for _ in 0..3 {
            if atlas.make_room() {
                triangles = build(atlas);
            }
        }
        triangles
    }

    fn add_glow(&mut self, view: &View) -> Vec<Batch> {
        let start = self.indices.len() as u32;
        let rings: Vec<Vec<FlatVertex>> = sky::glow(view, GLOW_RINGS)
            .into_iter()
            .map(|(lift_rad, colour)| {
                sky::ring(view, lift_rad)
                    .map(|seen| FlatVertex {
                        position: seen.truncate().as_vec3().into(),
                        detail: SOLID,
                        colour: colour.0,
                    })
                    .collect()
            })
            .collect();
        for pair in rings.windows(2) {
            self.add_strip(pair[0].iter().zip(&pair[1]).map(|(&inner, &outer)| [inner, outer]));
        }
        vec![Batch { is_text: false, indices: start..self.indices.len() as u32 }]
    }

    fn add_shapes(&mut self, shapes: &[Shape], atlas: &mut GlyphAtlas) -> Vec<Batch> {
        let is_text = |shape: &Shape| matches!(shape, Shape::Text(_));
        let runs = shapes.chunk_by(|first, second| is_text(first) == is_text(second));
        runs.map(|run| {
            let start = self.indices.len() as u32;
            run.iter().for_each(|shape| self.add_shape(shape, atlas));
            Batch { is_text: is_text(&run[0]), indices: start..self.indices.len() as u32 }
        })
        .collect()
    }

    fn add_shape(&mut self, shape: &Shape, atlas: &mut GlyphAtlas) {
        let vertex = vertex_maker(self.middle_px);
        match shape {
            Shape::Stroke { paths, width_px, colour } => {
                // A line thinner than a pixel is a fainter one a pixel wide.
                let (half_px, colour) =
                    (width_px.max(1.0) / 2.0, colour.faded(width_px.min(1.0).into()));
                for run in paths.iter() {
                    self.add_strip(run.iter().zip(sideways(run)).map(|(&point, step)| {
                        [-half_px - 0.5, half_px + 0.5].map(|offset_px| {
                            vertex(point + step * offset_px, [offset_px, half_px, 0.0], colour)
                        })
                    }));
                }
            }
            Shape::Fill { polygons, colour } => {
                for polygon in polygons.iter() {
                    let first = self.vertices.len() as u32;
                    self.vertices
                        .extend(polygon.iter().map(|&point| vertex(point, SOLID, *colour)));
                    self.indices.extend(
                        (first + 2..self.vertices.len() as u32)
                            .flat_map(|last| [first, last - 1, last]),
                    );
                }
            }
            Shape::Text(text) => self.add_text(text, atlas),
        }
    }

    fn add_text(&mut self, text: &Text, atlas: &mut GlyphAtlas) {
        let vertex = vertex_maker(self.middle_px);
        let share_before = match text.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => 0.5,
            Anchor::End => 1.0,
        };
        let run = font::shape(&text.text);
        let left_px = text.baseline_px.x - share_before * run.width_em * text.size_px;
        let start_px = Vec2::new(left_px, text.baseline_px.y.round());
        let sprites: Vec<_> = (run.glyphs.iter())
            .map(|glyph| {
                let pen_px = start_px + glyph.offset_em * text.size_px;
                (pen_px, atlas.sprite(glyph.id, text.size_px, pen_px.x))
            })
            .collect();
        for (colour, channel) in [(text.halo, 1.0), (text.colour, 0.0)] {
            for (pen_px, sprite) in &sprites {
                let corner_px =
                    Vec2::new(pen_px.x.floor(), pen_px.y.round()) + sprite.offset.as_vec2();
                self.add_strip([0, sprite.size.x].map(|x| {
                    [0, sprite.size.y].map(|y| {
                        let texel = (sprite.corner + UVec2::new(x, y)).as_vec2();
                        vertex(
                            corner_px + UVec2::new(x, y).as_vec2(),
                            [texel.x, texel.y, channel],
                            colour,
                        )
                    })
                }));
            }
        }
    }

    fn add_strip(&mut self, rungs: impl IntoIterator<Item = [FlatVertex; 2]>) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(rungs.into_iter().flatten());
        for rung in (first + 2..self.vertices.len() as u32).step_by(2) {
            self.indices.extend([rung - 2, rung - 1, rung, rung, rung - 1, rung + 1]);
        }
    }
}

fn vertex_maker(middle_px: Vec2) -> impl Fn(Vec2, [f32; 3], Colour) -> FlatVertex {
    move |pixel, detail, colour| FlatVertex {
        position: (pixel - middle_px).extend(1.0).into(),
        detail,
        colour: colour.0,
    }
}
