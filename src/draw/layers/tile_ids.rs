//! An id over each tile's centre, and a word when the level is too fine to draw.

use glam::DVec2;

use crate::draw::{Label, Painter, View, VisibleParts, font};
use crate::earth::LonLat;
use crate::grid::{Cell, Outline};
use crate::scene::{Labels, Layer};

/// With [`Labels::Low`], the finest level of tiles that has labels.
const LAST_LOW_LEVEL: u8 = 3;
/// What a label needs beside and above its text.
const SPARE_PT: DVec2 = DVec2::new(6.0, 4.0);

/// The tiles or cells that may have room for a label.
pub fn candidates(view: &View) -> Vec<Cell> {
    if !has_labels(view) {
        return Vec::new();
    }
    let shortest_pt = width_pt(&text(view, view.grid.cell_at(LonLat::wrapped(-180.0, -90.0))));
    view.visible_cells(view.grid, if is_low(view) { 0.0 } else { (shortest_pt / 2.0).max(24.0) })
}

/// A cell's label, if it is to have one.
pub fn label(view: &View, parts: &VisibleParts, cell: Cell) -> Option<Label> {
    if !has_labels(view) || cell.grid_level() != view.grid {
        return None;
    }
    let text = text(view, cell);
    // The few labels of a low level may overhang their tiles. Finer ones must fit inside.
    let has_room = is_low(view) || fits(view, cell, DVec2::new(width_pt(&text), Label::SIZE_PT));
    let label = has_room.then(|| Label::new(text, cell.center_deg()))?;
    // The selected one has its own.
    let is_marked = view.scene.selected == Some(cell);
    parts.keep_in_sight(cell, label).filter(|_| !is_marked)
}

/// A cell that reaches behind the camera is taken to have room.
fn fits(view: &View, cell: Cell, text_pt: DVec2) -> bool {
    let needed_pt = text_pt + SPARE_PT;
    if let Outline::Box(bounds) = cell.outline() {
        let Some([across, along]) = view.sides_pt(bounds) else { return true };
        // The length of a level line through the middle of this parallelogram, and of an upright one.
        let slants = across.abs().max(along.abs());
        let room_pt = across.perp_dot(along).abs() / DVec2::new(slants.y, slants.x);
        return room_pt.cmpgt(needed_pt).all();
    }
    let Some(middle_px) = view.camera.project(cell.center_deg(), 0.0) else {
        return view.tile_pt(view.grid) > 2.0 * needed_pt.x;
    };
    [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].into_iter().all(|corner| {
        let ground =
            view.camera.ground_at(middle_px + DVec2::from(corner) * needed_pt * view.scale);
        ground.is_some_and(|point| cell.holds(point))
    })
}

pub fn paint(painter: &mut Painter, labels: Vec<Label>) {
    let (asked_level, level) = (painter.view.asked_level, painter.view.grid.level());
    if level < asked_level {
        painter.note(format!(
            "Level {asked_level} is too fine to see from here: showing level {level}"
        ));
    }
    if painter.view.scene.draws(Layer::Grid)
        && painter.view.is_inside_one_tile()
        && painter.view.fitting_level() > level
    {
        let view = painter.view;
        let (cell, fitting) = (view.grid.cell_at(view.camera.center), view.fitting_level());
        painter.note(format!("All within {cell}: level {fitting} would show boundaries"));
    }
    labels.into_iter().for_each(|label| painter.label(label));
}

fn is_low(view: &View) -> bool {
    view.grid.lattice().is_some() && view.asked_level <= LAST_LOW_LEVEL
}

fn has_labels(view: &View) -> bool {
    let is_wanted =
        view.scene.labels == Labels::All || is_low(view) || view.grid.lattice().is_none();
    view.scene.draws(Layer::Labels) && is_wanted
}

fn text(view: &View, cell: Cell) -> String {
    match cell.id(view.scene.label_id) {
        Some(id) if id.is_empty() => "(empty)".to_owned(),
        id => id.unwrap_or_else(|| cell.to_string()),
    }
}

fn width_pt(text: &str) -> f64 {
    f64::from(font::width_px(text, Label::SIZE_PT as f32))
}
