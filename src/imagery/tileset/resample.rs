//! Makes an XYZ tile's image from the tiles of another grid, so that all else need know only XYZ.

use std::collections::HashMap;

use anyhow::Result;
use image::{Rgba, RgbaImage};

use super::grid::Matrix;
use crate::earth::Projection;
use crate::tiling::Tile;

/// A grid whose tiles are far wider than high could need any number.
const MAX_SOURCES: usize = 64;

/// Where the pixels of an XYZ tile lie in a matrix, in tiles from its corner.
pub struct SourceGrid {
    columns: Vec<f64>,
    rows: Vec<f64>,
}

impl SourceGrid {
    pub fn new(tile: Tile, matrix: &Matrix, side_px: u32) -> Self {
        let across = |first: u32| {
            let fraction = move |pixel| {
                (f64::from(first) + (f64::from(pixel) + 0.5) / f64::from(side_px))
                    / f64::from(1_u32 << tile.z())
            };
            (0..side_px).map(fraction)
        };
        let lat_deg = |down: f64| Projection::WebMercator.lat_from_fraction(1.0 - down);
        Self {
            columns: across(tile.x())
                .map(|along| matrix.column_of(360.0 * along - 180.0))
                .collect(),
            rows: across(tile.y()).map(|down| matrix.row_of(lat_deg(down))).collect(),
        }
    }

    /// The column and row of each tile that it lies on.
    pub fn cells(&self) -> Vec<[u32; 2]> {
        let indices = |places: &[f64]| {
            let mut indices: Vec<u32> =
                places.iter().filter(|&&place| place >= 0.0).map(|&place| place as u32).collect();
            indices.dedup();
            indices
        };
        let (columns, rows) = (indices(&self.columns), indices(&self.rows));
        rows.iter()
            .flat_map(|&row| columns.iter().map(move |&column| [column, row]))
            .take(MAX_SOURCES)
            .collect()
    }

    /// `source` gives a tile's premultiplied image. `None` if there is none of them.
    pub fn draw(
        &self,
        mut source: impl FnMut([u32; 2]) -> Result<Option<RgbaImage>>,
    ) -> Result<Option<RgbaImage>> {
        let mut sources = HashMap::new();
        for cell in self.cells() {
            sources.extend(source(cell)?.map(|image| (cell, image)));
        }
        let mut image = RgbaImage::new(self.columns.len() as u32, self.rows.len() as u32);
        for (&[column, row], source) in &sources {
            let across = taps(&self.columns, column, source.width());
            for (y, [above, below], down) in taps(&self.rows, row, source.height()) {
                for &(x, [left, right], along) in &across {
                    let line = |y, channel| {
                        mix(
                            source[(left, y)][channel].into(),
                            source[(right, y)][channel].into(),
                            along,
                        )
                    };
                    let blend = |channel| {
                        (mix(line(above, channel), line(below, channel), down) + 0.5) as u8
                    };
                    image[(x, y)] = Rgba([0, 1, 2, 3].map(blend));
                }
            }
        }
        Ok((!sources.is_empty()).then_some(image))
    }
}

/// For each pixel that lies in the tile of this index: the two of its pixels to blend, and the
/// second one's weight.
fn taps(places: &[f64], index: u32, side_px: u32) -> Vec<(u32, [u32; 2], f32)> {
    let within = (0..).zip(places).map(|(pixel, place)| (pixel, place - f64::from(index)));
    let taps =
        within.filter(|(_, fraction)| (0.0..1.0).contains(fraction)).map(|(pixel, fraction)| {
            let place = (fraction * f64::from(side_px) - 0.5).max(0.0);
            (pixel, [place as u32, (place as u32 + 1).min(side_px - 1)], place.fract() as f32)
        });
    taps.collect()
}

fn mix(one: f32, other: f32, weight: f32) -> f32 {
    one + (other - one) * weight
}
