//! The cover of the scene's geometry: a count and an estimate for each level, and its export.

mod counts;
mod hints;

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use counts::LevelCounts;
use hints::HintFields;

use super::theme;
use super::widgets::{self, cancel_row, removable};
use crate::draw::CoveredGeometry;
use crate::export::tile_list::Format;
use crate::grid::Grid;
use crate::platform::IS_PAGE;
use crate::support::units;
use crate::viewer::commands::{
    DialogCommand, ExportCommand, ListRequest, Outbox, Saveable, SceneCommand,
};
use crate::viewer::control::ListExport;
use crate::viewer::stage::OpenGeometry;
use crate::viewer::state::CurrentView;

const COLUMN_SHARES: [f32; 3] = [0.14, 0.56, 0.3];
/// The table starts out with this many levels on either side of the grid's.
const LEVELS_AROUND: u8 = 4;
const MOST_WARNINGS: usize = 3;
/// About 2 GB of `[x, y, z]`. A slip of the level could otherwise fill a disk.
const MOST_EXPORTED_TILES: u64 = 100_000_000;

pub struct Table {
    /// `None` follows the grid.
    levels: Option<RangeInclusive<u8>>,
    tile_size: String,
    /// As `--format` names it.
    format: &'static str,
    counts: Option<LevelCounts>,
}

impl Default for Table {
    fn default() -> Self {
        Self { levels: None, tile_size: "25 kB".to_owned(), format: "json", counts: None }
    }
}

#[derive(SystemParam)]
pub struct CoverSection<'w, 's> {
    current: CurrentView<'w>,
    open: Res<'w, OpenGeometry>,
    export: Res<'w, ListExport>,
    table: Local<'s, Table>,
    hint_fields: Local<'s, HintFields>,
    outbox: Outbox<'w, 's>,
}

impl CoverSection<'_, '_> {
    /// The section unfolds when the scene gets geometry.
    pub fn show(&mut self, ui: &mut Ui) {
        widgets::section_with_news(ui, "Cover", self.current.scene.has_geometry(), |ui| {
            self.show_sources(ui);
            widgets::fold(ui, "How to read files", |ui| {
                if let Some(hints) = self.hint_fields.show(ui, &self.current.scene.geometry_hints) {
                    self.outbox.send(SceneCommand::SetGeometryHints(hints));
                }
            });
            let written_percent = self.export.written_percent();
            match &self.open.covered {
                Some(covered) => {
                    let (level, is_busy) =
                        (self.current.view().asked_level, written_percent.is_some());
                    self.table.show(ui, covered, level, is_busy, &mut self.outbox);
                }
                None => self.table.counts = None,
            }
            if let Some(percent) = written_percent
                && cancel_row(ui, &format!("Writing the list… {percent}%"))
            {
                self.outbox.send(ExportCommand::CancelList);
            }
        });
    }

    fn show_sources(&mut self, ui: &mut Ui) {
        let (scene, outbox) = (&self.current.scene, &mut self.outbox);
        if !scene.has_geometry() {
            let database = if IS_PAGE { "" } else { "a GeoPackage, " };
            let invitation = format!(
                "Which tiles lie under a shape? Shift-drag a box, or drop GeoJSON, a Shapefile, {database}KML, GPX, a table or a list of tiles."
            );
            widgets::note(ui, invitation);
            if widgets::wide_button(ui, "Open geometry…", false).clicked() {
                outbox.send(DialogCommand::OpenFile);
            }
            return;
        }
        let mut kept = scene.geometry.clone();
        kept.retain(|path| {
            !removable(ui, path.file_name().unwrap_or_default().display().to_string())
        });
        if let Some(bounds) = scene.cover_box
            && removable(ui, bounds.to_array().map(|degrees| degrees.to_string()).join(", "))
        {
            outbox.send(SceneCommand::SetBox(None));
        }
        if self.open.is_loading() && self.open.covered.is_none() && cancel_row(ui, "Reading…") {
            kept.clear();
        }
        if kept != scene.geometry {
            outbox.send(SceneCommand::SetGeometry(kept));
        }
    }
}

impl Table {
    fn show(
        &mut self,
        ui: &mut Ui,
        covered: &Arc<CoveredGeometry>,
        grid_level: u8,
        is_busy: bool,
        outbox: &mut Outbox,
    ) {
        for warning in covered.warnings.iter().take(MOST_WARNINGS) {
            ui.label(RichText::new(warning).small().color(theme::WARNING));
        }
        let grid = covered.cover.grid();
        let levels = self.choose_levels(ui, grid_level, grid);
        widgets::row(ui, "Tile size", |ui| {
            ui.add(egui::TextEdit::singleline(&mut self.tile_size).desired_width(80.0))
                .on_hover_text("Of an average tile, for the estimate")
        });
        let tile_bytes = units::parse_bytes(&self.tile_size);
        if let Err(advice) = &tile_bytes {
            ui.label(RichText::new(advice).small().color(theme::ERROR));
        }

        self.counts.take_if(|counts| !Arc::ptr_eq(&counts.covered, covered));
        let counts = self.counts.get_or_insert_with(|| LevelCounts::new(covered));
        counts.ask(levels.clone(), &outbox.waker);
        let count_at = |level: u8| counts.count_at(level);
        let line = |ui: &mut Ui, name: String, count: Option<u64>, colour| {
            let size = count
                .zip(tile_bytes.clone().ok())
                .map(|(count, bytes)| units::bytes(count as f64 * bytes));
            let cells =
                [name, count.map_or("…".to_owned(), units::count), size.unwrap_or_default()];
            widgets::table_row(
                ui,
                COLUMN_SHARES,
                cells.map(|cell| RichText::new(cell).color(colour)),
            );
        };
        widgets::table_row(
            ui,
            COLUMN_SHARES,
            ["Level", if grid.scheme().is_some() { "Tiles" } else { "Cells" }, "Storage"]
                .map(|title| RichText::new(title).weak()),
        );
        for level in levels.clone() {
            line(
                ui,
                level.to_string(),
                count_at(level),
                if level == grid_level { theme::ACCENT } else { theme::TEXT },
            );
        }
        let total = levels.clone().map(count_at).sum();
        line(ui, "Total".to_owned(), total, theme::SOFT_TEXT);
        ui.add_space(2.0);
        if counts.counting.is_some() {
            counts.counting.take_if(|_| cancel_row(ui, "Counting…"));
        } else if let Err(refusal) = covered.cover.check_size(*levels.end(), false) {
            widgets::note(ui, format!("Note: {refusal}."));
        } else if total.is_none() && ui.button("Count the rest").clicked() {
            counts.asked = None;
        }
        match total {
            Some(total @ ..=MOST_EXPORTED_TILES) => {
                let chosen = self.choose_format(ui, grid, *levels.end(), is_busy);
                let Some(format) = chosen else { return };
                let extension = if matches!(format, Format::Csv | Format::GeoJson) {
                    self.format
                } else {
                    "txt"
                };
                let (covered, format) = (Arc::clone(covered), Arc::new(format));
                outbox.send(DialogCommand::Save {
                    title: "Export the tiles",
                    name: format!("tiles.{extension}"),
                    what: Saveable::TileList(ListRequest {
                        covered,
                        levels,
                        format,
                        tile_count: total,
                    }),
                });
            }
            Some(_) => drop(widgets::note(
                ui,
                format!(
                    "To export over {}, use tileglobe cover.",
                    grid.counted(MOST_EXPORTED_TILES)
                ),
            )),
            None => {}
        }
    }

    fn choose_levels(&mut self, ui: &mut Ui, grid_level: u8, grid: Grid) -> RangeInclusive<u8> {
        // Cells are slower to count, and their numbers grow faster.
        let finer = if grid.scheme().is_some() { LEVELS_AROUND } else { LEVELS_AROUND / 2 };
        let around = grid_level.saturating_sub(LEVELS_AROUND)..=grid_level + finer;
        let (first, last) = self.levels.clone().unwrap_or(around).into_inner();
        let (mut first, mut last) = (grid.at(first).level(), grid.at(last).level());
        let is_changed = widgets::row(ui, "Levels", |ui| {
            let from = ui.add(
                egui::DragValue::new(&mut first)
                    .range(grid.levels())
                    .speed(0.1)
                    .update_while_editing(false),
            );
            ui.weak("to");
            let to = ui.add(
                egui::DragValue::new(&mut last)
                    .range(grid.levels())
                    .speed(0.1)
                    .update_while_editing(false),
            );
            (first, last) =
                if from.changed() { (first, last.max(first)) } else { (first.min(last), last) };
            from.changed() || to.changed()
        });
        if is_changed {
            self.levels = Some(first..=last);
        }
        first..=last
    }

    /// Gives the format, if the user has asked for the list.
    fn choose_format(
        &mut self,
        ui: &mut Ui,
        grid: Grid,
        finest_level: u8,
        is_busy: bool,
    ) -> Option<Format> {
        let keys = grid.id_keys().iter().map(|key| key.name());
        let keys = keys.chain(grid.scheme().is_none().then_some(grid.name()));
        let parsed = |name: &str| {
            name.parse::<Format>().ok().filter(|format| format.check(grid, finest_level).is_ok())
        };
        let names = ["json", "csv", "geojson"]
            .into_iter()
            .chain(keys)
            .filter(|name| parsed(name).is_some());
        let title = |name: &str| {
            if name == "json" && grid.scheme().is_some() {
                "[x, y, z]".to_owned()
            } else {
                name.to_owned()
            }
        };
        let picked =
            widgets::choice(ui, "Format", self.format, names, title).unwrap_or(self.format);
        self.format = if parsed(picked).is_some() { picked } else { "json" };
        let hint = "Every tile of these levels";
        let button =
            ui.add_enabled_ui(!is_busy, |ui| widgets::action(ui, "Export the list…", hint));
        parsed(self.format).filter(|_| button.inner)
    }
}
