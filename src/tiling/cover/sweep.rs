//! Turns pieces into runs of columns, a row at a time from the north.
//!
//! A polygon covers the tiles whose interior one of its sides passes through, and those that lie
//! between its sides just south of the row's northern edge. Both depend only on which column a
//! side is in where it crosses a parallel, and that is decided exactly.

use super::pieces::{Piece, Role, orientation};
use super::{Band, IndexRange, Vertex, Window};
use crate::tiling::{Edge, Lattice};

/// A longitude as far as a level can tell: 2c on the western edge of column c, and 2c + 1 inside
/// it. It counts on past the antimeridian.
type Place = i64;

/// An estimate this close to a meridian, in columns, is checked exactly. Rounding moves one by
/// about 1e-6 at the finest level.
const DOUBT_COLUMNS: f64 = 1e-4;

pub fn run<E>(
    mut waiting: &[Piece],
    lattice: Lattice,
    window: &Window,
    mut visit: impl FnMut(Band) -> Result<(), E>,
) -> Result<(), E> {
    let ruler = Ruler::new(lattice);
    let mut active: Vec<Active> = Vec::new();
    let mut painter = Painter { ruler, window, spans: Vec::new(), crossings: Vec::new() };
    let mut end_row = window.rows.end.min(lattice.rows());
    let mut north_deg = lattice.south_deg(end_row);
    while end_row > window.rows.start && !(active.is_empty() && waiting.is_empty()) {
        let mut start_row = end_row - 1;
        let mut south_deg = lattice.south_deg(start_row);
        let area = Parallels { south_deg, north_deg };
        // Lines in a polar cap belong to the row next to it.
        let line = Parallels {
            south_deg: if start_row == 0 { f64::NEG_INFINITY } else { south_deg },
            north_deg: if end_row == lattice.rows() { f64::INFINITY } else { north_deg },
        };
        while let [piece, rest @ ..] = waiting
            && piece.north.lat_deg >= line.south_deg
        {
            if piece.south.lat_deg <= line.north_deg {
                active.push(Active::new(piece, ruler, north_deg));
            }
            waiting = rest;
        }
        painter.paint_row(&mut active, area, line);

        // Rows repeat until something begins or ends, if all that runs through them is upright.
        if active.iter().all(|each| each.is_upright && each.runs_through(line)) {
            let ends_deg = active.iter().map(|each| each.piece.south.lat_deg);
            let next_deg = waiting.first().map_or(-90.0, |piece| piece.north.lat_deg);
            let change_deg = ends_deg.fold(next_deg, f64::max);
            let change_row = *lattice.rows_within(change_deg, change_deg).start();
            start_row = (change_row + 1).clamp(window.rows.start, start_row);
            south_deg = lattice.south_deg(start_row);
        }
        if !painter.spans.is_empty() {
            visit(Band { lattice, rows: start_row..end_row, columns: &painter.spans })?;
        }
        active.retain(|each| each.piece.south.lat_deg <= south_deg);
        (end_row, north_deg) = (start_row, south_deg);
    }
    Ok(())
}

/// The edges of a row.
#[derive(Clone, Copy)]
struct Parallels {
    south_deg: f64,
    north_deg: f64,
}

/// Finds the places of longitudes at one level.
#[derive(Clone, Copy)]
struct Ruler {
    lattice: Lattice,
    columns: i64,
    columns_per_deg: f64,
}

impl Ruler {
    fn new(lattice: Lattice) -> Self {
        let columns = lattice.columns();
        Self { lattice, columns: columns.into(), columns_per_deg: f64::from(columns) / 360.0 }
    }

    /// The place of a longitude, `turns` east, given an estimate and an exact way to tell how far
    /// it lies east of a meridian.
    fn place(self, estimate_deg: f64, turns: i32, east_of: impl FnOnce(f64) -> f64) -> Place {
        // Two turns more keep the value positive, so that a cast rounds it down.
        let columns = (estimate_deg + 900.0) * self.columns_per_deg;
        let nearest = (columns + 0.5) as i64;
        let mut offset = columns - nearest as f64;
        if offset.abs() < DOUBT_COLUMNS {
            offset = east_of(nearest as f64 / self.columns as f64 * 360.0 - 900.0);
        }
        let side = i64::from(offset > 0.0) - i64::from(offset < 0.0);
        2 * (nearest + (i64::from(turns) - 2) * self.columns) + side
    }

    fn place_of(self, vertex: Vertex, role: Role) -> Place {
        let Vertex { lon_deg, turns, .. } = vertex;
        let is_in_last_column = lon_deg == 180.0
            && role == Role::Line
            && !self.lattice.scheme().definition().wraps_at_180;
        self.place(lon_deg, turns, |meridian_deg| lon_deg - meridian_deg)
            - i64::from(is_in_last_column)
    }
}

/// A piece that the sweep has reached.
struct Active<'a> {
    piece: &'a Piece,
    north_end: Place,
    south_end: Place,
    /// Whether it is in the same columns all the way down.
    is_upright: bool,
    /// Where it crosses the current row's northern edge.
    entry: Place,
}

impl<'a> Active<'a> {
    fn new(piece: &'a Piece, ruler: Ruler, north_deg: f64) -> Self {
        let [north_end, south_end] =
            [piece.north, piece.south].map(|end| ruler.place_of(end, piece.role));
        let is_upright = north_end == south_end || piece.role == Role::Box;
        let mut active = Self { piece, north_end, south_end, is_upright, entry: north_end };
        active.entry = active.place_at(ruler, north_deg);
        active
    }

    fn runs_through(&self, row: Parallels) -> bool {
        self.piece.north.lat_deg > row.north_deg && self.piece.south.lat_deg < row.south_deg
    }

    fn place_at(&self, ruler: Ruler, lat_deg: f64) -> Place {
        let Piece { north, south, .. } = *self.piece;
        if lat_deg <= south.lat_deg {
            return self.south_end;
        }
        if lat_deg >= north.lat_deg || self.is_upright {
            return self.north_end;
        }
        let south_lon_deg = Vertex { turns: south.turns - north.turns, ..south }.unwrapped_deg();
        let along = (north.lat_deg - lat_deg) / (north.lat_deg - south.lat_deg);
        let estimate_deg = north.lon_deg + along * (south_lon_deg - north.lon_deg);
        let place = ruler.place(estimate_deg, north.turns, |meridian_deg| {
            let corner = [meridian_deg, lat_deg];
            orientation([south_lon_deg, south.lat_deg], [north.lon_deg, north.lat_deg], corner)
        });
        place.clamp(self.north_end.min(self.south_end), self.north_end.max(self.south_end))
    }

    /// The places of the two ends of its part in a row. Moves the piece on to the next row.
    fn advance(&mut self, ruler: Ruler, row: Parallels) -> (Place, Place) {
        let starts_here = self.piece.north.lat_deg <= row.north_deg;
        let top = if starts_here { self.north_end } else { self.entry };
        self.entry = self.place_at(ruler, row.south_deg);
        (top, self.entry)
    }
}

/// Where a polygon's side meets the row's northern edge.
struct Crossing {
    /// The polygon in the high half and the wrapped place in the low half, to sort by both.
    key: u64,
    winding: i32,
    turns: i32,
}

/// Collects one row's columns.
struct Painter<'a> {
    ruler: Ruler,
    window: &'a Window,
    spans: Vec<IndexRange>,
    crossings: Vec<Crossing>,
}

impl Painter<'_> {
    fn paint_row(&mut self, active: &mut [Active], area: Parallels, line: Parallels) {
        self.spans.clear();
        for each in active {
            match each.piece.role {
                Role::Line => self.paint_line(each, line),
                Role::Box | Role::Side { .. } => self.paint_boundary(each, area),
            }
        }
        self.paint_insides();
        self.spans.sort_unstable_by_key(|span| span.start);
        self.spans.dedup_by(|next, last| {
            let joins = next.start <= last.end;
            if joins {
                last.end = last.end.max(next.end);
            }
            joins
        });
    }

    fn paint_line(&mut self, line: &mut Active, row: Parallels) {
        let (top, bottom) = line.advance(self.ruler, row);
        let (north_deg, south_deg) = (line.piece.north.lat_deg, line.piece.south.lat_deg);
        // The end on the edge that the row does not own is no part of the row.
        let (is_in_row, lacks_east_end) = match self.ruler.lattice.scheme().definition().owned_edge
        {
            Edge::North => (north_deg > row.south_deg, south_deg <= row.south_deg && bottom > top),
            Edge::South => (south_deg < row.north_deg, north_deg >= row.north_deg && top > bottom),
        };
        if is_in_row {
            let east = top.max(bottom) - i64::from(lacks_east_end);
            self.paint(top.min(bottom) >> 1, (east >> 1) + 1);
        }
    }

    fn paint_boundary(&mut self, boundary: &mut Active, row: Parallels) {
        let Piece { north, south, role } = *boundary.piece;
        let (top, bottom) = match role {
            Role::Box => (boundary.north_end, boundary.south_end),
            _ => boundary.advance(self.ruler, row),
        };
        if north.lat_deg <= row.south_deg || south.lat_deg >= row.north_deg {
            return;
        }
        self.paint(top.min(bottom) >> 1, (top.max(bottom) + 1) >> 1);
        if let Role::Side { polygon, winding } = role
            && north.lat_deg >= row.north_deg
        {
            let places = 2 * self.ruler.columns;
            self.crossings.push(Crossing {
                key: u64::from(polygon) << 32 | (top & (places - 1)) as u64,
                winding: winding.into(),
                turns: (top >> places.trailing_zeros()) as i32,
            });
        }
    }

    fn paint_insides(&mut self) {
        let mut crossings = std::mem::take(&mut self.crossings);
        crossings.sort_unstable_by_key(|crossing| crossing.key);
        for polygon in crossings.chunk_by(|a, b| a.key >> 32 == b.key >> 32) {
            // The winding number at the antimeridian counts how often the polygon lies across it.
            let laps = polygon.iter().map(|each| i64::from(each.winding * each.turns));
            let mut winding = -laps.sum::<i64>();
            let mut from_column = 0;
            for crossing in polygon {
                let place = i64::from(crossing.key as u32);
                if winding != 0 {
                    self.paint(from_column, place >> 1);
                }
                winding += i64::from(crossing.winding);
                from_column = (place + 1) >> 1;
            }
            if winding != 0 {
                self.paint(from_column, self.ruler.columns);
            }
        }
        crossings.clear();
        self.crossings = crossings;
    }

    /// Adds columns that may lie past the antimeridian.
    fn paint(&mut self, start: i64, end: i64) {
        let columns = self.ruler.columns;
        let wrapped_start = start & (columns - 1);
        let wrapped_end = wrapped_start + (end - start).clamp(0, columns);
        self.paint_visible(wrapped_start as u32..wrapped_end.min(columns) as u32);
        if wrapped_end > columns {
            self.paint_visible(0..(wrapped_end - columns) as u32);
        }
    }

    fn paint_visible(&mut self, span: IndexRange) {
        let visible = &self.window.columns;
        let span = span.start.max(visible.start)..span.end.min(visible.end);
        if !span.is_empty() {
            self.spans.push(span);
        }
    }
}
