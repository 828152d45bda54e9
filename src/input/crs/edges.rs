//! An edge that is straight on a projected map is a curve in longitude and latitude.

use glam::DVec2;

use super::{Converter, Xy};
use crate::input::limits;

/// How far the pieces of an edge may stray from its curve: about 10 cm.
const TOLERANCE_DEG: f64 = 1e-6;
/// An edge within both of these strays less than that.
const SHORT_M: f64 = 500.0;
const SHORT_DEG: f64 = 0.01;
/// A longer edge is always cut, since it may wind to both sides of its chord, or round the Earth.
const LONG_M: f64 = 200_000.0;
/// Ends the halving of an edge that runs through a pole.
const MAX_HALVINGS: u8 = 24;

/// A position on the map and in degrees.
#[derive(Clone, Copy)]
struct End {
    map: DVec2,
    degrees: DVec2,
}

/// A difference of longitudes, the short way round.
pub fn wrapped(lon_deg: f64) -> f64 {
    lon_deg - 360.0 * (lon_deg / 360.0).round()
}

impl Converter {
    /// Adds to `out` the positions, in degrees, that must lie between the ends of an edge for it to
    /// keep its course. Each end comes as it is on the map, and in degrees.
    pub fn fill_edge(&self, from: [Xy; 2], to: [Xy; 2], out: &mut Vec<Xy>) -> Result<(), String> {
        let [from, to] =
            [from, to].map(|[map, degrees]| End { map: map.into(), degrees: degrees.into() });
        if self.is_projected() { self.halve(from, to, MAX_HALVINGS, out) } else { Ok(()) }
    }

    fn halve(&self, from: End, to: End, halvings: u8, out: &mut Vec<Xy>) -> Result<(), String> {
        let step = |end: End| {
            let step = end.degrees - from.degrees;
            step.with_x(wrapped(step.x))
        };
        let (length_m, chord) = (from.map.distance(to.map), step(to));
        if halvings == 0 || length_m < SHORT_M && chord.abs().max_element() < SHORT_DEG {
            return Ok(());
        }
        let map = from.map.midpoint(to.map);
        // An edge between two points on the rim of a round map may leave it.
        let Ok(degrees) = self.to_degrees(map.into()) else { return Ok(()) };
        let middle = End { map, degrees: degrees.into() };
        let on_ground = DVec2::new(middle.degrees.y.to_radians().cos(), 1.0);
        let (chord, to_middle) = (chord * on_ground, step(middle) * on_ground);
        let stray_deg =
            chord.try_normalize().map_or(to_middle.length(), |along| along.perp_dot(to_middle));
        if length_m < LONG_M && stray_deg.abs() < TOLERANCE_DEG {
            return Ok(());
        }
        limits::check_positions(out.len())?;
        self.halve(from, middle, halvings - 1, out)?;
        out.push(degrees);
        self.halve(middle, to, halvings - 1, out)
    }
}
