//! The panel's header, and the list of keys.

use bevy::ecs::system::SystemParam;
use bevy::prelude::Res;
use bevy_egui::egui::{self, RichText, Ui};

use super::{keys, theme, widgets};
use crate::viewer::commands::{HistoryCommand, LayoutCommand, Outbox};
use crate::viewer::state::{History, Layout, Screen};

/// With less width, the list has one column.
const TWO_COLUMNS_PT: f32 = 640.0;
const MOUSE: [(&str, &str); 6] = [
    ("Drag", "Turn the globe"),
    ("Wheel or pinch", "Zoom towards the pointer"),
    ("Double-click", "Dive"),
    ("Right-drag", "Turn and tilt the camera"),
    ("Click", "Select a tile"),
    ("Shift-drag", "Cover a box"),
];

#[derive(SystemParam)]
pub struct Header<'w, 's> {
    history: Res<'w, History>,
    layout: Res<'w, Layout>,
    outbox: Outbox<'w, 's>,
}

impl Header<'_, '_> {
    pub fn show(&mut self, ui: &mut Ui) {
        let history = &self.history;
        let steps = [
            ("→", "Later view (Alt+→)", history.can_go_forward(), HistoryCommand::Forward),
            ("←", "Earlier view (Alt+←)", history.can_go_back(), HistoryCommand::Back),
        ];
        ui.horizontal(|ui| {
            ui.heading("tileglobe");
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                if self.layout.is_small {
                    if ui.button("Hide").clicked() {
                        self.outbox.send(LayoutCommand::TogglePanel);
                    }
                } else if ui.button("?").on_hover_text("Keys and mouse (?)").clicked() {
                    self.outbox.send(LayoutCommand::ToggleKeys);
                }
                for (arrow, hint, is_possible, command) in steps {
                    let button = ui.add_enabled(is_possible, egui::Button::new(arrow));
                    if button.on_hover_text(widgets::with_local_keys(hint)).clicked() {
                        self.outbox.send(command);
                    }
                }
            });
        });
        ui.add_space(2.0);
    }
}

pub fn show(screen: Res<Screen>, layout: Res<Layout>, mut outbox: Outbox) {
    let (context, mut is_open) = (&screen.context, layout.shows_keys);
    let mut groups = vec![("Mouse", MOUSE.to_vec())];
    groups.extend(keys::GROUPS.iter().map(|(title, shortcuts)| {
        let own = shortcuts.iter().filter(|shortcut| !widgets::TAKEN_KEYS.contains(&shortcut.keys));
        (*title, own.map(|shortcut| (shortcut.keys, shortcut.meaning)).collect())
    }));
    let window = egui::Window::new("Keys and mouse")
        .collapsible(false)
        .resizable(false)
        .anchor(egui::Align2::CENTER_CENTER, egui::Vec2::ZERO);
    window.open(&mut is_open).show(context, |ui| {
        let room = context.content_rect().size() - egui::vec2(60.0, 110.0);
        egui::ScrollArea::both()
            .max_width(room.x)
            .max_height(room.y)
            .min_scrolled_width(room.x)
            .min_scrolled_height(room.y)
            .show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    let columns = if room.x < TWO_COLUMNS_PT { 1 } else { 2 };
                    for column in groups.chunks(groups.len().div_ceil(columns)) {
                        egui::Grid::new(column[0].0)
                            .spacing([14.0, 0.0])
                            .min_row_height(21.0)
                            .show(ui, |ui| list(ui, column));
                        ui.add_space(16.0);
                    }
                });
            });
    });
    if is_open != layout.shows_keys {
        outbox.send(LayoutCommand::ToggleKeys);
    }
}

fn list(ui: &mut Ui, groups: &[(&str, Vec<(&str, &str)>)]) {
    for (title, lines) in groups {
        ui.weak(*title);
        ui.end_row();
        for (keys, meaning) in lines {
            ui.label(RichText::new(widgets::with_local_keys(keys)).color(theme::ACCENT));
            ui.label(*meaning);
            ui.end_row();
        }
        ui.end_row();
    }
}
