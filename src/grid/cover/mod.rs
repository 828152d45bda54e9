//! The cells under a geometry, in any grid.
//!
//! Tiles have rows and columns, and are swept exactly. Other cells are found by descending from
//! the coarsest. Either way the work follows the geometry's edges, and not its area.

mod descent;
mod segments;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use descent::Descent;
use segments::Segments;

use super::{Cell, Grid, GridError, Outline};
use crate::support::units;
use crate::tiling::cover::{self as tiles, Band, Geometry, Vertex};

/// More cells than this are not listed: they would fill 16 GB.
const MOST_LISTED_CELLS: f64 = 1e9;
/// Nor are they counted where more than this lie along the edges, as each of those is looked at.
const MOST_EDGE_CELLS: f64 = 2e7;
/// Great circles are followed to this share of a cell's width.
const ARC_TOLERANCE: f64 = 1e-5;

/// Covered cells of one level that come together.
#[derive(Clone, Debug)]
pub enum Run<'a> {
    Band(Band<'a>),
    /// All the descendants of a cell at a level, which may be its own.
    Family(Cell, u8),
}

impl Run<'_> {
    pub fn level(&self) -> u8 {
        match self {
            Self::Band(band) => band.lattice.level(),
            Self::Family(_, level) => *level,
        }
    }

    pub fn count(&self) -> u64 {
        match self {
            Self::Band(band) => band.count(),
            Self::Family(head, level) => head.descendant_count(*level),
        }
    }

    /// Visits tiles in reading order, and other cells in the order of their ids.
    pub fn try_for_each<E>(&self, visit: &mut impl FnMut(Cell) -> Result<(), E>) -> Result<(), E> {
        match *self {
            Self::Band(ref band) => band.try_for_each_tile(|tile| visit(tile.into())),
            Self::Family(head, level) if head.level() == level => visit(head),
            Self::Family(head, level) => (head.children().into_iter())
                .try_for_each(|child| Self::Family(child, level).try_for_each(visit)),
        }
    }
}

/// A geometry, prepared for any level of one grid.
///
/// Each method hands runs to a visitor, which cancels the work by returning an error.
pub struct Cover {
    grid: Grid,
    method: Method,
}

enum Method {
    Sweep(tiles::Cover),
    Descent(Segments),
}

impl Cover {
    pub fn new(geometry: &Geometry, grid: Grid) -> Self {
        let method = match grid.scheme() {
            Some(scheme) => Method::Sweep(tiles::Cover::new(geometry, scheme)),
            None => Method::Descent(Segments::new(geometry)),
        };
        Self { grid, method }
    }

    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// The sweep of a tile scheme, which can look at a window of rows and columns.
    pub fn sweep(&self) -> Option<&tiles::Cover> {
        if let Method::Sweep(sweep) = &self.method { Some(sweep) } else { None }
    }

    /// The warning to give if a point, a line or a whole area lies beyond the grid's map.
    pub fn polar_cap_warning(&self) -> Option<String> {
        self.sweep()?.polar_cap_warning()
    }

    /// About how many cells of a level are covered, and how many of them lie along the edges.
    /// `None` for tiles, which are quick to count.
    pub fn estimate(&self, level: u8) -> Option<(f64, f64)> {
        let Method::Descent(segments) = &self.method else { return None };
        let total = self.grid.at(level).cell_count() as f64;
        let cell_m2 = super::sphere::EARTH_AREA_M2 / total;
        let on_edges = (segments.length_m / cell_m2.sqrt()).min(total);
        Some(((segments.area_m2 / cell_m2 + on_edges).min(total), on_edges))
    }

    /// Refuses a level that would take too long to count, or too much room to list.
    pub fn check_size(&self, level: u8, is_listed: bool) -> Result<(), GridError> {
        let Some((count, on_edges)) = self.estimate(level) else { return Ok(()) };
        let advice = match (on_edges > MOST_EDGE_CELLS, is_listed && count > MOST_LISTED_CELLS) {
            (true, _) => "to work out: choose a coarser level",
            (_, true) => "to list: choose a coarser level, or use --count or --compact",
            _ => return Ok(()),
        };
        let (name, count) = (self.grid.at(level), units::count(roughly(count)));
        Err(GridError(format!("the cover at {name} has about {count} cells, too many {advice}")))
    }

    /// How many cells a level has, unless `goes_on`, which is asked after each run, says no.
    pub fn count(&self, level: u8, mut goes_on: impl FnMut() -> bool) -> Option<u64> {
        let mut count = 0;
        let counted = self.levels(level..=level, false, |run| {
            count += run.count();
            goes_on().then_some(()).ok_or(())
        });
        counted.ok().map(|()| count)
    }

    /// Visits each level in turn. If `is_compact`, visits the finest level instead, with every
    /// full set of siblings replaced by their parent as far as the coarsest; levels then come mixed.
    pub fn levels<E>(
        &self,
        mut levels: RangeInclusive<u8>,
        is_compact: bool,
        mut visit: impl FnMut(Run) -> Result<(), E>,
    ) -> Result<(), E> {
        let segments = match &self.method {
            Method::Sweep(sweep) => {
                return sweep.levels(levels, is_compact, |band| visit(Run::Band(band)));
            }
            Method::Descent(segments) => segments,
        };
        let mut descend = |coarsest: u8, finest: u8| {
            Descent::run(segments, self.grid.at(finest), &|_| true, &mut |head| {
                visit(Run::Family(head, head.level().max(coarsest)))
            })
        };
        match is_compact {
            true => descend(*levels.start(), *levels.end()),
            false => levels.try_for_each(|level| descend(level, level)),
        }
    }

    /// The covered cells of a level, looking only within those cells that are `wanted`.
    /// Tiles are not found this way.
    pub fn cells_within(&self, level: u8, wanted: &dyn Fn(Cell) -> bool) -> Vec<Cell> {
        let Method::Descent(segments) = &self.method else { return Vec::new() };
        let (mut pending, mut found) = (Vec::new(), Vec::new());
        let Ok(()) = Descent::run(segments, self.grid.at(level), wanted, &mut |head| {
            pending.push(head);
            Ok::<(), std::convert::Infallible>(())
        });
        while let Some(cell) = pending.pop() {
            match cell.level() == level {
                true => found.push(cell),
                false => pending.extend(cell.children().into_iter().filter(|&next| wanted(next))),
            }
        }
        found
    }

    /// How far the work on a level has come, from 0 to 1, when it is told of each run.
    pub fn progress(&self, level: u8) -> impl FnMut(&Run) -> f64 + use<> {
        let swept = self.sweep().map(tiles::Cover::progress);
        let (mut done, total) = (0.0, self.estimate(level).map_or(1.0, |(count, _)| count));
        move |run| match (run, &swept) {
            (Run::Band(band), Some(swept)) => swept(band),
            (Run::Family(head, _), _) => {
                done += head.descendant_count(level) as f64;
                (done / total).min(0.99)
            }
            _ => 0.0,
        }
    }
}

/// To two digits.
pub fn roughly(count: f64) -> u64 {
    let step = 10_f64.powf((count.log10().floor() - 1.0).max(0.0));
    ((count / step).round() * step) as u64
}

/// Adds a cell's ground to a geometry. Curved edges are drawn in by a ten-thousandth of the cell,
/// so that it does not seem to overlap its neighbours.
pub fn add_cell(geometry: &mut Geometry, cell: Cell) {
    let outline = cell.outline();
    if let Outline::Box(bounds) = outline {
        geometry.boxes.extend(Some(bounds.on_earth()).filter(|_| !cell.is_virtual()));
        return;
    }
    let size_m = cell.grid_level().size_m(0.0);
    let ring = outline.shrunk(10.0 * ARC_TOLERANCE).ring_within(ARC_TOLERANCE * size_m);
    let vertex = |&[lon_deg, lat_deg]: &[f64; 2]| Vertex { lon_deg, lat_deg, turns: 0 };
    let polygons = ring.polygons().into_iter().map(|ring| vec![ring.iter().map(vertex).collect()]);
    geometry.polygons.extend(polygons);
}
