//! Joins the cells of a fill into the outline that a designer expects to find.

use std::collections::BTreeMap;

use glam::Vec2;

use crate::draw::shape::Paths;

/// Corners closer than this many to a pixel are the same corner.
const STEPS_PER_PX: f32 = 64.0;

type Corner = [i32; 2];

/// The boundary of polygons that all wind the same way: an edge that two of them share is gone.
pub fn of_union(polygons: &Paths) -> Paths {
    let mut leaving: BTreeMap<Corner, Vec<Corner>> = BTreeMap::new();
    for polygon in polygons.iter() {
        let corners =
            polygon.iter().map(|&point| (point * STEPS_PER_PX).round().as_ivec2().to_array());
        for (from, to) in
            corners.clone().zip(corners.cycle().skip(1)).filter(|(from, to)| from != to)
        {
            let opposite = leaving.entry(to).or_default();
            match opposite.iter().position(|&corner| corner == from) {
                Some(index) => drop(opposite.swap_remove(index)),
                None => leaving.entry(from).or_default().push(to),
            }
        }
    }
    // As many edges leave a corner as reach it, so every walk ends where it began.
    let mut outline = Paths::default();
    for start in leaving.keys().copied().collect::<Vec<_>>() {
        let walk = std::iter::successors(Some(start), |corner| leaving.get_mut(corner)?.pop());
        outline.add(walk.map(|[x, y]| Vec2::new(x as f32, y as f32) / STEPS_PER_PX));
    }
    outline
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_squares_side_by_side_become_one_ring() {
        let mut squares = Paths::default();
        for x in [0.0, 1.0] {
            squares.add([[x, 0.0], [x + 1.0, 0.0], [x + 1.0, 1.0], [x, 1.0]].map(Vec2::from));
        }
        let ring =
            [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
        assert_eq!(of_union(&squares).iter().collect::<Vec<_>>(), [ring.map(Vec2::from)]);
    }
}
