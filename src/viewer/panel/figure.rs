//! What makes the view a figure: its title, theme and highlights, and the ways to keep it.

use bevy::prelude::World;
use bevy_egui::egui::{self, Ui};
use clap::ValueEnum;

use super::{export, widgets};
use crate::scene::{self, Theme};
use crate::viewer::window::{Session, files};

pub fn show(ui: &mut Ui, world: &mut World) {
    let scene = &mut world.resource_mut::<Session>().into_inner().scene;
    widgets::row(ui, "Title", |ui| {
        ui.add(
            egui::TextEdit::singleline(&mut scene.title)
                .char_limit(200)
                .hint_text("None")
                .desired_width(f32::INFINITY),
        )
    });
    let themes: Vec<_> =
        Theme::value_variants().iter().map(|&theme| (theme, widgets::describe(&theme))).collect();
    let options: Vec<_> =
        themes.iter().map(|(theme, (name, help))| (&**name, *theme, &**help)).collect();
    widgets::switch(ui, "Theme", &mut scene.theme, &options);
    widgets::row(ui, "Highlight", |ui| {
        let add = ui
            .add_enabled(scene.selected.is_some(), egui::Button::new("Selected tile"))
            .on_disabled_hover_text("Click a tile first");
        if let Some(tile) = scene.selected.take_if(|_| add.clicked()) {
            scene.highlights.push((tile.to_string(), tile));
        }
        if ui.add_enabled(!scene.highlights.is_empty(), egui::Button::new("Clear")).clicked() {
            scene.highlights.clear();
        }
    });

    type Action = (&'static str, &'static str, fn(&mut World));
    let actions: [Action; 4] = [
        ("Export…", "Choose the size and format (Ctrl+E)", export::open),
        ("Copy as command", "The shot command for this view (Ctrl+L)", export::copy_command),
        ("Open…", "A scene, a picture, geometry or a tileset (Ctrl+O)", files::ask_to_open),
        ("Save scene…", "A small text file that brings this view back", save_scene),
    ];
    ui.columns(2, |columns| {
        for (index, (name, hint, action)) in actions.into_iter().enumerate() {
            if widgets::wide_button(&mut columns[index % 2], name, false)
                .on_hover_text(hint)
                .clicked()
            {
                action(world);
            }
        }
    });
}

fn save_scene(world: &mut World) {
    files::ask_to_save(world, "Save the scene", "scene.toml", |world, path| {
        let mut session = world.resource_mut::<Session>();
        match scene::file::write(&path, &session.on_screen()) {
            Ok(()) => session.tell(format!("Saved {}", path.display())),
            Err(error) => session.complain(&error),
        }
    });
}
