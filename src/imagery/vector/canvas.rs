//! An opaque image, and the pens that paint on it.

use std::sync::Arc;

use image::RgbaImage;
use tiny_skia::{FillRule, Mask, Path, PathBuilder, Transform};

use crate::imagery::Mipmaps;

/// Filling slows down with the number of edges that cross a row, so paths go in batches.
const BATCH_PATHS: usize = 64;

pub struct Canvas(pub RgbaImage);

impl Canvas {
    pub fn new(side_px: u32, [red, green, blue]: [u8; 3]) -> Self {
        let mut image = RgbaImage::new(side_px, side_px);
        image.as_chunks_mut::<4>().0.fill([red, green, blue, u8::MAX]);
        Self(image)
    }

    /// A hole runs the other way round from its polygon.
    pub fn fill(&mut self, rings: &[Vec<[f32; 2]>], colour: [u8; 3], opacity: u8) {
        if !rings.is_empty() {
            self.paint(&coverage(rings, self.0.width(), 0), colour, opacity);
        }
    }

    pub fn stroke(&mut self, lines: &[Vec<[f32; 2]>], width_px: f32, colour: [u8; 3], opacity: u8) {
        let side_px = self.0.width() as f32;
        let pen = tiny_skia::Stroke {
            width: width_px,
            line_join: tiny_skia::LineJoin::Bevel,
            ..<_>::default()
        };
        let batches = lines.chunks(BATCH_PATHS);
        let outlines = batches.filter_map(|lines| path(lines, side_px, 0.0)?.stroke(&pen, 1.0));
        self.paint_paths(outlines, colour, opacity);
    }

    pub fn dots(&mut self, points: &[[f32; 2]], width_px: f32, colour: [u8; 3]) {
        let side_px = self.0.width() as f32;
        let mut centres: Vec<_> =
            points.iter().map(|point| point.map(|share| share * side_px)).collect();
        // Many points on one pixel are one dot.
        let pixel = |centre: &[f32; 2]| centre.map(|at| at as i32);
        centres.sort_unstable_by_key(pixel);
        centres.dedup_by_key(|centre| pixel(centre));
        let circles =
            centres.iter().filter_map(|&[x, y]| PathBuilder::from_circle(x, y, width_px / 2.0));
        self.paint_paths(circles, colour, u8::MAX);
    }

    fn paint_paths(&mut self, paths: impl Iterator<Item = Path>, colour: [u8; 3], opacity: u8) {
        let mut paths = paths.peekable();
        let Some(mut mask) = paths.peek().and_then(|_| Mask::new(self.0.width(), self.0.height()))
        else {
            return;
        };
        paths.for_each(|path| add(&mut mask, &path));
        self.paint(mask.data(), colour, opacity);
    }

    /// `shares` says how much of each pixel is covered.
    pub fn paint(&mut self, shares: &[u8], [red, green, blue]: [u8; 3], opacity: u8) {
        let paint = [red, green, blue, u8::MAX];
        for (pixel, &share) in self.0.as_chunks_mut::<4>().0.iter_mut().zip(shares) {
            if share > 0 {
                match mix(0, share, opacity) {
                    u8::MAX => *pixel = paint,
                    share => *pixel = std::array::from_fn(|at| mix(pixel[at], paint[at], share)),
                }
            }
        }
    }

    pub fn finish(self) -> Arc<Mipmaps> {
        Arc::new(Mipmaps::new(self.0))
    }
}

/// How much of each pixel some rings cover, in rows, over the tile and a margin round it.
pub fn coverage(rings: &[Vec<[f32; 2]>], side_px: u32, margin_px: u32) -> Vec<u8> {
    let width_px = side_px + 2 * margin_px;
    let Some(mut mask) = Mask::new(width_px, width_px) else { return Vec::new() };
    if let Some(path) = path(rings, side_px as f32, margin_px as f32) {
        add(&mut mask, &path);
    }
    mask.data().to_vec()
}

fn add(mask: &mut Mask, path: &Path) {
    if path.bounds().width().min(path.bounds().height()) > 0.01 {
        mask.fill_path(path, FillRule::Winding, true, Transform::identity());
    }
}

/// Filling closes each part by itself.
fn path(parts: &[Vec<[f32; 2]>], side_px: f32, margin_px: f32) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for part in parts {
        let mut points = part.iter().map(|point| point.map(|share| share * side_px + margin_px));
        let Some([x, y]) = points.next() else { continue };
        builder.move_to(x, y);
        points.for_each(|[x, y]| builder.line_to(x, y));
    }
    builder.finish()
}

fn mix(under: u8, over: u8, share: u8) -> u8 {
    let weighted = |value: u8, share: u8| u16::from(value) * u16::from(share);
    ((weighted(under, u8::MAX - share) + weighted(over, share) + 127) / 255) as u8
}
