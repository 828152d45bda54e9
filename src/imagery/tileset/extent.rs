//! The box round some tiles of one level.

use super::grid::{Matrix, Square};
use crate::earth::Bounds;

/// Ranges of columns and rows, each from its first to past its last.
type IndexLimits = Option<(u32, u32)>;

#[derive(Clone, Copy, Debug)]
pub struct Extent {
    matrix: Matrix,
    /// The halves are kept apart, to find tiles that gather round the antimeridian.
    western: IndexLimits,
    eastern: IndexLimits,
    rows: IndexLimits,
}

impl Extent {
    pub fn new(matrix: Matrix) -> Self {
        Self { matrix, western: None, eastern: None, rows: None }
    }

    pub fn add(&mut self, square: Square) {
        let [column, row] = square.first;
        let widen = |span: &mut IndexLimits, index: u32| {
            let (start, end) = span.unwrap_or((u32::MAX, 0));
            *span = Some((start.min(index), end.max(index + square.side)));
        };
        let is_western = column < self.matrix.counts[0] / 2;
        widen(if is_western { &mut self.western } else { &mut self.eastern }, column);
        widen(&mut self.rows, row);
    }

    /// The box crosses the antimeridian if tiles touch it from both sides and leave over a quarter
    /// of the world empty round Greenwich.
    pub fn bounds(&self) -> Option<Bounds> {
        let columns = self.matrix.counts[0];
        let (west, east) = match (self.western, self.eastern) {
            (Some((0, gap_start)), Some((gap_end, end)))
                if end == columns
                    && gap_end.saturating_sub(gap_start) > columns / 4
                    && self.matrix.is_round() =>
            {
                (gap_end, gap_start)
            }
            (Some(western), Some(eastern)) => (western.0, eastern.1),
            (western, eastern) => western.or(eastern)?,
        };
        let (north, south) = self.rows?;
        Some(self.matrix.bounds([west, north], [east, south]))
    }
}
