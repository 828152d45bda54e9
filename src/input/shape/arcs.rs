//! Arcs of circles as short straight steps.

use std::f64::consts::TAU;

use glam::DVec2;

use crate::input::crs::Xy;
use crate::input::limits;

/// A step of half a degree strays from its arc by a 100,000th of the radius.
const STEP_RAD: f64 = TAU / 720.0;

/// The line along arcs that each go from one position, through the next, to the one after.
pub fn follow(positions: &[Xy]) -> Result<Vec<Xy>, String> {
    if positions.len() < 3 || positions.len().is_multiple_of(2) {
        return Err("a CIRCULARSTRING needs 3, 5, 7 or more positions".to_owned());
    }
    let mut line = vec![positions[0]];
    for arc in positions.array_windows::<3>().step_by(2) {
        let [start, middle, end] = arc.map(DVec2::from);
        match centre(start, middle, end) {
            None => line.extend(&arc[1..]),
            Some(centre) => {
                let turn = if (middle - start).perp_dot(end - middle) < 0.0 { -1.0 } else { 1.0 };
                for [from, to] in [[start, middle], [middle, end]] {
                    let spoke = from - centre;
                    let sweep_rad = (turn * angle_between(spoke, to - centre)).rem_euclid(TAU);
                    let steps = (sweep_rad / STEP_RAD).ceil();
                    line.extend((1..steps as u32).map(|step| {
                        let rotation =
                            DVec2::from_angle(turn * sweep_rad * f64::from(step) / steps);
                        Xy::from(centre + rotation.rotate(spoke))
                    }));
                    line.push(to.into());
                }
            }
        }
        limits::check_positions(line.len())?;
    }
    Ok(line)
}

fn angle_between(from: DVec2, to: DVec2) -> f64 {
    from.perp_dot(to).atan2(from.dot(to))
}

/// `None` if the three lie in a line. An arc that ends where it began is a whole circle.
fn centre(start: DVec2, middle: DVec2, end: DVec2) -> Option<DVec2> {
    if start == end {
        return Some(start.midpoint(middle));
    }
    let (one, other) = (middle - start, end - start);
    let cross = one.perp_dot(other);
    let offset =
        (other * one.length_squared() - one * other.length_squared()).perp() / (-2.0 * cross);
    (cross.abs() > 1e-9 * one.length() * other.length()).then_some(start + offset)
}
