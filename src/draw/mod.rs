//! Turns a scene into meshes and flat shapes, with no graphics library in sight.
//!
//! Everything is projected here in `f64`, so the GPU and the SVG writer only ever see positions
//! relative to the picture, and agree with each other.

mod atlas;
pub mod boundaries;
pub mod font;
mod footprint;
mod furniture;
mod grid;
mod ground;
mod labels;
mod latitude_rows;
mod layers;
mod mesh;
mod painter;
mod patch;
pub mod shape;
pub mod sky;
pub mod style;
mod survey;
mod tiled_ground;
pub mod trace;
mod triangles;
mod view;

pub use atlas::GlyphAtlas;
pub use footprint::{Footprint, FootprintSource, Sketch};
pub use furniture::{LegendEntry, Swatch};
pub use grid::{GridPass, GridStyle, GridVertex};
pub use ground::{GroundVertex, ImageWindow, Light, grade, ground_mesh, ground_patches};
pub use labels::Label;
pub use layers::tile_source::{SourceContent, coverage_tiles};
pub use layers::{Content, paint};
pub use mesh::Mesh;
pub use painter::{Painter, Painting, Pen, Plane};
pub use patch::{Patch, PlacedPatch};
pub use tiled_ground::{Pyramid, TiledGround};
pub use triangles::{Batch, FlatVertex, Triangles};
pub use view::View;
