//! An id over each tile's centre, and a word when the level is too fine to draw.

use crate::draw::{Label, Painter, font};
use crate::scene::{Labels, Layer};
use crate::tiling::{Cell, Tile};

/// With [`Labels::Low`], the finest level that has labels.
const LAST_LOW_LEVEL: u8 = 3;

pub fn paint(painter: &mut Painter) {
    let (view, scene) = (painter.view, &painter.view.scene);
    let level = view.lattice.level();
    if level < view.asked_level {
        painter.note(format!(
            "Level {} is too fine to see from here: showing level {level}",
            view.asked_level
        ));
    }
    let is_low = view.asked_level <= LAST_LOW_LEVEL;
    if !scene.draws(Layer::Labels) || (scene.labels == Labels::Low && !is_low) {
        return;
    }
    let text = |tile: Tile| match tile.id(scene.label_id) {
        Some(id) if id.is_empty() => "(empty)".to_owned(),
        id => id.unwrap_or_else(|| tile.to_string()),
    };
    let width_pt = |text: &str| f64::from(font::width_px(text, Label::SIZE_PT as f32));
    // The few labels of a low level may overhang their tiles. Finer ones must fit inside.
    let shortest_pt = width_pt(&text(view.lattice.tile(Cell { column: 0, row: 0 })));
    for tile in
        view.visible_tiles(view.lattice, if is_low { 0.0 } else { (shortest_pt / 2.0).max(24.0) })
    {
        let text = text(tile);
        let fits = || {
            let Some([across, along]) = view.tile_sides_pt(tile) else { return true };
            // The length of a level line through the middle of this parallelogram, and of an upright one.
            let area = across.perp_dot(along).abs();
            let (level_pt, upright_pt) = (
                area / across.y.abs().max(along.y.abs()),
                area / across.x.abs().max(along.x.abs()),
            );
            level_pt > width_pt(&text) + 6.0 && upright_pt > Label::SIZE_PT + 4.0
        };
        if is_low || fits() {
            painter.label(Label::new(text, tile.center_deg()));
        }
    }
}
