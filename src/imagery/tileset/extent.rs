//! The box round some tiles of one level.

use super::store::Block;
use crate::earth::Bounds;
use crate::tiling::{Lattice, Scheme};

/// Ranges of columns and rows, each from its first to past its last.
type IndexLimits = Option<(u32, u32)>;

#[derive(Clone, Copy, Debug)]
pub struct Extent {
    lattice: Lattice,
    /// The hemispheres are kept apart, to find tiles that gather round the antimeridian.
    western: IndexLimits,
    eastern: IndexLimits,
    rows: IndexLimits,
}

impl Extent {
    pub fn new(level: u8) -> Self {
        Self { lattice: Scheme::XYZ.lattice(level), western: None, eastern: None, rows: None }
    }

    pub fn add(&mut self, block: Block) {
        let (cell, side) = (block.area.cell(), block.side());
        let widen = |span: &mut IndexLimits, index: u32| {
            let (start, end) = span.unwrap_or((u32::MAX, 0));
            *span = Some((start.min(index * side), end.max((index + 1) * side)));
        };
        let is_western = cell.column * side < self.lattice.columns() / 2;
        widen(if is_western { &mut self.western } else { &mut self.eastern }, cell.column);
        widen(&mut self.rows, cell.row);
    }

    /// The box crosses the antimeridian if tiles touch it from both sides and leave over a quarter
    /// of the world empty round Greenwich.
    pub fn bounds(&self) -> Option<Bounds> {
        let columns = self.lattice.columns();
        let (west, east) = match (self.western, self.eastern) {
            (Some((0, gap_start)), Some((gap_end, end)))
                if end == columns && gap_end.saturating_sub(gap_start) > columns / 4 =>
            {
                (gap_end, gap_start)
            }
            (Some(western), Some(eastern)) => (western.0, eastern.1),
            (western, eastern) => western.or(eastern)?,
        };
        let (south, north) = self.rows?;
        Some(Bounds {
            west: self.lattice.west_deg(west),
            south: self.lattice.south_deg(south),
            east: self.lattice.west_deg(east),
            north: self.lattice.south_deg(north),
        })
    }
}
