//! The shape that is drawn: the ellipsoid, the flat map, or a stage of unrolling between them.
//!
//! To unroll, the map is laid on an ellipsoid that grows without bound while it keeps touching
//! (0°, 0°). So one set of formulas serves every stage, and the shape is always convex: whatever
//! faces the camera is visible.
//!
//! World space is in metres, with its origin at (0°, 0°), x up from there, y east and z north.

use std::f64::consts::FRAC_PI_2;

use glam::DVec3;

use crate::earth::Projection;
use crate::earth::wgs84::{ECCENTRICITY_SQUARED, SEMI_MAJOR_M};

/// The curvature of the flat map. It bends the whole map by 3 cm, and spares a special case.
const LEAST_CURVATURE: f64 = 1e-9;

/// The ground at one stage of unrolling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Surface {
    projection: Projection,
    max_lat_deg: f64,
    flat: f64,
    /// The Earth's radius over the shape's.
    curvature: f64,
}

/// An angle, in a form that stays exact when it is tiny. It is what a meridian's points share.
#[derive(Clone, Copy)]
pub struct Meridian {
    sin: f64,
    /// 1 − cos.
    versine: f64,
}

impl Meridian {
    fn new(angle: f64) -> Self {
        let (sin_half, cos_half) = (angle / 2.0).sin_cos();
        Self { sin: 2.0 * sin_half * cos_half, versine: 2.0 * sin_half * sin_half }
    }
}

/// What a parallel's points share.
#[derive(Clone, Copy)]
pub struct Parallel {
    sin: f64,
    cos: f64,
    radius_m: f64,
    /// x and z where it meets the prime meridian.
    x_m: f64,
    z_m: f64,
}

/// A point of the surface and its outward normal.
#[derive(Clone, Copy)]
pub struct Spot {
    pub position_m: DVec3,
    pub normal: DVec3,
}

impl Parallel {
    /// Where this parallel meets a meridian, raised by `lift_m`.
    #[inline]
    pub fn at(&self, meridian: Meridian, lift_m: f64) -> Spot {
        let normal =
            DVec3::new(self.cos * (1.0 - meridian.versine), self.cos * meridian.sin, self.sin);
        let ground_m = DVec3::new(
            self.x_m - self.radius_m * meridian.versine,
            self.radius_m * meridian.sin,
            self.z_m,
        );
        Spot { position_m: ground_m + normal * lift_m, normal }
    }
}

/// The rays from an eye that graze the surface. They form a circular cone once world directions
/// are multiplied by `sphere_from_world`.
#[derive(Clone, Copy, Debug)]
pub struct Limb {
    pub sphere_from_world: DVec3,
    pub axis: DVec3,
    pub half_angle: f64,
    /// How far along such a ray the surface is.
    pub distance_m: f64,
}

impl Surface {
    /// `flat` is 0 for the globe and 1 for the map of `projection`.
    pub fn new(projection: Projection, flat: f64) -> Self {
        Self {
            projection,
            max_lat_deg: projection.max_lat_deg(),
            flat,
            curvature: (1.0 - flat).max(LEAST_CURVATURE),
        }
    }

    /// At the equator.
    pub fn radius_m(&self) -> f64 {
        SEMI_MAJOR_M / self.curvature
    }

    pub fn meridian(&self, lon_deg: f64) -> Meridian {
        Meridian::new(self.curvature * lon_deg.to_radians())
    }

    /// A latitude past 90 is in HEREtile's virtual half, which grows out of the pole.
    pub fn parallel(&self, lat_deg: f64) -> Parallel {
        let Meridian { sin, versine } = Meridian::new(self.curvature * self.northing(lat_deg));
        let radius_m = self.radius_m();
        let squash = self.eccentricity_squared() * sin * sin;
        let root = (1.0 - squash).sqrt();
        // 1/root − 1, without the subtraction.
        let bulge = squash / (root * (1.0 + root));
        Parallel {
            sin,
            cos: 1.0 - versine,
            radius_m: radius_m * (1.0 - versine) / root,
            x_m: radius_m * (bulge - versine / root),
            z_m: radius_m * (1.0 - self.eccentricity_squared()) * sin / root,
        }
    }

    pub fn spot(&self, [lon_deg, lat_deg]: [f64; 2], lift_m: f64) -> Spot {
        self.parallel(lat_deg).at(self.meridian(lon_deg), lift_m)
    }

    /// The direction of east along a meridian.
    pub fn east(&self, lon_deg: f64) -> DVec3 {
        let meridian = self.meridian(lon_deg);
        DVec3::new(-meridian.sin, 1.0 - meridian.versine, 0.0)
    }

    /// World metres to a ground metre, north to south: 1 on the globe, sec φ on Mercator's map.
    pub fn stretch(&self, lat_deg: f64) -> f64 {
        1.0 + self.flat
            * (self.projection.stretch(lat_deg.clamp(-self.max_lat_deg, self.max_lat_deg)) - 1.0)
    }

    /// How far a point is above the surface, to within the flattening.
    pub fn altitude_m(&self, point_m: DVec3) -> f64 {
        let excess_m2 = self.excess_m2(point_m);
        let radii = (1.0 + self.curvature * excess_m2 / SEMI_MAJOR_M.powi(2)).sqrt();
        excess_m2 / (SEMI_MAJOR_M * (1.0 + radii))
    }

    /// The outline of the surface, raised by `lift_m`, as seen from `eye_m`.
    pub fn limb(&self, eye_m: DVec3, lift_m: f64) -> Limb {
        let radius_m = self.radius_m();
        let sphere_from_world = self.sphere_from_world();
        let clearance_m = (self.altitude_m(eye_m) - lift_m).max(0.0);
        let distance_m = (clearance_m * (clearance_m + 2.0 * (radius_m + lift_m))).sqrt();
        Limb {
            sphere_from_world,
            axis: -(eye_m * sphere_from_world + DVec3::X * radius_m).normalize(),
            half_angle: (radius_m + lift_m).atan2(distance_m),
            distance_m,
        }
    }

    /// Where a ray first meets the surface, as longitude and latitude. On a flat map these may
    /// lie off its edges.
    pub fn hit(&self, origin_m: DVec3, direction: DVec3) -> Option<[f64; 2]> {
        let scale = self.sphere_from_world();
        let square = self.curvature * (direction * scale).length_squared();
        let half_linear =
            self.curvature * (origin_m * scale).dot(direction * scale) + SEMI_MAJOR_M * direction.x;
        let constant = self.excess_m2(origin_m);
        let discriminant = half_linear * half_linear - square * constant;
        (discriminant >= 0.0 && half_linear < 0.0).then(|| {
            self.locate(origin_m + direction * constant / (discriminant.sqrt() - half_linear))
        })
    }

    /// The longitude and latitude of a point on the surface.
    pub fn locate(&self, point_m: DVec3) -> [f64; 2] {
        let x_m = point_m.x + SEMI_MAJOR_M / self.curvature;
        let lon = point_m.y.atan2(x_m) / self.curvature;
        let northing = point_m.z.atan2(x_m.hypot(point_m.y) * (1.0 - self.eccentricity_squared()))
            / self.curvature;
        [lon.to_degrees(), self.lat_from_northing(northing)]
    }

    /// Whether a longitude and latitude from [`Self::hit`] are on the Earth.
    pub fn is_ground(&self, [lon_deg, lat_deg]: [f64; 2]) -> bool {
        lon_deg.abs() <= 180.0 && lat_deg.abs() <= self.top_lat_deg()
    }

    /// The highest latitude that has any room: the caps have none on the flat map.
    pub fn top_lat_deg(&self) -> f64 {
        if self.flat < 1.0 { 90.0 } else { self.max_lat_deg }
    }

    fn eccentricity_squared(&self) -> f64 {
        ECCENTRICITY_SQUARED * self.curvature
    }

    fn sphere_from_world(&self) -> DVec3 {
        DVec3::new(1.0, 1.0, (1.0 - self.eccentricity_squared()).sqrt().recip())
    }

    /// The surface's implicit function: zero on it and positive outside.
    fn excess_m2(&self, point_m: DVec3) -> f64 {
        self.curvature * (point_m * self.sphere_from_world()).length_squared()
            + 2.0 * SEMI_MAJOR_M * point_m.x
    }

    /// The distance north along the surface, in Earth radii.
    fn northing(&self, lat_deg: f64) -> f64 {
        let lat = lat_deg.to_radians();
        if lat > FRAC_PI_2 && self.projection == Projection::Degrees {
            return FRAC_PI_2 + (lat - FRAC_PI_2) * self.flat.powi(3);
        }
        if self.flat == 0.0 {
            return lat;
        }
        let map_y = self.projection.y_from_lat(lat_deg.clamp(-self.max_lat_deg, self.max_lat_deg));
        lat * (1.0 - self.flat) + map_y * self.flat
    }

    fn lat_from_northing(&self, northing: f64) -> f64 {
        if self.flat == 0.0 {
            return northing.to_degrees();
        }
        if self.flat == 1.0 {
            return self.projection.lat_from_y(northing);
        }
        // The blend has no closed inverse, but it only ever rises.
        let (south_deg, _) = (0..56).fold((-270.0_f64, 270.0_f64), |(south_deg, north_deg), _| {
            let middle_deg = south_deg.midpoint(north_deg);
            if self.northing(middle_deg) < northing {
                (middle_deg, north_deg)
            } else {
                (south_deg, middle_deg)
            }
        });
        south_deg
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::earth::{LonLat, mercator, wgs84};

    #[test]
    fn the_ends_of_unrolling_are_the_ellipsoid_and_the_map() {
        let berlin = LonLat::new(13.4, 52.5).unwrap();
        let on_globe = Surface::new(Projection::WebMercator, 0.0).spot([13.4, 52.5], 50e3);
        let expected = DVec3::from(wgs84::to_cartesian(berlin, 50e3)) - DVec3::X * SEMI_MAJOR_M;
        assert!(on_globe.position_m.distance(expected) < 1e-8);

        let on_map = Surface::new(Projection::WebMercator, 1.0).spot([13.4, 52.5], 0.0).position_m;
        let [easting_m, northing_m] = mercator::to_metres(berlin);
        assert!((on_map.y - easting_m).hypot(on_map.z - northing_m) < 1e-4);
    }

    #[test]
    fn a_ray_down_the_normal_finds_its_point_at_every_stage() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let projection = random.choice([Projection::Degrees, Projection::WebMercator]).unwrap();
            let between = random.f64();
            let surface = Surface::new(projection, random.choice([0.0, between, 1.0]).unwrap());
            let point = [random.f64() * 358.0 - 179.0, random.f64() * 170.0 - 85.0];
            let above = surface.spot(point, 1000.0);
            let [lon_deg, lat_deg] = surface.hit(above.position_m, -above.normal).unwrap();
            assert!(
                (lon_deg - point[0]).hypot(lat_deg - point[1]) < 1e-10,
                "{surface:?} {point:?}"
            );
        }
    }
}
