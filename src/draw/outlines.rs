//! Projects the outlines of cells, whose edges may be great circles.

use glam::{DVec2, DVec3, DVec4};

use super::appearance::TOLERANCE_PX;
use super::shape::Paths;
use super::trace;
use crate::earth::LonLat;
use crate::grid::{Outline, Ring, Stretch};
use crate::scene::Camera;

/// The longest side that its ends and middle describe.
const LONGEST_DEG: f64 = 30.0;
/// Halving a triangle stops here whatever happens, far below a pixel.
const MAX_HALVINGS: u32 = 64;

/// Follows outlines as closely as one camera needs.
#[derive(Clone, Copy)]
pub struct Outliner<'a> {
    pub camera: &'a Camera,
    pub lift_m: f64,
}

/// A point in degrees, in the world, and as seen.
#[derive(Clone, Copy)]
struct Corner {
    point_deg: DVec2,
    position_m: DVec3,
    seen: DVec4,
}

impl Outliner<'_> {
    /// An outline as lines that are straight in longitude and latitude, cut at the antimeridian.
    pub fn lines(self, outline: &Outline) -> Vec<Vec<[f64; 2]>> {
        self.ring(outline).lines()
    }

    /// The same for the great circle between two points.
    pub fn arc(self, from: LonLat, to: LonLat) -> Vec<Vec<[f64; 2]>> {
        Ring::of_arc(from, to, |stretch| self.strays(stretch)).lines()
    }

    /// Adds convex polygons that cover the visible part of an outline's inside.
    pub fn area(self, outline: &Outline, polygons: &mut Paths) {
        if let Outline::Box(bounds) = outline {
            return trace::area(self.camera, bounds.on_earth(), self.lift_m, polygons);
        }
        let ring = self.ring(outline);
        let (low_deg, high_deg) = ring.extent();
        let is_plain =
            matches!(outline, Outline::Arcs(corners) if corners.len() + 1 == ring.points_deg.len());
        if is_plain
            && low_deg.x >= -180.0
            && high_deg.x <= 180.0
            && self.middle_if_bent(self.corner(low_deg), self.corner(high_deg)).is_none()
        {
            let seen: Vec<_> =
                ring.points_deg[1..].iter().map(|&at| self.corner(at).seen).collect();
            return polygons.add(trace::clip_polygon(self.camera, &seen));
        }
        for polygon in ring.polygons() {
            self.add_strips(&polygon, polygons);
        }
    }

    fn ring(self, outline: &Outline) -> Ring {
        outline.ring(|stretch| self.strays(stretch))
    }

    /// Whether a straight line in degrees would be seen to miss a stretch of a great circle.
    fn strays(self, stretch: &Stretch) -> bool {
        let ([from_deg, to_deg], camera) = (stretch.ends_deg, self.camera);
        let straight_deg = from_deg.midpoint(to_deg);
        let widest = camera.surface.stretch(stretch.middle_deg.y);
        // No degree is longer than one of the equator, times the map's stretch.
        let most_m = straight_deg.distance(stretch.middle_deg).to_radians()
            * crate::earth::wgs84::SEMI_MAJOR_M;
        if (most_m + stretch.wobble_m()) * widest < self.tolerance_m(0.0) {
            return false;
        }
        let [from, straight, middle] =
            [from_deg, straight_deg, stretch.middle_deg].map(|at| self.corner(at).position_m);
        let nearest_m = middle.distance(camera.eye_m) - 2.0 * middle.distance(from);
        straight.distance(middle) + stretch.wobble_m() * widest > self.tolerance_m(nearest_m)
    }

    /// How far a line may stray at a distance from the eye.
    fn tolerance_m(self, distance_m: f64) -> f64 {
        TOLERANCE_PX * distance_m.max(self.camera.altitude_m - self.lift_m) / self.camera.focal_px
    }

    fn corner(self, point_deg: DVec2) -> Corner {
        let spot = self.camera.surface.spot(point_deg.into(), self.lift_m);
        Corner { point_deg, position_m: spot.position_m, seen: self.camera.see(spot) }
    }

    /// It depends on the side alone, so the triangles on either side agree and leave no crack.
    fn middle_if_bent(self, from: Corner, to: Corner) -> Option<Corner> {
        let middle = self.corner(from.point_deg.midpoint(to.point_deg));
        let bow_m = from.position_m.midpoint(to.position_m).distance(middle.position_m);
        let nearest_m =
            middle.position_m.distance(self.camera.eye_m) - from.position_m.distance(to.position_m);
        let is_long = from.point_deg.distance(to.point_deg) > LONGEST_DEG;
        (is_long || bow_m > 2.0 * self.tolerance_m(nearest_m)).then_some(middle)
    }

    /// A meridian crosses a cell once at most, so those of a ring's points cut it into trapezoids.
    fn add_strips(self, ring_deg: &[[f64; 2]], polygons: &mut Paths) {
        let mut lons_deg: Vec<f64> = ring_deg.iter().map(|&[lon_deg, _]| lon_deg).collect();
        lons_deg.sort_by(f64::total_cmp);
        lons_deg.dedup();
        for &[west_deg, east_deg] in lons_deg.array_windows() {
            let side = |runs_east: bool| {
                let mut steps = ring_deg.array_windows::<2>().map(|ends| ends.map(DVec2::from));
                let [from, to] = steps.find(|&[from, to]| {
                    let (west, east) = if runs_east { (from, to) } else { (to, from) };
                    west.x <= west_deg && east_deg <= east.x
                })?;
                let at =
                    |lon_deg| from.lerp(to, (lon_deg - from.x) / (to.x - from.x)).with_x(lon_deg);
                Some([west_deg, east_deg].map(|lon_deg| self.corner(at(lon_deg))))
            };
            // The ring runs anticlockwise: east along the south side, and back along the north.
            if let Some(([south_west, south_east], [north_west, north_east])) =
                side(true).zip(side(false))
            {
                self.add_triangle([south_west, south_east, north_east], 0, polygons);
                self.add_triangle([south_west, north_east, north_west], 0, polygons);
            }
        }
    }

    fn add_triangle(self, mut corners: [Corner; 3], halvings: u32, polygons: &mut Paths) {
        let length =
            |side: usize| corners[side].point_deg.distance(corners[(side + 1) % 3].point_deg);
        let mut sides = [0, 1, 2];
        sides.sort_by(|&a, &b| length(b).total_cmp(&length(a)));
        if length(sides[2]) == 0.0 {
            return;
        }
        let bent = sides.into_iter().filter(|_| halvings < MAX_HALVINGS).find_map(|side| {
            Some((side, self.middle_if_bent(corners[side], corners[(side + 1) % 3])?))
        });
        let Some((side, middle)) = bent else {
            return polygons.add(trace::clip_polygon(self.camera, &corners.map(|at| at.seen)));
        };
        corners.rotate_left(side);
        let [from, to, apex] = corners;
        self.add_triangle([from, middle, apex], halvings + 1, polygons);
        self.add_triangle([middle, to, apex], halvings + 1, polygons);
    }
}
