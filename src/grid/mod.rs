//! One interface to every grid: the tile schemes, H3, S2 and geohash.
//!
//! A [`Grid`] has levels, and each level cuts the Earth into [`Cell`]s. A tile is a cell too. What
//! sets one grid apart is its [`System`], in a module of its own under `systems/`.

mod cell;
mod colours;
pub mod cover;
mod level;
mod outline;
mod overlap;
pub mod sphere;
mod system;
mod systems;
#[cfg(test)]
mod tests;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::RangeInclusive;
use std::str::FromStr;

pub use cell::Cell;
pub use level::GridLevel;
pub use outline::{Outline, Ring, Stretch};
pub use overlap::Overlap;
use system::System;
pub use system::{Curve, Naming, Solid};
use thiserror::Error;

use crate::earth::{LonLat, Projection};
use crate::support::units;
use crate::tiling::{IdKey, Scheme, TileError};

/// A bad grid, level or id. The message names the value and what is allowed.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[error("{0}")]
pub struct GridError(String);

impl From<TileError> for GridError {
    fn from(error: TileError) -> Self {
        Self(error.to_string())
    }
}

/// A way to cut the Earth into cells, at several levels, and to name them.
#[derive(Clone, Copy)]
pub struct Grid(Kind);

#[derive(Clone, Copy)]
enum Kind {
    Tiles(Scheme),
    Cells(&'static dyn System),
}

impl Grid {
    pub const XYZ: Self = Self(Kind::Tiles(Scheme::XYZ));
    pub const HERE: Self = Self(Kind::Tiles(Scheme::HERE));
    pub const H3: Self = Self(Kind::Cells(&systems::h3::H3));
    pub const S2: Self = Self(Kind::Cells(&systems::s2::S2));
    pub const GEOHASH: Self = Self(Kind::Cells(&systems::geohash::Geohash));
    /// The grids that are not tile schemes.
    pub const OF_CELLS: [Self; 3] = [Self::H3, Self::S2, Self::GEOHASH];

    /// Every grid, the tile schemes first.
    pub fn all() -> impl Iterator<Item = Self> {
        Scheme::ALL.iter().map(|&scheme| scheme.into()).chain(Self::OF_CELLS)
    }

    /// The grid of cells that has a name, in any letter case.
    pub fn of_cells_named(name: &str) -> Option<Self> {
        Self::OF_CELLS.into_iter().find(|grid| grid.name().eq_ignore_ascii_case(name))
    }

    #[inline]
    fn system(&self) -> &dyn System {
        match &self.0 {
            Kind::Tiles(scheme) => scheme,
            Kind::Cells(system) => *system,
        }
    }

    /// Its scheme, if its cells are tiles.
    #[inline]
    pub fn scheme(self) -> Option<Scheme> {
        if let Kind::Tiles(scheme) = self.0 { Some(scheme) } else { None }
    }

    /// The scheme that `z/x/y` is read in while this grid is in use.
    pub fn tile_scheme(self) -> Scheme {
        self.scheme().unwrap_or(Scheme::XYZ)
    }

    pub fn naming(self) -> Naming {
        self.system().naming()
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.naming().name
    }

    /// The name in the window and in captions.
    pub fn title(self) -> &'static str {
        self.naming().title
    }

    /// "tile" or "cell".
    pub fn noun(self) -> &'static str {
        if self.scheme().is_some() { "tile" } else { "cell" }
    }

    /// Such as "1 tile" or "1,024 cells".
    pub fn counted(self, count: u64) -> String {
        units::counted(count, self.noun())
    }

    pub fn levels(self) -> RangeInclusive<u8> {
        self.system().levels()
    }

    pub fn check_level(self, level: i64) -> Result<u8, GridError> {
        let levels = self.levels();
        u8::try_from(level).ok().filter(|level| levels.contains(level)).ok_or_else(|| {
            let (first, last) = levels.into_inner();
            GridError(format!("level {level} is out of range: {self} has levels {first} to {last}"))
        })
    }

    /// A level, or the nearest that there is.
    pub fn at(self, level: u8) -> GridLevel {
        GridLevel::new(self, level)
    }

    /// The cell that holds a point, at a level or the nearest that there is.
    pub fn cell_at(self, point: LonLat, level: u8) -> Cell {
        self.at(level).cell_at(point)
    }

    /// The cell that [`Cell::key`] gave this key for.
    #[inline]
    #[allow(clippy::wrong_self_convention, reason = "a key means nothing without its grid")]
    pub fn from_key(self, level: u8, key: u64) -> Cell {
        Cell { grid: self, level, key }
    }

    /// Reads an id of this grid that has no prefix, in any of its spellings.
    pub fn parse(self, text: &str) -> Result<Cell, GridError> {
        let (level, key) = self.system().parse(text.trim())?;
        Ok(self.from_key(level, key))
    }

    /// Whether its ids have too much structure to be taken for anything else.
    pub fn has_telling_ids(self) -> bool {
        self.system().has_telling_ids()
    }

    /// The cells of the coarsest level.
    pub fn roots(self) -> Vec<Cell> {
        let level = *self.levels().start();
        self.system().roots().into_iter().map(|key| self.from_key(level, key)).collect()
    }

    /// Whether a cell's children fill it exactly.
    pub fn nests(self) -> bool {
        self.system().overhang() == 0.0
    }

    /// The level whose cells are nearest to a size on the ground, at a latitude.
    pub fn level_for_width(self, width_m: f64, lat_deg: f64) -> u8 {
        let misfits = self.levels().map(|level| {
            let ratio = self.at(level).size_m(lat_deg) / width_m;
            (ratio.max(ratio.recip()), level)
        });
        misfits.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, level)| level)
    }

    /// The level most like one of another grid, at a latitude.
    pub fn matching(self, other: GridLevel, lat_deg: f64) -> GridLevel {
        self.at(match self.scheme().zip(other.grid().scheme()) {
            Some((own, theirs)) => own.level_matching(theirs, other.level()),
            None if self == other.grid() => other.level(),
            None => self.level_for_width(other.size_m(lat_deg), lat_deg),
        })
    }

    /// The flat map that it unrolls to.
    pub(crate) fn projection(self) -> Projection {
        self.scheme().map_or(Projection::Degrees, Scheme::projection)
    }

    /// Whether a point lies beyond the edge of its map, and so in no cell.
    pub fn in_polar_cap(self, point: LonLat) -> bool {
        self.scheme().is_some_and(|scheme| scheme.in_polar_cap(point))
    }

    /// Whether ids go on past the North Pole.
    pub fn has_virtual_half(self) -> bool {
        self.scheme().is_some_and(|scheme| scheme.definition().has_virtual_half)
    }

    /// The kinds of id that its tiles have. Other cells have one id, in a few spellings.
    pub fn id_keys(self) -> &'static [IdKey] {
        self.scheme().map_or(&[], Scheme::id_keys)
    }

    /// The solid that it is built on, if any.
    pub fn solid(self) -> Option<Solid> {
        self.system().solid()
    }

    /// The curve that the ids of its cells follow. A tile scheme has ids of several kinds instead.
    pub fn curve(self) -> Option<Curve> {
        self.system().curve()
    }

    /// Its scheme, or a refusal of something that only tiles have.
    pub fn needs_tiles(self, feature: &str) -> Result<Scheme, GridError> {
        self.scheme().ok_or_else(|| {
            GridError(format!(
                "{feature} needs a tile scheme such as xyz: {self} has cells instead"
            ))
        })
    }
}

impl From<Scheme> for Grid {
    fn from(scheme: Scheme) -> Self {
        Self(Kind::Tiles(scheme))
    }
}

impl PartialEq for Grid {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Grid {}

impl Hash for Grid {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for Grid {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Grid {
    type Err = GridError;

    fn from_str(text: &str) -> Result<Self, GridError> {
        let is_named = |grid: &Self| {
            [grid.name(), grid.title()].iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
        };
        Self::all().find(is_named).ok_or_else(|| {
            let names: Vec<_> = Self::all().map(Self::name).collect();
            GridError(format!("unknown scheme {text:?}: choose from {}", names.join(", ")))
        })
    }
}
