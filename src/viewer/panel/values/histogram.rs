//! How many tiles each class of values has, as bars in the legend's colours.

use bevy_egui::egui::{self, Color32, Rect, Sense, Ui, pos2, vec2};

use super::standing::shown;
use crate::draw::colouring::Class;
use crate::tally::{Ranked, Scale};
use crate::viewer::panel::{theme, widgets};

const HEIGHT_PT: f32 = 52.0;
/// A class with one tile among a million still shows.
const LEAST_BAR_PT: f32 = 2.0;

pub fn show(ui: &mut Ui, scale: &Scale, classes: &[Class], ranked: &Ranked) {
    let counts = scale.counts(&ranked.values);
    let most = counts.iter().copied().max().unwrap_or(1);
    let (room, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT_PT), Sense::hover());
    let width_pt = room.width() / counts.len() as f32;
    for (index, (class, &count)) in classes.iter().zip(&counts).enumerate() {
        let corner = pos2(room.left() + width_pt * index as f32, room.top());
        let column = Rect::from_min_size(corner, vec2(width_pt, HEIGHT_PT)).shrink2(vec2(1.0, 0.0));
        let text = format!("{}: {}", class.label, ranked.level.grid().counted(count as u64));
        let response = ui.interact(column, ui.id().with(("bar", index)), Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, &text));
        if response.on_hover_text(&text).hovered() {
            ui.painter().rect_filled(column, 2.0, theme::RAISED);
        }
        if count > 0 {
            let height_pt = (HEIGHT_PT * count as f32 / most as f32).max(LEAST_BAR_PT);
            let [red, green, blue, _] = class.colour.0;
            let bar = column.with_min_y(room.bottom() - height_pt);
            ui.painter().rect_filled(bar, 1.5, Color32::from_rgb(red, green, blue));
        }
    }
    if let Some((&least, &most)) = ranked.values.first().zip(ranked.values.last()) {
        let [least, median, most] = [least, median(&ranked.values), most].map(shown);
        widgets::note(ui, format!("From {least} to {most}; median {median}"));
    }
}

/// `values` rise, and there are some.
fn median(values: &[f64]) -> f64 {
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}
