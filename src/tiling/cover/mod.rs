//! The tiles under a geometry, found exactly and without visiting each one.
//!
//! A geometry is cut into straight pieces, and a sweep from north to south turns those into runs
//! of columns. The work grows with the rows that sloping edges cross, not with the tiles.

mod compact;
mod geometry;
mod pieces;
mod sweep;
#[cfg(test)]
mod tests;

use std::ops::{Range, RangeInclusive};

pub use geometry::{Geometry, Vertex, Way};

use super::{Lattice, Scheme, Slot, Tile};
use pieces::Piece;

/// Columns or rows of a [`Lattice`].
pub type IndexRange = Range<u32>;

/// Rows in which the same columns are covered.
#[derive(Clone, Debug)]
pub struct Band<'a> {
    pub lattice: Lattice,
    pub rows: IndexRange,
    /// From west to east, with a gap between each and the next.
    pub columns: &'a [IndexRange],
}

impl Band<'_> {
    pub fn count(&self) -> u64 {
        self.rows.len() as u64 * self.columns.iter().map(|span| span.len() as u64).sum::<u64>()
    }

    /// Visits the tiles in reading order: from the north, and in each row from the west.
    pub fn try_for_each_tile<E>(
        &self,
        mut visit: impl FnMut(Tile) -> Result<(), E>,
    ) -> Result<(), E> {
        for row in self.rows.clone().rev() {
            for column in self.columns.iter().cloned().flatten() {
                visit(self.lattice.tile(Slot { column, row }))?;
            }
        }
        Ok(())
    }
}

/// The part of a level to look at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    pub columns: IndexRange,
    pub rows: IndexRange,
}

/// A geometry, prepared for any level of one scheme.
///
/// Each method hands bands to a visitor, which cancels the work by returning an error.
#[derive(Debug)]
pub struct Cover {
    scheme: Scheme,
    /// Sorted by their northern ends, the highest first.
    pieces: Vec<Piece>,
    is_clamped: bool,
}

impl Cover {
    pub fn new(geometry: &Geometry, scheme: Scheme) -> Self {
        let (mut pieces, is_clamped) = pieces::cut(geometry, scheme.projection().max_lat_deg());
        pieces.sort_unstable_by(|a, b| b.north.lat_deg.total_cmp(&a.north.lat_deg));
        Self { scheme, pieces, is_clamped }
    }

    /// The warning to give if a point, a line or a whole area lies beyond the scheme's map.
    pub fn polar_cap_warning(&self) -> Option<String> {
        self.is_clamped.then(|| {
            format!(
                "some input lies in a polar cap, past latitude ±{:.4}, which belongs to no {} \
                 tile: it was clamped to the first or last row",
                self.scheme.projection().max_lat_deg(),
                self.scheme
            )
        })
    }

    /// Visits a level's covered tiles from the north, each once.
    pub fn bands<E>(&self, level: u8, visit: impl FnMut(Band) -> Result<(), E>) -> Result<(), E> {
        let lattice = self.scheme.lattice(level);
        let whole = Window { columns: 0..lattice.columns(), rows: 0..lattice.rows() };
        self.bands_within(level, &whole, visit)
    }

    /// As [`Self::bands`], for a part of the level. Rows outside the window cost nothing.
    pub fn bands_within<E>(
        &self,
        level: u8,
        window: &Window,
        visit: impl FnMut(Band) -> Result<(), E>,
    ) -> Result<(), E> {
        sweep::run(&self.pieces, self.scheme.lattice(level), window, visit)
    }

    /// Visits each level in turn. If `is_compact`, visits the finest level instead, with every
    /// full set of siblings replaced by their parent as far as the coarsest; levels then come mixed.
    pub fn levels<E>(
        &self,
        mut levels: RangeInclusive<u8>,
        is_compact: bool,
        mut visit: impl FnMut(Band) -> Result<(), E>,
    ) -> Result<(), E> {
        if !is_compact {
            return levels.try_for_each(|level| self.bands(level, &mut visit));
        }
        let mut compactor = compact::Compactor::new(self.scheme, *levels.start());
        self.bands(*levels.end(), |band| compactor.push(band, &mut visit))?;
        compactor.finish(&mut visit)
    }

    /// How far down the geometry a sweep has come when it reaches a band, from 0 to 1.
    pub fn progress(&self) -> impl Fn(&Band) -> f64 + use<> {
        let north_deg = self.pieces.first().map_or(90.0, |piece| piece.north.lat_deg);
        let south_deg = self.pieces.iter().map(|piece| piece.south.lat_deg).fold(90.0, f64::min);
        move |band| {
            let [top, bottom] = [north_deg, south_deg].map(|lat_deg| band.lattice.row_at(lat_deg));
            f64::from(top + 1 - band.rows.end.min(top + 1)) / f64::from(top + 1 - bottom)
        }
    }
}
