//! The offer of the scene that a window left when it crashed.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, vec2};

use super::theme;
use crate::viewer::commands::{OpenCommand, Outbox};
use crate::viewer::control::Autosave;
use crate::viewer::state::{Canvas, Screen};

pub fn offer(
    screen: Res<Screen>,
    canvas: Res<Canvas>,
    autosave: If<Res<Autosave>>,
    mut is_answered: Local<bool>,
    mut outbox: Outbox,
) {
    let Some(left) = autosave.left_behind.as_ref().filter(|_| !*is_answered) else { return };
    let area = egui::Area::new("recovery".into()).fixed_pos(canvas.rect.min + vec2(14.0, 14.0));
    area.fade_in(false).show(&screen.context, |ui| {
        theme::card().show(ui, |ui| {
            ui.label("tileglobe was not closed properly.");
            ui.horizontal(|ui| {
                let is_taken =
                    ui.add(egui::Button::new("Restore that view").selected(true)).clicked();
                if is_taken {
                    outbox.send(OpenCommand::paths(vec![left.path().to_owned()]));
                }
                let is_refused = ui.button("Discard it").on_hover_text("Esc").clicked();
                *is_answered =
                    is_taken || is_refused || ui.input(|input| input.key_pressed(Key::Escape));
            });
        });
    });
}
