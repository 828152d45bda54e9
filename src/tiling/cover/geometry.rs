//! Points, boxes, lines and polygons whose edges are straight in longitude and latitude.

use crate::earth::{Bounds, CoordinateError, LonLat};

/// A position on a path that may run on over the antimeridian.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Vertex {
    /// In −180..=180. Adding the turns to it would round it, and could change its tile.
    pub lon_deg: f64,
    pub lat_deg: f64,
    /// How many times 360° further east the path has it.
    pub turns: i32,
}

impl Vertex {
    /// Checks a position, and keeps its place on the path: 190 is −170, one turn east.
    pub fn new(lon_deg: f64, lat_deg: f64) -> Result<Self, CoordinateError> {
        let wrapped_deg = LonLat::new(lon_deg, lat_deg)?.lon_deg();
        let turns = ((lon_deg - wrapped_deg) / 180.0) as i32;
        Ok(Self { lon_deg: wrapped_deg, lat_deg, turns: turns.signum() })
    }

    /// The longitude with its turns.
    pub fn unwrapped_deg(self) -> f64 {
        self.lon_deg + 360.0 * f64::from(self.turns)
    }

    fn is_on_antimeridian(self) -> bool {
        self.lon_deg.abs() == 180.0
    }
}

/// Which way round the Earth an edge goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Way {
    /// From one longitude to the other as they are written (RFC 7946).
    #[default]
    AsWritten,
    /// Over the antimeridian where that is shorter. An edge from −180 to 180 stays as written,
    /// unless it is a step in the middle of a crossing.
    Short,
    /// Always the shorter way, as a traveller went.
    Travelled,
}

impl Way {
    /// Sets the turns of a path. Returns the longitudes of the first edge that is left spanning
    /// more than 180°, other than one from −180 to 180.
    pub fn apply(self, path: &mut [Vertex]) -> Option<[f64; 2]> {
        let goes_round = |from: Vertex, to: Vertex| {
            from.is_on_antimeridian() && to.lon_deg == -from.lon_deg && from.turns == to.turns
        };
        if self == Self::AsWritten {
            let edges = path.array_windows().filter(|&&[from, to]| !goes_round(from, to));
            let mut longitudes = edges.map(|edge: &[Vertex; 2]| edge.map(Vertex::unwrapped_deg));
            return longitudes.find(|[from_deg, to_deg]| (to_deg - from_deg).abs() > 180.0);
        }
        for index in 1..path.len() {
            let (from, mut to) = (path[index - 1], path[index]);
            to.turns = from.turns;
            let is_mid_crossing = || {
                let neighbours = [index.checked_sub(2), Some(index + 1)];
                neighbours
                    .map(|at| path.get(at?))
                    .iter()
                    .all(|neighbour| neighbour.is_some_and(|vertex| !vertex.is_on_antimeridian()))
            };
            let stays = self == Self::Short && goes_round(from, to) && !is_mid_crossing();
            let step_deg = to.lon_deg - from.lon_deg;
            if step_deg.abs() > 180.0 && !stays {
                to.turns -= step_deg.signum() as i32;
            }
            path[index] = to;
        }
        None
    }
}

/// The union of any number of parts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Geometry {
    pub points: Vec<Vertex>,
    /// Within ±180 and ±90. A box of no width or height is a line or a point.
    pub boxes: Vec<Bounds>,
    pub lines: Vec<Vec<Vertex>>,
    /// Each is an outer ring and then its holes. A ring ends where it began, though a ring round
    /// a pole does so a turn further on.
    pub polygons: Vec<Vec<Vec<Vertex>>>,
}

impl Geometry {
    pub fn from_box(bounds: Bounds) -> Self {
        Self { boxes: vec![bounds], ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Adds the parts of another.
    pub fn append(&mut self, mut other: Self) {
        self.points.append(&mut other.points);
        self.boxes.append(&mut other.boxes);
        self.lines.append(&mut other.lines);
        self.polygons.append(&mut other.polygons);
    }

    /// Every line and ring.
    pub fn paths(&self) -> impl Iterator<Item = &[Vertex]> {
        self.lines.iter().chain(self.polygons.iter().flatten()).map(Vec::as_slice)
    }

    /// A box round it all, which crosses the antimeridian if that makes it narrower.
    pub fn bounds(&self) -> Option<Bounds> {
        let spot = |vertex: &Vertex| {
            let (lon_deg, lat_deg) = (vertex.unwrapped_deg(), vertex.lat_deg);
            Bounds { west: lon_deg, south: lat_deg, east: lon_deg, north: lat_deg }
        };
        let paths = self.paths().filter_map(|path| path.iter().map(spot).reduce(Bounds::hull));
        let boxes = self.boxes.iter().flat_map(|bounds| bounds.split_at_antimeridian());
        let parts: Vec<Bounds> = self.points.iter().map(spot).chain(paths).chain(boxes).collect();
        let moved_east = parts.iter().map(|&part| match part.east < 0.0 {
            true => Bounds { west: part.west + 360.0, east: part.east + 360.0, ..part },
            false => part,
        });
        let hulls = [parts.iter().copied().reduce(Bounds::hull)?, moved_east.reduce(Bounds::hull)?];
        // The margin keeps rounding from moving a box that is as narrow either way.
        let hull = hulls[usize::from(hulls[1].width_deg() + 1e-9 < hulls[0].width_deg())];
        if hull.width_deg() >= 360.0 {
            return Some(Bounds { south: hull.south, north: hull.north, ..Bounds::WORLD });
        }
        let wrapped = |lon_deg: f64| LonLat::wrapped(lon_deg, 0.0).lon_deg();
        Some(Bounds { west: wrapped(hull.west), east: wrapped(hull.east), ..hull })
    }
}
