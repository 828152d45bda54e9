//! The switches for the teaching layers, and the table of levels.

use bevy::prelude::World;
use bevy_egui::egui::{RichText, Ui};
use clap::ValueEnum;

use super::fold;
use crate::scene::{Overlay, Scene};
use crate::support::units;
use crate::teach::levels::level_table;
use crate::viewer::panel::{theme, widgets};
use crate::viewer::window::Session;

/// A larger count is written with an exponent, to fit its column.
const MOST_IN_FULL: u64 = 1_000_000_000;
const COLUMN_SHARES: [f32; 4] = [0.11, 0.33, 0.28, 0.28];

pub fn show(ui: &mut Ui, world: &mut World) {
    let session = world.resource_mut::<Session>().into_inner();
    ui.columns(2, |columns| {
        for (index, &overlay) in Overlay::value_variants().iter().enumerate() {
            switch(&mut columns[index % 2], &mut session.scene, overlay);
        }
    });
    fold(ui, "Table of levels", |ui| show_levels(ui, session));
}

pub fn switch(ui: &mut Ui, scene: &mut Scene, overlay: Overlay) {
    let name = match overlay {
        Overlay::Tissot => "Tissot circles",
        Overlay::Area => "True area",
        Overlay::Zorder => "Z-order curve",
        Overlay::Hilbert => "Hilbert curve",
        Overlay::Graticule => "Graticule",
        Overlay::Axes => "Origin and axes",
        Overlay::Ancestors => "Ancestors",
        Overlay::Chords => "Straight edges",
        Overlay::LatitudeRows => "Rows by latitude",
    };
    let checkbox = ui.checkbox(&mut scene.shown.contains(&overlay), name);
    if checkbox.on_hover_text(widgets::describe(&overlay).1).changed()
        && !scene.shown.remove(&overlay)
    {
        scene.shown.insert(overlay);
    }
}

fn show_levels(ui: &mut Ui, session: &Session) {
    let view = session.view();
    let pointer =
        ui.ctx().pointer_hover_pos().filter(|&position| session.canvas.contains(position));
    let offset = pointer.map(|position| position - session.canvas.min);
    let under_pointer =
        offset.and_then(|offset| view.camera.ground_at([offset.x, offset.y].map(f64::from).into()));
    let place =
        if under_pointer.is_some() { "under the pointer" } else { "in the middle of the view" };
    let lat_deg = under_pointer.unwrap_or(view.camera.center).lat_deg();
    widgets::note(ui, format!("At latitude {lat_deg:.2}°, {place}"));

    widgets::table_row(
        ui,
        COLUMN_SHARES,
        ["Level", "Tiles", "Tile width", "Per pixel"].map(|text| RichText::new(text).weak()),
    );
    for row in level_table(view.scene.scheme, lat_deg) {
        let count = match row.tile_count {
            ..MOST_IN_FULL => units::count(row.tile_count),
            _ => format!("{:.2e}", row.tile_count),
        };
        let colour = if row.level == view.asked_level { theme::ACCENT } else { theme::TEXT };
        let cells = [
            row.level.to_string(),
            count,
            units::length(row.width_m),
            units::length(row.metres_per_pixel),
        ];
        widgets::table_row(ui, COLUMN_SHARES, cells.map(|text| RichText::new(text).color(colour)));
    }
}
