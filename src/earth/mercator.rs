//! Web Mercator (EPSG:3857), and the strict Mercator of the ellipsoid (EPSG:3395).
//!
//! "Y" is the normalised northing: metres divided by the equatorial radius. The map is square
//! where Y = ±π.

use super::wgs84::{ECCENTRICITY_SQUARED, SEMI_MAJOR_M};
use super::{CoordinateError, LonLat};

/// The latitude at which the Web Mercator square ends.
pub const MAX_LAT_DEG: f64 = 85.051_128_779_806_6;

/// Web Mercator Y, ln tan(π/4 + φ/2). It is about ±38 at the poles, not infinite.
pub fn y_from_lat(lat_deg: f64) -> f64 {
    lat_deg.to_radians().tan().asinh()
}

/// The latitude in degrees of a Web Mercator Y, atan(sinh Y).
pub fn lat_from_y(y: f64) -> f64 {
    y.sinh().atan().to_degrees()
}

/// Web Mercator easting and northing in metres.
pub fn to_metres(position: LonLat) -> [f64; 2] {
    [position.lon_deg().to_radians(), y_from_lat(position.lat_deg())]
        .map(|unit| unit * SEMI_MAJOR_M)
}

/// The inverse of [`to_metres`].
///
/// # Errors
/// A value that is not a number, or an easting past ±360° of longitude.
pub fn from_metres([x_m, y_m]: [f64; 2]) -> Result<LonLat, CoordinateError> {
    LonLat::new((x_m / SEMI_MAJOR_M).to_degrees(), lat_from_y(y_m / SEMI_MAJOR_M))
}

/// Strict Mercator Y, atanh(sin φ) − e·atanh(e·sin φ).
pub fn strict_y_from_lat(lat_deg: f64) -> f64 {
    y_from_lat(lat_deg) - ellipsoid_term(lat_deg.to_radians().sin())
}

/// The latitude in degrees of a strict Mercator Y.
pub fn lat_from_strict_y(y: f64) -> f64 {
    // Each round shrinks the error by e², so eight reach the last bit. sin φ is tanh of Web Y.
    lat_from_y((0..8).fold(y, |web_y, _| y + ellipsoid_term(web_y.tanh())))
}

fn ellipsoid_term(sin_lat: f64) -> f64 {
    let eccentricity = ECCENTRICITY_SQUARED.sqrt();
    eccentricity * (eccentricity * sin_lat).atanh()
}
