//! Worked calculations: from a point to its ids, and from an id back to the ground.
//!
//! Every result shown is asked of [`crate::tiling`]; this module only puts words round them.
//! Grids of other cells work out their own ids.

mod bit_table;
mod bounds;
mod decode;
mod encode;
mod locate;
#[cfg(test)]
mod tests;

use crate::earth::LonLat;
use crate::grid::{Cell, Grid, GridError, GridLevel};
use crate::input::query::Reading;
use crate::support::worked::{BitTable, WorkingStep, binary, rounded};
pub use crate::support::worked::{Ink, InkedText, Line};
use crate::tiling::{IdKey, Lattice, Tile};

/// A calculation, step by step.
#[derive(Clone, Debug, PartialEq)]
pub struct Working {
    pub title: String,
    pub steps: Vec<WorkingStep>,
}

impl Working {
    /// The calculation that a query calls for. A point or a place takes the grid and level.
    pub fn of_query(reading: Reading, grid: Grid, level: Option<u8>) -> Result<Self, GridError> {
        let cell = reading.cell(grid, level)?;
        let key = if let Reading::Tile(_, key) = reading { key } else { IdKey::Zxy };
        Ok(match reading.point() {
            Some(point) => Self::of_point(point, cell.grid_level()),
            None => Self::of_id(cell, key),
        })
    }

    /// From a point to every id of its tile or cell at a level.
    pub fn of_point(point: LonLat, level: impl Into<GridLevel>) -> Self {
        let cell = level.into().cell_at(point);
        let (lat_deg, lon_deg) = (point.lat_deg(), point.lon_deg());
        let steps = match cell.tile() {
            Some(tile) => [locate::steps(point, tile), encode::steps(tile)].concat(),
            None => cell.working(Some(point)),
        };
        Self {
            title: format!("Latitude {lat_deg}, longitude {lon_deg} in {}", level_name(cell)),
            steps,
        }
    }

    /// From an id back to the ground. `z/x/y` needs no decoding, so it goes on to the other ids.
    pub fn of_id(cell: impl Into<Cell>, key: IdKey) -> Self {
        let cell = cell.into();
        let Some(tile) = cell.tile() else {
            let title = format!("{}:{cell} in {}", cell.grid(), level_name(cell));
            return Self { title, steps: cell.working(None) };
        };
        let key = if tile.id(key).is_some() { key } else { IdKey::Zxy };
        let mut steps = decode::steps(tile, key);
        steps.push(bounds::step(tile));
        if key == IdKey::Zxy {
            steps.extend(encode::steps(tile));
        }
        Self { title: format!("{key}:{} in {}", id(tile, key), level_name(cell)), steps }
    }
}

fn level_name(cell: Cell) -> String {
    format!("{}, level {}", cell.grid().title(), cell.level())
}

/// An id that the tile is known to have.
fn id(tile: Tile, key: IdKey) -> String {
    tile.id(key).unwrap_or_default()
}

/// Enough decimals of Mercator Y to place a point within a thousandth of a tile.
fn y_decimals(lattice: Lattice) -> usize {
    5 + lattice.columns().ilog10() as usize
}

/// The side of a tile in degrees of longitude. Exact.
fn side_deg(lattice: Lattice) -> f64 {
    lattice.west_deg(1) - lattice.west_deg(0)
}
