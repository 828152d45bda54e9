//! The WGS84 ellipsoid: its constants, Earth-centred coordinates, lengths and areas.

use std::f64::consts::TAU;

use super::{Bounds, LonLat};

/// The equatorial radius, a.
pub const SEMI_MAJOR_M: f64 = 6_378_137.0;
/// The flattening, f.
pub const FLATTENING: f64 = 1.0 / 298.257_223_563;
/// The square of the first eccentricity, e².
pub const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2.0 - FLATTENING);
/// The length of the equator, C.
pub const EQUATOR_M: f64 = TAU * SEMI_MAJOR_M;

/// Earth-centred, Earth-fixed metres: x towards (0°, 0°), y towards 90° east, z towards the
/// North Pole.
pub fn to_cartesian(position: LonLat, height_m: f64) -> [f64; 3] {
    let (sin_lat, cos_lat) = position.lat_deg().to_radians().sin_cos();
    let (sin_lon, cos_lon) = position.lon_deg().to_radians().sin_cos();
    let normal_m = prime_vertical_radius_m(sin_lat);
    let axis_distance_m = (normal_m + height_m) * cos_lat;
    [
        axis_distance_m * cos_lon,
        axis_distance_m * sin_lon,
        (normal_m * (1.0 - ECCENTRICITY_SQUARED) + height_m) * sin_lat,
    ]
}

/// The inverse of [`to_cartesian`]: a position, and a height in metres above the ellipsoid.
pub fn from_cartesian([x_m, y_m, z_m]: [f64; 3]) -> (LonLat, f64) {
    let axis_distance_m = x_m.hypot(y_m);
    let mut lat = z_m.atan2(axis_distance_m * (1.0 - ECCENTRICITY_SQUARED));
    // Each round gains two digits, and the first guess is exact on the surface.
    for _ in 0..8 {
        let bulge_m = ECCENTRICITY_SQUARED * prime_vertical_radius_m(lat.sin()) * lat.sin();
        lat = (z_m + bulge_m).atan2(axis_distance_m);
    }
    let (sin_lat, cos_lat) = lat.sin_cos();
    let surface_m = SEMI_MAJOR_M * SEMI_MAJOR_M / prime_vertical_radius_m(sin_lat);
    let height_m = axis_distance_m * cos_lat + z_m * sin_lat - surface_m;
    (LonLat::wrapped(y_m.atan2(x_m).to_degrees(), lat.to_degrees()), height_m)
}

/// The distance along a meridian between two latitudes.
pub fn meridian_arc_m(south_deg: f64, north_deg: f64) -> f64 {
    integrate_over_latitude(south_deg, north_deg, |lat| meridian_radius_m(lat.sin()))
}

/// The area of a box on the ellipsoid. Any part past a pole counts for nothing.
pub fn area_m2(bounds: Bounds) -> f64 {
    let Bounds { south, north, .. } = bounds.on_earth();
    let strip_m2 = integrate_over_latitude(south, north, |lat| {
        meridian_radius_m(lat.sin()) * prime_vertical_radius_m(lat.sin()) * lat.cos()
    });
    strip_m2 * bounds.width_deg().to_radians()
}

fn prime_vertical_radius_m(sin_lat: f64) -> f64 {
    SEMI_MAJOR_M / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt()
}

fn meridian_radius_m(sin_lat: f64) -> f64 {
    prime_vertical_radius_m(sin_lat).powi(3) * (1.0 - ECCENTRICITY_SQUARED) / SEMI_MAJOR_M.powi(2)
}

/// Three-point Gauss quadrature. Closed forms subtract two large numbers, which loses most of the
/// digits of a tile a few centimetres wide.
fn integrate_over_latitude(south_deg: f64, north_deg: f64, integrand: impl Fn(f64) -> f64) -> f64 {
    let steps = ((north_deg - south_deg).abs() / 2.0).ceil().clamp(1.0, 90.0);
    let half_step = ((north_deg - south_deg) / steps / 2.0).to_radians();
    let offset = half_step * 0.6_f64.sqrt();
    let sum: f64 = (0..steps as u32)
        .map(|step| south_deg.to_radians() + f64::from(2 * step + 1) * half_step)
        .map(|lat| 5.0 * (integrand(lat - offset) + integrand(lat + offset)) + 8.0 * integrand(lat))
        .sum();
    sum * half_step / 9.0
}
