//! Worked calculations, in the inspector and in lessons.

use bevy::prelude::*;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{self, Color32, FontId, RichText, TextFormat, Ui};

use crate::draw::style::Style;
use crate::earth::LonLat;
use crate::grid::Cell;
use crate::input::query::Reading;
use crate::scene::Theme;
use crate::teach::working::{Ink, InkedText, Line, Working};
use crate::tiling::IdKey;
use crate::viewer::panel::{theme, widgets};
use crate::viewer::state::{CurrentView, Screen};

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
pub struct Start {
    /// The last point that was clicked.
    point: Option<LonLat>,
    /// An id to decode, or `None` to start from a point.
    key: Option<IdKey>,
}

/// Keeps the point of a click, in as few digits as keep it in its tile and under the pointer.
pub fn remember_click(screen: Res<Screen>, current: CurrentView, mut start: ResMut<Start>) {
    let clicked = screen.canvas.as_ref().filter(|canvas| canvas.clicked());
    let ground = clicked.and_then(|canvas| current.ground_at(canvas.interact_pointer_pos()?));
    let Some(point) = ground else { return };
    let level = current.view().grid;
    let rounded = (2 + (level.cell_count().ilog10() / 2).saturating_sub(2)..12).map(|decimals| {
        let round =
            |degrees: f64| format!("{degrees:.0$}", decimals as usize).parse().unwrap_or(degrees);
        LonLat::wrapped(round(point.lon_deg()), round(point.lat_deg()))
    });
    let mut in_tile = rounded.filter(|&near| level.cell_at(near) == level.cell_at(point));
    start.point = in_tile.next().or(Some(point));
}

impl Start {
    /// Offers the ways to start, and gives the calculation for a tile that a search may have `found`.
    pub fn choose(&mut self, ui: &mut Ui, cell: Cell, found: Option<Reading>) -> Working {
        let level = cell.grid_level();
        let asked = found.and_then(Reading::point).or(self.point);
        let asked = asked.filter(|&point| level.cell_at(point) == cell);
        // `z/x/y` stands for the one id of a cell that is no tile.
        let has = |&key: &IdKey| key == IdKey::Zxy || cell.id(key).is_some();
        self.key = self.key.filter(has);
        let name = |key: Option<IdKey>| match (key, asked) {
            (Some(_), _) if cell.tile().is_none() => "Its id".to_owned(),
            (Some(key), _) => format!("Its {key} id"),
            (None, Some(_)) => "Your point".to_owned(),
            (None, None) => "Its centre".to_owned(),
        };
        let starts = [None].into_iter().chain(IdKey::ALL.iter().copied().filter(has).map(Some));
        self.key = widgets::choice(ui, "Start from", self.key, starts, name).unwrap_or(self.key);
        match (self.key, asked.or(cell.center())) {
            (None, Some(point)) => Working::of_point(point, level),
            (key, _) => Working::of_id(cell, key.unwrap_or(IdKey::Zxy)),
        }
    }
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
                    let line_break = InkedText { ink: Ink::Plain, text: "\n".to_owned() };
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
fn folded(span: &InkedText, max_chars: usize) -> InkedText {
    let parts = span.text.rsplit_once(" = ").filter(|_| span.text.chars().count() > max_chars);
    let text =
        parts.map_or_else(|| span.text.clone(), |(sum, result)| format!("{sum}\n  = {result}"));
    InkedText { ink: span.ink, text }
}

fn inked(spans: impl IntoIterator<Item = InkedText>) -> LayoutJob {
    let mut job = LayoutJob::default();
    for InkedText { ink, text } in spans {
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
