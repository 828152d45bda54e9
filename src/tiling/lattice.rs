//! The geometry of one level, apart from how its scheme numbers it.

use std::ops::RangeInclusive;

use super::{Edge, Numbering, Scheme, Tile};
use crate::earth::{Bounds, LonLat, Projection};

/// A tile's place on its map: columns count from the west and rows from the south, in every scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    pub column: u32,
    pub row: u32,
}

/// The meridians and parallels of one level of one scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lattice {
    scheme: Scheme,
    level: u8,
}

impl Lattice {
    pub(super) fn new(scheme: Scheme, level: u8) -> Self {
        Self { scheme, level }
    }

    pub fn scheme(self) -> Scheme {
        self.scheme
    }

    pub fn level(self) -> u8 {
        self.level
    }

    /// How often the map's square has been halved.
    pub fn depth(self) -> u8 {
        self.level + self.scheme.definition().root_depth
    }

    pub fn columns(self) -> u32 {
        1 << self.depth()
    }

    /// The rows that lie on the Earth.
    pub fn rows(self) -> u32 {
        match self.scheme.projection() {
            Projection::Degrees => (self.columns() / 2).max(1),
            _ => self.columns(),
        }
    }

    /// The longitude of a column's western edge; `columns()` gives +180. Exact.
    pub fn west_deg(self, column: u32) -> f64 {
        f64::from(column) / f64::from(self.columns()) * 360.0 - 180.0
    }

    /// The latitude of a row's southern edge; `rows()` gives the top of the last row.
    pub fn south_deg(self, row: u32) -> f64 {
        self.scheme.projection().lat_from_fraction(f64::from(row) / f64::from(self.columns()))
    }

    /// Columns east of the antimeridian, with their fraction: an estimate for [`Self::column_at`].
    pub fn fractional_column(self, lon_deg: f64) -> f64 {
        (lon_deg + 180.0) / 360.0 * f64::from(self.columns())
    }

    /// Rows north of the map's southern edge, with their fraction: an estimate for [`Self::row_at`].
    pub fn fractional_row(self, lat_deg: f64) -> f64 {
        self.scheme.projection().fraction_from_lat(lat_deg) * f64::from(self.columns())
    }

    /// The column that owns a longitude in −180..=180.
    pub fn column_at(self, lon_deg: f64) -> u32 {
        if lon_deg >= 180.0 && self.scheme.definition().wraps_at_180 {
            return 0;
        }
        self.last_column(lon_deg, |west_deg| west_deg <= lon_deg)
    }

    /// The row that owns a latitude. The poles and polar caps go to the first or last row.
    pub fn row_at(self, lat_deg: f64) -> u32 {
        match self.scheme.definition().owned_edge {
            Edge::South => self.last_row(lat_deg, |south_deg| south_deg <= lat_deg),
            Edge::North => self.last_row(lat_deg, |south_deg| south_deg < lat_deg),
        }
    }

    pub fn cell_at(self, point: LonLat) -> Slot {
        Slot { column: self.column_at(point.lon_deg()), row: self.row_at(point.lat_deg()) }
    }

    /// The columns that share interior with a span of longitude, where `west_deg < east_deg`.
    pub fn columns_within(self, west_deg: f64, east_deg: f64) -> RangeInclusive<u32> {
        self.last_column(west_deg, |edge_deg| edge_deg <= west_deg)
            ..=self.last_column(east_deg, |edge_deg| edge_deg < east_deg)
    }

    /// The rows that share interior with a span of latitude, where `south_deg < north_deg`.
    /// A polar cap goes to the first or last row.
    pub fn rows_within(self, south_deg: f64, north_deg: f64) -> RangeInclusive<u32> {
        self.last_row(south_deg, |edge_deg| edge_deg <= south_deg)
            ..=self.last_row(north_deg, |edge_deg| edge_deg < north_deg)
    }

    pub fn bounds(self, cell: Slot) -> Bounds {
        Bounds {
            west: self.west_deg(cell.column),
            south: self.south_deg(cell.row),
            east: self.west_deg(cell.column + 1),
            north: self.south_deg(cell.row + 1),
        }
    }

    /// The tile in a cell of this lattice.
    pub fn tile(self, cell: Slot) -> Tile {
        let (x, y) = self.renumber(cell.column, cell.row);
        Tile::from_valid(self.scheme, self.level, x, y)
    }

    /// Turns column and row into x and y, and back: every numbering is its own inverse.
    pub fn renumber(self, across: u32, along: u32) -> (u32, u32) {
        match self.scheme.definition().numbering {
            Numbering::FromSouthWest => (across, along),
            Numbering::FromNorthWest => (across, self.rows() - 1 - along),
            Numbering::FromNullIsland => (across ^ (self.columns() / 2), along ^ (self.rows() / 2)),
        }
    }

    fn last_column(self, near_deg: f64, accepts_west_edge: impl Fn(f64) -> bool) -> u32 {
        last_accepted(self.fractional_column(near_deg), self.columns(), |column| {
            accepts_west_edge(self.west_deg(column))
        })
    }

    fn last_row(self, near_deg: f64, accepts_south_edge: impl Fn(f64) -> bool) -> u32 {
        let fraction = self.scheme.projection().quick_fraction(near_deg);
        last_accepted(fraction * f64::from(self.columns()), self.rows(), |row| {
            accepts_south_edge(self.south_deg(row))
        })
    }
}

/// The last index below `count` that `accepts`, or 0. Correcting the formula's estimate against
/// the edges that tiles report makes the two agree for every float.
fn last_accepted(estimate: f64, count: u32, accepts: impl Fn(u32) -> bool) -> u32 {
    /// Even at the finest level, an estimate is out by under a hundredth of this.
    const DOUBT: f64 = 1e-3;
    let mut index = (estimate as u32).min(count - 1);
    if (DOUBT..1.0 - DOUBT).contains(&(estimate - f64::from(index))) {
        return index;
    }
    while index > 0 && !accepts(index) {
        index -= 1;
    }
    while index + 1 < count && accepts(index + 1) {
        index += 1;
    }
    index
}
