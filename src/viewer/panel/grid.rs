//! The top of the panel: the scheme, the level and the count of tiles.

use bevy::ecs::system::SystemParam;
use bevy_egui::egui::{self, RichText, Ui};

use super::{theme, widgets};
use crate::scene::Zoom;
use crate::support::units;
use crate::tiling::Scheme;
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
        let (scheme, mut level) = (view.scene.scheme, view.asked_level);
        if let Some(scheme) = choose_scheme(ui, scheme) {
            outbox.send(SceneCommand::SetScheme(scheme));
        }
        ui.horizontal(|ui| {
            let name = ui.weak("Zoom");
            ui.allocate_ui(egui::vec2(ui.available_width() - 60.0, 24.0), |ui| {
                let slider = widgets::slider(ui, &mut level, 0..=scheme.max_level(), "");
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

        let lattice = scheme.lattice(view.asked_level);
        let (columns, rows) = (lattice.columns(), lattice.rows());
        let count = units::count(u64::from(columns) * u64::from(rows));
        ui.label(format!(
            "Tile count: {count} ({} x {})",
            units::count(columns),
            units::count(rows)
        ));
        widgets::note(ui, remark(scheme, view.asked_level));
        if view.lattice != lattice {
            ui.horizontal(|ui| {
                let text = format!("Too fine to see: showing {}", view.lattice.level());
                ui.label(RichText::new(text).color(theme::WARNING));
                let hint = "Fly to where these tiles can be seen (F)";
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

/// The first two schemes get buttons, and the rest share a list.
fn choose_scheme(ui: &mut Ui, current: Scheme) -> Option<Scheme> {
    let (prominent, others) = Scheme::ALL.split_at(2);
    let mut chosen = current;
    ui.columns_const(|[first, second, more]| {
        for (ui, &scheme) in [first, second].into_iter().zip(prominent) {
            let hint = format!("{} ({})", scheme.definition().summary, &scheme.title()[..1]);
            if widgets::wide_button(ui, scheme.title(), chosen == scheme)
                .on_hover_text(hint)
                .clicked()
            {
                chosen = scheme;
            }
        }
        let is_other = others.contains(&chosen);
        let button =
            widgets::wide_button(more, if is_other { chosen.title() } else { "More…" }, is_other);
        egui::Popup::menu(&button.on_hover_text("Other schemes (M)")).show(|ui| {
            for &scheme in others {
                ui.selectable_value(&mut chosen, scheme, scheme.title())
                    .on_hover_text(scheme.definition().summary);
            }
        });
    });
    (chosen != current).then_some(chosen)
}

/// What the count leaves out.
fn remark(scheme: Scheme, level: u8) -> String {
    let max_lat_deg = scheme.projection().max_lat_deg();
    match (scheme.definition().has_virtual_half, level) {
        (true, 0) => "The root's northern half is virtual.".to_owned(),
        (true, _) => "As many again are virtual, past the North Pole.".to_owned(),
        _ if max_lat_deg < 90.0 => format!("The caps beyond ±{max_lat_deg:.2}° have no tiles."),
        _ => "The tiles reach both poles.".to_owned(),
    }
}
