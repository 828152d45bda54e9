//! The switches for the teaching layers, and the table of levels.

use bevy::ecs::system::SystemParam;
use bevy_egui::egui::{RichText, Ui};
use clap::ValueEnum;

use crate::scene::{Overlay, Scene};
use crate::support::units;
use crate::teach::levels::level_table;
use crate::viewer::commands::{Outbox, SceneCommand};
use crate::viewer::panel::{theme, widgets};
use crate::viewer::state::CurrentView;

/// A larger count is written with an exponent, to fit its column.
const MOST_IN_FULL: u64 = 1_000_000_000;
const COLUMN_SHARES: [f32; 4] = [0.11, 0.33, 0.28, 0.28];

#[derive(SystemParam)]
pub struct TeachingSection<'w, 's> {
    current: CurrentView<'w>,
    outbox: Outbox<'w, 's>,
}

impl TeachingSection<'_, '_> {
    pub fn show(&mut self, ui: &mut Ui) {
        ui.columns(2, |columns| {
            let all = Overlay::value_variants().iter();
            for (index, &overlay) in
                all.filter(|one| !Overlay::OF_THE_MAP.contains(one)).enumerate()
            {
                switch(&mut columns[index % 2], &self.current.scene, overlay, &mut self.outbox);
            }
        });
        widgets::fold(ui, "Table of levels", |ui| show_levels(ui, &self.current));
    }
}

pub fn switch(ui: &mut Ui, scene: &Scene, overlay: Overlay, outbox: &mut Outbox) {
    let name = match overlay {
        Overlay::Tissot => "Tissot circles",
        Overlay::Area => "True area",
        Overlay::Zorder => "Z-order curve",
        Overlay::Hilbert => "Hilbert curve",
        Overlay::Graticule => "Graticule",
        Overlay::Axes => "Origin and axes",
        Overlay::Ancestors => "Ancestors",
        Overlay::Chords => "Straight edges",
        Overlay::Solid => "Cube or icosahedron",
        Overlay::LatitudeRows => "Rows by latitude",
        Overlay::Map => "Built-in map",
        Overlay::Places => "Built-in names",
    };
    let checkbox = ui.checkbox(&mut scene.shown.contains(&overlay), name);
    if checkbox.on_hover_text(widgets::describe(&overlay).1).changed() {
        outbox.send(SceneCommand::ToggleOverlay(overlay));
    }
}

fn show_levels(ui: &mut Ui, current: &CurrentView) {
    let view = current.view();
    let pointer =
        ui.ctx().pointer_hover_pos().filter(|&position| current.canvas.rect.contains(position));
    let under_pointer = pointer.and_then(|position| current.ground_at(position));
    let place =
        if under_pointer.is_some() { "under the pointer" } else { "in the middle of the view" };
    let lat_deg = under_pointer.unwrap_or(view.camera.center).lat_deg();
    widgets::note(ui, format!("At latitude {lat_deg:.2}°, {place}"));

    let headings = match view.scene.grid.scheme() {
        Some(_) => ["Level", "Tiles", "Tile width", "Per pixel"],
        None => ["Level", "Cells", "Across", "Mean area"],
    };
    widgets::table_row(ui, COLUMN_SHARES, headings.map(|text| RichText::new(text).weak()));
    for row in level_table(view.scene.grid, lat_deg) {
        let count = match row.tile_count {
            ..MOST_IN_FULL => units::count(row.tile_count),
            _ => format!("{:.2e}", row.tile_count),
        };
        let colour = if row.level == view.asked_level { theme::ACCENT } else { theme::TEXT };
        let cells = [
            row.level.to_string(),
            count,
            units::length(row.width_m),
            row.metres_per_pixel.map_or_else(|| units::area(row.mean_area_m2), units::length),
        ];
        widgets::table_row(ui, COLUMN_SHARES, cells.map(|text| RichText::new(text).color(colour)));
    }
}
