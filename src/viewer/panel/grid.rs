//! The top of the panel: the scheme, the level and the count of tiles.

use bevy::ecs::system::SystemParam;
use bevy_egui::egui::{self, RichText, Ui};

use super::{theme, widgets};
use crate::grid::Grid;
use crate::scene::Zoom;
use crate::support::units;
use crate::viewer::commands::{CameraCommand, Outbox, SceneCommand};
use crate::viewer::state::CurrentView;

#[derive(SystemParam)]
pub struct GridSection<'w, 's> {
    current: CurrentView<'w>,
    outbox: Outbox<'w, 's>,
}

impl GridSection<'_, '_> {
    pub fn show(&mut self, ui: &mut Ui) {
        let (view, outbox) = (self.current.view(), &mut self.outbox);
        let (grid, mut level) = (view.scene.grid, view.asked_level);
        if let Some(grid) = choose_grid(ui, grid) {
            outbox.send(SceneCommand::SetGrid(grid));
        }
        ui.horizontal(|ui| {
            let name = ui.weak("Zoom");
            ui.allocate_ui(egui::vec2(ui.available_width() - 60.0, 24.0), |ui| {
                let slider = widgets::slider(ui, &mut level, grid.levels(), "");
                let hint = "The grid's level ([ and ], or 0 to 9)";
                if slider.labelled_by(name.id).on_hover_text(hint).changed() {
                    outbox.send(SceneCommand::SetLevel(level));
                }
            });
            let auto = ui.add(egui::Button::new("Auto").selected(view.scene.zoom == Zoom::Auto));
            if auto.on_hover_text("The level follows the camera (Z)").clicked() {
                outbox.send(SceneCommand::ToggleAutoLevel);
            }
        });

        let asked = grid.at(view.asked_level);
        let count = units::count(asked.cell_count());
        let sides = asked.lattice().map(|tiles| [tiles.columns(), tiles.rows()].map(units::count));
        ui.label(match sides {
            Some([columns, rows]) => format!("Tile count: {count} ({columns} x {rows})"),
            None => format!("Cell count: {count}"),
        });
        widgets::note(ui, remark(grid, view.asked_level));
        if view.grid != asked {
            ui.horizontal(|ui| {
                let text = format!("Too fine to see: showing {}", view.grid.level());
                ui.label(RichText::new(text).color(theme::WARNING));
                let hint = "Fly to where this level can be seen (F)";
                if ui.button("Fly down").on_hover_text(hint).clicked() {
                    outbox.send(CameraCommand::FlyToLevel);
                }
            });
        }

        let fitting = view.fitting_level();
        if view.is_inside_one_tile() && fitting > view.asked_level {
            ui.horizontal(|ui| {
                ui.label(RichText::new("No boundary in view").color(theme::WARNING));
                let offer = ui.button(format!("Show level {fitting}"));
                if offer.on_hover_text("Or let the level follow the camera (Z)").clicked() {
                    outbox.send(SceneCommand::SetLevel(fitting));
                }
            });
        }

        let mut percent = view.scene.flat * 100.0;
        ui.horizontal(|ui| {
            let name = ui.weak("Unroll");
            let slider = widgets::slider(ui, &mut percent, 0.0..=100.0, "%").labelled_by(name.id);
            if slider.on_hover_text("From the globe to the scheme's flat map (U)").changed() {
                outbox.send(CameraCommand::SetFlat(percent / 100.0));
            }
        });
        ui.add_space(2.0);
    }
}

/// XYZ and HEREtile get buttons, and the rest share a list.
fn choose_grid(ui: &mut Ui, current: Grid) -> Option<Grid> {
    let all: Vec<Grid> = Grid::all().collect();
    let ((prominent, others), mut chosen) = (all.split_at(2), current);
    ui.columns_const(|[first, second, more]| {
        for (ui, &grid) in [first, second].into_iter().zip(prominent) {
            let hint = format!("{} ({})", grid.naming().summary, &grid.title()[..1]);
            if widgets::wide_button(ui, grid.title(), chosen == grid).on_hover_text(hint).clicked()
            {
                chosen = grid;
            }
        }
        let is_other = others.contains(&chosen);
        let button =
            widgets::wide_button(more, if is_other { chosen.title() } else { "More…" }, is_other);
        egui::Popup::menu(&button.on_hover_text("Other grids (M)")).show(|ui| {
            for &grid in others {
                if grid == Grid::OF_CELLS[0] {
                    ui.separator();
                }
                ui.selectable_value(&mut chosen, grid, grid.title())
                    .on_hover_text(grid.naming().summary);
            }
        });
    });
    (chosen != current).then_some(chosen)
}

/// What the count leaves out.
fn remark(grid: Grid, level: u8) -> String {
    let max_lat_deg = grid.projection().max_lat_deg();
    match (grid.has_virtual_half(), level) {
        _ if grid.scheme().is_none() => format!("{}.", grid.naming().summary),
        (true, 0) => "The root's northern half is virtual.".to_owned(),
        (true, _) => "As many again are virtual, past the North Pole.".to_owned(),
        _ if max_lat_deg < 90.0 => format!("The caps beyond ±{max_lat_deg:.2}° have no tiles."),
        _ => "The tiles reach both poles.".to_owned(),
    }
}
