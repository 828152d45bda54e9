//! A smooth journey between two scenes' cameras.
//!
//! The path is van Wijk and Nuij's: it rises just enough to keep the ground's apparent speed even,
//! so it suits a hop to the next tile as well as a dive from orbit.

use std::f64::consts::SQRT_2;

use glam::DVec2;

use super::{Aim, Camera, Pose, Scene};
use crate::earth::{LonLat, wgs84};

/// How readily the path rises; its authors found √2 to feel best.
const RISE: f64 = SQRT_2;

/// The cameras from one scene to another.
#[derive(Clone, Debug)]
pub struct Flight {
    /// The pose and flatness at the start.
    from: (Pose, f64),
    /// The pose and flatness at the end.
    to: (Pose, f64),
    start: Camera,
    end: Camera,
    /// Degrees east and north from start to end.
    shift_deg: DVec2,
    distance_m: f64,
    /// The path's hyperbolic parameter at its two ends.
    parameters: [f64; 2],
}

impl Flight {
    pub fn new(from: &Scene, to: &Scene, size_px: DVec2) -> Self {
        let (start, end) = (Camera::new(from, size_px), Camera::new(to, size_px));
        let east_deg = end.center.lon_deg() - start.center.lon_deg();
        let can_wrap = from.flat == 0.0 && to.flat == 0.0;
        let shift_deg = DVec2::new(
            if can_wrap { shorter_turn_deg(east_deg) } else { east_deg },
            end.center.lat_deg() - start.center.lat_deg(),
        );
        let [start_m, end_m] =
            [start, end].map(|camera| glam::DVec3::from(wgs84::to_cartesian(camera.center, 0.0)));
        // A floor on the distance lets a straight dive use the same formulas.
        let distance_m = start_m.distance(end_m).max(1e-3 * start.height_m.min(end.height_m));
        let parameter = |height_m: f64, sign: f64| {
            let spread_m2 = end.height_m.powi(2) - start.height_m.powi(2)
                + sign * (RISE * RISE * distance_m).powi(2);
            -(spread_m2 / (2.0 * height_m * RISE * RISE * distance_m)).asinh()
        };
        let parameters = [parameter(start.height_m, 1.0), parameter(end.height_m, -1.0)];
        Self {
            from: (from.pose, from.flat),
            to: (to.pose, to.flat),
            start,
            end,
            shift_deg,
            distance_m,
            parameters,
        }
    }

    /// A comfortable length in seconds.
    pub fn duration_s(&self) -> f64 {
        let travel_s = 0.45 + 0.16 * (self.parameters[1] - self.parameters[0]);
        travel_s.min(3.5).max(1.6 * (self.to.1 - self.from.1).abs())
    }

    /// The pose and flatness at `progress`, from 0 to 1, eased at both ends.
    pub fn at(&self, progress: f64) -> (Pose, f64) {
        if progress >= 1.0 {
            return self.to;
        }
        let eased = ease(progress);
        let blend = |from: f64, to: f64| from + (to - from) * eased;
        let [first, last] = self.parameters;
        let parameter = blend(first, last);
        let ((from, from_flat), (to, to_flat)) = (self.from, self.to);
        let (share, height_m) = if from_flat == to_flat {
            let travelled_m =
                self.start.height_m * (parameter - first).sinh() / parameter.cosh() / (RISE * RISE);
            (travelled_m / self.distance_m, self.start.height_m * first.cosh() / parameter.cosh())
        } else {
            // While it unrolls, the map is watched whole rather than flown over.
            (eased, blend(self.start.height_m.ln(), self.end.height_m.ln()).exp())
        };
        let shift_deg = self.shift_deg * share.clamp(0.0, 1.0);
        let pose = Pose {
            aim: Aim::Point(LonLat::wrapped(
                self.start.center.lon_deg() + shift_deg.x,
                self.start.center.lat_deg() + shift_deg.y,
            )),
            height_m: Some(
                height_m
                    .clamp(self.start.height_m.min(self.end.height_m), *Pose::HEIGHT_RANGE_M.end()),
            ),
            fov_deg: blend(from.fov_deg, to.fov_deg),
            tilt_deg: blend(from.tilt_deg, to.tilt_deg),
            heading_deg: (from.heading_deg
                + shorter_turn_deg(to.heading_deg - from.heading_deg) * eased)
                .rem_euclid(360.0),
        };
        (pose, blend(from_flat, to_flat))
    }
}

/// Smoothstep: 0 up to 0, 1 from 1, and level at both.
pub fn ease(progress: f64) -> f64 {
    let progress = progress.clamp(0.0, 1.0);
    progress * progress * (3.0 - 2.0 * progress)
}

fn shorter_turn_deg(turn_deg: f64) -> f64 {
    turn_deg - 360.0 * (turn_deg / 360.0).round()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tiling::Scheme;

    #[test]
    fn a_dive_to_the_last_level_closes_on_its_tile_without_a_jump() {
        let size_px = DVec2::new(1200.0, 800.0);
        let berlin = LonLat::new(13.36937, 52.52507).unwrap();
        let mut scene = Scene::default();
        let mut target = scene.clone();
        target.go_to(Scheme::XYZ.tile_at(berlin, 30).unwrap().into());
        let end = Camera::new(&target, size_px);
        let flight = Flight::new(&scene, &target, size_px);
        (scene.pose, scene.flat) = flight.at(0.999);
        let nearly = Camera::new(&scene, size_px);
        assert!((nearly.height_m / end.height_m - 1.0).abs() < 0.001);
        let tile_px = nearly.project([end.center.lon_deg(), end.center.lat_deg()], 0.0).unwrap();
        assert!(tile_px.distance(size_px / 2.0) < 1.0, "{tile_px}");
    }
}
