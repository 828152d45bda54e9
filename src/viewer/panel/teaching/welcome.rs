//! The pointer to the lessons, which only the first start shows.

use std::fs;

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Response, vec2};

use super::course::Course;
use super::{Presenting, catalogue};
use crate::viewer::panel::theme;

#[derive(Resource)]
pub struct Welcome {
    pub is_shown: bool,
}

impl Welcome {
    /// Leaves a mark for later starts. Where it cannot, it stays quiet rather than nag each time.
    pub fn on_first_start() -> Self {
        let mark = |folder: std::path::PathBuf| {
            fs::create_dir_all(&folder).and_then(|()| fs::File::create_new(folder.join("started")))
        };
        let folder = dirs::data_local_dir().map(|folder| folder.join("tileglobe"));
        Self { is_shown: folder.is_some_and(|folder| mark(folder).is_ok()) }
    }
}

pub fn show(canvas: &Response, world: &mut World) {
    let is_busy = world.contains_resource::<Course>() || world.resource::<Presenting>().is_on;
    let mut welcome = world.resource_mut::<Welcome>();
    welcome.is_shown &= !is_busy && !canvas.ctx.input(|input| input.key_pressed(Key::Escape));
    if !welcome.is_shown {
        return;
    }
    let area = egui::Area::new("welcome".into()).fixed_pos(canvas.rect.min + vec2(14.0, 14.0));
    area.fade_in(false).show(&canvas.ctx, |ui| {
        theme::card().show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label("New to map tiles?");
                if ui
                    .add(egui::Button::new("Take a lesson").selected(true))
                    .on_hover_text("L")
                    .clicked()
                {
                    catalogue::reveal(world);
                }
                if ui.button("×").on_hover_text("Dismiss (Esc)").clicked() {
                    world.resource_mut::<Welcome>().is_shown = false;
                }
            });
        });
    });
}
