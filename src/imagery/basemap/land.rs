//! Land and water, from the rings of the coast.

use std::sync::OnceLock;

use super::packed::{Line, LineKind, UNITS_PER_DEGREE, has_whole_coast};
use crate::earth::{Bounds, LonLat};

/// Half a degree.
const STRIP_UNITS: usize = 500;
const STRIP_COUNT: usize = 360 * UNITS_PER_DEGREE as usize / STRIP_UNITS;

/// Longitudes and latitudes. The last point is joined to the first.
type Ring = Vec<[f64; 2]>;

/// A piece of coast that reaches into a strip of longitude, in units.
struct Shore {
    line: Line,
    south: f64,
    north: f64,
    end_xs: [f64; 2],
}

/// Whether a point is on land. Lakes are water, and so is everything until [`has_whole_coast`].
pub fn is_on_land(point: LonLat) -> bool {
    static STRIPS: [OnceLock<Vec<Shore>>; STRIP_COUNT] = [const { OnceLock::new() }; STRIP_COUNT];

    if !has_whole_coast() {
        return false;
    }
    let x = ((point.lon_deg() + 180.0) * UNITS_PER_DEGREE) % (360.0 * UNITS_PER_DEGREE);
    let y = (point.lat_deg() + 90.0) * UNITS_PER_DEGREE;
    let strip = x as usize / STRIP_UNITS;
    // The North Pole is at sea, so from land the way there crosses an odd number of coasts.
    let straddles = |first_x: f64, second_x: f64| (first_x <= x) != (second_x <= x);
    let crossings = |shore: &Shore| {
        if shore.south > y {
            return usize::from(straddles(shore.end_xs[0], shore.end_xs[1]));
        }
        let mut points = shore.line.units(0.0).map(|point| point.map(f64::from));
        let Some(mut last) = points.next() else { return 0 };
        let is_crossed = |&[x1, y1]: &[f64; 2]| {
            let [x0, y0] = std::mem::replace(&mut last, [x1, y1]);
            straddles(x0, x1) && y0 + (y1 - y0) * (x - x0) / (x1 - x0) > y
        };
        points.filter(is_crossed).count()
    };
    let shores = STRIPS[strip].get_or_init(|| shores_in(strip));
    shores.iter().filter(|shore| shore.north > y).map(crossings).sum::<usize>() % 2 == 1
}

fn shores_in(strip: usize) -> Vec<Shore> {
    let [west, east] = [strip, strip + 1].map(|edge| (edge * STRIP_UNITS) as i32);
    let shores = LineKind::Coast.all().filter_map(|line| {
        let [low, high] = line.corners();
        let mut xs = (low[0] < east && high[0] > west).then(|| line.units(0.0).map(|[x, _]| x))?;
        let end_xs = [xs.next()?, xs.last()?].map(f64::from);
        Some(Shore { line, south: low[1].into(), north: high[1].into(), end_xs })
    });
    shores.collect()
}

/// The land in a box, as rings of `[longitude, latitude]` clipped to it, whose last point is
/// joined to the first. Islands and lakes smaller than the tolerance are left out.
///
/// Land runs counter-clockwise and lakes clockwise, so they can be filled all together by winding
/// or even-odd. If the box crosses the antimeridian, longitudes run on past 180.
pub fn land_polygons(within: Bounds, tolerance_m: f64) -> Vec<Ring> {
    rings(within, &|_| tolerance_m)
}

/// As [`land_polygons`], with a tolerance for each piece of coast.
pub(super) fn rings(within: Bounds, tolerance_m: &dyn Fn(Line) -> f64) -> Vec<Ring> {
    let mut rings = Vec::new();
    for (part, turn_deg) in within.split_at_antimeridian().zip([0.0, 360.0]) {
        let mut lines = LineKind::Coast.all().peekable();
        let mut pieces = Vec::new();
        while let Some(first) = lines.next() {
            pieces.clear();
            pieces.push(first);
            pieces.extend(std::iter::from_fn(|| lines.next_if(|line| !line.starts_ring())));
            let hull = pieces.iter().map(|line| line.bounds()).reduce(Bounds::hull);
            if hull.is_some_and(|hull| hull.touches(part)) && first.size_m() >= tolerance_m(first) {
                let mut ring = clipped(joined(&pieces, part, tolerance_m), part);
                ring.iter_mut().for_each(|[lon, _]| *lon += turn_deg);
                rings.extend((ring.len() > 2).then_some(ring));
            }
        }
    }
    rings
}

/// A piece that misses the box encloses the same part of it as the straight line between its ends.
fn joined(pieces: &[Line], part: Bounds, tolerance_m: &dyn Fn(Line) -> f64) -> Ring {
    let mut ring = Vec::new();
    for &line in pieces {
        if line.bounds().touches(part) {
            ring.extend(line.simplified(tolerance_m(line)));
        } else {
            ring.extend(line.simplified(f64::INFINITY).next());
        }
    }
    ring
}

/// Sutherland and Hodgman's way: one side of the box after another.
fn clipped(mut ring: Ring, part: Bounds) -> Ring {
    let sides =
        [(0, part.west, 1.0), (0, part.east, -1.0), (1, part.south, 1.0), (1, part.north, -1.0)];
    for (axis, edge, inward) in sides {
        let is_inside = |point: &[f64; 2]| (point[axis] - edge) * inward >= 0.0;
        if ring.iter().all(is_inside) {
            continue;
        }
        let mut last = ring[ring.len() - 1];
        for point in std::mem::take(&mut ring) {
            if is_inside(&point) != is_inside(&last) {
                let share = (edge - last[axis]) / (point[axis] - last[axis]);
                let mut crossing = [0, 1].map(|at| last[at] + share * (point[at] - last[at]));
                crossing[axis] = edge;
                ring.push(crossing);
            }
            ring.extend(is_inside(&point).then_some(point));
            last = point;
        }
    }
    ring
}
