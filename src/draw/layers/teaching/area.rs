//! Tiles and cells coloured by their true area, in even shares of the level's largest.

use std::ops::Range;

use crate::draw::Painter;
use crate::draw::colouring::{Class, Colouring, ramp_colour};
use crate::earth::{Bounds, wgs84};
use crate::grid::{Cell, GridLevel};
use crate::scene::Ramp;
use crate::support::units;
use crate::tiling::{Lattice, Slot};

/// They are counted from the largest.
const CLASS_COUNT: usize = 8;
/// Smaller cells, as towards the horizon, are left uncoloured.
const LEAST_CELL_PT: f64 = 3.0;

/// The least and the greatest area that each class has, unless it has none.
type Extremes = [Option<[f64; 2]>; CLASS_COUNT];

pub fn paint(painter: &mut Painter) {
    let (view, level) = (painter.view, painter.view.grid);
    let mut colouring = Colouring::new(painter, CLASS_COUNT);
    let extremes_m2 = match level.lattice() {
        Some(lattice) => add_bands(&mut colouring, lattice),
        None => add_cells(&mut colouring, level, view.visible_cells(level, LEAST_CELL_PT)),
    };
    let classes = extremes_m2.into_iter().enumerate().filter_map(|(index, extremes_m2)| {
        let [least, most] = extremes_m2?.map(units::area);
        let label = if least == most { most } else { format!("{least} to {most}") };
        let colour = ramp_colour(Ramp::Viridis, 1.0 - index as f64 / (CLASS_COUNT - 1) as f64);
        Some((index, Class { label, colour }))
    });
    let heading = format!("Ground area of a level-{} {}", level.level(), level.grid().noun());
    colouring.finish(heading, classes);
}

/// The tiles of a row are all alike.
fn add_bands(colouring: &mut Colouring, lattice: Lattice) -> Extremes {
    let mut extremes_m2 = Extremes::default();
    for (class, rows) in classes(lattice).enumerate().filter(|(_, rows)| !rows.is_empty()) {
        let (low_deg, high_deg) = (lattice.south_deg(rows.start), lattice.south_deg(rows.end));
        let band = |south, north| Bounds { south, north, ..Bounds::WORLD }.on_earth();
        colouring.add_box(class, band(low_deg, high_deg));
        if lattice.rows() > 1 {
            colouring.add_box(class, band(-high_deg, -low_deg));
        }
        extremes_m2[class] = Some([rows.end - 1, rows.start].map(|row| area_m2(lattice, row)));
    }
    extremes_m2
}

fn add_cells(colouring: &mut Colouring, level: GridLevel, mut cells: Vec<Cell>) -> Extremes {
    cells.sort_unstable_by_key(|cell| cell.place());
    let (largest_m2, mut extremes_m2) = (largest_m2(level), Extremes::default());
    let classed = cells.into_iter().map(|cell| {
        let area_m2 = cell.area_m2();
        let class =
            (((1.0 - area_m2 / largest_m2) * CLASS_COUNT as f64) as usize).min(CLASS_COUNT - 1);
        let [least_m2, most_m2] = extremes_m2[class].unwrap_or([area_m2; 2]);
        extremes_m2[class] = Some([least_m2.min(area_m2), most_m2.max(area_m2)]);
        (cell, class)
    });
    colouring.add_cells(level, &classed.collect::<Vec<_>>(), |own| own.0, |own| own.1);
    extremes_m2
}

/// Within a few percent. Area changes slowly across a grid, so a large cell has a large parent.
fn largest_m2(level: GridLevel) -> f64 {
    let largest = |cells: Vec<Cell>| {
        cells.into_iter().map(|cell| (cell, cell.area_m2())).max_by(|a, b| a.1.total_cmp(&b.1))
    };
    let line = std::iter::successors(largest(level.grid().roots()), |(cell, _)| {
        (cell.level() < level.level()).then(|| largest(cell.children()))?
    });
    line.last().map_or(1.0, |(_, area_m2)| area_m2)
}

fn area_m2(lattice: Lattice, row: u32) -> f64 {
    wgs84::area_m2(lattice.bounds(Slot { column: 0, row }))
}

/// For each colour, its rows in the northern half. Tiles shrink from the equator to the pole.
fn classes(lattice: Lattice) -> impl Iterator<Item = Range<u32>> {
    let mut start = lattice.rows() / 2;
    let step_m2 = area_m2(lattice, start) / CLASS_COUNT as f64;
    (0..CLASS_COUNT).rev().map(move |steps| {
        let (mut low, mut high) = (start, lattice.rows());
        while low < high {
            let middle = low.midpoint(high);
            if area_m2(lattice, middle) >= step_m2 * steps as f64 {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        std::mem::replace(&mut start, low)..low
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tiling::Scheme;

    #[test]
    fn the_largest_cell_is_found_without_looking_at_them_all() {
        for grid in crate::grid::Grid::OF_CELLS {
            let (mut cells, level) = (grid.roots(), grid.level_for_width(3e5, 0.0));
            while cells[0].level() < level {
                cells = cells.into_iter().flat_map(Cell::children).collect();
            }
            let right_m2 = cells.into_iter().map(Cell::area_m2).fold(0.0, f64::max);
            let share = largest_m2(grid.at(level)) / right_m2;
            assert!((0.95..=1.0).contains(&share), "{grid}: {share}");
        }
    }

    #[test]
    fn every_northern_row_is_in_the_class_of_its_area() {
        for &scheme in Scheme::ALL {
            for lattice in [0, 1, 6].map(|level| scheme.lattice(level)) {
                let area_m2 = |row| lattice.tile(Slot { column: 0, row }).area_m2();
                let mut rows = lattice.rows() / 2..lattice.rows();
                let largest_m2 = area_m2(rows.start);
                for (class, members) in classes(lattice).enumerate() {
                    for row in members {
                        assert_eq!(Some(row), rows.next());
                        assert_eq!((8.0 - 8.0 * area_m2(row) / largest_m2) as usize, class);
                    }
                }
                assert!(rows.is_empty());
            }
        }
    }
}
