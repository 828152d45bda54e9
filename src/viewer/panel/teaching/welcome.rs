//! The pointer to the lessons, which only the first start shows.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Key, vec2};

use crate::viewer::commands::{Focus, LayoutCommand, Outbox};
use crate::viewer::panel::floating::Cards;
use crate::viewer::state::{Canvas, Layout};

/// In a narrower picture, the pointer's position would be written over the card.
const BESIDE_READOUT_PT: f32 = 720.0;

pub fn show(cards: Cards, canvas: Res<Canvas>, layout: Res<Layout>, mut outbox: Outbox) {
    if !layout.shows_welcome || layout.is_small && !layout.hides_panel {
        return;
    }
    let is_top_taken = layout.is_small || canvas.rect.width() < BESIDE_READOUT_PT;
    let position = canvas.rect.min + vec2(14.0, if is_top_taken { 64.0 } else { 14.0 });
    cards.show(egui::Area::new("welcome".into()), Align2::LEFT_TOP, position, |ui| {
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
}
