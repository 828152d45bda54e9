//! The selected tile's facts. A click copies any of them.

use bevy::prelude::World;
use bevy_egui::EguiClipboard;
use bevy_egui::egui::{self, Align2, FontId, Sense, Ui, vec2};

use super::search::Search;
use super::{relatives, teaching, theme, tileset, widgets};
use crate::export::facts::{Facts, Row};
use crate::tiling::Tile;
use crate::viewer::window::Session;

const ROW_HEIGHT_PT: f32 = 19.0;
const FONT_PT: f32 = 12.5;

/// The section, which unfolds when a tile is selected after none was.
pub fn section(ui: &mut Ui, world: &mut World) {
    let selected = world.resource::<Session>().scene.selected;
    widgets::section_with_news(ui, "Tile", selected.is_some(), |ui| match selected {
        Some(tile) => show(ui, world, tile),
        None => {
            widgets::note(ui, "Click a tile or search for one, to see its ids, bounds and size.");
        }
    });
}

fn show(ui: &mut Ui, world: &mut World, tile: Tile) {
    let facts = Facts {
        tile,
        reading: world.resource::<Search>().reading_of(tile),
        compare: world.resource::<Session>().scene.compare,
    };
    for note in facts.notes() {
        ui.add(egui::Label::new(egui::RichText::new(note).small().color(theme::WARNING)).wrap());
    }
    rows(ui, world, "", &facts.id_rows());
    relatives::show(ui, world, tile);
    if let Some(overlaps) = facts.overlaps() {
        relatives::show_overlaps(ui, world, &overlaps);
    }
    tileset::show_selected(ui, world);
    rows(ui, world, "Searched for", &facts.query_rows());
    rows(ui, world, "Size on the ground", &facts.size_rows());
    rows(ui, world, "Bounds in degrees", &facts.degree_rows());
    if let Some((crs, metre_rows)) = facts.metre_rows() {
        rows(ui, world, &format!("Bounds in Mercator metres ({crs})"), &metre_rows);
    }
    rows(ui, world, "Tile URLs", &facts.link_rows());
    if widgets::wide_button(ui, "Copy as GeoJSON", false)
        .on_hover_text("The tile as a feature (J)")
        .clicked()
    {
        copy_geojson(world);
    }
    teaching::fold(ui, "Worked calculation", |ui| {
        teaching::working::show_for(ui, world, tile, facts.reading)
    });
}

/// Copies the selected tile's id, of the kind that the labels show.
pub fn copy_id(world: &mut World) {
    let scene = &world.resource::<Session>().scene;
    if let Some(id) = scene.selected.and_then(|tile| tile.id(scene.label_id)) {
        copy(world, &id, &id);
    }
}

pub fn copy_geojson(world: &mut World) {
    if let Some(tile) = world.resource::<Session>().scene.selected {
        let feature = Facts { tile, reading: None, compare: None }.to_geojson();
        copy(world, &feature.to_string(), &format!("{tile} as GeoJSON"));
    }
}

pub fn copy(world: &mut World, text: &str, described: &str) {
    world.resource_mut::<EguiClipboard>().set_text(text);
    world.resource_mut::<Session>().tell(format!("Copied {described}"));
}

fn rows(ui: &mut Ui, world: &mut World, heading: &str, rows: &[Row]) {
    if rows.is_empty() {
        return;
    }
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        if !heading.is_empty() {
            widgets::subheading(ui, heading);
        }
        for row in rows {
            if copyable(ui, row).clicked() {
                copy(world, &row.exact, &row.exact);
            }
        }
    });
}

/// A label at the left and its value at the right, which loses its start if it is too long.
fn copyable(ui: &mut Ui, row: &Row) -> egui::Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT_PT), Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(
            egui::WidgetType::Button,
            true,
            format!("{}: {}", row.label, row.shown),
        )
    });
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    let (painter, font) = (ui.painter(), FontId::proportional(FONT_PT));
    let is_active = response.hovered() || response.has_focus();
    if is_active {
        painter.rect_filled(rect.expand2(vec2(5.0, 0.0)), 4.0, theme::RAISED);
    }
    let label = painter.text(
        rect.left_center(),
        Align2::LEFT_CENTER,
        &row.label,
        font.clone(),
        theme::SOFT_TEXT,
    );
    let room_pt = rect.right() - label.right() - 10.0;
    let fits = |text: &String| {
        painter.layout_no_wrap(text.clone(), font.clone(), theme::TEXT).size().x <= room_pt
    };
    let endings = row.shown.char_indices().skip(1).map(|(at, _)| format!("…{}", &row.shown[at..]));
    let value = std::iter::once(row.shown.clone()).chain(endings).find(fits).unwrap_or_default();
    let colour = if is_active { theme::ACCENT } else { theme::TEXT };
    painter.text(rect.right_center(), Align2::RIGHT_CENTER, value, font, colour);
    response
        .on_hover_cursor(egui::CursorIcon::PointingHand)
        .on_hover_text(format!("Copy {}", row.exact))
}
