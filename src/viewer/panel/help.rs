//! The panel's header, and the list of keys.

use bevy::prelude::World;
use bevy_egui::egui::{self, RichText, Ui};

use super::{Dialogs, theme};
use crate::viewer::window::{History, keys};

const MOUSE: [(&str, &str); 6] = [
    ("Drag", "Turn the globe"),
    ("Wheel or pinch", "Zoom towards the pointer"),
    ("Double-click", "Dive"),
    ("Right-drag", "Turn and tilt the camera"),
    ("Click", "Select a tile"),
    ("Shift-drag", "Cover a box"),
];

pub fn header(ui: &mut Ui, world: &mut World) {
    ui.horizontal(|ui| {
        ui.heading("tileglobe");
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            if ui.button("?").on_hover_text("Keys and mouse (?)").clicked() {
                world.resource_mut::<Dialogs>().shows_keys ^= true;
            }
            let history = world.resource::<History>();
            let (can_go_back, can_go_forward) = (history.can_go_back(), history.can_go_forward());
            if ui
                .add_enabled(can_go_forward, egui::Button::new("→"))
                .on_hover_text("Later view (Alt+→)")
                .clicked()
            {
                History::go_forward(world);
            }
            if ui
                .add_enabled(can_go_back, egui::Button::new("←"))
                .on_hover_text("Earlier view (Alt+←)")
                .clicked()
            {
                History::go_back(world);
            }
        });
    });
    ui.add_space(2.0);
}

pub fn show(context: &egui::Context, world: &mut World) {
    let mut groups = vec![("Mouse", MOUSE.to_vec())];
    groups.extend(keys::GROUPS.iter().map(|(title, shortcuts)| {
        (*title, shortcuts.iter().map(|shortcut| (shortcut.keys, shortcut.meaning)).collect())
    }));
    let window = egui::Window::new("Keys and mouse")
        .collapsible(false)
        .resizable(false)
        .anchor(egui::Align2::CENTER_CENTER, egui::Vec2::ZERO);
    window.open(&mut world.resource_mut::<Dialogs>().shows_keys).show(context, |ui| {
        let room = context.content_rect().size() - egui::vec2(60.0, 110.0);
        egui::ScrollArea::both()
            .max_width(room.x)
            .max_height(room.y)
            .min_scrolled_width(room.x)
            .min_scrolled_height(room.y)
            .show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    for column in groups.chunks(groups.len().div_ceil(2)) {
                        egui::Grid::new(column[0].0)
                            .spacing([14.0, 0.0])
                            .min_row_height(21.0)
                            .show(ui, |ui| list(ui, column));
                        ui.add_space(16.0);
                    }
                });
            });
    });
}

fn list(ui: &mut Ui, groups: &[(&str, Vec<(&str, &str)>)]) {
    for (title, lines) in groups {
        ui.weak(*title);
        ui.end_row();
        for (keys, meaning) in lines {
            let keys = if cfg!(target_os = "macos") {
                keys.replace("Ctrl+", "⌘")
            } else {
                (*keys).to_owned()
            };
            ui.label(RichText::new(keys).color(theme::ACCENT));
            ui.label(*meaning);
            ui.end_row();
        }
        ui.end_row();
    }
}
