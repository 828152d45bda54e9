//! The switches for the standard layers and their labels.

use bevy::ecs::system::SystemParam;
use bevy::prelude::Res;
use bevy_egui::egui::{Button, Ui};
use clap::ValueEnum;

use super::{teaching, widgets};
use crate::scene::{GridColour, Labels, Layer, Overlay};
use crate::viewer::commands::{Outbox, SceneCommand};
use crate::viewer::state::ShownScene;

#[derive(SystemParam)]
pub struct LayersSection<'w, 's> {
    shown: Res<'w, ShownScene>,
    outbox: Outbox<'w, 's>,
}

impl LayersSection<'_, '_> {
    pub fn show(&mut self, ui: &mut Ui) {
        let (scene, outbox) = (&self.shown.scene, &mut self.outbox);
        ui.columns(2, |columns| {
            for (index, &layer) in Layer::value_variants().iter().enumerate() {
                let (name, help) = widgets::describe(&layer);
                let checkbox =
                    columns[index % 2].checkbox(&mut !scene.hidden.contains(&layer), name);
                if checkbox.on_hover_text(help).changed() {
                    outbox.send(SceneCommand::ToggleLayer(layer));
                }
            }
        });
        if scene.has_own_imagery() {
            ui.columns(2, |columns| {
                for (column, part) in columns.iter_mut().zip(Overlay::OF_THE_MAP) {
                    teaching::layers::switch(column, scene, part, outbox);
                }
            });
        }
        let colour = widgets::row(ui, "Grid colour", |ui| choose_colour(ui, scene.grid_colour));
        if colour != scene.grid_colour {
            outbox.send(SceneCommand::SetGridColour(colour));
        }
        let (options, name) = ([Labels::Low, Labels::All], |labels| widgets::describe(&labels).1);
        if let Some(labels) = widgets::choice(ui, "Labels", scene.labels, options, name) {
            outbox.send(SceneCommand::SetLabels(labels));
        }
        let keys = scene.grid.id_keys().iter().copied();
        if keys.len() > 0
            && let Some(key) =
                widgets::choice(ui, "Label id", scene.label_id, keys, |key| key.to_string())
        {
            outbox.send(SceneCommand::SetLabelId(key));
        }
    }
}

fn choose_colour(ui: &mut Ui, mut colour: GridColour) -> GridColour {
    const FIRST_RGB: [u8; 3] = [0x5f, 0xd4, 0xff];
    let is_checker = colour == GridColour::Checker;
    if ui.add(Button::new("Checker").selected(is_checker)).clicked() {
        colour = GridColour::Checker;
    }
    if ui.add(Button::new("One").selected(!is_checker)).clicked() && is_checker {
        colour = GridColour::One(FIRST_RGB);
    }
    if let GridColour::One(rgb) = &mut colour {
        ui.color_edit_button_srgb(rgb);
    }
    colour
}
