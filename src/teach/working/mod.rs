//! Worked calculations: from a point to its ids, and from an id back to the ground.
//!
//! Every result shown is asked of [`crate::tiling`]; this module only puts words round them.

mod bit_table;
mod bounds;
mod decode;
mod encode;
mod locate;
#[cfg(test)]
mod tests;

pub use bit_table::BitTable;

use crate::earth::LonLat;
use crate::input::query::Reading;
use crate::tiling::{IdKey, Lattice, Scheme, Tile, TileError};

/// A calculation, step by step.
#[derive(Clone, Debug, PartialEq)]
pub struct Working {
    pub title: String,
    pub steps: Vec<WorkingStep>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WorkingStep {
    pub title: &'static str,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Line {
    /// Arithmetic, for a fixed-width font.
    Sum(InkedText),
    /// A sentence on what is done.
    Note(String),
    /// The edge rule that decides this input.
    Rule(String),
    Bits(BitTable),
}

/// Text in one colour.
#[derive(Clone, Debug, PartialEq)]
pub struct InkedText {
    pub ink: Ink,
    pub text: String,
}

/// What a piece of text stands for. Each display picks its own colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Plain,
    X,
    Y,
    Answer,
}

impl Working {
    /// The calculation that a query calls for. A point or a place takes the scheme and level.
    pub fn of_query(
        reading: Reading,
        scheme: Scheme,
        level: Option<u8>,
    ) -> Result<Self, TileError> {
        let tile = reading.tile(scheme, level)?;
        Ok(match reading {
            Reading::Tile(_, key) => Self::of_id(tile, key),
            Reading::Point(point) => Self::of_point(point, tile.lattice()),
            Reading::Place(place) => Self::of_point(place.position, tile.lattice()),
        })
    }

    /// From a point to every id of its tile at the lattice's level.
    pub fn of_point(point: LonLat, lattice: Lattice) -> Self {
        let tile = lattice.tile(lattice.cell_at(point));
        let (lat_deg, lon_deg) = (point.lat_deg(), point.lon_deg());
        let title = format!("Latitude {lat_deg}, longitude {lon_deg} in {}", level_name(tile));
        Self { title, steps: [locate::steps(point, tile), encode::steps(tile)].concat() }
    }

    /// From one of a tile's ids back to its bounds. `z/x/y` needs no decoding, so it goes on to
    /// the other ids.
    pub fn of_id(tile: Tile, key: IdKey) -> Self {
        let key = if tile.id(key).is_some() { key } else { IdKey::Zxy };
        let mut steps = decode::steps(tile, key);
        steps.push(bounds::step(tile));
        if key == IdKey::Zxy {
            steps.extend(encode::steps(tile));
        }
        Self { title: format!("{key}:{} in {}", id(tile, key), level_name(tile)), steps }
    }
}

impl WorkingStep {
    fn new(title: &'static str) -> Self {
        Self { title, lines: Vec::new() }
    }

    fn with(mut self, lines: impl IntoIterator<Item = Line>) -> Self {
        self.lines.extend(lines);
        self
    }

    fn sum(self, ink: Ink, text: String) -> Self {
        self.with([Line::Sum(InkedText { ink, text })])
    }

    fn note(self, text: impl Into<String>) -> Self {
        self.with([Line::Note(text.into())])
    }
}

fn level_name(tile: Tile) -> String {
    format!("{}, level {}", tile.scheme().title(), tile.z())
}

/// An id that the tile is known to have.
fn id(tile: Tile, key: IdKey) -> String {
    tile.id(key).unwrap_or_default()
}

/// A number rounded to `decimals`, without trailing zeros.
fn rounded(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".to_owned(),
        trimmed => trimmed.to_owned(),
    }
}

/// Enough decimals of Mercator Y to place a point within a thousandth of a tile.
fn y_decimals(lattice: Lattice) -> usize {
    5 + lattice.columns().ilog10() as usize
}

/// The side of a tile in degrees of longitude. Exact.
fn side_deg(lattice: Lattice) -> f64 {
    lattice.west_deg(1) - lattice.west_deg(0)
}

/// `value` in binary, in exactly `bits` digits.
fn binary(value: impl Into<u64>, bits: u8) -> String {
    let value = value.into();
    (0..bits).rev().map(|bit| if value >> bit & 1 == 1 { '1' } else { '0' }).collect()
}
