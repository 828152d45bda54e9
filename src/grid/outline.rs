//! The shape of a cell, and that shape in longitude and latitude.

use glam::{DVec2, DVec3};
use serde_json::json;

use super::sphere;
use crate::earth::{Bounds, LonLat, wgs84};

/// Halving an edge stops here whatever is asked, well below a millimetre.
const MAX_HALVINGS: u32 = 40;
/// A corner this near the Earth's axis, in radians, is the pole.
const POLE_GAP: f64 = 1e-15;

/// What bounds a cell.
#[derive(Clone, Debug, PartialEq)]
pub enum Outline {
    /// Meridians and parallels.
    Box(Bounds),
    /// Great circles between these corners, anticlockwise.
    Arcs(Vec<LonLat>),
}

/// An outline whose steps are straight in longitude and latitude. It runs anticlockwise and ends
/// where it began. Longitudes run on past ±180, and one round a pole is closed along the map's edge.
#[derive(Clone, Debug)]
pub struct Ring {
    pub points_deg: Vec<DVec2>,
    /// How many of the points lie on the outline itself, and not on the way round a pole.
    edge_points: usize,
}

/// A stretch of a great circle that is about to be taken as straight in longitude and latitude.
pub struct Stretch {
    pub ends_deg: [DVec2; 2],
    /// Its true middle.
    pub middle_deg: DVec2,
    pub length_m: f64,
}

impl Stretch {
    /// How far it may stray though its middle does not, as it does where it crosses the equator.
    pub fn wobble_m(&self) -> f64 {
        self.length_m * (self.length_m / wgs84::SEMI_MAJOR_M).powi(2) / 40.0
    }

    /// How far the straight line strays from it on the ground.
    pub fn stray_m(&self) -> f64 {
        let gap_deg = self.ends_deg[0].midpoint(self.ends_deg[1]) - self.middle_deg;
        let gap_deg = gap_deg * DVec2::new(self.middle_deg.y.to_radians().cos(), 1.0);
        gap_deg.length().to_radians() * wgs84::SEMI_MAJOR_M + self.wobble_m()
    }
}

impl Outline {
    /// Anticlockwise; those of a box from its south-west.
    pub fn corners(&self) -> Vec<LonLat> {
        match *self {
            Self::Box(Bounds { west, south, east, north }) => {
                let corners = [[west, south], [east, south], [east, north], [west, north]];
                corners.map(|[lon_deg, lat_deg]| LonLat::wrapped(lon_deg, lat_deg)).into()
            }
            Self::Arcs(ref corners) => corners.clone(),
        }
    }

    /// The least box round it, which may cross the antimeridian.
    pub fn bounds(&self) -> Bounds {
        let corners = match self {
            Self::Box(bounds) => return *bounds,
            Self::Arcs(corners) => corners,
        };
        let (mut low, mut high) = self.ring(|_| false).extent();
        for [from, to] in edges(&corners.iter().copied().map(sphere::unit).collect::<Vec<_>>()) {
            // An edge is furthest from the equator between its ends if it climbs and then falls.
            let axis = sphere::axis(from, to);
            let [first_rise, last_rise] = [from, to].map(|end| axis.cross(end).z);
            if first_rise * last_rise < 0.0 {
                let top_deg = axis.truncate().length().atan2(axis.z.abs()).to_degrees();
                let lat_deg = top_deg.copysign(first_rise);
                (low.y, high.y) = (low.y.min(lat_deg), high.y.max(lat_deg));
            }
        }
        let turned = |lon_deg: f64| LonLat::wrapped(lon_deg, 0.0).lon_deg();
        let (west, east) = match (turned(low.x), turned(high.x)) {
            _ if high.x - low.x > 359.0 => (-180.0, 180.0),
            (180.0, east) => (-180.0, east),
            (west, -180.0) => (west, 180.0),
            both => both,
        };
        Bounds { west, south: low.y, east, north: high.y }
    }

    /// On the ellipsoid.
    pub fn area_m2(&self) -> f64 {
        match self {
            Self::Box(bounds) => wgs84::area_m2(*bounds),
            Self::Arcs(corners) => {
                let corners: Vec<_> = corners.iter().copied().map(sphere::unit).collect();
                let fan = corners[1..].array_windows().map(|&[b, c]| [corners[0], b, c]);
                fan.map(sphere::triangle_m2).sum()
            }
        }
    }

    /// The outline on the Earth, with each arc halved for as long as `needs_halving` says so.
    pub fn ring(&self, needs_halving: impl Fn(&Stretch) -> bool) -> Ring {
        let mut corners = self.corners();
        let mut points_deg = Vec::with_capacity(corners.len() + 1);
        if let Self::Box(_) = self {
            corners.push(corners[0]);
            points_deg.extend(corners.into_iter().map(degrees));
            return Ring { edge_points: points_deg.len(), points_deg };
        }
        let is_pole = |corner: LonLat| 90.0 - corner.lat_deg().abs() < POLE_GAP.to_degrees();
        if is_pole(corners[0]) {
            corners.rotate_left(1);
        }
        let mut last = (sphere::unit(corners[0]), degrees(corners[0]));
        points_deg.push(last.1);
        let mut follows_pole = false;
        for &corner in corners[1..].iter().chain(&corners[..1]) {
            let next = (sphere::unit(corner), near(degrees(corner), last.1));
            if is_pole(corner) {
                // Edges reach a pole along meridians, and its own longitude means nothing.
                points_deg.push(DVec2::new(last.1.x, 90_f64.copysign(next.1.y)));
                follows_pole = true;
                continue;
            }
            if std::mem::take(&mut follows_pole) {
                points_deg.extend([DVec2::new(next.1.x, 90_f64.copysign(next.1.y)), next.1]);
            } else {
                add_arc([last, next], 0, &needs_halving, &mut points_deg);
            }
            last = next;
        }
        let (first_deg, edge_points) = (points_deg[0], points_deg.len());
        if (last.1.x - first_deg.x).abs() > 180.0 {
            // Going east, an anticlockwise ring has the North Pole on its left.
            let pole_deg = 90_f64.copysign(last.1.x - first_deg.x);
            points_deg.extend([last.1.with_y(pole_deg), first_deg.with_y(pole_deg), first_deg]);
        }
        Ring { points_deg, edge_points }
    }

    /// As [`Self::ring`], straying no more than this from the true outline.
    pub fn ring_within(&self, tolerance_m: f64) -> Ring {
        self.ring(|stretch| stretch.stray_m() > tolerance_m)
    }

    /// As a GeoJSON geometry. Arcs are followed to a thousandth of `size_m`.
    pub fn to_geojson(&self, size_m: f64) -> serde_json::Value {
        match &self.ring_within(size_m / 1000.0).polygons()[..] {
            [ring] => json!({"type": "Polygon", "coordinates": [ring]}),
            rings => {
                let polygons: Vec<_> = rings.iter().map(|ring| [ring]).collect();
                json!({"type": "MultiPolygon", "coordinates": polygons})
            }
        }
    }

    /// The same shape, drawn in towards its middle by a share of the way. A box stays as it is.
    pub fn shrunk(&self, share: f64) -> Self {
        let Self::Arcs(corners) = self else { return self.clone() };
        let units = || corners.iter().copied().map(sphere::unit);
        let middle = units().sum::<DVec3>().normalize();
        Self::Arcs(units().map(|corner| sphere::position(corner.lerp(middle, share))).collect())
    }
}

impl Ring {
    /// One arc of a great circle, halved for as long as `needs_halving` says so. It has no inside.
    pub fn of_arc(from: LonLat, to: LonLat, needs_halving: impl Fn(&Stretch) -> bool) -> Self {
        let start = (sphere::unit(from), degrees(from));
        let mut points_deg = vec![start.1];
        let end = (sphere::unit(to), near(degrees(to), start.1));
        add_arc([start, end], 0, &needs_halving, &mut points_deg);
        Self { edge_points: points_deg.len(), points_deg }
    }

    /// The least and the greatest longitude and latitude.
    pub fn extent(&self) -> (DVec2, DVec2) {
        let both = (DVec2::INFINITY, DVec2::NEG_INFINITY);
        self.points_deg.iter().fold(both, |(low, high), &point| (low.min(point), high.max(point)))
    }

    /// What to add to its longitudes to bring each of its parts within ±180.
    pub fn shifts_deg(&self) -> impl Iterator<Item = f64> + use<> {
        let (low, high) = self.extent();
        let shifts = [0.0, -360.0, 360.0].into_iter();
        shifts.filter(move |shift_deg| low.x + shift_deg < 180.0 && high.x + shift_deg > -180.0)
    }

    /// The outline as lines that do not cross the antimeridian: a closed one if it does not either.
    pub fn lines(&self) -> Vec<Vec<[f64; 2]>> {
        let mut lines: Vec<Vec<[f64; 2]>> = Vec::new();
        for shift_deg in self.shifts_deg() {
            for ends in self.points_deg[..self.edge_points].array_windows::<2>() {
                let Some([from, to]) = on_map(ends.map(|end| end + DVec2::X * shift_deg)) else {
                    continue;
                };
                match lines.last_mut().filter(|line| line.last() == Some(&from.into())) {
                    Some(line) => line.push(to.into()),
                    None => lines.push(vec![from.into(), to.into()]),
                }
            }
        }
        lines
    }

    /// Its inside as closed rings that do not cross the antimeridian, as GeoJSON wants them.
    pub fn polygons(&self) -> Vec<Vec<[f64; 2]>> {
        let polygon = |shift_deg: f64| {
            let steps = self.points_deg.array_windows::<2>();
            let kept = steps.filter_map(|ends| on_map(ends.map(|end| end + DVec2::X * shift_deg)));
            let mut ring: Vec<[f64; 2]> = kept.flatten().map(Into::into).collect();
            ring.extend(ring.first().copied());
            ring.dedup();
            ring
        };
        self.shifts_deg().map(polygon).filter(|ring| ring.len() > 3).collect()
    }
}

/// Each corner with the next.
fn edges(corners: &[DVec3]) -> impl Iterator<Item = [DVec3; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

fn degrees(point: LonLat) -> DVec2 {
    DVec2::new(point.lon_deg(), point.lat_deg())
}

/// A point, with the whole turns that bring its longitude nearest to another's.
fn near(point_deg: DVec2, other_deg: DVec2) -> DVec2 {
    point_deg + DVec2::X * 360.0 * ((other_deg.x - point_deg.x) / 360.0).round()
}

/// Adds the points of an arc after its first.
fn add_arc(
    [from, to]: [(DVec3, DVec2); 2],
    halvings: u32,
    needs_halving: &impl Fn(&Stretch) -> bool,
    points_deg: &mut Vec<DVec2>,
) {
    let direction = (from.0 + to.0).normalize();
    let middle_deg = near(degrees(sphere::position(direction)), from.1);
    let length_m = from.0.distance(to.0) * wgs84::SEMI_MAJOR_M;
    let stretch = Stretch { ends_deg: [from.1, to.1], middle_deg, length_m };
    if halvings == MAX_HALVINGS || !needs_halving(&stretch) {
        return points_deg.push(to.1);
    }
    for half in [[from, (direction, middle_deg)], [(direction, middle_deg), to]] {
        add_arc(half, halvings + 1, needs_halving, points_deg);
    }
}

/// The part of a step that lies within ±180.
fn on_map([from, to]: [DVec2; 2]) -> Option<[DVec2; 2]> {
    let clamped = |end: DVec2| match end.x.clamp(-180.0, 180.0) {
        lon_deg if lon_deg == end.x => end,
        lon_deg => from.lerp(to, (lon_deg - from.x) / (to.x - from.x)).with_x(lon_deg),
    };
    (from.x.min(to.x) <= 180.0 && from.x.max(to.x) >= -180.0).then(|| [from, to].map(clamped))
}
