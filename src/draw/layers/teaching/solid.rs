//! The polyhedron that a grid is laid out on: its edges, its faces' numbers and its corner cells.

use glam::{DVec3, Vec2};

use super::legend;
use crate::draw::{Label, Painter, Pen, Plane, Swatch, View};
use crate::earth::LonLat;
use crate::grid::{Cell, Outline, sphere};
use crate::scene::Overlay;

/// A smaller corner cell gets a marker, or it could not be found.
const LEAST_CELL_PT: f64 = 12.0;
/// The number of a face that is seen more nearly edge on would hang over the limb.
const LEAST_FACING: f64 = 0.55;

pub fn paint(painter: &mut Painter) {
    let (view, style) = (painter.view, painter.view.style);
    let Some(solid) = view.scene.grid.solid() else {
        let text = format!("{} is laid out on a flat map, not a solid", view.scene.grid.title());
        return legend(painter, Swatch::None, text);
    };
    let outliner = painter.outliner(Plane::OverGrid);
    let edges = solid.faces.iter().flat_map(|face| outliner.lines(&Outline::Arcs(face.clone())));
    let has_curve = view.scene.shown.contains(&Overlay::Hilbert);
    let ink = if has_curve { style.palette[3] } else { style.ink };
    painter.stroke(Plane::OverGrid, Pen::cased(2.5, ink), edges);
    let middle = |face: &Vec<LonLat>| face.iter().copied().map(sphere::unit).sum::<DVec3>();
    let middles: Vec<DVec3> = solid.faces.iter().map(middle).map(DVec3::normalize).collect();
    for number in 0..middles.len() {
        let Some(middle_deg) = label_spot(view, &middles, number) else { continue };
        painter.label(Label {
            // A cell's id may stand in the very middle.
            offset_pt: Vec2::Y * -22.0,
            size_pt: 17.0,
            importance: 3,
            ..Label::new(format!("face {number}"), middle_deg)
        });
    }
    let text = format!("The {} faces of the {}", solid.faces.len(), solid.name);
    legend(painter, Swatch::Line(ink), text);

    let Some(name) = solid.corner_cells else { return };
    let mut cells: Vec<Cell> =
        solid.faces.concat().into_iter().map(|at| view.grid.cell_at(at)).collect();
    cells.sort_unstable_by_key(|cell| cell.key());
    cells.dedup();
    let colour = style.palette[3];
    if view.tile_pt(view.grid) < LEAST_CELL_PT {
        painter.dots(Plane::OverGrid, 5.0, colour, cells.iter().map(|cell| cell.center_deg()));
    } else {
        painter.fill_cells(Plane::OverGrid, colour.faded(0.7), cells.iter().copied());
    }
    legend(painter, Swatch::Area(colour), format!("The {} {name} on its corners", cells.len()));
}

/// The middle of a face, or if that is seen edge on, a point of the face nearer the camera.
fn label_spot(view: &View, middles: &[DVec3], face: usize) -> Option<[f64; 2]> {
    let below_camera = sphere::unit(view.camera.center);
    let spots = (0..20).map(|step| middles[face].lerp(below_camera, f64::from(step) / 40.0));
    // A face is the ground that is nearest to its middle.
    let lead = |spot: DVec3, other: &DVec3| spot.dot(middles[face] - *other);
    spots
        .take_while(|&spot| middles.iter().filter(|other| lead(spot, other) < 0.1).count() == 1)
        .map(sphere::position)
        .map(|spot| [spot.lon_deg(), spot.lat_deg()])
        .find(|&spot| view.sight(spot, 0.0).is_some_and(|(_, facing)| facing >= LEAST_FACING))
}
