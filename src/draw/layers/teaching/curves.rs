//! The Z-order and Hilbert curves through the tiles' centres.

use glam::{DVec2, Vec2};

use super::legend;
use crate::draw::style::Colour;
use crate::draw::{Label, Painter, Pen, Plane, Swatch};
use crate::earth::Projection;
use crate::grid::{Cell, Curve, GridLevel, Outline};
use crate::tiling::{IdKey, Lattice, Scheme, Slot, bits};

/// Through smaller tiles a curve is a blur, so it runs through their ancestors instead.
const LEAST_TILE_PT: f64 = 14.0;
/// A jump is straight on the flat map, which takes several pieces where that is Mercator's.
const JUMP_PIECES: u8 = 8;

pub fn paint_z_order(painter: &mut Painter) {
    paint(painter, Curve::ZOrder, "Z-order", painter.view.style.ink);
}

pub fn paint_hilbert(painter: &mut Painter) {
    paint(painter, Curve::Hilbert, "Hilbert", painter.view.style.palette[7]);
}

fn paint(painter: &mut Painter, curve: Curve, name: &str, colour: Colour) {
    let (view, grid) = (painter.view, painter.view.scene.grid);
    if grid.scheme().is_none() && grid.curve() != Some(curve) {
        return legend(
            painter,
            Swatch::None,
            format!("{} ids follow no {name} curve", grid.title()),
        );
    }
    // TMS has the ids of XYZ, and so its curves.
    let grid = if grid.id_keys().contains(&IdKey::Tms) { Scheme::XYZ.into() } else { grid };
    let mut levels = (0..=view.grid.level()).rev().map(|level| grid.at(level));
    let level = levels.find(|&level| view.tile_pt(level) >= LEAST_TILE_PT).unwrap_or(grid.at(0));

    let pen = Pen::cased((view.tile_pt(level) / 16.0).clamp(1.2, 2.5), colour);
    let ends = match level.lattice() {
        Some(lattice) => trace_tiles(painter, pen, curve, lattice),
        None => trace_cells(painter, pen, level),
    };
    for (text, cell) in ["first", "last"].into_iter().zip(ends) {
        painter.dots(Plane::OverGrid, 4.5, colour, [cell.center_deg()]);
        painter.label(Label {
            offset_pt: Vec2::Y * 18.0,
            importance: 2,
            ..Label::new(text, cell.center_deg())
        });
    }
    legend(painter, Swatch::Line(colour), format!("{name} curve through level {}", level.level()));
}

/// Returns the first and the last tile.
fn trace_tiles(painter: &mut Painter, pen: Pen, curve: Curve, lattice: Lattice) -> Vec<Cell> {
    let tiles = painter.view.visible_tiles(lattice, LEAST_TILE_PT / 4.0);
    let places = tiles.iter().map(|tile| curve.place(lattice, tile.cell())).collect();
    let steps = steps_near(lattice, places);
    let lines = steps.chunk_by(|step, next| step + 1 == *next).map(|run| {
        let first = center(lattice, curve.cell(lattice, run[0] - 1));
        let rest = run.iter().flat_map(|&step| curve.pieces(lattice, step));
        [first].into_iter().chain(rest).map(|fraction| degrees(lattice, fraction))
    });
    painter.stroke(Plane::OverGrid, pen, lines);
    [0, tile_count(lattice) - 1].map(|place| lattice.tile(curve.cell(lattice, place)).into()).into()
}

/// Joins each cell to the one with the next id. Returns the first and the last.
fn trace_cells(painter: &mut Painter, pen: Pen, level: GridLevel) -> Vec<Cell> {
    let (view, outliner) = (painter.view, painter.outliner(Plane::OverGrid));
    let mut cells = view.visible_cells(level, LEAST_TILE_PT / 2.0);
    // A step into the picture starts beside it.
    cells.extend(cells.clone().into_iter().flat_map(Cell::neighbors));
    cells.sort_unstable_by_key(|cell| cell.key());
    cells.dedup();
    let mut lines: Vec<Vec<[f64; 2]>> = Vec::new();
    for (cell, next) in cells.into_iter().filter_map(|cell| Some((cell, cell.successor()?))) {
        let pieces = match (cell.outline(), cell.center().zip(next.center())) {
            (Outline::Arcs(_), Some((from, to))) => outliner.arc(from, to),
            _ => vec![vec![cell.center_deg(), next.center_deg()]],
        };
        for piece in pieces {
            match lines.last_mut().filter(|line| line.last() == piece.first()) {
                Some(line) => line.extend(&piece[1..]),
                None => lines.push(piece),
            }
        }
    }
    painter.stroke(Plane::OverGrid, pen, lines);
    let end = |pick: fn(&[Cell]) -> Option<&Cell>| {
        let root = pick(&level.grid().roots()).copied();
        std::iter::successors(root, |cell| pick(&cell.children()).copied())
            .find(|cell| cell.level() == level.level())
    };
    [end(<[Cell]>::first), end(<[Cell]>::last)].into_iter().flatten().collect()
}

fn tile_count(lattice: Lattice) -> u64 {
    u64::from(lattice.columns()) * u64::from(lattice.rows())
}

/// In order, the steps that may pass over the tiles at `places`. Step p leads from place p − 1 to p.
/// A step between two quarters of a tile stays inside it, so only ancestors' steps can.
fn steps_near(lattice: Lattice, mut places: Vec<u64>) -> Vec<u64> {
    places.sort_unstable();
    let mut steps = Vec::new();
    for shift in (0..lattice.depth()).map(|height| 2 * height) {
        places.iter_mut().for_each(|place| *place >>= 2);
        places.dedup();
        let quarters =
            places.iter().flat_map(|parent| (1..4).map(move |quarter| parent << 2 | quarter));
        steps.extend(
            quarters.map(|start| start << shift).filter(|&step| step < tile_count(lattice)),
        );
    }
    steps.sort_unstable();
    steps
}

/// A cell's middle, in fractions of the map's square.
fn center(lattice: Lattice, cell: Slot) -> DVec2 {
    (DVec2::new(cell.column.into(), cell.row.into()) + 0.5) / f64::from(lattice.columns())
}

fn degrees(lattice: Lattice, fraction: DVec2) -> [f64; 2] {
    [fraction.x * 360.0 - 180.0, lattice.scheme().projection().lat_from_fraction(fraction.y)]
}

impl Curve {
    /// On a map of degrees the Hilbert curve is turned, so that its first half is the Earth.
    fn is_turned(lattice: Lattice) -> bool {
        lattice.scheme().projection() == Projection::Degrees
    }

    fn place(self, lattice: Lattice, Slot { column, row }: Slot) -> u64 {
        let (x, y) = lattice.renumber(column, row);
        match self {
            Self::ZOrder => bits::morton(x, y),
            Self::Hilbert if Self::is_turned(lattice) => {
                bits::hilbert(lattice.depth(), row, column)
            }
            Self::Hilbert => bits::hilbert(lattice.depth(), x, y),
        }
    }

    fn cell(self, lattice: Lattice, place: u64) -> Slot {
        let (x, y) = match self {
            Self::ZOrder => bits::from_morton(place),
            Self::Hilbert => bits::from_hilbert(lattice.depth(), place),
        };
        let (column, row) = match self {
            Self::Hilbert if Self::is_turned(lattice) => (y, x),
            _ => lattice.renumber(x, y),
        };
        Slot { column, row }
    }

    /// The points of a step, without its start.
    fn pieces(self, lattice: Lattice, step: u64) -> impl Iterator<Item = DVec2> {
        let [from, to] = [step - 1, step].map(|place| self.cell(lattice, place));
        let is_slanted = from.column != to.column && from.row != to.row;
        let is_long = lattice.depth() < 5 || from.column.abs_diff(to.column) > 3;
        let count = if is_slanted && is_long { JUMP_PIECES } else { 1 };
        let (from, to) = (center(lattice, from), center(lattice, to));
        (1..=count).map(move |piece| from.lerp(to, f64::from(piece) / f64::from(count)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_curve_visits_every_tile_on_the_earth_once() {
        for lattice in Scheme::ALL.iter().map(|scheme| scheme.lattice(3)) {
            let places = 0..tile_count(lattice);
            for curve in [Curve::ZOrder, Curve::Hilbert] {
                for place in places.clone() {
                    let cell = curve.cell(lattice, place);
                    assert!(cell.row < lattice.rows());
                    assert_eq!(curve.place(lattice, cell), place);
                }
            }
            for step in places.clone().skip(1) {
                let [from, to] = [step - 1, step].map(|place| Curve::Hilbert.cell(lattice, place));
                assert_eq!(from.column.abs_diff(to.column) + from.row.abs_diff(to.row), 1);
            }
            assert!(steps_near(lattice, places.clone().collect()).into_iter().eq(places.skip(1)));
        }
    }

    #[test]
    fn the_curves_are_those_of_the_ids() {
        let id = |curve: Curve, lattice: Lattice, key| {
            lattice.tile(curve.cell(lattice, 6)).id(key).unwrap()
        };
        assert_eq!(id(Curve::ZOrder, Scheme::HERE.lattice(2), IdKey::Quadkey), "12");
        assert_eq!(id(Curve::Hilbert, Scheme::XYZ.lattice(2), IdKey::Pmtiles), "11");
    }
}
