//! The selected, highlighted and hovered tiles.

use glam::Vec2;

use crate::draw::style::Colour;
use crate::draw::{Label, LegendEntry, Painter, Pen, Plane, Swatch};
use crate::scene::Layer;
use crate::tiling::Tile;

/// A tile smaller than this on screen gets a marker, or it could not be found.
const LEAST_OUTLINE_PT: f64 = 7.0;
/// Palette entries for highlights, the most distinct first.
const HIGHLIGHT_ORDER: [usize; 6] = [3, 1, 2, 6, 4, 5];

pub fn paint(painter: &mut Painter, hovered: Option<Tile>) {
    let (scene, style) = (&painter.view.scene, painter.view.style);
    if let Some(tile) = hovered.filter(|&tile| Some(tile) != scene.selected) {
        painter.fill(Plane::UnderGrid, style.ink.faded(0.13), [tile.bounds().on_earth()]);
        painter.outline(Plane::OverGrid, Pen::plain(1.5, style.ink), [tile.bounds().on_earth()]);
    }
    for ((name, tile), entry) in scene.highlights.iter().zip(HIGHLIGHT_ORDER.into_iter().cycle()) {
        mark(painter, *tile, style.palette[entry], 0.45);
        let id = tile.to_string();
        let text = if *name == id { id } else { format!("{name} ({id})") };
        painter.legend(LegendEntry { swatch: Swatch::Area(style.palette[entry]), text });
    }
    if let Some(tile) = scene.selected {
        // Once the tile fills the picture, its wash would only hide the ground.
        let share = painter.view.tile_pt(tile.lattice()) * painter.view.scale
            / painter.view.camera.size_px.y;
        mark(painter, tile, style.accent, 0.2 * (1.5 - share).clamp(0.0, 1.0));
    }
}

fn mark(painter: &mut Painter, tile: Tile, colour: Colour, wash_opacity: f64) {
    let view = painter.view;
    let (bounds, tile_pt) = (tile.bounds().on_earth(), view.tile_pt(tile.lattice()));
    if tile_pt < LEAST_OUTLINE_PT {
        painter.dots(Plane::OverGrid, 4.0, colour, [tile.center_deg()]);
    } else {
        painter.fill(Plane::UnderGrid, colour.faded(wash_opacity), [bounds]);
        painter.outline(
            Plane::OverGrid,
            Pen::cased((tile_pt / 12.0).clamp(1.5, 3.0), colour),
            [bounds],
        );
    }
    if view.scene.draws(Layer::Labels) {
        let text = tile
            .id(view.scene.label_id)
            .filter(|id| !id.is_empty())
            .unwrap_or_else(|| tile.to_string());
        let fits_inside = tile_pt > 9.0 * text.len() as f64;
        let offset_pt =
            if fits_inside { Vec2::ZERO } else { Vec2::NEG_Y * (tile_pt as f32 / 2.0 + 16.0) };
        painter.label(Label { offset_pt, importance: 9, ..Label::new(text, tile.center_deg()) });
    }
}
