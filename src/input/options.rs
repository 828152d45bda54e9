//! How to read what a file does not say itself.

use super::crs::{Converter, Crs};
use super::values::Wanted;
use crate::grid::Grid;
use crate::tiling::cover::Way;
use crate::tiling::{IdKey, Scheme};

/// All that a reader is told.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// The grid of listed ids, unless `from`, a header or the ids name another.
    pub grid: Grid,
    /// The user says that the input lists cells of this grid.
    pub from: Option<Grid>,
    pub hints: Hints,
    /// `None` reads geometry to cover.
    pub values: Option<Wanted>,
}

/// What the user says about the files, in a command or a scene.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hints {
    /// The kind of id that bare numbers are.
    pub id_key: Option<IdKey>,
    /// A table's columns by name or number: longitude and latitude, one of ids or shapes, or z, x, y.
    pub columns: Vec<String>,
    pub way: Way,
    /// Whether a bad row or feature is a warning instead of an error.
    pub skips_bad_rows: bool,
    /// The coordinate system of a file that names none.
    pub crs: Option<Crs>,
    /// The one table, sheet or packed file to read among several.
    pub layer: Option<String>,
}

impl Options {
    pub fn new(grid: impl Into<Grid>) -> Self {
        Self { grid: grid.into(), from: None, hints: Hints::default(), values: None }
    }

    pub(super) fn tile_scheme(&self) -> Scheme {
        self.from.unwrap_or(self.grid).tile_scheme()
    }

    /// The grid of bare ids, if they are not those of tiles.
    pub(super) fn cell_grid(&self) -> Option<Grid> {
        let grid = self.from.unwrap_or(self.grid);
        (grid.scheme().is_none() && self.hints.id_key.is_none()).then_some(grid)
    }

    /// Whether the user says that positions are eastings and northings.
    pub(super) fn is_projected(&self) -> bool {
        self.hints.crs.is_some_and(|crs| Converter::of(crs).is_ok_and(|own| own.is_projected()))
    }
}
