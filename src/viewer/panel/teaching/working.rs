//! Worked calculations, in the inspector and in lessons.

use bevy::prelude::*;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{self, Color32, FontId, Response, RichText, TextFormat, Ui};

use super::layers;
use crate::draw::style::Style;
use crate::earth::LonLat;
use crate::input::query::Reading;
use crate::scene::{Overlay, Theme};
use crate::teach::working::{Ink, Line, Span, Working};
use crate::tiling::{IdKey, Tile};
use crate::viewer::panel::{theme, widgets};
use crate::viewer::window::{Session, pointer};

/// The width of a character of the fixed-width font, with a little to spare.
pub const CHAR_WIDTH_EM: f32 = 0.61;
const SUM_PT: f32 = 11.5;
/// The colours of the axes on the globe.
const X_COLOUR: Color32 = axis_colour(0);
const Y_COLOUR: Color32 = axis_colour(1);

const fn axis_colour(axis: usize) -> Color32 {
    let [red, green, blue, _] = Style::of(Theme::Dark).axes()[axis].0;
    Color32::from_rgb(red, green, blue)
}

/// What the inspector's calculation starts from.
#[derive(Resource, Default)]
pub struct Choice {
    /// The last point that was clicked.
    point: Option<LonLat>,
    /// An id to decode, or `None` to start from a point.
    key: Option<IdKey>,
}

/// Keeps the point of a click, in as few digits as keep it in its tile and under the pointer.
pub fn remember_click(canvas: &Response, world: &mut World) {
    let Some(position) = canvas.interact_pointer_pos().filter(|_| canvas.clicked()) else { return };
    let view = world.resource::<Session>().view();
    let Some(point) = view.camera.ground_at(pointer::on_canvas(canvas, position)) else { return };
    let lattice = view.lattice;
    let rounded = (2 + lattice.columns().ilog10().saturating_sub(2)..12).map(|decimals| {
        let round =
            |degrees: f64| format!("{degrees:.0$}", decimals as usize).parse().unwrap_or(degrees);
        LonLat::wrapped(round(point.lon_deg()), round(point.lat_deg()))
    });
    let mut in_tile = rounded.filter(|&near| lattice.cell_at(near) == lattice.cell_at(point));
    world.resource_mut::<Choice>().point = in_tile.next().or(Some(point));
}

/// The inspector's section for the selected tile, which a search may have `found`.
pub fn show_for(ui: &mut Ui, world: &mut World, tile: Tile, found: Option<Reading>) {
    let choice = world.resource_mut::<Choice>().into_inner();
    let lattice = tile.lattice();
    let asked = found
        .and_then(Reading::point)
        .or(choice.point)
        .filter(|&point| lattice.cell_at(point) == tile.cell());
    let keys = tile.scheme().id_keys().iter().copied().filter(|&key| tile.id(key).is_some());
    choice.key = choice.key.filter(|&key| tile.id(key).is_some());
    let name = |key: Option<IdKey>| match (key, asked) {
        (Some(key), _) => format!("Its {key} id"),
        (None, Some(_)) => "Your point".to_owned(),
        (None, None) => "Its centre".to_owned(),
    };
    let starts = [None].into_iter().chain(keys.map(Some));
    widgets::row(ui, "Start from", |ui| {
        widgets::choice(ui, "start from", &mut choice.key, starts, name)
    });
    let working = match (choice.key, asked.or(tile.center())) {
        (None, Some(point)) => Working::of_point(point, lattice),
        (key, _) => Working::of_id(tile, key.unwrap_or(IdKey::Zxy)),
    };
    layers::switch(ui, &mut world.resource_mut::<Session>().scene, Overlay::Ancestors);
    show(ui, &working);
}

pub fn show(ui: &mut Ui, working: &Working) {
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.style_mut().interaction.selectable_labels = true;
    widgets::note(ui, &working.title);
    let max_chars = (ui.available_width() / SUM_PT / CHAR_WIDTH_EM) as usize;
    for (index, step) in working.steps.iter().enumerate() {
        ui.add_space(6.0);
        ui.label(RichText::new(format!("{}. {}", index + 1, step.title)).size(13.0));
        for line in &step.lines {
            match line {
                Line::Note(note) => widgets::note(ui, note),
                Line::Rule(rule) => ui.label(
                    RichText::new(format!("Edge rule: {rule}")).small().color(theme::WARNING),
                ),
                Line::Sum(span) => ui.label(inked([folded(span, max_chars)])),
                Line::Bits(table) => {
                    let line_break = Span { ink: Ink::Plain, text: "\n".to_owned() };
                    ui.label(inked(table.lines(max_chars).join(&line_break)))
                }
            };
        }
    }
}

/// The frame round a lesson's figures.
pub fn well() -> egui::Frame {
    egui::Frame::NONE
        .fill(theme::RAISED)
        .corner_radius(6)
        .inner_margin(egui::Margin::symmetric(10, 8))
}

/// A sum that is too long goes on below, from its last equals sign.
fn folded(span: &Span, max_chars: usize) -> Span {
    let parts = span.text.rsplit_once(" = ").filter(|_| span.text.chars().count() > max_chars);
    let text =
        parts.map_or_else(|| span.text.clone(), |(sum, result)| format!("{sum}\n  = {result}"));
    Span { ink: span.ink, text }
}

fn inked(spans: impl IntoIterator<Item = Span>) -> LayoutJob {
    let mut job = LayoutJob::default();
    for Span { ink, text } in spans {
        let colour = match ink {
            Ink::Plain => theme::SOFT_TEXT,
            Ink::X => X_COLOUR,
            Ink::Y => Y_COLOUR,
            Ink::Answer => Color32::WHITE,
        };
        job.append(&text, 0.0, TextFormat::simple(FontId::monospace(SUM_PT), colour));
    }
    job
}
