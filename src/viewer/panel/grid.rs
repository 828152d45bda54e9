//! The top of the panel: the scheme, the level and the count of tiles.

use bevy::prelude::World;
use bevy_egui::egui::{self, RichText, Ui};

use super::{theme, widgets};
use crate::scene::{Scene, Zoom};
use crate::support::units;
use crate::tiling::Scheme;
use crate::viewer::window::{Session, aim_at_whole_map};

pub fn show(ui: &mut Ui, world: &mut World) {
    let session = world.resource_mut::<Session>().into_inner();
    schemes(ui, &mut session.scene);

    let mut level = session.view().asked_level;
    ui.horizontal(|ui| {
        ui.weak("Zoom");
        ui.allocate_ui(egui::vec2(ui.available_width() - 60.0, 24.0), |ui| {
            let slider = widgets::slider(ui, &mut level, 0..=session.scene.scheme.max_level(), "");
            if slider.on_hover_text("The grid's level ([ and ], or 0 to 9)").changed() {
                session.set_level(level);
            }
        });
        let auto = ui.add(egui::Button::new("Auto").selected(session.scene.zoom == Zoom::Auto));
        if auto.on_hover_text("The level follows the camera (Z)").clicked() {
            session.toggle_auto_level();
        }
    });

    let view = session.view();
    let lattice = view.scene.scheme.lattice(view.asked_level);
    let (columns, rows) = (lattice.columns(), lattice.rows());
    let count = units::count(u64::from(columns) * u64::from(rows));
    ui.label(format!("Tile count: {count} ({} x {})", units::count(columns), units::count(rows)));
    widgets::note(ui, remark(view.scene.scheme, view.asked_level));
    if view.lattice != lattice {
        ui.horizontal(|ui| {
            ui.label(
                RichText::new(format!("Too fine to see: showing {}", view.lattice.level()))
                    .color(theme::WARNING),
            );
            if ui
                .button("Fly down")
                .on_hover_text("Fly to where these tiles can be seen (F)")
                .clicked()
            {
                session.fly_to_level();
            }
        });
    }

    let mut percent = session.scene.flat * 100.0;
    ui.horizontal(|ui| {
        ui.weak("Unroll");
        if widgets::slider(ui, &mut percent, 0.0..=100.0, "%")
            .on_hover_text("From the globe to the scheme's flat map (U)")
            .changed()
        {
            session.stop_flight();
            session.scene.flat = percent / 100.0;
            aim_at_whole_map(&mut session.scene);
        }
    });
    ui.add_space(2.0);
}

/// The first two schemes get buttons, and the rest share a list.
fn schemes(ui: &mut Ui, scene: &mut Scene) {
    let (prominent, others) = Scheme::ALL.split_at(2);
    let mut chosen = scene.scheme;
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
    if chosen != scene.scheme {
        scene.set_scheme(chosen);
    }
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
