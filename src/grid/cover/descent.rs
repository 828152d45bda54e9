//! Finds covered cells from the coarsest down. Only those that a segment comes near are opened.

use glam::DVec2;

use super::ARC_TOLERANCE;
use super::segments::{Segment, Segments, passes_north_of};
use crate::earth::{Bounds, LonLat};
use crate::grid::{Cell, GridLevel, Outline};

/// A cell's box is widened by this much, for the rounding of its corners.
const ROUNDING_DEG: f64 = 1e-12;
/// A side that comes no further into a cell than this share of it only touches it.
const TOUCH_SHARE: f64 = 1e-6;

pub struct Descent<'a, E> {
    segments: &'a Segments,
    finest: GridLevel,
    wanted: &'a dyn Fn(Cell) -> bool,
    /// Full cells that wait to see whether all their siblings are full too.
    waiting: Vec<Cell>,
    visit: &'a mut dyn FnMut(Cell) -> Result<(), E>,
}

impl<'a, E> Descent<'a, E> {
    /// Visits the coarsest cells whose descendants of the finest level are all covered, in the
    /// order of their ids.
    pub fn run(
        segments: &'a Segments,
        finest: GridLevel,
        wanted: &'a dyn Fn(Cell) -> bool,
        visit: &'a mut dyn FnMut(Cell) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut descent = Self { segments, finest, wanted, waiting: Vec::new(), visit };
        let all: Vec<u32> = (0..segments.all.len() as u32).collect();
        for root in finest.grid().roots() {
            descent.open(root, &all)?;
        }
        descent.release()
    }

    /// Returns whether the cell is full, and so is waiting.
    fn open(&mut self, cell: Cell, near_parent: &[u32]) -> Result<bool, E> {
        if !(self.wanted)(cell) {
            return self.release().map(|()| false);
        }
        let segment = |&index: &u32| self.segments.all[index as usize];
        let parts = cell.reach().split_at_antimeridian();
        let reach: Vec<Bounds> = parts.flat_map(with_twin_edge).map(widened).collect();
        let is_near =
            |index: &u32| reach.iter().any(|&part| segment(index).middle_within(part).is_some());
        let near: Vec<u32> = near_parent.iter().copied().filter(is_near).collect();

        let is_full = if near.is_empty() || cell.level() == self.finest.level() {
            self.segments.surround(cell.center_deg().into())
                || !near.is_empty() && self.meets(cell, &near)
        } else {
            let (children, mut are_all_full) = (cell.children(), true);
            for &child in &children {
                are_all_full &= self.open(child, &near)?;
            }
            if are_all_full {
                self.waiting.truncate(self.waiting.len() - children.len());
            }
            are_all_full
        };
        if is_full {
            self.waiting.push(cell);
            return Ok(true);
        }
        self.release().map(|()| false)
    }

    fn release(&mut self) -> Result<(), E> {
        self.waiting.drain(..).try_for_each(&mut *self.visit)
    }

    /// Whether a polygon's side runs through the inside of a cell, or a line has a point in it.
    fn meets(&self, cell: Cell, near: &[u32]) -> bool {
        let segments = || near.iter().map(|&index| self.segments.all[index as usize]);
        let outline = cell.outline();
        let parts: Vec<Bounds> = outline.bounds().split_at_antimeridian().collect();
        let middles =
            |segment: Segment| parts.iter().filter_map(move |&part| segment.middle_within(part));
        let is_owned = |point_deg: DVec2| {
            point_deg.x.abs() <= 180.0 && cell.holds(LonLat::wrapped(point_deg.x, point_deg.y))
        };
        let mut lines = segments().filter(|segment| segment.polygon.is_none());
        if lines
            .any(|line| [line.from_deg, line.to_deg].into_iter().chain(middles(line)).any(is_owned))
        {
            return true;
        }
        if let Outline::Box(Bounds { west, south, east, north }) = outline {
            let is_inside = |point: DVec2| {
                west < point.x && point.x < east && south < point.y && point.y < north
            };
            return segments().flat_map(middles).any(is_inside);
        }
        let mut long = segments().filter(|segment| segment.from_deg != segment.to_deg).peekable();
        if long.peek().is_none() {
            return false;
        }
        let ring = outline.shrunk(TOUCH_SHARE).ring_within(ARC_TOLERANCE * self.finest.size_m(0.0));
        let shifts_deg: Vec<f64> = ring.shifts_deg().collect();
        long.any(|segment| {
            shifts_deg.iter().any(|&shift_deg| {
                let ends = [segment.from_deg, segment.to_deg].map(|end| end - DVec2::X * shift_deg);
                let steps = || ring.points_deg.array_windows::<2>().copied();
                steps().any(|step| cross(step, ends))
                    || steps().filter(|&step| passes_north_of(step, ends[0])).count() % 2 == 1
            })
        })
    }
}

/// A box, and its edge on the antimeridian as the other end of the map has it: a point there may
/// belong to the cell on either side.
fn with_twin_edge(bounds: Bounds) -> impl Iterator<Item = Bounds> {
    let edge = [bounds.west, bounds.east].into_iter().find(|lon_deg| lon_deg.abs() == 180.0);
    let twin = edge.map(|lon_deg| Bounds { west: -lon_deg, east: -lon_deg, ..bounds });
    std::iter::once(bounds).chain(twin)
}

fn widened(Bounds { west, south, east, north }: Bounds) -> Bounds {
    let margin = ROUNDING_DEG;
    Bounds {
        west: west - margin,
        south: south - margin,
        east: east + margin,
        north: north + margin,
    }
}

/// Whether each step has an end on either side of the other.
fn cross(first: [DVec2; 2], second: [DVec2; 2]) -> bool {
    let parts = |[from, to]: [DVec2; 2], ends: [DVec2; 2]| {
        let [one, other] = ends.map(|end| (to - from).perp_dot(end - from) > 0.0);
        one != other
    };
    parts(first, second) && parts(second, first)
}
