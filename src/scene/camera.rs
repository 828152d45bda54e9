//! The pinhole camera, all in `f64` so that it holds still over a tile two centimetres wide.

use std::f64::consts::PI;

use glam::{DVec2, DVec3, DVec4};

use super::surface::{Spot, Surface};
use super::{Aim, Pose, Scene, framing};
use crate::earth::wgs84::SEMI_MAJOR_M;
use crate::earth::{Bounds, LonLat, Projection};
use crate::grid::{Cell, Outline};

/// Europe and Africa, with the northern polar cap in sight.
const HOME_DEG: [f64; 2] = [22.0, 32.0];
/// How much of the picture the whole globe or map, and a tile, each fill when framed.
const WORLD_SHARE: f64 = 0.88;
const TILE_SHARE: f64 = 0.36;
/// A box smaller than this is framed as if it were this big.
const LEAST_BOX_M: f64 = 100.0;

/// A scene's camera for one size of picture. Pixels count from the top left corner.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub surface: Surface,
    /// The ground point in the middle of the picture.
    pub center: LonLat,
    /// The distance to that point, in ground metres.
    pub height_m: f64,
    pub size_px: DVec2,
    pub focal_px: f64,
    pub eye_m: DVec3,
    pub right: DVec3,
    pub down: DVec3,
    pub forward: DVec3,
    /// The eye's distance from the nearest ground, in world metres.
    pub altitude_m: f64,
}

impl Camera {
    pub fn new(scene: &Scene, size_px: DVec2) -> Self {
        let surface = Surface::new(scene.grid.projection(), scene.flat);
        let focal_px = size_px.y / 2.0 / (scene.pose.fov_deg.to_radians() / 2.0).tan();
        let [lon_deg, lat_deg] = aimed_point_deg(scene);
        let center =
            LonLat::wrapped(lon_deg, lat_deg.clamp(-surface.top_lat_deg(), surface.top_lat_deg()));
        let stretch = surface.stretch(center.lat_deg());
        let height_m = scene.pose.height_m.unwrap_or_else(|| {
            let fitted_m = fitting_distance_m(scene, &surface, size_px, focal_px) / stretch;
            fitted_m.clamp(*Pose::HEIGHT_RANGE_M.start(), *Pose::HEIGHT_RANGE_M.end())
        });

        let target = surface.spot([center.lon_deg(), center.lat_deg()], 0.0);
        let east = surface.east(center.lon_deg());
        let north = target.normal.cross(east);
        let (sin_heading, cos_heading) = scene.pose.heading_deg.to_radians().sin_cos();
        let (sin_tilt, cos_tilt) = scene.pose.tilt_deg.to_radians().sin_cos();
        let right = east * cos_heading - north * sin_heading;
        let ahead = north * cos_heading + east * sin_heading;
        let forward = ahead * sin_tilt - target.normal * cos_tilt;
        let eye_m = target.position_m - forward * height_m * stretch;
        let altitude_m = surface.altitude_m(eye_m);
        Self {
            surface,
            center,
            height_m,
            size_px,
            focal_px,
            eye_m,
            right,
            down: forward.cross(right),
            forward,
            altitude_m,
        }
    }

    /// A spot as the camera sees it. x/z and y/z are pixels from the middle of the picture, z is
    /// the depth, and w is positive where the surface faces the camera. All four are linear along
    /// a straight line, which is what clipping needs.
    #[inline]
    pub fn see(&self, spot: Spot) -> DVec4 {
        let offset_m = spot.position_m - self.eye_m;
        DVec4::new(
            offset_m.dot(self.right) * self.focal_px,
            offset_m.dot(self.down) * self.focal_px,
            offset_m.dot(self.forward),
            -offset_m.dot(spot.normal),
        )
    }

    /// What to add to [`Self::see`] for a spot this far away on a line that floats `lift_m` up.
    /// That stays in sight past its own horizon, until the ground hides it.
    #[inline]
    pub fn past_horizon(&self, distance_m: f64, lift_m: f64) -> DVec4 {
        DVec4::W * (2.0 * lift_m / self.surface.radius_m()).sqrt() * distance_m
    }

    /// The pixel of something that [`Self::see`] found in front of the camera.
    #[inline]
    pub fn pixel(&self, seen: DVec4) -> DVec2 {
        DVec2::new(seen.x, seen.y) / seen.z + self.size_px / 2.0
    }

    /// The pixel of a longitude and latitude, unless it is behind the camera or the horizon.
    pub fn project(&self, point_deg: [f64; 2], lift_m: f64) -> Option<DVec2> {
        let seen = self.see(self.surface.spot(point_deg, lift_m));
        (seen.z > 0.0 && seen.w > 0.0).then(|| self.pixel(seen))
    }

    /// The direction through a pixel, one unit deep.
    pub fn ray(&self, pixel: DVec2) -> DVec3 {
        let slope = (pixel - self.size_px / 2.0) / self.focal_px;
        self.forward + self.right * slope.x + self.down * slope.y
    }

    /// The ground under a pixel.
    pub fn ground_at(&self, pixel: DVec2) -> Option<LonLat> {
        let point_deg = self
            .surface
            .hit(self.eye_m, self.ray(pixel))
            .filter(|&point| self.surface.is_ground(point))?;
        Some(LonLat::wrapped(point_deg[0], point_deg[1]))
    }

    /// The ground size of a pixel at a point, seen face on, from north to south.
    pub fn metres_per_pixel(&self, point: LonLat) -> f64 {
        let depth_m = self.see(self.surface.spot([point.lon_deg(), point.lat_deg()], 0.0)).z;
        depth_m / self.focal_px / self.surface.stretch(point.lat_deg())
    }

    /// `pose` with this camera's point and height spelled out.
    pub fn pinned(&self, pose: Pose) -> Pose {
        Pose { aim: Aim::Point(self.center), height_m: Some(self.height_m), ..pose }
    }
}

/// The scene's aim. On the map, a box over the antimeridian lies along both edges.
fn aim(scene: &Scene) -> Aim {
    match scene.pose.aim {
        Aim::Box(bounds) if scene.flat > 0.0 && bounds.west > bounds.east => {
            Aim::Box(Bounds { west: -180.0, east: 180.0, ..bounds })
        }
        aim => aim,
    }
}

fn aimed_point_deg(scene: &Scene) -> [f64; 2] {
    match aim(scene) {
        Aim::Home => {
            let map_middle_deg = if scene.grid.has_virtual_half() { 90.0 } else { 0.0 };
            DVec2::from(HOME_DEG).lerp(DVec2::new(0.0, map_middle_deg), scene.flat).into()
        }
        Aim::Point(point) => [point.lon_deg(), point.lat_deg()],
        Aim::Cell(cell) => cell.center_deg(),
        Aim::Box(bounds) => {
            [bounds.west + bounds.width_deg() / 2.0, bounds.south.midpoint(bounds.north)]
        }
    }
}

/// The distance in world metres at which the aim fits the picture.
fn fitting_distance_m(scene: &Scene, surface: &Surface, size_px: DVec2, focal_px: f64) -> f64 {
    let span = size_px / focal_px;
    let globe_m =
        SEMI_MAJOR_M / (WORLD_SHARE * span.min_element() / 2.0).atan().sin() - SEMI_MAJOR_M;
    let is_square = scene.grid.projection() != Projection::Degrees || scene.grid.has_virtual_half();
    let map_size_m = DVec2::new(2.0, if is_square { 2.0 } else { 1.0 }) * PI * SEMI_MAJOR_M;
    let map_m = (map_size_m / span).max_element() / WORLD_SHARE;
    // Early in the unrolling, the shape is still a globe, only a larger one.
    let world_m = (globe_m + (map_m - globe_m) * scene.flat).min(globe_m / (1.0 - scene.flat));
    let part_m = match aim(scene) {
        Aim::Home | Aim::Point(_) => return world_m,
        Aim::Cell(cell) => (cell_size_m(surface, cell) / span).max_element() / TILE_SHARE,
        Aim::Box(bounds) => {
            let whole_m = size_m(surface, bounds).max(DVec2::splat(LEAST_BOX_M)) / span;
            let shares = framing::box_shares(scene, size_px / scene.scale);
            DVec2::from(shares.map(|share| (whole_m / share).max_element())).min_element()
        }
    };
    part_m.min(world_m)
}

/// As [`size_m`]. The box round a cell with curved edges may be far larger, as it is at a pole.
fn cell_size_m(surface: &Surface, cell: Cell) -> DVec2 {
    match cell.outline() {
        Outline::Box(bounds) => size_m(surface, bounds),
        Outline::Arcs(_) => DVec2::splat(1.2 * cell.grid_level().size_m(0.0)),
    }
}

/// A box's greatest width and its height along the surface.
fn size_m(surface: &Surface, bounds: Bounds) -> DVec2 {
    let Bounds { south, north, .. } = bounds.on_earth();
    let widest_lat_deg = 0.0_f64.max(south).min(north);
    let distance_m = |from_deg, to_deg| {
        surface.spot(from_deg, 0.0).position_m.distance(surface.spot(to_deg, 0.0).position_m)
    };
    let middle_deg = south.midpoint(north);
    DVec2::new(
        distance_m([0.0, widest_lat_deg], [1.0, widest_lat_deg]) * bounds.width_deg(),
        distance_m([0.0, south], [0.0, middle_deg]) + distance_m([0.0, middle_deg], [0.0, north]),
    )
}
