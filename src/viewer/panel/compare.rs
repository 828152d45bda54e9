//! The controls of the second grid.

use bevy::ecs::system::SystemParam;
use bevy_egui::egui::Ui;

use super::widgets;
use crate::grid::Grid;
use crate::scene::Compare;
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
        let grid = before.map(|compare| compare.grid);
        let options = [None].into_iter().chain(Grid::all().map(Some));
        let name = |grid: Option<Grid>| grid.map_or("None", Grid::title).to_owned();
        let grid = widgets::choice(ui, "Second grid", grid, options, name).unwrap_or(grid);
        if let Some(grid) = grid {
            if ui.checkbox(&mut level.is_none(), "Tiles as wide as the first grid's").changed() {
                let drawn_level = self.current.view().compared.map_or(0, |drawn| drawn.level());
                level = level.xor(Some(drawn_level));
            }
            if let Some(level) = &mut level {
                *level = grid.at(*level).level();
                widgets::row(ui, "Level", |ui| widgets::slider(ui, level, grid.levels(), ""));
            }
            widgets::note(ui, "The Tile section lists which of these the selected tile overlaps.");
        }
        let after = grid.map(|grid| Compare { grid, level });
        if after != before {
            self.outbox.send(SceneCommand::SetCompare(after));
        }
    }
}
