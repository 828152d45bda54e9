//! The choice of imagery, how its tiles are coming along, and the question before a server is used.

use anyhow::Result;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, RichText, Ui};

use super::{theme, tileset, widgets};
use crate::imagery::{self, DiskCache, Imagery, Loader, PRESETS, consent};
use crate::scene::ViewOptions;
use crate::viewer::tile_source::OpenImagery;
use crate::viewer::window::{Session, Waker, files};

/// What is being typed as a template or a path.
#[derive(Resource, Default)]
struct Typed(String);

/// Shows imagery that the user has named. If it cannot be opened, the view stays as it was.
pub fn choose(world: &mut World, source: &str) {
    files::open(world, Vec::new(), ViewOptions { imagery: Some(source.to_owned()), ..default() });
}

/// The section, which unfolds when a server or a tileset opens.
pub fn section(ui: &mut Ui, world: &mut World) {
    let has_tiles = world.resource::<OpenImagery>().imagery.is_some();
    widgets::section_with_news(ui, "Imagery", has_tiles, |ui| show(ui, world));
}

fn show(ui: &mut Ui, world: &mut World) {
    if let Some(source) = source_controls(ui, world) {
        choose(world, &source);
    }
    world.resource_scope(|world, open: Mut<OpenImagery>| {
        let Some(imagery) = &open.imagery else { return };
        credit(ui, imagery);
        if let Some(loader) = &imagery.loader {
            progress(ui, loader, world.resource::<Waker>());
        }
        match &imagery.census {
            Some(census) => tileset::show(ui, world, census),
            None => cache_button(ui, world),
        }
    });
}

/// Returns the source that was just picked or entered.
fn source_controls(ui: &mut Ui, world: &mut World) -> Option<String> {
    let current = world.resource::<Session>().scene.imagery.clone();
    let presets = PRESETS.iter().map(|preset| (preset.name, preset.title));
    let named: Vec<_> =
        [("builtin", "Built-in Earth"), ("none", "None")].into_iter().chain(presets).collect();
    let title = |source: &str| match named.iter().find(|(name, _)| *name == source) {
        Some((_, title)) => (*title).to_owned(),
        None if imagery::is_server(source) => "Tile server".to_owned(),
        None => "Tileset".to_owned(),
    };
    let mut picked = current.as_str();
    widgets::row(ui, "Source", |ui| {
        widgets::choice(ui, "imagery", &mut picked, named.iter().map(|(name, _)| *name), title)
    });
    let mut entered = None;
    widgets::row(ui, "Other", |ui| {
        let typed = &mut world.get_resource_or_init::<Typed>().into_inner().0;
        let field =
            egui::TextEdit::singleline(typed).hint_text("URL or path").desired_width(f32::INFINITY);
        let field = ui.add(field).on_hover_text(
            "A template such as https://host/{z}/{x}/{y}.png, or a tileset's path. Then Enter",
        );
        if field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
            entered = Some(typed.trim().trim_matches(['"', '\'']).to_owned())
                .filter(|source| !source.is_empty());
        }
    });
    widgets::row(ui, "Tileset", |ui| {
        if ui.button("File…").on_hover_text("MBTiles or PMTiles. Dropping one works too").clicked()
        {
            files::ask_to_open(world);
        }
        if ui.button("Folder…").on_hover_text("Tiles named z/x/y").clicked() {
            files::ask_for_folder(world);
        }
    });
    if named.iter().all(|(name, _)| *name != current) {
        widgets::note(ui, imagery::redact(&current));
    }
    entered.or_else(|| (picked != current).then(|| picked.to_owned()))
}

fn credit(ui: &mut Ui, imagery: &Imagery) {
    let text = &imagery.credit.text;
    if let Some(link) = imagery.credit.link {
        ui.hyperlink_to(RichText::new(text).small(), link).on_hover_text(link);
    }
}

fn progress(ui: &mut Ui, loader: &Loader, waker: &Waker) {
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
            loader.retry();
            waker.redraw_globe();
        }
    });
    for reason in progress.reasons() {
        widgets::note(ui, reason);
    }
}

fn cache_button(ui: &mut Ui, world: &mut World) {
    let clear = || -> Result<String> {
        Ok(format!("Deleted {} from the cache", DiskCache::of_user()?.clear()?))
    };
    if widgets::row(ui, "Disk cache", |ui| ui.button("Clear").clicked()) {
        let mut session = world.resource_mut::<Session>();
        match clear() {
            Ok(message) => session.tell(message),
            Err(error) => session.complain(&error),
        }
    }
}

/// Asks whether to contact a server that came with a scene or a lesson.
pub fn ask_consent(context: &egui::Context, world: &mut World) {
    let session = world.resource::<Session>();
    let source = session.scene.imagery.clone();
    if !consent::is_lacking(&source) {
        return;
    }
    let (top, width_pt) = (session.canvas.center_top(), (session.canvas.width() - 60.0).min(420.0));
    let area = egui::Area::new("consent".into())
        .pivot(Align2::CENTER_TOP)
        .fixed_pos(top + egui::vec2(0.0, 64.0));
    area.fade_in(false).order(egui::Order::Foreground).show(context, |ui| {
        theme::card().show(ui, |ui| {
            ui.set_width(width_pt);
            ui.label("This view takes its tiles from a server, which will see your address and where you look:");
            let preset = PRESETS.iter().find(|preset| preset.name == source);
            let address = preset.map_or_else(|| imagery::redact(&source), |preset| preset.template.to_owned());
            ui.add(egui::Label::new(RichText::new(address).color(theme::ACCENT)).truncate());
            ui.columns_const(|[refuse, agree]| {
                if widgets::wide_button(refuse, "Use the built-in Earth", false).clicked() {
                    choose(world, "builtin");
                } else if widgets::wide_button(agree, "Contact the server", true).clicked() {
                    consent::allow(&source);
                    world.resource::<Waker>().redraw_globe();
                }
            });
        });
    });
}
