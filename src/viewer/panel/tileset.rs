//! What a tileset holds: the coverage switch, the summary, and the selected tile.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};

use super::{theme, vector, widgets};
use crate::imagery::{Holding, Outcome, StoredTiles, Summary, TileImage, TileSizeIndex};
use crate::scene::{Coverage, Scene};
use crate::support::units;
use crate::tiling::Scheme;
use crate::viewer::commands::{OpenCommand, Outbox, SceneCommand};
use crate::viewer::stage::{Measured, OpenImagery, VectorsInSight, selected_tile};

const COLUMN_SHARES: [f32; 4] = [0.13, 0.37, 0.25, 0.25];
const THUMBNAIL_PT: f32 = 128.0;

pub fn show(
    ui: &mut Ui,
    scene: &Scene,
    sizes: &TileSizeIndex,
    typed_old: &mut String,
    outbox: &mut Outbox,
) {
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
        ("Features", Some(Coverage::Features), "Colour the grid by the features in each tile"),
    ];
    let is_vector = sizes.tileset.is_vector();
    let options = &options[..if is_vector { 4 } else { 3 }];
    let picked = if is_vector {
        // Four buttons do not fit in a row.
        let title = |by| {
            options.iter().find(|option| option.1 == by).map_or("", |option| option.0).to_owned()
        };
        widgets::choice(
            ui,
            "Coverage",
            scene.coverage,
            options.iter().map(|option| option.1),
            title,
        )
    } else {
        widgets::switch(ui, "Coverage", scene.coverage, options)
    };
    if let Some(coverage) = picked {
        outbox.send(SceneCommand::SetCoverage(coverage));
    }
    show_against(ui, scene, typed_old, outbox);
    match summary(sizes) {
        None if sizes.tileset.is_remote() => {
            drop(widgets::note(ui, "An archive that is fetched in parts is not counted"))
        }
        None => drop(widgets::note(ui, "Counting the tiles…")),
        Some(Err(error)) => drop(ui.label(RichText::new(error).color(theme::ERROR))),
        Some(Ok(summary)) => show_summary(ui, summary, !is_vector, outbox),
    }
}

/// `None` while it is being counted, and for an archive that is fetched in parts.
pub fn summary(sizes: &TileSizeIndex) -> Option<&Result<Summary, String>> {
    if sizes.tileset.is_remote() { None } else { sizes.summary() }
}

fn show_against(ui: &mut Ui, scene: &Scene, typed: &mut String, outbox: &mut Outbox) {
    let edit = egui::TextEdit::singleline(typed).hint_text("Path of an earlier tileset");
    let field = widgets::field(ui, "Against", edit)
        .on_hover_text("Colour tiles as added, removed or changed. Then Enter");
    let entered = typed.trim().trim_matches(['"', '\'']);
    if widgets::is_entered(&field) {
        outbox.send(SceneCommand::SetAgainst((!entered.is_empty()).then(|| entered.into())));
    }
    if let Some(old) = &scene.against
        && widgets::action(ui, "Stop comparing", &old.to_string_lossy())
    {
        outbox.send(SceneCommand::SetAgainst(None));
    }
}

fn size(bytes: u64) -> String {
    units::bytes(bytes as f64)
}

fn show_summary(ui: &mut Ui, summary: &Summary, lists_largest: bool, outbox: &mut Outbox) {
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
    });
    if lists_largest {
        widgets::subheading(ui, "Largest");
        vector::show_tiles(ui, &summary.largest, outbox);
    }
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
    vectors: Res<'w, VectorsInSight>,
    measured: Res<'w, Measured>,
    /// The image, and its copy for egui.
    thumbnail: Local<'s, Option<(Arc<TileImage>, egui::TextureHandle)>>,
}

impl SelectedImagery<'_, '_> {
    /// How the tile has changed, its vector layers, and the feature that was clicked.
    pub fn show_inside(&self, ui: &mut Ui, scene: &Scene, outbox: &mut Outbox) {
        let Some((imagery, tile)) = self.open.imagery.as_ref().zip(selected_tile(scene)) else {
            return;
        };
        if let Some(difference) = &self.measured.difference {
            widgets::row(ui, "Since then", |ui| ui.label(difference.change.name()));
            for line in difference
                .layers
                .iter()
                .map(|layer| layer.describe())
                .chain(difference.fault.clone())
            {
                widgets::note(ui, line);
            }
        }
        let is_loaded = |loader: &&crate::imagery::Loader| loader.outcome(tile).is_some();
        if let Some(content) =
            self.open.loader().filter(is_loaded).and_then(|loader| loader.content(tile))
        {
            widgets::subheading(
                ui,
                &format!("Inside {} ({} as stored)", content.tile, size(content.stored_bytes)),
            );
            vector::show_content(ui, tile, &content, &imagery.look);
        }
        if let Some(feature) = &self.vectors.content.picked {
            vector::show_feature(ui, feature, outbox);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        let Some((imagery, tile)) = self.open.imagery.as_ref().zip(selected_tile(scene)) else {
            return;
        };
        let holding = imagery.sizes.as_ref().and_then(|sizes| sizes.known(tile));
        let outcome = imagery.loader.as_ref().and_then(|loader| loader.outcome(tile));
        let status = match (&outcome, holding) {
            (_, Some(Holding::Missing)) if imagery.is_vector() => "Missing".to_owned(),
            (Some(Outcome::Image(image)), _) => size(image.stored_bytes),
            (Some(Outcome::Failed(reason)), Some(Holding::Bytes(bytes))) => {
                format!("{}; {reason}", size(bytes))
            }
            (Some(Outcome::Failed(reason)), _) => format!("Failed: {reason}"),
            (_, Some(Holding::Bytes(bytes))) => size(bytes),
            (_, Some(Holding::Unreadable)) => "Unreadable".to_owned(),
            (Some(Outcome::Gap), _) | (_, Some(Holding::Missing)) => "Missing".to_owned(),
            (None, _) => "Loading…".to_owned(),
        };
        let other_name = if scene.selected == Some(tile.into()) {
            String::new()
        } else {
            format!(" (XYZ {tile})")
        };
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
