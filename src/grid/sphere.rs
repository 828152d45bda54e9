//! The unit sphere on which H3 and S2 lay out their cells. They put geodetic latitude straight on
//! it, so edges are worked out here and only then placed on the ellipsoid.

use glam::DVec3;

use crate::earth::LonLat;
use crate::earth::wgs84::{ECCENTRICITY_SQUARED, SEMI_MAJOR_M};

/// The area of the WGS84 ellipsoid.
pub const EARTH_AREA_M2: f64 = 5.100_656_217_240_886e14;
/// A triangle with shorter sides, in radians, has one scale throughout, to a part in a million.
const EVEN_SIDE: f64 = 0.05;

/// x points to (0°, 0°), y to 90° east and z to the North Pole.
pub fn unit(point: LonLat) -> DVec3 {
    let (sin_lat, cos_lat) = point.lat_deg().to_radians().sin_cos();
    let (sin_lon, cos_lon) = point.lon_deg().to_radians().sin_cos();
    DVec3::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat)
}

/// Where a direction of any length meets the sphere.
pub fn position(direction: DVec3) -> LonLat {
    let lat = direction.z.atan2(direction.truncate().length());
    // Adding zero turns -0 into 0.
    LonLat::wrapped(direction.y.atan2(direction.x).to_degrees() + 0.0, lat.to_degrees() + 0.0)
}

/// The axis of the great circle from one point to another. The difference keeps the digits of a
/// short arc.
pub fn axis(from: DVec3, to: DVec3) -> DVec3 {
    from.cross(to - from)
}

/// The area on the ellipsoid of a triangle of great circles. It is negative if that runs clockwise.
pub fn triangle_m2([a, b, c]: [DVec3; 3]) -> f64 {
    if a.distance(b).max(b.distance(c)).max(c.distance(a)) > EVEN_SIDE {
        let [ab, bc, ca] = [a + b, b + c, c + a].map(DVec3::normalize);
        return [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]].map(triangle_m2).iter().sum();
    }
    let volume = a.dot((b - a).cross(c - a));
    let excess = 2.0 * volume.atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a));
    // The product of the ellipsoid's two radii of curvature.
    let sin_lat = (a + b + c).normalize().z;
    let squash = 1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat;
    excess * SEMI_MAJOR_M.powi(2) * (1.0 - ECCENTRICITY_SQUARED) / (squash * squash)
}
