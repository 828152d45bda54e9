//! The choice of imagery, and how its tiles are coming along.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};

use super::{theme, tileset, vector, widgets};
use crate::imagery::{self, ImagerySource, Loader, PRESETS};
use crate::platform::IS_PAGE;
use crate::scene::Aim;
use crate::viewer::commands::{CameraCommand, DialogCommand, OpenCommand, Outbox};
use crate::viewer::stage::{OpenImagery, VectorsInSight};
use crate::viewer::state::ShownScene;

#[derive(SystemParam)]
pub struct ImagerySection<'w, 's> {
    shown: Res<'w, ShownScene>,
    open: Res<'w, OpenImagery>,
    /// What is being typed as a template or a path.
    typed: Local<'s, String>,
    /// The same for the tileset to compare with.
    typed_old: Local<'s, String>,
    vectors: Res<'w, VectorsInSight>,
    outbox: Outbox<'w, 's>,
}

impl ImagerySection<'_, '_> {
    /// The section unfolds when a server or a tileset opens.
    pub fn show(&mut self, ui: &mut Ui) {
        let has_news = self.open.imagery.is_some() || self.open.other_server.is_some();
        widgets::section_with_news(ui, "Imagery", has_news, |ui| {
            if let Some(imagery) = self.open.imagery.as_ref().filter(|imagery| imagery.is_vector())
            {
                vector::show_layers(
                    ui,
                    &self.shown.scene,
                    imagery,
                    &self.vectors.content.layers,
                    &mut self.outbox,
                );
                ui.add_space(6.0);
            }
            self.show_source(ui);
            if let Some(server) = &self.open.other_server {
                widgets::note(
                    ui,
                    format!(
                        "Its tiles are on {server}, which will see your address and where you look."
                    ),
                );
                if widgets::wide_button(ui, "Contact that server", true).clicked() {
                    self.outbox.send(OpenCommand::AllowServer(server.clone()));
                }
            }
            let (Some(imagery), outbox) = (&self.open.imagery, &mut self.outbox) else { return };
            if let Some(link) = imagery.credit.link {
                ui.hyperlink_to(RichText::new(&imagery.credit.text).small(), link)
                    .on_hover_text(link);
            }
            // A tileset on disk is framed when it opens.
            if self.shown.scene.imagery.is_document()
                && imagery.reach.width_deg() < 180.0
                && widgets::action(ui, "Fly to its tiles", "Frame the bounds that it states")
            {
                let mut scene = self.shown.destination();
                (scene.pose.aim, scene.pose.height_m) = (Aim::Box(imagery.reach), None);
                outbox.send(CameraCommand::FlyTo(scene.into()));
            }
            if let Some(loader) = &imagery.loader {
                show_progress(ui, loader, outbox);
            }
            if let Some(sizes) = &imagery.sizes {
                tileset::show(ui, &self.shown.scene, sizes, &mut self.typed_old, outbox);
            } else if !IS_PAGE && widgets::row(ui, "Disk cache", |ui| ui.button("Clear").clicked())
            {
                outbox.send(OpenCommand::ClearCache);
            }
        });
    }

    fn show_source(&mut self, ui: &mut Ui) {
        let (source, outbox) = (&self.shown.scene.imagery, &mut self.outbox);
        let current = source.to_string();
        let presets = PRESETS.iter().map(|preset| (preset.name, preset.title));
        let named: Vec<_> =
            [("builtin", "Built-in Earth"), ("none", "None")].into_iter().chain(presets).collect();
        let title = |text: &str| match named.iter().find(|(name, _)| *name == text) {
            Some((_, title)) => (*title).to_owned(),
            None if matches!(source, ImagerySource::Server(_)) => "Tile server".to_owned(),
            None => "Tileset".to_owned(),
        };
        let names = named.iter().map(|(name, _)| *name);
        if let Some(picked) = widgets::choice(ui, "Source", current.as_str(), names, title) {
            outbox.send(OpenCommand::imagery(picked, None));
        }

        let edit = egui::TextEdit::singleline(&mut *self.typed).hint_text("URL or path");
        let field = widgets::field(ui, "Other", edit).on_hover_text(
            "A template such as https://host/{z}/{x}/{y}.png, the URL of TileJSON or PMTiles, or a path. Then Enter",
        );
        let entered = self.typed.trim().trim_matches(['"', '\'']);
        if widgets::is_entered(&field) && !entered.is_empty() {
            outbox.send(OpenCommand::imagery(entered, None));
        }
        widgets::row(ui, "Tileset", |ui| {
            let kinds = if IS_PAGE { "PMTiles" } else { "MBTiles, PMTiles or GeoPackage" };
            let file = ui.button("File…").on_hover_text(format!("{kinds}. Dropping one works too"));
            if file.clicked() {
                outbox.send(DialogCommand::OpenFile);
            }
            if ui.button("Folder…").on_hover_text("Tiles named z/x/y").clicked() {
                outbox.send(DialogCommand::OpenFolder);
            }
        });
        if named.iter().all(|(name, _)| *name != current) {
            widgets::note(ui, imagery::redact(&current));
        }
    }
}

fn show_progress(ui: &mut Ui, loader: &Loader, outbox: &mut Outbox) {
    let progress = loader.progress();
    widgets::row(ui, "In view", |ui| {
        ui.label(format!("{} loaded", progress.loaded));
        if progress.loading > 0 {
            ui.label(RichText::new(format!("{} loading", progress.loading)).color(theme::ACCENT));
        }
    });
    if progress.failures.is_empty() {
        return;
    }
    ui.horizontal(|ui| {
        ui.label(RichText::new(progress.failed_count()).color(theme::ERROR));
        if ui.button("Try again").clicked() {
            outbox.send(OpenCommand::RetryTiles);
        }
    });
    for reason in progress.reasons() {
        widgets::note(ui, reason);
    }
}
