//! A tile's edges as one straight segment each, beside twenty.

use glam::DVec2;

use super::{lattice_for, legend};
use crate::draw::shape::Paths;
use crate::draw::{Painter, Pen, Plane, Swatch, trace};
use crate::grid::Cell;
use crate::scene::Camera;
use crate::support::units;
use crate::tiling::Tile;

pub fn paint(painter: &mut Painter) {
    let (view, style) = (painter.view, painter.view.style);
    let camera = &view.camera;
    let Some(lattice) = lattice_for(painter, "Straight edges") else { return };
    let in_middle = || lattice.tile(lattice.cell_at(camera.center));
    let tile = view.scene.selected.and_then(Cell::tile).unwrap_or_else(in_middle);
    for (segments, colour) in [(1, style.palette[2]), (20, style.ink)] {
        let points_deg = ring(tile, segments);
        let mut paths = Paths::default();
        for ends in points_deg.windows(2) {
            let seen = [ends[0], ends[1]]
                .map(|end| camera.see(camera.surface.spot(end, view.line_lift_m)));
            // A segment is drawn right through the Earth, as long as one end can be seen.
            let is_drawn = seen.iter().all(|end| end.z > 0.0) && seen.iter().any(|end| end.w > 0.0);
            paths.add(seen.into_iter().filter(|_| is_drawn).map(|end| camera.pixel(end).as_vec2()));
        }
        painter.stroke_pixels(Plane::OverGrid, Pen::cased(2.5, colour), paths);
        let (radius_pt, name) =
            if segments == 1 { (6.0, "1 segment") } else { (3.0, "20 segments") };
        let error = units::length(greatest_error_m(camera, &points_deg));
        painter.dots(Plane::OverGrid, radius_pt, colour, points_deg);
        legend(painter, Swatch::Line(colour), format!("{name} an edge: off by up to {error}"));
    }
}

/// The tile's outline, closed, with each edge cut into equal steps of angle.
fn ring(tile: Tile, segments: u8) -> Vec<[f64; 2]> {
    let corners = trace::edges(tile.bounds().on_earth()).concat();
    let steps = corners.windows(2).flat_map(|edge| {
        let (from, to) = (DVec2::from(edge[0]), DVec2::from(edge[1]));
        (1..=segments).map(move |step| from.lerp(to, f64::from(step) / f64::from(segments)).into())
    });
    [corners[0]].into_iter().chain(steps).collect()
}

/// How far the middle of any segment is from the edge that it stands for.
fn greatest_error_m(camera: &Camera, points_deg: &[[f64; 2]]) -> f64 {
    let place = |point_deg: DVec2| camera.surface.spot(point_deg.into(), 0.0).position_m;
    let errors_m = points_deg.windows(2).map(|ends| {
        let (from, to) = (DVec2::from(ends[0]), DVec2::from(ends[1]));
        place(from).midpoint(place(to)).distance(place(from.midpoint(to)))
    });
    errors_m.fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;
    use crate::tiling::Scheme;

    #[test]
    fn the_error_is_the_sagitta_of_the_equator() {
        let camera = Camera::new(&Scene::default(), DVec2::splat(100.0));
        let tile = Tile::new(Scheme::XYZ, 2, 2, 1).unwrap();
        for segments in [1, 20] {
            let sagitta_m = 6_378_137.0 * (1.0 - (45.0 / f64::from(segments)).to_radians().cos());
            assert!((greatest_error_m(&camera, &ring(tile, segments)) - sagitta_m).abs() < 1e-3);
        }
    }
}
