//! A validated position in degrees.

use thiserror::Error;

/// How far past ±180° a longitude may lie and still count as rounding.
const ROUNDING_DEG: f64 = 1e-6;

/// Why a pair of numbers is not a position.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum CoordinateError {
    /// The latitude is past a pole, or not finite.
    #[error("latitude {0} is out of range: it must be from -90 to 90")]
    Latitude(f64),
    /// The longitude is past ±360°, or not finite.
    #[error("longitude {0} is out of range: it must be from -360 to 360")]
    Longitude(f64),
}

/// A WGS84 position, with longitude in −180..=180 and latitude in −90..=90 degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LonLat {
    lon_deg: f64,
    lat_deg: f64,
}

impl LonLat {
    /// Checks a position. A longitude at most 1e-6° past ±180 counts as ±180; one further out
    /// wraps, so 190 is −170.
    ///
    /// # Errors
    /// A latitude past ±90, a longitude past ±360, or a number that is not finite.
    pub fn new(lon_deg: f64, lat_deg: f64) -> Result<Self, CoordinateError> {
        if !(-90.0..=90.0).contains(&lat_deg) {
            return Err(CoordinateError::Latitude(lat_deg));
        }
        if !(-360.0..=360.0).contains(&lon_deg) {
            return Err(CoordinateError::Longitude(lon_deg));
        }
        let lon_deg = if lon_deg.abs() <= 180.0 + ROUNDING_DEG {
            lon_deg.clamp(-180.0, 180.0)
        } else {
            lon_deg - 360.0_f64.copysign(lon_deg)
        };
        Ok(Self { lon_deg, lat_deg })
    }

    /// The nearest position to computed values: longitude wraps, latitude stops at the poles.
    pub(crate) fn wrapped(lon_deg: f64, lat_deg: f64) -> Self {
        let finite = |degrees: f64| if degrees.is_finite() { degrees } else { 0.0 };
        let mut lon_deg = finite(lon_deg);
        if lon_deg.abs() > 180.0 {
            lon_deg = (lon_deg + 180.0).rem_euclid(360.0) - 180.0;
        }
        Self { lon_deg, lat_deg: finite(lat_deg).clamp(-90.0, 90.0) }
    }

    /// Degrees east of Greenwich.
    pub fn lon_deg(self) -> f64 {
        self.lon_deg
    }

    /// Degrees north of the equator.
    pub fn lat_deg(self) -> f64 {
        self.lat_deg
    }
}
