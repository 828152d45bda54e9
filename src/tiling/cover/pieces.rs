//! Cuts a geometry into the straight pieces that the sweep works on.

use super::{Geometry, Vertex};
use crate::earth::Bounds;

/// What a piece means for the tiles that it meets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// A line or a point, which goes by edge ownership.
    Line,
    /// The diagonal of a box, from north-west to south-east.
    Box,
    /// A polygon's edge. Crossing it eastwards adds `winding` to that polygon's winding number,
    /// and the polygon's inside is where that is not zero.
    Side { polygon: u32, winding: i8 },
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub north: Vertex,
    pub south: Vertex,
    pub role: Role,
}

impl Piece {
    fn new(from: Vertex, to: Vertex, role: Role) -> Self {
        let is_southward = (from.lat_deg, to.unwrapped_deg()) >= (to.lat_deg, from.unwrapped_deg());
        match role {
            _ if is_southward => Self { north: from, south: to, role },
            Role::Side { polygon, winding } => {
                Self { north: to, south: from, role: Role::Side { polygon, winding: -winding } }
            }
            _ => Self { north: to, south: from, role },
        }
    }

    fn winding(&self) -> i64 {
        if let Role::Side { winding, .. } = self.role { winding.into() } else { 0 }
    }
}

/// Positive if `a`, `b`, `c` turn left, and zero only if they lie exactly on a line.
pub fn orientation(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    // Scaling by 2^490 is exact, and keeps products with the floats next to zero from underflowing.
    const SCALE: f64 = f64::from_bits((1023 + 490) << 52);
    let [a, b, c] = [a, b, c].map(|[x, y]| robust::Coord { x: x * SCALE, y: y * SCALE });
    robust::orient2d(a, b, c)
}

/// The pieces of a geometry on a map that ends at ±`max_lat_deg`, and whether any had to be
/// clamped to it.
pub fn cut(geometry: &Geometry, max_lat_deg: f64) -> (Vec<Piece>, bool) {
    let mut cutter = Cutter { pieces: Vec::new(), max_lat_deg, is_clamped: false };
    for &point in &geometry.points {
        cutter.line(&[point]);
    }
    for &Bounds { west, south, east, north } in &geometry.boxes {
        cutter.rectangle(
            Vertex { lon_deg: west, lat_deg: north, turns: 0 },
            Vertex { lon_deg: east, lat_deg: south, turns: (west > east).into() },
        );
    }
    for line in &geometry.lines {
        cutter.line(line);
    }
    for (index, rings) in (0..).zip(&geometry.polygons) {
        cutter.polygon(index, rings);
    }
    (cutter.pieces, cutter.is_clamped)
}

struct Cutter {
    pieces: Vec<Piece>,
    max_lat_deg: f64,
    is_clamped: bool,
}

impl Cutter {
    fn line(&mut self, path: &[Vertex]) {
        self.is_clamped |= path.iter().any(|vertex| vertex.lat_deg.abs() > self.max_lat_deg);
        if let &[point] = path {
            self.pieces.push(Piece::new(point, point, Role::Line));
        }
        self.pieces.extend(path.array_windows().map(|&[a, b]| Piece::new(a, b, Role::Line)));
    }

    fn rectangle(&mut self, mut north: Vertex, mut south: Vertex) {
        if north.lat_deg == south.lat_deg || north.unwrapped_deg() == south.unwrapped_deg() {
            return self.line(&[north, south]);
        }
        if self.is_in_a_cap(south.lat_deg, north.lat_deg) {
            let edge_deg = self.max_lat_deg.copysign(north.lat_deg);
            (north.lat_deg, south.lat_deg) = (edge_deg.next_up(), edge_deg.next_down());
            self.is_clamped = true;
        }
        self.pieces.push(Piece { north, south, role: Role::Box });
    }

    fn is_in_a_cap(&self, south_deg: f64, north_deg: f64) -> bool {
        south_deg >= self.max_lat_deg || north_deg <= -self.max_lat_deg
    }

    fn polygon(&mut self, index: u32, rings: &[Vec<Vertex>]) {
        let sides = sides(index, rings);
        let ends = || sides.iter().flat_map(|side| [side.north, side.south]);
        let eastward = |a: &Vertex, b: &Vertex| a.unwrapped_deg().total_cmp(&b.unwrapped_deg());
        let south_deg = ends().map(|end| end.lat_deg).fold(90.0, f64::min);
        let north_deg = ends().map(|end| end.lat_deg).fold(-90.0, f64::max);
        if south_deg >= north_deg {
            rings.iter().for_each(|ring| self.line(ring));
        } else if self.is_in_a_cap(south_deg, north_deg)
            && let Some((west, east)) = ends().min_by(eastward).zip(ends().max_by(eastward))
        {
            let north_west = Vertex { lat_deg: north_deg, ..west };
            self.rectangle(north_west, Vertex { lat_deg: south_deg, ..east });
        } else if self.pieces.is_empty() {
            // A single outline may have millions of sides, which a copy would hold twice.
            self.pieces = sides;
        } else {
            self.pieces.extend(sides);
        }
    }
}

/// The edges that have the polygon's inside next to them. There are none if it has no area.
fn sides(polygon: u32, rings: &[Vec<Vertex>]) -> Vec<Piece> {
    let mut sides = Vec::new();
    let Some(outer) = rings.first() else { return sides };
    let pole_deg = 90_f64.copysign(outer.iter().map(|vertex| vertex.lat_deg).sum());
    for (index, ring) in rings.iter().enumerate() {
        let (Some(&first), Some(&last)) = (ring.first(), ring.last()) else { continue };
        let circles_a_pole = first.turns != last.turns;
        let ring = if circles_a_pole { ring.clone() } else { without_spikes(ring) };
        let is_anticlockwise = twice_signed_area(&ring, pole_deg) >= 0.0;
        let winding = if is_anticlockwise == (index == 0) { 1 } else { -1 };
        let role = Role::Side { polygon, winding };
        sides.extend(ring.array_windows().map(|&[from, to]| Piece::new(from, to, role)));
        if circles_a_pole {
            // Close it along the antimeridian, which runs through no tile.
            let seam = |end: Vertex, lat_deg| Vertex { lon_deg: -180.0, lat_deg, ..end };
            sides.push(Piece::new(seam(last, last.lat_deg), seam(last, pole_deg), role));
            sides.push(Piece::new(seam(first, pole_deg), seam(first, first.lat_deg), role));
        }
    }
    if rings.len() > 1 {
        cancel_shared_edges(&mut sides);
    }
    sides
}

/// Positive for an anticlockwise ring. A ring round a pole is closed at that pole.
fn twice_signed_area(ring: &[Vertex], pole_deg: f64) -> f64 {
    let Some((first, last)) = ring.first().zip(ring.last()) else { return 0.0 };
    // Measuring from the ring itself keeps the digits of a tiny one.
    let base_deg = if first.turns == last.turns { first.lat_deg } else { pole_deg };
    let strip = |[from, to]: &[Vertex; 2]| {
        (from.unwrapped_deg() - to.unwrapped_deg())
            * ((from.lat_deg - base_deg) + (to.lat_deg - base_deg))
    };
    ring.array_windows().map(strip).sum()
}

/// A closed ring without the vertices that lie in line with their neighbours. That leaves its
/// inside as it was, removes spikes of no width, and leaves nothing of a ring with no area.
fn without_spikes(ring: &[Vertex]) -> Vec<Vertex> {
    let in_line = |corner: [Vertex; 3]| {
        let [a, b, c] = corner.map(|vertex| [vertex.unwrapped_deg(), vertex.lat_deg]);
        orientation(a, b, c) == 0.0
    };
    let mut kept: Vec<Vertex> = Vec::with_capacity(ring.len());
    for &next in &ring[1..] {
        while matches!(kept[..], [.., a, b] if in_line([a, b, next])) {
            kept.pop();
        }
        kept.push(next);
    }
    let mut start = 0;
    loop {
        match kept[start..] {
            [] | [_] | [_, _] => return Vec::new(),
            [first, .., a, b] if in_line([a, b, first]) => drop(kept.pop()),
            [a, b, .., last] if in_line([last, a, b]) => start += 1,
            [first, ..] => {
                kept.drain(..start);
                kept.push(first);
                return kept;
            }
        }
    }
}

/// Removes the edges along which a hole meets the outside.
fn cancel_shared_edges(sides: &mut Vec<Piece>) {
    let ends = |side: &Piece| (side.north, side.south);
    sides.sort_unstable_by(|a, b| {
        ends(a).partial_cmp(&ends(b)).unwrap_or(std::cmp::Ordering::Equal)
    });
    let copies = sides.chunk_by(|a, b| ends(a) == ends(b));
    let kept = copies.filter(|copies| copies.iter().map(Piece::winding).sum::<i64>() != 0);
    *sides = kept.flatten().copied().collect();
}
