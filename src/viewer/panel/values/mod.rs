//! The values that colour the grid: their files, what is made of them, and the largest.

mod histogram;
mod standing;

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use clap::ValueEnum;
pub use standing::{shown, standing_rows};

use super::{theme, widgets};
use crate::draw::layers::values;
use crate::platform::clock::{self, Instant};
use crate::scene::{Scene, Values, ViewOptions};
use crate::support::{text, units};
use crate::tally::{FileValues, Question, Scale, Stat};
use crate::viewer::commands::{
    CameraCommand, DialogCommand, LayoutCommand, OpenCommand, Outbox, SceneCommand,
};
use crate::viewer::control::Opening;
use crate::viewer::stage::{OpenValues, Tallies};
use crate::viewer::state::ShownScene;

const MOST_WARNINGS: usize = 3;
const PROGRESS_EVERY: Duration = Duration::from_millis(200);

#[derive(SystemParam)]
pub struct ValuesSection<'w, 's> {
    shown: Res<'w, ShownScene>,
    open: Res<'w, OpenValues>,
    opening: Res<'w, Opening>,
    /// When the window will next be woken to show progress.
    wakes_at: Local<'s, Option<Instant>>,
    outbox: Outbox<'w, 's>,
}

impl ValuesSection<'_, '_> {
    /// The section unfolds when values are being read.
    pub fn show(&mut self, ui: &mut Ui) {
        let progress = self.opening.progress().or(self.open.progress());
        if progress.is_some() && self.wakes_at.is_none_or(|time| time <= clock::now()) {
            *self.wakes_at = Some(clock::now() + PROGRESS_EVERY);
            self.outbox.waker.wake_after(PROGRESS_EVERY);
        }
        let bytes = progress.and_then(|progress| progress.bytes());
        let has_values = self.shown.scene.has_values();
        widgets::section_with_news(ui, "Values", has_values || bytes.is_some(), |ui| {
            if let Some(bytes) = bytes {
                self.show_progress(ui, bytes);
            }
            if has_values {
                self.show_values(ui);
            } else if bytes.is_none() {
                show_offers(ui, &self.shown.scene, &mut self.outbox);
            }
        });
    }

    fn show_progress(&mut self, ui: &mut Ui, [read_bytes, total_bytes]: [u64; 2]) {
        if total_bytes > 0 {
            let share = read_bytes as f32 / total_bytes as f32;
            ui.add(egui::ProgressBar::new(share).desired_height(4.0));
        }
        if !widgets::cancel_row(ui, &units::bytes_read(read_bytes, total_bytes)) {
            return;
        }
        if self.opening.progress().is_some() {
            return self.outbox.send(LayoutCommand::Dismiss);
        }
        // Back to what was shown before, if only the question has changed since.
        let mut values = self.shown.scene.values.clone();
        match self.open.read.as_ref().map(|read| &read.files) {
            Some(old) if old.paths == values.paths && old.question != values.question => {
                values.question = old.question.clone();
            }
            _ => values.paths.clear(),
        }
        self.outbox.send(SceneCommand::SetValues(values));
    }

    fn show_values(&mut self, ui: &mut Ui) {
        let (before, outbox) = (&self.shown.scene.values, &mut self.outbox);
        let mut values = before.clone();
        values.paths.retain(|path| {
            !widgets::removable(ui, path.file_name().unwrap_or_default().display().to_string())
        });
        if let Some(read) = &self.open.read {
            choose_question(ui, read, &mut values.question);
        }
        values.ramp = choose(ui, "Colours", values.ramp);
        values.classes = choose(ui, "Classes", values.classes);
        if let Some(tallies) = &self.open.tallies {
            show_tally(ui, tallies, &values, outbox);
        }
        let hint = "Show which tiles the files reach, and count them at each level";
        if widgets::action(ui, "Show as a cover instead", hint) {
            let options = ViewOptions {
                geometry: Some(values.paths.clone()),
                geometry_scheme: Some(values.listed_grid),
                ..default()
            };
            outbox.send(OpenCommand::values(Vec::new(), options));
        }
        if values.paths.is_empty() {
            values.question = Question::default();
        }
        if values != *before {
            outbox.send(SceneCommand::SetValues(values));
        }
    }
}

fn show_offers(ui: &mut Ui, scene: &Scene, outbox: &mut Outbox) {
    widgets::note(
        ui,
        "Where are the points dense? Which tiles are asked for? Drop a server's log or a table of \
         ids with numbers, or open points here.",
    );
    if widgets::wide_button(ui, "Open values…", false).clicked() {
        outbox.send(DialogCommand::OpenValues);
    }
    let hint = "Colour each tile by how many of its points or rows lie there";
    if !scene.geometry.is_empty() && widgets::action(ui, "Tally the open geometry", hint) {
        let (geometry, values_scheme) = (Some(Vec::new()), Some(scene.geometry_scheme));
        let options = ViewOptions { geometry, values_scheme, ..default() };
        outbox.send(OpenCommand::values(scene.geometry.clone(), options));
    }
}

fn choose<T: ValueEnum + PartialEq + Copy>(ui: &mut Ui, name: &str, value: T) -> T {
    let options = T::value_variants().iter().copied();
    widgets::choice(ui, name, value, options, |own| widgets::describe(&own).0).unwrap_or(value)
}

fn choose_question(ui: &mut Ui, read: &FileValues, question: &mut Question) {
    let summary = &read.report.summary;
    // A list with no header knows its columns by number, and calls the chosen one "value".
    let implied = summary.column.as_ref().map(|own| match &summary.choices[..] {
        [only] => only,
        _ => own,
    });
    let implied = implied.filter(|_| question.stat != Some(Stat::Count));
    let column = question.column.as_ref().or(implied).cloned();
    if column.is_some() || !summary.choices.is_empty() {
        let options = [None].into_iter().chain(summary.choices.iter().map(Some));
        let title = |name: Option<&String>| {
            name.map_or("None: count rows".to_owned(), |name| text::on_one_line(name, 24))
        };
        if let Some(picked) = widgets::choice(ui, "Column", column.as_ref(), options, title) {
            question.column = picked.cloned();
            let kept = question.stat.filter(|&stat| stat != Stat::Count);
            question.stat = if picked.is_some() { kept } else { Some(Stat::Count) };
        }
    }
    if column.is_some() {
        let before = question.stat.unwrap_or(Stat::Sum);
        let stat = choose(ui, "Statistic", before);
        if stat != before {
            (question.column, question.stat) = (column, Some(stat));
        }
    }
    let mut levels: Vec<u8> = read.listed_levels.iter().map(|(level, _)| level.level()).collect();
    levels.sort_unstable();
    levels.dedup();
    if levels.len() > 1 || question.only_level.is_some() {
        let options = [None].into_iter().chain(levels.into_iter().map(Some));
        let title =
            |level: Option<u8>| level.map_or("All levels".to_owned(), |own| format!("Level {own}"));
        let picked = widgets::choice(ui, "Rows of", question.only_level, options, title);
        question.only_level = picked.unwrap_or(question.only_level);
    }
}

fn show_tally(
    ui: &mut Ui,
    Tallies { read, drawn, .. }: &Tallies,
    values: &Values,
    outbox: &mut Outbox,
) {
    let grid = drawn.level.grid();
    widgets::note(ui, read.report.use_of_rows(&drawn.account));
    for warning in read.warnings(drawn).iter().take(MOST_WARNINGS) {
        ui.label(RichText::new(warning).small().color(theme::WARNING));
    }
    let Some(scale) = Scale::new(&drawn.values, values.classes) else { return };
    let count = grid.counted(drawn.entries.len() as u64);
    widgets::subheading(ui, &format!("{count} of level {}", drawn.level.level()));
    histogram::show(ui, &scale, &values::classes(&scale, values.ramp), drawn);
    widgets::subheading(ui, "Largest");
    let top = drawn.top.iter().map(|entry| (entry.cell(grid), shown(entry.value)));
    if let Some(cell) = widgets::cell_links(ui, top) {
        outbox.send(CameraCommand::GoTo(cell));
    }
}
