//! Glyphs drawn at their exact size on screen, with halos, packed into one texture.

use std::collections::HashMap;

use glam::{IVec2, UVec2};

use super::font::{self, GlyphId};

/// Small glyphs are drawn at this many offsets within a pixel, which keeps their spacing even.
const PHASES: f32 = 4.0;
const FIRST_SIDE_PX: u32 = 512;
const MAX_SIDE_PX: u32 = 4096;

/// Where a glyph is in the atlas, and where it goes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sprite {
    pub corner: UVec2,
    pub size: UVec2,
    /// From the pen's pixel to the top left corner.
    pub offset: IVec2,
}

/// A square image whose two channels are a glyph's coverage and its halo's.
pub struct GlyphAtlas {
    side_px: u32,
    pixels: Vec<[u8; 2]>,
    sprites: HashMap<(GlyphId, u32, u8), Sprite>,
    cursor: UVec2,
    shelf_height_px: u32,
    revision: u64,
    is_full: bool,
}

impl Default for GlyphAtlas {
    fn default() -> Self {
        Self::new(FIRST_SIDE_PX, 0)
    }
}

impl GlyphAtlas {
    fn new(side_px: u32, revision: u64) -> Self {
        let pixels = vec![[0; 2]; (side_px * side_px) as usize];
        Self {
            side_px,
            pixels,
            sprites: HashMap::new(),
            cursor: UVec2::ZERO,
            shelf_height_px: 0,
            revision,
            is_full: false,
        }
    }

    pub fn side_px(&self) -> u32 {
        self.side_px
    }

    pub fn bytes(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// Changes whenever the pixels do.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Empties and enlarges the atlas if a glyph did not fit, and says whether it did so.
    pub fn make_room(&mut self) -> bool {
        let was_full = self.is_full;
        if was_full {
            *self = Self::new((self.side_px * 2).min(MAX_SIDE_PX), self.revision + 1);
        }
        was_full
    }

    /// The sprite for a pen at `pen_x_px`, whose whole part the caller adds to the offset.
    pub fn sprite(&mut self, glyph: GlyphId, size_px: f32, pen_x_px: f32) -> Sprite {
        let phase =
            if size_px < 48.0 { (pen_x_px.rem_euclid(1.0) * PHASES).round() as u8 } else { 0 };
        let key = (glyph, size_px.to_bits(), phase);
        if let Some(&sprite) = self.sprites.get(&key) {
            return sprite;
        }
        let sprite = self.rasterise(glyph, size_px, f32::from(phase) / PHASES).unwrap_or_default();
        self.sprites.insert(key, sprite);
        sprite
    }

    fn rasterise(&mut self, glyph: GlyphId, size_px: f32, shift_px: f32) -> Option<Sprite> {
        let (ink, reach_px) = (font::rasterise(glyph, size_px, shift_px)?, font::halo_px(size_px));
        let margin = reach_px.ceil() as u32 + 1;
        let size = ink.size + 2 * margin;
        let corner = self.allocate(size)?;

        let width = size.x as usize;
        let mut coverage = vec![0.0_f32; width * size.y as usize];
        let rows = coverage.chunks_mut(width).skip(margin as usize);
        for (row, inked) in rows.zip(ink.coverage.chunks(ink.size.x as usize)) {
            for (covered, &share) in row[margin as usize..].iter_mut().zip(inked) {
                *covered = f32::from(share) / 255.0;
            }
        }
        for (index, (covered, distance_px)) in
            coverage.iter().zip(distances_px(&coverage, width)).enumerate()
        {
            let at = (corner.y as usize + index / width) * self.side_px as usize
                + corner.x as usize
                + index % width;
            self.pixels[at] = [*covered, (reach_px + 1.0 - distance_px).clamp(0.0, 1.0)]
                .map(|share| (share * 255.0).round() as u8);
        }
        self.revision += 1;
        Some(Sprite { corner, size, offset: ink.offset - margin as i32 })
    }

    fn allocate(&mut self, size: UVec2) -> Option<UVec2> {
        if self.cursor.x + size.x > self.side_px {
            self.cursor = UVec2::new(0, self.cursor.y + std::mem::take(&mut self.shelf_height_px));
        }
        let corner = self.cursor;
        if (corner + size).max_element() > self.side_px {
            self.is_full = true;
            return None;
        }
        self.cursor.x += size.x;
        self.shelf_height_px = self.shelf_height_px.max(size.y);
        Some(corner)
    }
}

/// Each pixel's distance from the ink, by one sweep down and one back up.
fn distances_px(coverage: &[f32], width: usize) -> Vec<f32> {
    let mut distances: Vec<f32> = coverage
        .iter()
        .map(|&covered| if covered > 0.05 { 1.0 - covered } else { f32::MAX })
        .collect();
    // A sweep wraps from one row's end to the next row's start, but both lie outside the halo.
    let steps = [(1, 0), (-1, 1), (0, 1), (1, 1), (-2, 1), (2, 1), (-1, 2), (1, 2)].map(
        |(east, down): (isize, usize)| {
            ((down * width).saturating_add_signed(east), (east as f32).hypot(down as f32))
        },
    );
    for _ in 0..2 {
        for index in 0..distances.len() {
            for (back, length_px) in steps.into_iter().filter(|&(back, _)| back <= index) {
                distances[index] = distances[index].min(distances[index - back] + length_px);
            }
        }
        distances.reverse();
    }
    distances
}
