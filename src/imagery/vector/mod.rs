//! Draws layers of shapes into a tile's image.
//!
//! Shapes are in tile coordinates, which run from 0 to 1 east and south, and may overhang the tile.

mod blur;

use std::sync::Arc;

pub use blur::Blur;
use image::{Rgba, RgbaImage};
use tiny_skia::{FillRule, Mask, PathBuilder, Transform};

use super::Mipmaps;

/// The width and height of the images.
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
    Arc::new(Mipmaps::new(RgbaImage::from_pixel(1, 1, Rgba(opaque(colour)))))
}

/// Paints the layers in order, with smooth edges, on an opaque ground.
pub fn draw(ground: [u8; 3], layers: &[Layer]) -> Arc<Mipmaps> {
    let mut image = RgbaImage::new(SIDE_PX, SIDE_PX);
    let pixels = image.as_chunks_mut::<4>().0;
    pixels.fill(opaque(ground));
    for layer in layers {
        let shares = match &layer.blur {
            Some(blur) => blur.apply(|side_px, margin_px| coverage(layer, side_px, margin_px)),
            None => coverage(layer, SIDE_PX, 0),
        };
        let paint = opaque(layer.colour);
        for (pixel, share) in pixels.iter_mut().zip(shares) {
            match share {
                0 => {}
                u8::MAX => *pixel = paint,
                _ => *pixel = std::array::from_fn(|at| mix(pixel[at], paint[at], share)),
            }
        }
    }
    Arc::new(Mipmaps::new(image))
}

/// How much of each pixel a layer covers, in rows, over the tile and a margin round it.
fn coverage(layer: &Layer, side_px: u32, margin_px: u32) -> Vec<u8> {
    let mut builder = PathBuilder::new();
    let to_px = |point: &[f32; 2]| point.map(|share| share * side_px as f32 + margin_px as f32);
    for ring in &layer.rings {
        let mut points = ring.iter().map(to_px);
        let Some([x, y]) = points.next() else { continue };
        builder.move_to(x, y);
        points.for_each(|[x, y]| builder.line_to(x, y));
        builder.close();
    }
    let width_px = side_px + 2 * margin_px;
    let Some(mut mask) = Mask::new(width_px, width_px) else { return Vec::new() };
    let has_area = |bounds: tiny_skia::Rect| bounds.width().min(bounds.height()) > 0.01;
    if let Some(path) = builder.finish().filter(|path| has_area(path.bounds())) {
        mask.fill_path(&path, FillRule::Winding, true, Transform::identity());
    }
    mask.data().to_vec()
}

fn opaque([red, green, blue]: [u8; 3]) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}

fn mix(under: u8, over: u8, share: u8) -> u8 {
    let weighted = |value: u8, share: u8| u16::from(value) * u16::from(share);
    ((weighted(under, u8::MAX - share) + weighted(over, share) + 127) / 255) as u8
}
