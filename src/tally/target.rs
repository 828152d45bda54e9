//! Which cell a row goes to.

use super::account::Account;
use crate::earth::LonLat;
use crate::grid::{Cell, Grid, GridLevel};
use crate::tiling::Scheme;

/// The cells of a tally.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Target {
    /// `None` is XYZ, but for rows whose cells XYZ does not have.
    pub grid: Option<Grid>,
    /// `None` leaves listed cells at their own levels.
    pub level: Option<u8>,
}

impl From<GridLevel> for Target {
    fn from(level: GridLevel) -> Self {
        Self { grid: Some(level.grid()), level: Some(level.level()) }
    }
}

impl Target {
    /// The level that points go to.
    pub(super) fn of_points(self) -> Option<GridLevel> {
        Some(self.grid.unwrap_or(Grid::XYZ).at(self.level?))
    }

    /// Where so many rows of a listed cell go, unless they are left out.
    pub(super) fn place(self, listed: Cell, rows: u64, account: &mut Account) -> Option<Cell> {
        let same = match self.grid {
            Some(grid) => same_ground(listed, grid),
            None => same_ground(listed, Scheme::XYZ.into()).or(Some(listed)),
        };
        let (placed, otherwise) = match (same, self.level) {
            (same, None) => (same, &mut account.without_level),
            (Some(same), Some(level)) => {
                let is_rough = same.level() > level && !same.grid().nests();
                account.by_parent += rows * u64::from(is_rough);
                (same.ancestor(level), &mut account.too_coarse)
            }
            (None, Some(_)) => {
                account.by_centre += rows;
                let placed = self.of_points().zip(listed.center());
                (placed.map(|(level, center)| level.cell_at(center)), &mut account.without_level)
            }
        };
        match placed {
            None => *otherwise += rows,
            Some(_) => {
                account.used += rows;
                account.joined_levels |= u32::from(self.level.is_some()) << listed.level();
            }
        }
        placed
    }
}

/// The cell of a grid that has exactly the ground of another, if there is one.
pub(super) fn same_ground(cell: Cell, grid: Grid) -> Option<Cell> {
    match cell.tile().zip(grid.scheme()) {
        Some((tile, scheme)) => tile.in_scheme(scheme).map(Cell::from),
        None => Some(cell).filter(|cell| cell.grid() == grid),
    }
}

/// The key of each point's cell, with its value. A point is a longitude, a latitude and a value.
pub(super) fn locate(
    level: GridLevel,
    points: impl Iterator<Item = [f64; 3]>,
    account: &mut Account,
) -> Vec<(u64, f64)> {
    let max_lat_deg = level.grid().projection().max_lat_deg();
    let located = points.map(|[lon_deg, lat_deg, value]| {
        account.in_polar_cap += u64::from(lat_deg.abs() > max_lat_deg);
        (level.cell_at(LonLat::wrapped(lon_deg, lat_deg)).key(), value)
    });
    let located: Vec<_> = located.collect();
    account.used += located.len() as u64;
    located
}
