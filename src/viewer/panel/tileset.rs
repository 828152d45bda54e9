//! What a tileset holds: the coverage switch, the summary, and the selected tile.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, RichText, Ui};

use super::{theme, widgets};
use crate::imagery::{Holding, Outcome, Summary, TileImage, TileSizeIndex};
use crate::scene::{Coverage, Scene};
use crate::support::units;
use crate::tiling::Scheme;
use crate::viewer::commands::{CameraCommand, OpenCommand, Outbox, SceneCommand};
use crate::viewer::stage::{OpenImagery, selected_tile};

const COLUMN_SHARES: [f32; 4] = [0.13, 0.37, 0.25, 0.25];
const THUMBNAIL_PT: f32 = 128.0;

pub fn show(ui: &mut Ui, scene: &Scene, sizes: &TileSizeIndex, outbox: &mut Outbox) {
    let options = [
        ("Auto", None, "Go by what the tileset shows"),
        ("XYZ", Some(Scheme::XYZ), "Rows count from the north"),
        ("TMS", Some(Scheme::TMS), "Rows count from the south"),
    ];
    if let Some(rows) = widgets::switch(ui, "Rows", scene.imagery_scheme, &options) {
        outbox.send(OpenCommand::imagery(&scene.imagery.to_string(), rows));
    }
    widgets::note(ui, sizes.tileset.placement());
    let options = [
        ("Off", None, "Show the imagery alone"),
        ("Present", Some(Coverage::Present), "Colour the grid by which tiles exist"),
        ("Size", Some(Coverage::Bytes), "Colour the grid by the size of each tile"),
    ];
    if let Some(coverage) = widgets::switch(ui, "Coverage", scene.coverage, &options) {
        outbox.send(SceneCommand::SetCoverage(coverage));
    }
    match sizes.summary() {
        None => drop(widgets::note(ui, "Counting the tiles…")),
        Some(Err(error)) => drop(ui.label(RichText::new(error).color(theme::ERROR))),
        Some(Ok(summary)) => show_summary(ui, summary, outbox),
    }
}

fn size(bytes: u64) -> String {
    units::bytes(bytes as f64)
}

fn show_summary(ui: &mut Ui, summary: &Summary, outbox: &mut Outbox) {
    widgets::row(ui, "Format", |ui| ui.label(summary.description()));
    widgets::row(ui, "Tiles", |ui| {
        ui.label(format!("{} ({})", units::count(summary.tiles()), size(summary.bytes())))
    });
    widgets::row(ui, "Bounds", |ui| ui.add(egui::Label::new(summary.bounds_text()).wrap()));
    for warning in summary.warnings.iter().map(String::as_str).chain(summary.format.why_not_drawn())
    {
        ui.label(RichText::new(format!("Note: {warning}")).small().color(theme::WARNING));
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 16.0;
        widgets::table_row(
            ui,
            COLUMN_SHARES,
            ["Level", "Tiles", "Bytes", "Largest"].map(|title| RichText::new(title).weak()),
        );
        for level in &summary.levels {
            let cells = [
                level.z.to_string(),
                units::count(level.tiles),
                size(level.bytes),
                size(level.largest_bytes),
            ];
            widgets::table_row(ui, COLUMN_SHARES, cells.map(RichText::new));
        }
        ui.add_space(6.0);
        for (index, &(tile, bytes)) in summary.largest.iter().enumerate() {
            widgets::row(ui, if index == 0 { "Largest" } else { "" }, |ui| {
                if ui.link(tile.to_string()).on_hover_text("Go to this tile").clicked() {
                    outbox.send(CameraCommand::GoTo(tile));
                }
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(size(bytes)));
            });
        }
    });
    if !summary.metadata.is_empty() {
        ui.collapsing("Metadata", |ui| {
            for (name, value) in &summary.metadata {
                widgets::note(ui, format!("{name}: {value}"));
            }
        });
    }
}

/// The selected tile's size and image, if the imagery is a server or a tileset.
#[derive(SystemParam)]
pub struct SelectedImagery<'w, 's> {
    open: Res<'w, OpenImagery>,
    /// The image, and its copy for egui.
    thumbnail: Local<'s, Option<(Arc<TileImage>, egui::TextureHandle)>>,
}

impl SelectedImagery<'_, '_> {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        let Some((imagery, tile)) = self.open.imagery.as_ref().zip(selected_tile(scene)) else {
            return;
        };
        let holding = imagery.sizes.as_ref().and_then(|sizes| sizes.known(tile));
        let outcome = imagery.loader.as_ref().and_then(|loader| loader.outcome(tile));
        let status = match (&outcome, holding) {
            (Some(Outcome::Image(image)), _) => size(image.stored_bytes),
            (Some(Outcome::Failed(reason)), Some(Holding::Bytes(bytes))) => {
                format!("{}; {reason}", size(bytes))
            }
            (Some(Outcome::Failed(reason)), _) => format!("Failed: {reason}"),
            (_, Some(Holding::Bytes(bytes))) => size(bytes),
            (_, Some(Holding::Unreadable)) => "Unreadable".to_owned(),
            (Some(Outcome::Gap), _) | (_, Some(Holding::Missing)) => "Missing".to_owned(),
            (None, None) => "Loading…".to_owned(),
        };
        let other_name =
            if scene.selected == Some(tile) { String::new() } else { format!(" (XYZ {tile})") };
        widgets::row(ui, "Imagery", |ui| ui.add(egui::Label::new(status + &other_name).wrap()));

        let thumbnail = &mut *self.thumbnail;
        let Some(Outcome::Image(image)) = outcome else { return *thumbnail = None };
        thumbnail.take_if(|(shown, _)| !Arc::ptr_eq(shown, &image));
        let (_, texture) = thumbnail.get_or_insert_with(|| {
            let levels = image.mipmaps.levels();
            let most_px = THUMBNAIL_PT * ui.ctx().pixels_per_point();
            let pixels =
                levels.iter().rfind(|level| level.width() as f32 >= most_px).unwrap_or(&levels[0]);
            let copy = egui::ColorImage::from_rgba_premultiplied(
                [pixels.width() as usize, pixels.height() as usize],
                pixels,
            );
            (
                Arc::clone(&image),
                ui.ctx().load_texture("selected tile", copy, egui::TextureOptions::LINEAR),
            )
        });
        let picture = egui::Image::new((texture.id(), egui::Vec2::splat(THUMBNAIL_PT)))
            .bg_fill(theme::RAISED);
        widgets::row(ui, "", |ui| ui.add(picture));
    }
}
