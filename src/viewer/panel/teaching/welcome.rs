//! The pointer to the lessons, which only the first start shows.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, vec2};

use crate::viewer::commands::{Focus, LayoutCommand, Outbox};
use crate::viewer::panel::theme;
use crate::viewer::state::{Canvas, Layout, Screen};

pub fn show(screen: Res<Screen>, canvas: Res<Canvas>, layout: Res<Layout>, mut outbox: Outbox) {
    if !layout.shows_welcome {
        return;
    }
    let area = egui::Area::new("welcome".into()).fixed_pos(canvas.rect.min + vec2(14.0, 14.0));
    area.fade_in(false).show(&screen.context, |ui| {
        theme::card().show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label("New to map tiles?");
                let take = ui.add(egui::Button::new("Take a lesson").selected(true));
                if take.on_hover_text("L").clicked() {
                    outbox.send(LayoutCommand::Focus(Some(Focus::Lessons)));
                }
                let close = ui.button("×").on_hover_text("Dismiss (Esc)");
                if close.clicked() || ui.input(|input| input.key_pressed(Key::Escape)) {
                    outbox.send(LayoutCommand::HideWelcome);
                }
            });
        });
    });
}
