//! A receiver with no fix, or a geocoder with no answer, gives 0, 0. Real and made-up geometry may
//! lie there too, so only a position that stands apart from measured ones is doubted.

use glam::DVec2;

use crate::input::crs::Xy;
use crate::tiling::cover::Vertex;

/// Positions nearer to 0, 0 than this may well have been there.
const NEAR_DEG: f64 = 1.0;
pub const LEFT_OUT: &str = "skipped: 0, 0 is far from the other positions";
pub const HOW_TO_MEND: &str = "which looks like a lost fix; --skip-bad-rows leaves it out";

pub fn is_null(position: Xy) -> bool {
    position == [0.0, 0.0]
}

/// The index of the first position at which a line leaps to 0, 0 from far away.
pub fn first_in_line(line: &[Xy]) -> Option<usize> {
    let index = line.iter().position(|&position| is_null(position))?;
    let mut after = line[index..].iter().filter(|&&position| !is_null(position));
    let mut before = line[..index].iter().rev();
    let nearest = before.next().into_iter().chain(after.next()).chain(before).chain(after);
    let [one, other] =
        nearest.take(2).map(|&position| DVec2::from(position)).collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let is_leap = one.length() > NEAR_DEG && one.distance(other) < one.length() / 4.0;
    (is_leap && (one.fract() != DVec2::ZERO || other.fract() != DVec2::ZERO)).then_some(index)
}

/// Whether the points at 0, 0 stand apart. In a grid of points, others share their row or column.
pub fn are_strays(points: &[Vertex]) -> bool {
    let all = points.iter().map(|point| DVec2::new(point.lon_deg, point.lat_deg));
    let others = || all.clone().filter(|&point| point != DVec2::ZERO);
    others().any(|point| point.fract() != DVec2::ZERO)
        && others().all(|point| point.length() > NEAR_DEG && point.x != 0.0 && point.y != 0.0)
}
