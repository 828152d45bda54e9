//! The tiles of another grid that share ground with a tile.

use std::ops::RangeInclusive;

use super::{Lattice, Slot, Tile};
use crate::earth::Bounds;

/// A block of cells in another grid. It may be far too large to list.
#[derive(Clone, Debug)]
pub(crate) struct Overlap {
    lattice: Lattice,
    columns: RangeInclusive<u32>,
    rows: RangeInclusive<u32>,
}

impl Overlap {
    /// The cells that share interior with `tile`. `None` if it is virtual or lies wholly in a
    /// polar cap of the other scheme.
    pub fn find(tile: Tile, lattice: Lattice) -> Option<Self> {
        let limit_deg = lattice.scheme().projection().max_lat_deg();
        let map = Bounds { south: -limit_deg, north: limit_deg, ..Bounds::WORLD };
        let shared = tile.bounds().intersection(map)?;
        Some(Self {
            lattice,
            columns: lattice.columns_within(shared.west, shared.east),
            rows: lattice.rows_within(shared.south, shared.north),
        })
    }

    pub fn count(&self) -> u64 {
        let length = |range: &RangeInclusive<u32>| u64::from(range.end() - range.start() + 1);
        length(&self.columns) * length(&self.rows)
    }

    /// The ground that the whole block covers.
    pub fn bounds(&self) -> Bounds {
        Bounds {
            west: self.lattice.west_deg(*self.columns.start()),
            south: self.lattice.south_deg(*self.rows.start()),
            east: self.lattice.west_deg(self.columns.end() + 1),
            north: self.lattice.south_deg(self.rows.end() + 1).min(90.0),
        }
    }

    /// In reading order on a map with north up.
    pub fn tiles(&self) -> impl Iterator<Item = Tile> {
        let row_of_tiles = move |row| {
            self.columns.clone().map(move |column| self.lattice.tile(Slot { column, row }))
        };
        self.rows.clone().rev().flat_map(row_of_tiles)
    }
}
