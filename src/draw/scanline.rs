//! Fills and lines that are confined to a rectangle of the picture.

use glam::Vec2;

use super::room::Room;
use super::shape::Paths;

/// The inside of closed rings, by the even-odd rule, as strips one pixel high. Shapes can only be
/// convex, and for a small map this is quicker than cutting the rings into triangles.
pub fn fill(room: Room, rings: &[Vec<Vec2>]) -> Paths {
    let mut crossings_px = vec![Vec::new(); room.size_px().y as usize];
    let first_row_below = |point: Vec2| (point.y - room.min_px.y - 0.5).ceil().max(0.0) as usize;
    for &[from, to] in rings.iter().flat_map(|ring| ring.array_windows()) {
        let (upper, lower) = if from.y < to.y { (from, to) } else { (to, from) };
        let rows = crossings_px.iter_mut().enumerate().take(first_row_below(lower));
        for (row, crossings_px) in rows.skip(first_row_below(upper)) {
            let share = (room.min_px.y + row as f32 + 0.5 - upper.y) / (lower.y - upper.y);
            crossings_px
                .push(upper.lerp(lower, share).x.clamp(room.min_px.x, room.max_px.x).round());
        }
    }
    let mut strips = Paths::default();
    for (row, mut crossings_px) in crossings_px.into_iter().enumerate() {
        let (top, bottom) = (room.min_px.y + row as f32, room.min_px.y + row as f32 + 1.0);
        crossings_px.sort_by(f32::total_cmp);
        for &[left, right] in crossings_px.as_chunks().0.iter().filter(|[left, right]| left < right)
        {
            strips
                .add([[left, top], [right, top], [right, bottom], [left, bottom]].map(Vec2::from));
        }
    }
    strips
}

/// Adds the parts of a line that lie in the room.
pub fn clip_line(room: Room, points_px: impl IntoIterator<Item = Vec2>, paths: &mut Paths) {
    let margins = |point: Vec2| {
        let (before, after) = (point - room.min_px, room.max_px - point);
        [before.x, before.y, after.x, after.y].map(f64::from)
    };
    let mut previous = None;
    for to in points_px {
        if let Some(from) = previous.replace(to) {
            paths.add_within(margins(from), margins(to), |share| from.lerp(to, share as f32));
        }
    }
    paths.end();
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROOM: Room = Room { min_px: Vec2::splat(10.0), max_px: Vec2::splat(30.0) };

    #[test]
    fn a_fill_leaves_out_holes_and_what_lies_outside() {
        let square = |min: f32, max: f32| {
            Paths::rectangle(Vec2::splat(min), Vec2::splat(max)).iter().flatten().copied().collect()
        };
        let strips = fill(ROOM, &[square(0.0, 25.0), square(15.0, 20.0)]);
        let area: f32 = strips.iter().map(|strip| (strip[2] - strip[0]).element_product()).sum();
        assert_eq!(area, 15.0 * 15.0 - 5.0 * 5.0);
    }

    #[test]
    fn a_line_that_leaves_and_comes_back_is_two() {
        let mut paths = Paths::default();
        let points = [[20.0, 20.0], [40.0, 20.0], [40.0, 25.0], [0.0, 25.0]];
        clip_line(ROOM, points.map(Vec2::from), &mut paths);
        let runs: Vec<Vec<_>> =
            paths.iter().map(|run| run.iter().map(Vec2::to_array).collect()).collect();
        assert_eq!(runs, [[[20.0, 20.0], [30.0, 20.0]], [[30.0, 25.0], [10.0, 25.0]]]);
    }
}
