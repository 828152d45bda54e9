//! The controls of the second grid.

use bevy::prelude::World;
use bevy_egui::egui::Ui;

use super::widgets;
use crate::scene::Compare;
use crate::tiling::Scheme;
use crate::viewer::window::Session;

pub fn show(ui: &mut Ui, world: &mut World) {
    let mut session = world.resource_mut::<Session>();
    let drawn_level = session.view().compared.map_or(0, |lattice| lattice.level());
    let mut scheme = session.scene.compare.map(|compare| compare.scheme);
    let mut level = session.scene.compare.and_then(|compare| compare.level);
    let options = [None].into_iter().chain(Scheme::ALL.iter().copied().map(Some));
    widgets::row(ui, "Second grid", |ui| {
        widgets::choice(ui, "compare", &mut scheme, options, |scheme| {
            scheme.map_or("None", Scheme::title).to_owned()
        })
    });
    if let Some(scheme) = scheme {
        if ui.checkbox(&mut level.is_none(), "Tiles as wide as the first grid's").changed() {
            level = level.xor(Some(drawn_level));
        }
        if let Some(level) = &mut level {
            *level = scheme.max_level().min(*level);
            widgets::row(ui, "Level", |ui| widgets::slider(ui, level, 0..=scheme.max_level(), ""));
        }
        widgets::note(ui, "The Tile section lists which of these the selected tile overlaps.");
    }
    session.scene.compare = scheme.map(|scheme| Compare { scheme, level });
}
