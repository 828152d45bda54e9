//! The switches for the standard layers and their labels.

use bevy::ecs::system::SystemParam;
use bevy::prelude::Res;
use bevy_egui::egui::Ui;
use clap::ValueEnum;

use super::widgets;
use crate::scene::{Labels, Layer};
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
                let checkbox = columns[index % 2].checkbox(&mut scene.draws(layer), name);
                if checkbox.on_hover_text(help).changed() {
                    outbox.send(SceneCommand::ToggleLayer(layer));
                }
            }
        });
        let (options, name) = ([Labels::Low, Labels::All], |labels| widgets::describe(&labels).1);
        if let Some(labels) = widgets::choice(ui, "Labels", scene.labels, options, name) {
            outbox.send(SceneCommand::SetLabels(labels));
        }
        let keys = scene.scheme.id_keys().iter().copied();
        if let Some(key) =
            widgets::choice(ui, "Label id", scene.label_id, keys, |key| key.to_string())
        {
            outbox.send(SceneCommand::SetLabelId(key));
        }
    }
}
