//! A geometry as straight segments within ±180, which can say what lies inside it.

use glam::DVec2;

use crate::earth::Bounds;
use crate::earth::wgs84::SEMI_MAJOR_M;
use crate::tiling::cover::{Geometry, Vertex};

/// On average, a side is listed in no more strips than this.
const STRIPS_A_SIDE: usize = 8;

/// Straight in longitude and latitude. A point has no length.
#[derive(Clone, Copy)]
pub struct Segment {
    pub from_deg: DVec2,
    pub to_deg: DVec2,
    /// The number of the polygon that it is a side of. `None` for a line or a point.
    pub polygon: Option<u32>,
}

impl Segment {
    /// The middle of the part that lies in a box or on its edge, if any does.
    pub fn middle_within(self, bounds: Bounds) -> Option<DVec2> {
        let (low, high) = (self.from_deg.min(self.to_deg), self.from_deg.max(self.to_deg));
        if !bounds.touches(Bounds { west: low.x, south: low.y, east: high.x, north: high.y }) {
            return None;
        }
        let step_deg = self.to_deg - self.from_deg;
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        let ranges = [[bounds.west, bounds.east], [bounds.south, bounds.north]];
        for (axis, range) in
            ranges.into_iter().enumerate().filter(|&(axis, _)| step_deg[axis] != 0.0)
        {
            let [first, last] = range.map(|edge| (edge - self.from_deg[axis]) / step_deg[axis]);
            (enter, leave) = (enter.max(first.min(last)), leave.min(first.max(last)));
        }
        (enter <= leave).then(|| self.from_deg + step_deg * enter.midpoint(leave))
    }
}

/// Whether a step passes north of a point. It has its western end, and not its eastern.
pub fn passes_north_of([from, to]: [DVec2; 2], point: DVec2) -> bool {
    (from.x <= point.x) != (to.x <= point.x)
        && from.y + (to.y - from.y) * (point.x - from.x) / (to.x - from.x) > point.y
}

#[derive(Default)]
pub struct Segments {
    pub all: Vec<Segment>,
    /// The sides that reach into each strip of longitude, in the order of their polygons.
    strips: Vec<Vec<u32>>,
    /// Where the first strip starts and the last ends.
    span_deg: [f64; 2],
    /// Rough, and counting twice what overlaps.
    pub area_m2: f64,
    pub length_m: f64,
}

impl Segments {
    pub fn new(geometry: &Geometry) -> Self {
        let mut segments = Self::default();
        geometry.points.iter().for_each(|&point| segments.add(point, point, None));
        geometry.lines.iter().for_each(|line| segments.add_path(line, None));
        let boxes = geometry.boxes.iter().map(|&Bounds { west, south, east, north }| {
            let western = |lat_deg| Vertex { lon_deg: west, lat_deg, turns: 0 };
            let eastern = |lat_deg| Vertex { lon_deg: east, lat_deg, turns: (west > east).into() };
            [western(south), eastern(south), eastern(north), western(north), western(south)]
                .to_vec()
        });
        let mut numbers = 0..;
        for ring in boxes {
            segments.add_polygon(&[ring], numbers.next());
        }
        geometry.polygons.iter().for_each(|rings| segments.add_polygon(rings, numbers.next()));
        segments.cut_strips();
        segments
    }

    fn add_polygon(&mut self, rings: &[Vec<Vertex>], number: Option<u32>) {
        let Some(outer) = rings.first().filter(|ring| !ring.is_empty()) else { return };
        let pole_deg = 90_f64.copysign(outer.iter().map(|vertex| vertex.lat_deg).sum());
        let goes_round = |ring: &[Vertex]| {
            ring.first().zip(ring.last()).is_some_and(|(a, b)| a.turns != b.turns)
        };
        let base_deg = if goes_round(outer) { pole_deg } else { outer[0].lat_deg };
        let area_m2 = area_m2(outer, base_deg);
        self.area_m2 += area_m2;
        for ring in rings {
            // One with no area counts as its outline.
            self.add_path(ring, number.filter(|_| area_m2 > 0.0));
            if goes_round(ring) {
                let at_pole = |vertex: Vertex| Vertex { lat_deg: pole_deg, ..vertex };
                self.add(at_pole(ring[ring.len() - 1]), at_pole(ring[0]), number);
            }
        }
    }

    fn add_path(&mut self, path: &[Vertex], polygon: Option<u32>) {
        if let &[point] = path {
            self.add(point, point, None);
        }
        path.array_windows().for_each(|&[from, to]| self.add(from, to, polygon));
    }

    /// Adds a copy for each turn round the Earth that it reaches into.
    fn add(&mut self, from: Vertex, to: Vertex, polygon: Option<u32>) {
        let place = |vertex: Vertex, turn: i32| {
            DVec2::new(vertex.lon_deg + 360.0 * f64::from(vertex.turns - turn), vertex.lat_deg)
        };
        for turn in from.turns.min(to.turns)..=from.turns.max(to.turns) {
            self.all.push(Segment {
                from_deg: place(from, turn),
                to_deg: place(to, turn),
                polygon,
            });
        }
        let narrowing = from.lat_deg.midpoint(to.lat_deg).to_radians().cos();
        let step_deg = (place(to, 0) - place(from, 0)) * DVec2::new(narrowing, 1.0);
        self.length_m += step_deg.length().to_radians() * SEMI_MAJOR_M;
    }

    fn cut_strips(&mut self) {
        let sides = || (0..).zip(&self.all).filter(|(_, segment)| segment.polygon.is_some());
        let ends = |side: &Segment| {
            [side.from_deg.x.min(side.to_deg.x), side.from_deg.x.max(side.to_deg.x)]
        };
        let (mut span_deg, mut widths_deg, mut count) = ([180.0_f64, -180.0_f64], 0.0, 0);
        for [west_deg, east_deg] in sides().map(|(_, side)| ends(side)) {
            span_deg = [span_deg[0].min(west_deg), span_deg[1].max(east_deg)];
            (widths_deg, count) = (widths_deg + east_deg - west_deg, count + 1);
        }
        let affordable = (STRIPS_A_SIDE * count) as f64 * (span_deg[1] - span_deg[0]) / widths_deg;
        let mut strips = vec![Vec::new(); (affordable as usize).min(count / 4).max(1)];
        for (index, side) in sides() {
            let [first, last] = ends(side).map(|lon_deg| strip_at(span_deg, strips.len(), lon_deg));
            strips[first..=last].iter_mut().for_each(|strip| strip.push(index));
        }
        (self.strips, self.span_deg) = (strips, span_deg);
    }

    /// Whether a point that is on no side lies inside a polygon.
    pub fn surround(&self, point_deg: DVec2) -> bool {
        let strip = &self.strips[strip_at(self.span_deg, self.strips.len(), point_deg.x)];
        let side = |index: &u32| self.all[*index as usize];
        strip.chunk_by(|a, b| side(a).polygon == side(b).polygon).any(|sides| {
            let is_north =
                |side: &Segment| passes_north_of([side.from_deg, side.to_deg], point_deg);
            sides.iter().map(side).filter(is_north).count() % 2 == 1
        })
    }
}

fn strip_at([west_deg, east_deg]: [f64; 2], count: usize, lon_deg: f64) -> usize {
    (((lon_deg - west_deg) / (east_deg - west_deg) * count as f64) as usize).min(count - 1)
}

/// The area of a ring on a sphere, measured from a parallel.
fn area_m2(ring: &[Vertex], base_deg: f64) -> f64 {
    let height = |vertex: Vertex| vertex.lat_deg.to_radians().sin() - base_deg.to_radians().sin();
    let strip = |&[from, to]: &[Vertex; 2]| {
        (to.unwrapped_deg() - from.unwrapped_deg()).to_radians() * height(from).midpoint(height(to))
    };
    ring.array_windows().map(strip).sum::<f64>().abs() * SEMI_MAJOR_M.powi(2)
}
