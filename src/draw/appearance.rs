//! Judges a piece of the surface from nine samples: can it be seen, how big is it, how bent?

use glam::{DVec2, DVec3, DVec4, UVec2};

use crate::earth::Bounds;
use crate::scene::Camera;

/// How far a straight edge may stray from the curve that it stands for. Halving it doubles the
/// number of triangles.
pub const TOLERANCE_PX: f64 = 0.4;
/// Shapes are clipped this far outside the picture, so that wide lines do not end inside it.
const GUARD_SHARE: f64 = 0.03;

/// How far something seen is inside each side of the picture, and inside the horizon.
#[inline]
pub fn margins(camera: &Camera, seen: DVec4) -> [f64; 5] {
    let reach = (camera.size_px * (0.5 + GUARD_SHARE) + 4.0) * seen.z;
    [reach.x + seen.x, reach.x - seen.x, reach.y + seen.y, reach.y - seen.y, seen.w]
}

/// A cautious estimate of how a box of longitude and latitude looks. x is east, y north.
#[derive(Clone, Copy, Debug)]
pub struct Appearance {
    /// False only if no part of it can be seen.
    pub is_visible: bool,
    /// Its width and height if all of it were at its nearest, face on.
    pub size_px: DVec2,
    /// Its width and height in the world.
    pub size_m: DVec2,
    /// The world size of a pixel at its furthest.
    pub far_pixel_m: f64,
    /// The cosine of the angle from which its best-seen sample is seen.
    pub facing: f64,
    /// How many cells keep it within [`TOLERANCE_PX`].
    pub segments: UVec2,
    /// Its corners as seen, anticlockwise from the south-west.
    pub corners: [DVec4; 4],
}

impl Appearance {
    pub fn of_box(camera: &Camera, bounds: Bounds, lift_m: f64) -> Self {
        Self::new(camera, bounds, bounds.south.midpoint(bounds.north), lift_m)
    }

    /// `middle_lat_deg` is where the middle row of its mesh would lie.
    pub fn new(camera: &Camera, bounds: Bounds, middle_lat_deg: f64, lift_m: f64) -> Self {
        let surface = &camera.surface;
        let meridians = [bounds.west, bounds.west.midpoint(bounds.east), bounds.east]
            .map(|lon_deg| surface.meridian(lon_deg));
        let spots = [bounds.south, middle_lat_deg, bounds.north].map(|lat_deg| {
            let parallel = surface.parallel(lat_deg);
            meridians.map(|meridian| parallel.at(meridian, lift_m))
        });
        let points = spots.map(|row| row.map(|spot| spot.position_m));
        let seen = spots.map(|row| row.map(|spot| camera.see(spot)));
        let distances_m = points.map(|row| row.map(|point| point.distance(camera.eye_m)));
        let all_margins = [0, 1, 2].map(|row| {
            [0, 1, 2].map(|column| {
                margins(
                    camera,
                    seen[row][column] + camera.past_horizon(distances_m[row][column], lift_m),
                )
            })
        });
        let is_visible = (0..5)
            .all(|side| upper_bound(all_margins.map(|row| row.map(|margins| margins[side]))) > 0.0);

        let size_m = each_way(points, |[first, middle, last]| {
            first.distance(middle) + middle.distance(last)
        });
        let mut bow_m =
            each_way(points, |[first, middle, last]| first.midpoint(last).distance(middle));
        // The built-in image is spaced in latitude, whatever the spacing of the mesh.
        let slide = (middle_lat_deg - bounds.south.midpoint(bounds.north)).abs()
            / (bounds.north - bounds.south).max(f64::MIN_POSITIVE);
        bow_m.y = bow_m.y.max(slide * size_m.y);
        let twist_m = (points[0][0] - points[0][2] - points[2][0] + points[2][2]).length() / 4.0;

        let (least_m, most_m) = distances_m
            .as_flattened()
            .iter()
            .fold((f64::INFINITY, 0.0_f64), |(least, most), &next| {
                (least.min(next), most.max(next))
            });
        let nearest_m = (least_m - size_m.length() / 4.0).max(camera.altitude_m - lift_m);
        let px_per_m = camera.focal_px / nearest_m;
        let cosines = seen
            .as_flattened()
            .iter()
            .zip(distances_m.as_flattened())
            .map(|(seen, distance_m)| seen.w / distance_m);

        // Each error falls with the square of the cell's size.
        let bowed = (bow_m * px_per_m / TOLERANCE_PX).map(f64::sqrt).max(DVec2::ONE);
        // Twist asks only for a number of cells. Square ones are best: slivers, as round a pole, are
        // shaded several times over.
        let cells = (twist_m * px_per_m / TOLERANCE_PX).max(bowed.element_product());
        let across = (cells * size_m.x / size_m.y).sqrt().min(cells / bowed.y).max(bowed.x);
        Self {
            is_visible,
            size_px: size_m * px_per_m,
            size_m,
            far_pixel_m: most_m / camera.focal_px,
            facing: cosines.fold(0.0, f64::max),
            segments: DVec2::new(across, cells / across)
                .max(bowed)
                .map(|count| (count - 1e-9).ceil())
                .as_uvec2(),
            corners: [seen[0][0], seen[0][2], seen[2][2], seen[2][0]],
        }
    }

    /// The box, cut across its longer side.
    pub fn halves(&self, bounds: Bounds) -> [Bounds; 2] {
        if self.size_m.x >= self.size_m.y {
            let middle_deg = bounds.west.midpoint(bounds.east);
            [Bounds { east: middle_deg, ..bounds }, Bounds { west: middle_deg, ..bounds }]
        } else {
            let middle_deg = bounds.south.midpoint(bounds.north);
            [Bounds { north: middle_deg, ..bounds }, Bounds { south: middle_deg, ..bounds }]
        }
    }
}

/// The greatest `measure` of any row, and of any column.
fn each_way<T: Copy>(samples: [[T; 3]; 3], measure: impl Fn([T; 3]) -> f64) -> DVec2 {
    (0..3)
        .map(|line| DVec2::new(measure(samples[line]), measure(samples.map(|row| row[line]))))
        .fold(DVec2::ZERO, DVec2::max)
}

/// More than a smooth function reaches between its samples.
fn upper_bound(samples: [[f64; 3]; 3]) -> f64 {
    let bend = each_way(samples, |[first, middle, last]| (first.midpoint(last) - middle).abs());
    samples.iter().map(|&row| DVec3::from(row).max_element()).fold(f64::MIN, f64::max)
        + bend.element_sum() / 2.0
}
