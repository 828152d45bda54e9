//! The switches for the standard layers and their labels.

use bevy::prelude::World;
use bevy_egui::egui::Ui;
use clap::ValueEnum;

use super::widgets;
use crate::scene::{Labels, Layer};
use crate::viewer::window::Session;

pub fn show(ui: &mut Ui, world: &mut World) {
    let scene = &mut world.resource_mut::<Session>().into_inner().scene;
    ui.columns(2, |columns| {
        for (index, layer) in Layer::value_variants().iter().enumerate() {
            let (name, help) = widgets::describe(layer);
            if columns[index % 2]
                .checkbox(&mut scene.draws(*layer), name)
                .on_hover_text(help)
                .changed()
            {
                scene.toggle(*layer);
            }
        }
    });
    widgets::row(ui, "Labels", |ui| {
        widgets::choice(ui, "labels", &mut scene.labels, [Labels::Low, Labels::All], |labels| {
            widgets::describe(&labels).1
        })
    });
    let keys = scene.scheme.id_keys().iter().copied();
    widgets::row(ui, "Label id", |ui| {
        widgets::choice(ui, "label id", &mut scene.label_id, keys, |key| key.to_string())
    });
}
