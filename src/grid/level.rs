//! One level of one grid.

use std::fmt;

use super::{Cell, Grid};
use crate::earth::LonLat;
use crate::tiling::{Lattice, Scheme};

/// A level that exists. It displays as "H3 level 7".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GridLevel {
    grid: Grid,
    level: u8,
}

impl GridLevel {
    pub(super) fn new(grid: Grid, level: u8) -> Self {
        let (coarsest, finest) = grid.levels().into_inner();
        Self { grid, level: level.clamp(coarsest, finest) }
    }

    pub fn grid(self) -> Grid {
        self.grid
    }

    pub fn level(self) -> u8 {
        self.level
    }

    /// Its rows and columns, if its cells are tiles.
    pub(crate) fn lattice(self) -> Option<Lattice> {
        self.grid.scheme().map(|scheme| scheme.lattice(self.level))
    }

    pub fn cell_at(self, point: LonLat) -> Cell {
        self.grid.from_key(self.level, self.grid.system().key_at(point, self.level))
    }

    /// The Web Mercator level whose tiles are most like its cells, at a latitude.
    pub(crate) fn like_xyz(self, lat_deg: f64) -> Lattice {
        Scheme::XYZ.lattice(Grid::XYZ.matching(self, lat_deg).level)
    }

    /// How many cells lie on the Earth.
    pub fn cell_count(self) -> u64 {
        self.grid.system().cell_count(self.level)
    }

    /// The usual distance across a cell at a latitude. For a tile it is from north to south.
    pub fn size_m(self, lat_deg: f64) -> f64 {
        self.grid.system().size_m(self.level, lat_deg)
    }
}

impl From<Lattice> for GridLevel {
    fn from(lattice: Lattice) -> Self {
        Self::new(lattice.scheme().into(), lattice.level())
    }
}

impl fmt::Display for GridLevel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} level {}", self.grid.title(), self.level)
    }
}
