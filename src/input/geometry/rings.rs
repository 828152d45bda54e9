//! Sorts a flat list of rings into polygons, each with its own holes.

use glam::DVec2;

use crate::input::crs::Xy;
use crate::input::shape::Part;

/// Looking through a ring of up to this many positions is cheaper than looking for another.
const SMALL_RING: usize = 1000;

pub struct Ring {
    pub positions: Vec<Xy>,
    pub is_hole: bool,
}

/// A ring with its least and greatest corners.
struct Boxed(Vec<Xy>, DVec2, DVec2);

/// Positive for an anticlockwise ring.
pub fn twice_signed_area(ring: &[Xy]) -> f64 {
    let origin = ring.first().copied().map_or(DVec2::ZERO, DVec2::from);
    ring.array_windows()
        .map(|&[from, to]| (DVec2::from(from) - origin).perp_dot(DVec2::from(to) - origin))
        .sum()
}

/// Each hole goes to the smallest ring round it. One that lies in none is an area of its own.
pub fn polygons(rings: Vec<Ring>) -> impl Iterator<Item = Part> {
    let (mut outers, mut holes) = (Vec::new(), Vec::new());
    for Ring { positions, is_hole } in rings.into_iter().filter(|ring| !ring.positions.is_empty()) {
        if is_hole {
            holes.push((outers.len().checked_sub(1), Boxed::new(positions)));
        } else {
            outers.push(Boxed::new(positions));
        }
    }
    let owners: Vec<_> = holes.iter().map(|(before, hole)| owner(&outers, *before, hole)).collect();
    let mut polygons: Vec<_> = outers.into_iter().map(|outer| vec![outer.0]).collect();
    for ((_, hole), owner) in holes.into_iter().zip(owners) {
        match owner {
            Some(owner) => polygons[owner].push(hole.0),
            None => polygons.push(vec![hole.0]),
        }
    }
    polygons.into_iter().map(Part::Polygon)
}

/// `before` is the outer ring that the hole followed, which is nearly always its own.
fn owner(outers: &[Boxed], before: Option<usize>, hole: &Boxed) -> Option<usize> {
    let is_small = |&index: &usize| outers[index].0.len() <= SMALL_RING;
    if let Some(index) = before.filter(is_small).filter(|&index| outers[index].surrounds(hole)) {
        return Some(index);
    }
    let mut candidates: Vec<usize> =
        (0..outers.len()).filter(|&index| outers[index].spans(hole)).collect();
    candidates.sort_by(|&one, &other| outers[one].box_area().total_cmp(&outers[other].box_area()));
    // A large last one is not looked through: a hole outside its polygon is covered all the same.
    let last = candidates.last().copied().filter(|index| !is_small(index));
    candidates.into_iter().find(|&index| Some(index) == last || outers[index].surrounds(hole))
}

impl Boxed {
    fn new(ring: Vec<Xy>) -> Self {
        let (least, most) =
            ring.iter().fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(least, most), &position| {
                (least.min(position.into()), most.max(position.into()))
            });
        Self(ring, least, most)
    }

    fn box_area(&self) -> f64 {
        (self.2 - self.1).element_product()
    }

    fn spans(&self, other: &Self) -> bool {
        self.1.cmple(other.1).all() && self.2.cmpge(other.2).all()
    }

    /// A hole may touch its ring, so three of its positions vote.
    fn surrounds(&self, other: &Self) -> bool {
        let votes = [0, 1, 2].map(|third| other.0[third * other.0.len() / 3]);
        self.spans(other) && votes.into_iter().filter(|&position| self.holds(position)).count() >= 2
    }

    fn holds(&self, [x, y]: Xy) -> bool {
        let edges = self.0.iter().zip(self.0.iter().cycle().skip(1));
        let crossings = edges.filter(|([x0, y0], [x1, y1])| {
            (*y0 > y) != (*y1 > y) && x < x0 + (y - y0) / (y1 - y0) * (x1 - x0)
        });
        crossings.count() % 2 == 1
    }
}
