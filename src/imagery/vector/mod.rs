//! Draws layers of shapes into a tile's image.
//!
//! Shapes are in tile coordinates, which run from 0 to 1 east and south, and may overhang the tile.

mod blur;
mod canvas;
mod content;
pub mod cut;
mod look;
mod tiles;

use std::sync::Arc;

pub use blur::Blur;
use canvas::{Canvas, coverage};
pub use content::{Content, Contents, PickedFeature};
pub use look::{Look, Palette, Role};
pub use tiles::{DrawnTiles, FAULT_COLOUR};

use super::Mipmaps;

/// The width and height of the built-in map's images.
pub const SIDE_PX: u32 = 256;

/// Polygons, and how to paint them.
pub struct Layer {
    /// A hole runs the other way round from its polygon. The last point is joined to the first.
    pub rings: Vec<Vec<[f32; 2]>>,
    pub colour: [u8; 3],
    /// The rings must go on past the tile as far as it reaches.
    pub blur: Option<Blur>,
}

/// One pixel, which stands for a tile of one colour.
pub fn plain(colour: [u8; 3]) -> Arc<Mipmaps> {
    Canvas::new(1, colour).finish()
}

/// Paints the layers in order, with smooth edges, on an opaque ground.
pub fn draw(ground: [u8; 3], layers: &[Layer]) -> Arc<Mipmaps> {
    let mut canvas = Canvas::new(SIDE_PX, ground);
    for Layer { rings, colour, blur } in layers {
        match blur {
            Some(blur) => {
                let shares = blur.apply(|side_px, margin_px| coverage(rings, side_px, margin_px));
                canvas.paint(&shares, *colour, u8::MAX);
            }
            None => canvas.fill(rings, *colour, u8::MAX),
        }
    }
    canvas.finish()
}
