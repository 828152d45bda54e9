//! Turns a scene into meshes and flat shapes, with no graphics library in sight.
//!
//! Everything is projected here in `f64`, so the GPU and the SVG writer only ever see positions
//! relative to the picture, and agree with each other.

mod appearance;
mod atlas;
pub mod boundaries;
pub mod cell_grid;
pub mod colouring;
pub mod font;
mod furniture;
mod grid;
mod ground;
mod labels;
mod latitude_rows;
pub mod layers;
mod mesh;
mod names;
pub mod outlines;
mod painter;
mod patch;
mod room;
mod scanline;
pub mod shape;
mod sketch;
pub mod sky;
pub mod style;
mod tiled_ground;
pub mod trace;
mod triangles;
mod view;
mod visible_cells;
mod visible_parts;

pub use atlas::GlyphAtlas;
pub use furniture::{LegendEntry, Swatch};
pub use grid::{GridPass, GridStyle, GridVertex};
pub use ground::{
    GroundVertex, ImageWindow, Light, earth_detail, grade, ground_mesh, ground_patches,
};
pub use labels::Label;
pub use mesh::Mesh;
pub use painter::{Marks, Painter, Painting, Pen, Plane};
pub use patch::{Patch, PlacedPatch, Zone};
pub use room::Room;
pub use sketch::{CoveredGeometry, Sketch};
pub use tiled_ground::{Pyramid, TiledGround};
pub use triangles::{Batch, FlatVertex, Triangles};
pub use view::View;
pub use visible_parts::VisibleParts;
