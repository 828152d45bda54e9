//! Inside vector tiles: the tileset's layers, the selected tile's, and the clicked feature.

use std::collections::BTreeSet;

use bevy_egui::egui::{self, Align, Color32, Layout, RichText, Sense, Ui, vec2};

use super::{theme, widgets};
use crate::imagery::tileset::LayerSummary;
use crate::imagery::vector::{Content, Look, PickedFeature};
use crate::imagery::{Imagery, TileSizeIndex, mvt};
use crate::scene::{Coverage, Scene};
use crate::support::units;
use crate::tiling::Tile;
use crate::viewer::commands::{CameraCommand, CopyCommand, Outbox, SceneCommand};

/// A larger tileset is not read through unasked.
const MOST_WEIGHED_BYTES: u64 = if crate::platform::IS_PAGE { 2_000_000 } else { 500_000_000 };
const MAX_ROWS: usize = 100;
const NUMBER_WIDTH_PT: f32 = 58.0;

fn size(bytes: u64) -> String {
    units::bytes(bytes as f64)
}

/// Heaviest first, once they are weighed. `in_sight` are the layers of the tiles in view.
pub fn show_layers(
    ui: &mut Ui,
    scene: &Scene,
    imagery: &Imagery,
    in_sight: &BTreeSet<String>,
    outbox: &mut Outbox,
) {
    let weighed = imagery.sizes.as_ref().map_or(&[][..], |sizes| weighed_layers(ui, sizes));
    let mut rows: Vec<(&String, Option<&LayerSummary>)> =
        weighed.iter().map(|layer| (&layer.name, Some(layer))).take(MAX_ROWS).collect();
    for name in imagery.contents.source.layer_names().iter().chain(in_sight) {
        if rows.len() < MAX_ROWS && rows.iter().all(|(listed, _)| *listed != name) {
            rows.push((name, None));
        }
    }
    let chosen = match scene.vector_layers.as_deref() {
        Some([only]) => weighed.iter().find(|layer| layer.name == *only),
        _ => None,
    };
    let summary = imagery.sizes.as_ref().and_then(super::tileset::summary);
    match (chosen, summary) {
        (Some(layer), _) => {
            widgets::subheading(ui, &format!("Where {} is heaviest", mvt::shown_name(&layer.name)));
            show_tiles(ui, &layer.heaviest, outbox);
        }
        (None, Some(Ok(summary))) => {
            widgets::subheading(ui, "Heaviest tiles, as stored");
            show_tiles(ui, &summary.largest, outbox);
        }
        _ => {}
    }
    ui.horizontal(|ui| {
        widgets::subheading(ui, if weighed.is_empty() { "Layers" } else { "Layers, unpacked" });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (title, layers) in [("No layers", Some(Vec::new())), ("All layers", None)] {
                if ui.link(RichText::new(title).small()).clicked() {
                    outbox.send(SceneCommand::SetVectorLayers(layers));
                }
            }
        });
    });
    widgets::compactly(ui, |ui| {
        for &(name, layer) in &rows {
            ui.horizontal(|ui| {
                swatch(ui, &imagery.look, name);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    if imagery.sizes.is_some() {
                        let text =
                            layer.map_or("Weigh".to_owned(), |layer| size(layer.total.bytes));
                        if ui
                            .link(text)
                            .on_hover_text("Colour the grid by this layer's size")
                            .clicked()
                        {
                            weigh(name, scene, imagery, outbox);
                        }
                    }
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                        let mut is_on = imagery.look.shows(name);
                        if ui.checkbox(&mut is_on, mvt::shown_name(name)).changed() {
                            let stays = |own: &&String| {
                                if *own == name { is_on } else { imagery.look.shows(own) }
                            };
                            let names: Vec<String> =
                                rows.iter().map(|row| row.0).filter(stays).cloned().collect();
                            outbox.send(SceneCommand::SetVectorLayers(
                                (names.len() < rows.len()).then_some(names),
                            ));
                        }
                    });
                });
            });
        }
    });
}

fn weighed_layers<'a>(ui: &mut Ui, sizes: &'a TileSizeIndex) -> &'a [LayerSummary] {
    let Some(Ok(summary)) = super::tileset::summary(sizes) else { return &[] };
    if summary.bytes() > MOST_WEIGHED_BYTES {
        widgets::note(ui, "For the totals of so large a tileset, run tileglobe tileset --layers");
        return &[];
    }
    match sizes.layers() {
        None => _ = widgets::note(ui, "Weighing the layers…"),
        Some(Err(error)) => _ = ui.label(RichText::new(error).color(theme::ERROR)),
        Some(Ok(report)) => {
            for fault in report.faults.lines() {
                ui.label(RichText::new(format!("Note: {fault}")).small().color(theme::WARNING));
            }
            return &report.layers;
        }
    }
    &[]
}

/// Colours the grid by one layer's bytes, at a level that the tileset has.
fn weigh(name: &str, scene: &Scene, imagery: &Imagery, outbox: &mut Outbox) {
    outbox.send(SceneCommand::SetVectorLayers(Some(vec![name.to_owned()])));
    outbox.send(SceneCommand::SetCoverage(Some(Coverage::Bytes)));
    let (level, held) =
        (crate::draw::View::new(scene.clone()).asked_level, imagery.contents.source.levels());
    if let Some(nearest) =
        held.iter().min_by_key(|own| own.abs_diff(level)).filter(|_| !held.contains(level))
    {
        outbox.send(SceneCommand::SetLevel(nearest));
    }
}

/// Tiles with their sizes, each a link.
pub fn show_tiles(ui: &mut Ui, tiles: &[(Tile, u64)], outbox: &mut Outbox) {
    let sized = tiles.iter().map(|&(tile, bytes)| (tile.into(), size(bytes)));
    if let Some(cell) = widgets::cell_links(ui, sized) {
        outbox.send(CameraCommand::GoTo(cell));
    }
}

/// The layers of the tile that the selected one is drawn from.
pub fn show_content(ui: &mut Ui, selected: Tile, content: &Content, look: &Look) {
    if content.tile != selected {
        widgets::note(ui, format!("There is no such tile, so it is drawn from {}", content.tile));
    }
    if let Err(cause) = &content.read {
        ui.label(RichText::new(format!("Not valid: {cause}")).color(theme::ERROR));
        return;
    }
    let row = |ui: &mut Ui, cells: [RichText; 3]| {
        let [name, features, bytes] = cells.map(RichText::small);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for number in [bytes, features] {
                let width_pt = ui.label(number).rect.width();
                ui.add_space((NUMBER_WIDTH_PT - width_pt).max(0.0));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(name).truncate())
            });
        });
    };
    widgets::compactly(ui, |ui| {
        ui.horizontal(|ui| {
            row(ui, ["Layer", "Features", "Unpacked"].map(|title| RichText::new(title).weak()))
        });
        for layer in content.weights().iter().take(MAX_ROWS) {
            ui.horizontal(|ui| {
                swatch(ui, look, &layer.name);
                row(
                    ui,
                    [mvt::shown_name(&layer.name), units::count(layer.features), size(layer.bytes)]
                        .map(RichText::new),
                );
            });
        }
    });
}

/// A click on a property copies its value.
pub fn show_feature(ui: &mut Ui, feature: &PickedFeature, outbox: &mut Outbox) {
    let id = feature.id.map(|id| format!(" {id}")).unwrap_or_default();
    widgets::subheading(ui, &format!("Feature{id} of {}", mvt::shown_name(&feature.layer)));
    widgets::compactly(ui, |ui| {
        for [key, value] in &feature.properties {
            let label = egui::Label::new(RichText::new(format!("{key}: {value}")).small());
            if ui.add(label.wrap().sense(Sense::click())).on_hover_text("Copy the value").clicked()
            {
                outbox.send(CopyCommand::Text { text: value.clone(), described: key.clone() });
            }
        }
    });
}

fn swatch(ui: &mut Ui, look: &Look, name: &str) {
    let [red, green, blue] = look.colour(name);
    let (rect, _) = ui.allocate_exact_size(vec2(10.0, 10.0), Sense::hover());
    ui.painter().rect_filled(rect, 2.0, Color32::from_rgb(red, green, blue));
}
