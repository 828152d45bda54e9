//! Tiles coloured by their true area. The tiles of a row are all alike, so it draws bands.

use std::ops::Range;

use super::legend;
use crate::draw::style::Colour;
use crate::draw::{Painter, Plane, Swatch};
use crate::earth::{Bounds, wgs84};
use crate::support::units;
use crate::tiling::{Lattice, Slot};

/// From the largest tiles to the smallest, in even shares of the largest. Steps of the viridis
/// scale, which also reads in greyscale.
const COLOURS: [u32; 8] =
    [0xfde725, 0xa0da39, 0x4ac16d, 0x1fa187, 0x277f8e, 0x365c8d, 0x46327e, 0x440154];
const OPACITY: f64 = 0.62;

pub fn paint(painter: &mut Painter) {
    let Some(lattice) = super::lattice_for(painter, "Ground area") else { return };
    legend(painter, Swatch::None, format!("Ground area of a level-{} tile", lattice.level()));
    for (rows, rgb) in classes(lattice).zip(COLOURS).filter(|(rows, _)| !rows.is_empty()) {
        let (low_deg, high_deg) = (lattice.south_deg(rows.start), lattice.south_deg(rows.end));
        let band = |south, north| Bounds { south, north, ..Bounds::WORLD };
        let bands = match lattice.rows() {
            1 => vec![band(low_deg, high_deg).on_earth()],
            _ => vec![band(low_deg, high_deg), band(-high_deg, -low_deg)],
        };
        painter.fill(Plane::UnderGrid, Colour::hex(rgb).faded(OPACITY), bands);
        let [least, most] =
            [rows.end - 1, rows.start].map(|row| units::area(area_m2(lattice, row)));
        let text = if least == most { most } else { format!("{least} to {most}") };
        legend(painter, Swatch::Area(Colour::hex(rgb).faded(0.85)), text);
    }
}

fn area_m2(lattice: Lattice, row: u32) -> f64 {
    wgs84::area_m2(lattice.bounds(Slot { column: 0, row }))
}

/// For each colour, its rows in the northern half. Tiles shrink from the equator to the pole.
fn classes(lattice: Lattice) -> impl Iterator<Item = Range<u32>> {
    let mut start = lattice.rows() / 2;
    let step_m2 = area_m2(lattice, start) / COLOURS.len() as f64;
    (0..COLOURS.len()).rev().map(move |steps| {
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
