//! The flat maps on which tiles are squares.

use std::f64::consts::{PI, TAU};

use super::mercator;

/// How a scheme's flat map spaces its parallels. Every map is a square with longitude across it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Projection {
    /// Unprojected: the square runs from latitude −90 to 270, so the Earth fills its lower half.
    Degrees,
    /// EPSG:3857.
    WebMercator,
    /// EPSG:3395.
    StrictMercator,
}

impl Projection {
    /// The northing of a latitude, in equatorial radii.
    pub fn y_from_lat(self, lat_deg: f64) -> f64 {
        match self {
            Self::Degrees => lat_deg.to_radians(),
            Self::WebMercator => mercator::y_from_lat(lat_deg),
            Self::StrictMercator => mercator::strict_y_from_lat(lat_deg),
        }
    }

    /// The latitude in degrees of a northing in equatorial radii.
    pub fn lat_from_y(self, y: f64) -> f64 {
        match self {
            Self::Degrees => y.to_degrees(),
            Self::WebMercator => mercator::lat_from_y(y),
            Self::StrictMercator => mercator::lat_from_strict_y(y),
        }
    }

    /// How much the map lengthens the ground from north to south, on a sphere.
    pub fn stretch(self, lat_deg: f64) -> f64 {
        match self {
            Self::Degrees => 1.0,
            _ => lat_deg.to_radians().cos().recip(),
        }
    }

    /// How far up the square a latitude lies: 0 at the southern edge, 1 at the northern.
    pub fn fraction_from_lat(self, lat_deg: f64) -> f64 {
        match self {
            Self::Degrees => (lat_deg + 90.0) / 360.0,
            _ => self.y_from_lat(lat_deg) / TAU + 0.5,
        }
    }

    /// As [`Self::fraction_from_lat`], in a third of the time. It is good to 1e-14 on the map, and
    /// infinite at a pole.
    #[inline]
    pub fn quick_fraction(self, lat_deg: f64) -> f64 {
        if self != Self::WebMercator {
            return self.fraction_from_lat(lat_deg);
        }
        let sin = lat_deg.to_radians().sin();
        ((1.0 + sin) / (1.0 - sin)).ln() * (0.5 / TAU) + 0.5
    }

    /// The inverse of [`Self::fraction_from_lat`]. Tile edges come from here alone, so an edge
    /// is the same float at every level that has it.
    pub fn lat_from_fraction(self, fraction: f64) -> f64 {
        match self {
            Self::Degrees => fraction * 360.0 - 90.0,
            _ => self.lat_from_y(PI * (2.0 * fraction - 1.0)),
        }
    }

    /// The highest latitude on the map. The polar caps lie beyond it.
    pub fn max_lat_deg(self) -> f64 {
        self.lat_from_fraction(1.0).min(90.0)
    }
}
