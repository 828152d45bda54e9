//! An id over each tile's centre, and a word when the level is too fine to draw.

use crate::draw::{Label, Painter, View, VisibleParts, font};
use crate::scene::{Labels, Layer};
use crate::tiling::{Slot, Tile};

/// With [`Labels::Low`], the finest level that has labels.
const LAST_LOW_LEVEL: u8 = 3;

/// The tiles that may have room for a label.
pub fn candidates(view: &View) -> Vec<Tile> {
    if !has_labels(view) {
        return Vec::new();
    }
    let shortest_pt = width_pt(&text(view, view.lattice.tile(Slot { column: 0, row: 0 })));
    view.visible_tiles(view.lattice, if is_low(view) { 0.0 } else { (shortest_pt / 2.0).max(24.0) })
}

/// A tile's label, if it is to have one.
pub fn label(view: &View, parts: &VisibleParts, tile: Tile) -> Option<Label> {
    if !has_labels(view) || tile.lattice() != view.lattice {
        return None;
    }
    let text = text(view, tile);
    let fits = || {
        let Some([across, along]) = view.tile_sides_pt(tile) else { return true };
        // The length of a level line through the middle of this parallelogram, and of an upright one.
        let area = across.perp_dot(along).abs();
        let (level_pt, upright_pt) =
            (area / across.y.abs().max(along.y.abs()), area / across.x.abs().max(along.x.abs()));
        level_pt > width_pt(&text) + 6.0 && upright_pt > Label::SIZE_PT + 4.0
    };
    // The few labels of a low level may overhang their tiles. Finer ones must fit inside.
    let label = (is_low(view) || fits()).then(|| Label::new(text, tile.center_deg()))?;
    // The selected tile has its own.
    let is_marked = view.scene.selected == Some(tile);
    parts.keep_in_sight(tile, label).filter(|_| !is_marked)
}

pub fn paint(painter: &mut Painter, labels: Vec<Label>) {
    let (asked_level, level) = (painter.view.asked_level, painter.view.lattice.level());
    if level < asked_level {
        painter.note(format!(
            "Level {asked_level} is too fine to see from here: showing level {level}"
        ));
    }
    if painter.view.scene.draws(Layer::Grid)
        && painter.view.is_inside_one_tile()
        && painter.view.fitting_level() > level
    {
        let (view, lattice) = (painter.view, painter.view.lattice);
        let (tile, fitting) =
            (lattice.tile(lattice.cell_at(view.camera.center)), view.fitting_level());
        painter.note(format!("All within {tile}: level {fitting} would show boundaries"));
    }
    labels.into_iter().for_each(|label| painter.label(label));
}

fn is_low(view: &View) -> bool {
    view.asked_level <= LAST_LOW_LEVEL
}

fn has_labels(view: &View) -> bool {
    view.scene.draws(Layer::Labels) && (view.scene.labels == Labels::All || is_low(view))
}

fn text(view: &View, tile: Tile) -> String {
    match tile.id(view.scene.label_id) {
        Some(id) if id.is_empty() => "(empty)".to_owned(),
        id => id.unwrap_or_else(|| tile.to_string()),
    }
}

fn width_pt(text: &str) -> f64 {
    f64::from(font::width_px(text, Label::SIZE_PT as f32))
}
