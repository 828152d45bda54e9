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

/// What the other points say about those at 0, 0.
#[derive(Clone, Copy, Default)]
pub struct OtherPoints {
    are_measured: bool,
    /// In a grid of points, others share their row or column.
    are_near: bool,
}

impl OtherPoints {
    pub fn of(points: &[Vertex]) -> Self {
        let all = points.iter().map(|point| DVec2::new(point.lon_deg, point.lat_deg));
        let others = || all.clone().filter(|&point| point != DVec2::ZERO);
        Self {
            are_measured: others().any(|point| point.fract() != DVec2::ZERO),
            are_near: others().any(|point| {
                point.length_squared() <= NEAR_DEG * NEAR_DEG || point.x == 0.0 || point.y == 0.0
            }),
        }
    }

    pub fn add(&mut self, more: Self) {
        self.are_measured |= more.are_measured;
        self.are_near |= more.are_near;
    }

    pub fn stand_apart(self) -> bool {
        self.are_measured && !self.are_near
    }
}
