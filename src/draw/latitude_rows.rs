//! A mistake to learn from: Mercator tiles on meshes whose rows are evenly spaced in latitude.
//!
//! The ground keeps its shape, and each vertex shows the imagery that such a mesh would put there.

use std::f64::consts::TAU;

use super::appearance::TOLERANCE_PX;
use super::{PlacedPatch, View};
use crate::earth::Projection;
use crate::scene::Overlay;

/// Whether the view makes the mistake. In a scheme of degrees it is none.
pub fn apply(view: &View) -> bool {
    view.scene.shown.contains(&Overlay::LatitudeRows)
        && view.scene.grid.projection() != Projection::Degrees
}

/// Whether a patch spans too many of the grid's tiles for its mesh to show how each one slides.
pub fn is_too_coarse(view: &View, placed: &PlacedPatch) -> bool {
    let Some(lattice) = view.grid.lattice() else { return false };
    let tiles = (f64::from(lattice.depth()) - f64::from(placed.patch.row.depth)).exp2();
    // The slide is at most an eighth of a tile, times the tile's span of Mercator Y.
    let slide_px = placed.appearance.size_px.y / tiles * TAU / f64::from(lattice.columns()) / 8.0;
    apply(view) && tiles > 2.0 && slide_px > TOLERANCE_PX
}

/// The true latitude of the imagery that is drawn at a latitude.
pub fn shown_lat_deg(view: &View, lat_deg: f64) -> f64 {
    let projection = view.scene.grid.projection();
    let is_on_map = || lat_deg.abs() < projection.max_lat_deg();
    let Some(lattice) = view.grid.lattice().filter(|_| apply(view) && is_on_map()) else {
        return lat_deg;
    };
    let row = lattice.row_at(lat_deg);
    let (south_deg, north_deg) = (lattice.south_deg(row), lattice.south_deg(row + 1));
    let rows = f64::from(row) + (lat_deg - south_deg) / (north_deg - south_deg);
    projection.lat_from_fraction(rows / f64::from(lattice.columns()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;

    #[test]
    fn a_tiles_middle_row_slides_and_its_edges_stay() {
        let view = View::new(Scene { shown: [Overlay::LatitudeRows].into(), ..Scene::default() });
        for (drawn_deg, true_deg) in
            [(33.25663, 40.9799), (0.0, 0.0), (-66.51326, -66.51326), (88.0, 88.0)]
        {
            assert!((shown_lat_deg(&view, drawn_deg) - true_deg).abs() < 1e-4, "{drawn_deg}");
        }
    }
}
