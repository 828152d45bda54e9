//! Projects lines and boxes into pixels, clipped to the picture and the horizon.

use glam::{DVec2, DVec4, Vec2};

use super::appearance::{Appearance, TOLERANCE_PX, margins};
use super::shape::Paths;
use crate::earth::Bounds;
use crate::earth::wgs84::SEMI_MAJOR_M;
use crate::scene::Camera;

/// The longest stretch that its ends and middle describe.
const LONGEST_DEG: f64 = 30.0;
/// Lines are thin, so their corners show sooner than a mesh's.
const LINE_TOLERANCE_PX: f64 = TOLERANCE_PX / 2.0;
/// Halving stops here whatever happens, far below a pixel.
const MAX_HALVINGS: u32 = 44;

/// The outline of a box, anticlockwise, as one line, or two if it crosses the antimeridian.
pub fn edges(bounds: Bounds) -> Vec<Vec<[f64; 2]>> {
    let Bounds { west, south, east, north } = bounds;
    if west <= east {
        return vec![vec![
            [west, south],
            [east, south],
            [east, north],
            [west, north],
            [west, south],
        ]];
    }
    vec![
        vec![[180.0, north], [west, north], [west, south], [180.0, south]],
        vec![[-180.0, south], [east, south], [east, north], [-180.0, north]],
    ]
}

/// Adds the visible parts of a line that is straight in longitude and latitude between its points.
pub fn line(
    camera: &Camera,
    points_deg: impl IntoIterator<Item = [f64; 2]>,
    lift_m: f64,
    paths: &mut Paths,
) {
    line_until(camera, points_deg, lift_m, Horizon::OfGround, paths);
}

/// Where a floating line goes out of sight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Horizon {
    OfGround,
    /// At its own height, as the grid's shader has it.
    OfShell,
}

/// As [`line`], with a choice of horizon.
pub fn line_until(
    camera: &Camera,
    points_deg: impl IntoIterator<Item = [f64; 2]>,
    lift_m: f64,
    horizon: Horizon,
    paths: &mut Paths,
) {
    // A step of Δ radians bows by about R·Δ²/8, times the greatest stretch of the map.
    let pixel_m = (camera.altitude_m - lift_m) / camera.focal_px;
    let straight_deg =
        (4.0 * LINE_TOLERANCE_PX * pixel_m / SEMI_MAJOR_M / camera.surface.stretch(90.0))
            .sqrt()
            .to_degrees();
    let mut tracer =
        Tracer { camera, lift_m, horizon, straight_deg: straight_deg.min(LONGEST_DEG), paths };
    let mut previous = None;
    for point_deg in points_deg {
        let next = tracer.sample(point_deg.into());
        if let Some(previous) = previous.replace(next) {
            tracer.curve(previous, next, 0);
        }
    }
    paths.end();
}

/// A longitude and latitude, and the same as seen.
type Sample = (DVec2, DVec4);

struct Tracer<'a> {
    camera: &'a Camera,
    lift_m: f64,
    horizon: Horizon,
    /// Steps shorter than this need no look at their middle.
    straight_deg: f64,
    paths: &'a mut Paths,
}

impl Tracer<'_> {
    fn sample(&self, point_deg: DVec2) -> Sample {
        let spot = self.camera.surface.spot(point_deg.into(), self.lift_m);
        let mut seen = self.camera.see(spot);
        if self.horizon == Horizon::OfGround && self.lift_m > 0.0 {
            seen +=
                self.camera.past_horizon(spot.position_m.distance(self.camera.eye_m), self.lift_m);
        }
        (point_deg, seen)
    }

    fn curve(&mut self, start: Sample, end: Sample, halvings: u32) {
        let length_deg = start.0.distance(end.0);
        if length_deg < self.straight_deg || halvings == MAX_HALVINGS || !length_deg.is_finite() {
            return self.segment(start.1, end.1);
        }
        let middle = self.sample(start.0.midpoint(end.0));
        if length_deg < LONGEST_DEG {
            let [first, between, last] =
                [start, middle, end].map(|(_, seen)| margins(self.camera, seen));
            let is_outside = |side: usize| {
                first[side].max(between[side]).max(last[side])
                    + (first[side].midpoint(last[side]) - between[side]).abs()
                    < 0.0
            };
            if (0..5).any(is_outside) {
                return self.paths.end();
            }
            let bow = start.1.midpoint(end.1) - middle.1;
            let bow_px_m = bow.x.hypot(bow.y) + bow.z.abs() * self.camera.size_px.length() / 2.0;
            if bow_px_m < LINE_TOLERANCE_PX * start.1.z.min(end.1.z) {
                return self.segment(start.1, end.1);
            }
        }
        self.curve(start, middle, halvings + 1);
        self.curve(middle, end, halvings + 1);
    }

    fn segment(&mut self, start: DVec4, end: DVec4) {
        let camera = self.camera;
        let at = |share| camera.pixel(start.lerp(end, share)).as_vec2();
        self.paths.add_within(margins(camera, start), margins(camera, end), at);
    }
}

/// Adds convex polygons that cover the visible part of a box that does not cross the antimeridian.
pub fn area(camera: &Camera, bounds: Bounds, lift_m: f64, polygons: &mut Paths) {
    // Each cut runs right across the box, so that the cells share their corners and leave no gaps.
    let (mut lons_deg, mut lats_deg) = (Vec::new(), Vec::new());
    let mut pending = vec![(bounds, 0)];
    while let Some((part, halvings)) = pending.pop() {
        let appearance = Appearance::of_box(camera, part, lift_m);
        let is_large = part.width_deg().max(part.north - part.south) > 90.0;
        if !is_large && !appearance.is_visible {
            continue;
        }
        if !is_large && halvings == 0 && appearance.segments.max_element() == 1 {
            return polygons.add(clip_polygon(camera, &appearance.corners));
        }
        if is_large {
            let by_degrees = Appearance {
                size_m: DVec2::new(part.width_deg(), part.north - part.south),
                ..appearance
            };
            pending.extend(by_degrees.halves(part).map(|half| (half, halvings + 1)));
        } else if appearance.segments.max_element() > 16 && halvings < 2 * MAX_HALVINGS {
            pending.extend(appearance.halves(part).map(|half| (half, halvings + 1)));
        } else {
            lons_deg.extend(cuts(part.west, part.east, appearance.segments.x.min(16)));
            lats_deg.extend(cuts(part.south, part.north, appearance.segments.y.min(16)));
        }
    }
    for cuts_deg in [&mut lons_deg, &mut lats_deg] {
        cuts_deg.sort_by(f64::total_cmp);
        cuts_deg.dedup_by(|next, kept| *next - *kept < 1e-12);
    }
    let meridians: Vec<_> =
        lons_deg.iter().map(|&lon_deg| camera.surface.meridian(lon_deg)).collect();
    let mut below: Vec<DVec4> = Vec::new();
    for lat_deg in lats_deg {
        let parallel = camera.surface.parallel(lat_deg);
        let above: Vec<DVec4> =
            meridians.iter().map(|&meridian| camera.see(parallel.at(meridian, lift_m))).collect();
        for (index, (south, north)) in below.windows(2).zip(above.windows(2)).enumerate() {
            // A wider cell only bridges two visible parts, as at the antimeridian.
            if lons_deg[index + 1] - lons_deg[index] <= 90.0 {
                polygons.add(clip_polygon(camera, &[south[0], south[1], north[1], north[0]]));
            }
        }
        below = above;
    }
}

/// At least `count` even steps. A power of two lets neighbouring parts share most of them.
fn cuts(from: f64, to: f64, count: u32) -> impl Iterator<Item = f64> {
    let count = count.next_power_of_two();
    (0..=count).map(move |step| from + (to - from) * f64::from(step) / f64::from(count))
}

/// The pixels of the visible part of a convex polygon.
pub fn clip_polygon(camera: &Camera, corners: &[DVec4]) -> Vec<Vec2> {
    let outside_sides = |seen: &DVec4| {
        margins(camera, *seen)
            .iter()
            .fold(0_u8, |sides, &margin| sides << 1 | u8::from(margin < 0.0))
    };
    let (all, any) = corners
        .iter()
        .map(outside_sides)
        .fold((u8::MAX, 0), |(all, any), sides| (all & sides, any | sides));
    if all != 0 {
        return Vec::new();
    }
    let mut polygon = corners.to_vec();
    for side in (0..5).filter(|_| any != 0) {
        let mut kept = Vec::with_capacity(polygon.len() + 1);
        for (&start, &end) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            let (from, to) = (margins(camera, start)[side], margins(camera, end)[side]);
            if from >= 0.0 {
                kept.push(start);
            }
            if (from < 0.0) != (to < 0.0) {
                // Always from the inside, so that both cells of a shared edge get the same point.
                kept.push(if from >= 0.0 {
                    start.lerp(end, from / (from - to))
                } else {
                    end.lerp(start, to / (to - from))
                });
            }
        }
        polygon = kept;
    }
    polygon.into_iter().map(|seen| camera.pixel(seen).as_vec2()).collect()
}
