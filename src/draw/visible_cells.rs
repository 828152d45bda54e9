//! Finds the tiles and cells of a level that are in sight, from the coarsest down.

use super::View;
use super::appearance::Appearance;
use crate::earth::Bounds;
use crate::grid::{Cell, GridLevel};
use crate::tiling::{Lattice, Tile};

/// Nine samples say too little about a wider box.
const WIDEST_DEG: f64 = 90.0;
/// No cell is this much larger than is usual for its level.
const SIZE_SLACK: f64 = 1.2;
/// Past this many, cells of the last level are taken on their parent's word, which is far quicker.
const MOST_TESTED: usize = 500;

impl View {
    /// The tiles of a level that may be in sight, leaving out those that are surely narrower or
    /// shorter than `least_pt`. That bound keeps the list short at any level.
    pub fn visible_tiles(&self, lattice: Lattice, least_pt: f64) -> Vec<Tile> {
        let mut pending: Vec<Tile> =
            (0..2).filter_map(|x| Tile::new(lattice.scheme(), 0, x, 0).ok()).collect();
        let mut found = Vec::new();
        while let Some(tile) = pending.pop() {
            // Nine samples say too little about a hemisphere.
            if tile.lattice().depth() >= 2 {
                let appearance =
                    Appearance::of_box(&self.camera, tile.bounds().on_earth(), self.line_lift_m);
                let descendant_px =
                    appearance.size_px.min_element() / f64::from(1 << (lattice.level() - tile.z()));
                // Towards the equator, Mercator's rows are taller than their ancestor's average.
                let slack = if tile.z() < lattice.level() && tile.z() < 5 { 2.0 } else { 1.0 };
                if !appearance.is_visible || descendant_px * slack < least_pt * self.scale {
                    continue;
                }
            }
            if tile.z() == lattice.level() {
                found.push(tile);
            } else {
                pending.extend(tile.children());
            }
        }
        found
    }

    /// As [`Self::visible_tiles`], for any grid. It may hold a rim of cells that are out of sight.
    pub fn visible_cells(&self, level: GridLevel, least_pt: f64) -> Vec<Cell> {
        if let Some(lattice) = level.lattice() {
            return self.visible_tiles(lattice, least_pt).into_iter().map(Cell::from).collect();
        }
        let (mut pending, mut found) = (level.grid().roots(), Vec::new());
        while let Some(cell) = pending.pop() {
            let is_last = cell.level() == level.level();
            let is_vouched_for = is_last && found.len() > MOST_TESTED;
            if !is_vouched_for && !self.may_show(cell, level, least_pt) {
                continue;
            }
            if is_last {
                found.push(cell);
            } else {
                pending.extend(cell.children());
            }
        }
        found
    }

    /// Whether a cell may have descendants of a level that are in sight, and no smaller on screen
    /// than a square of `least_pt`.
    pub fn may_show(&self, cell: Cell, level: GridLevel, least_pt: f64) -> bool {
        let camera = &self.camera;
        cell.reach().split_at_antimeridian().flat_map(quarters).any(|part| {
            let appearance = Appearance::of_box(camera, part, self.line_lift_m);
            let px_per_m = appearance.size_px.length() / appearance.size_m.length();
            let widest_deg = 0_f64.clamp(part.south, part.north);
            let size_m = [widest_deg, part.south, part.north]
                .map(|lat_deg| self.drawn_size_m(level, lat_deg))
                .into_iter()
                .fold(0.0, f64::max);
            // Ground is seen no more steeply than the camera's height over its distance.
            let facing = (camera.altitude_m * px_per_m / camera.focal_px).min(1.0);
            let size_px = SIZE_SLACK * size_m * px_per_m * facing.sqrt();
            appearance.is_visible && (least_pt == 0.0 || size_px >= least_pt * self.scale)
        })
    }
}

/// A box in pieces that are no wider than [`WIDEST_DEG`].
fn quarters(bounds: Bounds) -> impl Iterator<Item = Bounds> {
    let count = (bounds.width_deg() / WIDEST_DEG).ceil().max(1.0);
    let edge_deg = move |index: u8| bounds.west + bounds.width_deg() * f64::from(index) / count;
    (0..count as u8).map(move |index| Bounds {
        west: edge_deg(index),
        east: edge_deg(index + 1),
        ..bounds
    })
}
