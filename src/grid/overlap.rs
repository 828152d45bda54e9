//! The cells of another grid that share ground with a cell.

use super::cover::{self, Cover};
use super::{Cell, GridLevel};
use crate::earth::Bounds;
use crate::tiling::{self, cover::Geometry};

/// Where more than this many lie along the cell's edge, their number is only estimated.
const MOST_COUNTED_EDGE_CELLS: f64 = 3000.0;

/// They may be far too many to list.
#[derive(Clone, Debug, Default)]
pub struct Overlap {
    pub count: u64,
    /// If not, the count is an estimate, and none are listed.
    pub is_exact: bool,
    /// The first of them.
    pub listed: Vec<Cell>,
    /// The box that they fill, if they are tiles under a tile.
    pub block: Option<Bounds>,
}

impl Overlap {
    pub fn find(cell: Cell, other: GridLevel, most_listed: usize) -> Self {
        let mut found = Self { is_exact: true, ..Self::default() };
        if let Some((tile, lattice)) = cell.tile().zip(other.lattice()) {
            let Some(block) = tiling::Overlap::find(tile, lattice) else { return found };
            let listed = block.tiles().take(most_listed).map(Cell::from).collect();
            return Self { count: block.count(), listed, block: Some(block.bounds()), ..found };
        }
        let Bounds { south, north, .. } = cell.bounds();
        let limit_deg = other.grid().projection().max_lat_deg();
        if south >= limit_deg || north <= -limit_deg {
            return found;
        }
        let Some(center) = cell.center() else { return found };
        let ratio = cell.area_m2() / other.cell_at(center).area_m2();
        if 4.0 * ratio.sqrt() > MOST_COUNTED_EDGE_CELLS {
            return Self { count: cover::roughly(ratio), ..Self::default() };
        }
        let mut geometry = Geometry::default();
        cover::add_cell(&mut geometry, cell);
        let level = other.level();
        let Ok(()) = Cover::new(&geometry, other.grid()).levels(level..=level, false, |run| {
            found.count += run.count();
            // The error only says that the list is full.
            let _ = run.try_for_each(&mut |cell| {
                (found.listed.len() < most_listed).then(|| found.listed.push(cell)).ok_or(())
            });
            Ok::<(), std::convert::Infallible>(())
        });
        found
    }

    /// Such as "7", or "about 1,200,000".
    pub fn count_text(&self) -> String {
        let count = crate::support::units::count(self.count);
        if self.is_exact { count } else { format!("about {count}") }
    }
}
