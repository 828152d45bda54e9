//! The controls of the second grid.

use bevy::ecs::system::SystemParam;
use bevy_egui::egui::Ui;

use super::widgets;
use crate::scene::Compare;
use crate::tiling::Scheme;
use crate::viewer::commands::{Outbox, SceneCommand};
use crate::viewer::state::CurrentView;

#[derive(SystemParam)]
pub struct CompareSection<'w, 's> {
    current: CurrentView<'w>,
    outbox: Outbox<'w, 's>,
}

impl CompareSection<'_, '_> {
    pub fn show(&mut self, ui: &mut Ui) {
        let before = self.current.scene.compare;
        let mut level = before.and_then(|compare| compare.level);
        let scheme = before.map(|compare| compare.scheme);
        let options = [None].into_iter().chain(Scheme::ALL.iter().copied().map(Some));
        let name = |scheme: Option<Scheme>| scheme.map_or("None", Scheme::title).to_owned();
        let scheme = widgets::choice(ui, "Second grid", scheme, options, name).unwrap_or(scheme);
        if let Some(scheme) = scheme {
            if ui.checkbox(&mut level.is_none(), "Tiles as wide as the first grid's").changed() {
                let drawn_level = self.current.view().compared.map_or(0, |lattice| lattice.level());
                level = level.xor(Some(drawn_level));
            }
            if let Some(level) = &mut level {
                *level = scheme.max_level().min(*level);
                let levels = 0..=scheme.max_level();
                widgets::row(ui, "Level", |ui| widgets::slider(ui, level, levels, ""));
            }
            widgets::note(ui, "The Tile section lists which of these the selected tile overlaps.");
        }
        let after = scheme.map(|scheme| Compare { scheme, level });
        if after != before {
            self.outbox.send(SceneCommand::SetCompare(after));
        }
    }
}
