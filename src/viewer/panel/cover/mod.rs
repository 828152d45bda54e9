//! The cover of the scene's geometry: a count and an estimate for each level, and its export.

mod work;

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use work::{Tally, write_list};

use super::{theme, widgets};
use crate::draw::{Footprint, FootprintSource};
use crate::export::tile_list::Format;
use crate::support::units;
use crate::viewer::footprint::OpenFootprint;
use crate::viewer::window::{Job, Session, Waker, files};

const COLUMN_SHARES: [f32; 3] = [0.14, 0.56, 0.3];
/// The table starts out with this many levels on either side of the grid's.
const LEVELS_AROUND: u8 = 4;
const MOST_WARNINGS: usize = 3;
/// About 2 GB of `[x, y, z]`. A slip of the level could otherwise fill a disk.
const MOST_EXPORTED_TILES: u64 = 100_000_000;

#[derive(Resource)]
struct Table {
    /// `None` follows the grid.
    levels: Option<RangeInclusive<u8>>,
    tile_size: String,
    /// As `--format` names it.
    format: &'static str,
    tally: Option<Tally>,
    exporting: Option<Job<PathBuf>>,
    written_percent: Arc<AtomicU64>,
}

impl Drop for Table {
    /// Closing the window must not leave half a list behind.
    fn drop(&mut self) {
        self.exporting.take().into_iter().for_each(Job::stop);
    }
}

pub fn plugin(app: &mut App) {
    let table = Table {
        levels: None,
        tile_size: "25 kB".to_owned(),
        format: "json",
        tally: None,
        exporting: None,
        written_percent: Arc::default(),
    };
    app.insert_resource(table).add_systems(Update, finish_export);
}

/// The section, which unfolds when the scene gets geometry.
pub fn section(ui: &mut Ui, world: &mut World) {
    let has_geometry = FootprintSource::of(&world.resource::<Session>().scene).is_some();
    widgets::section_with_news(ui, "Cover", has_geometry, |ui| {
        world.resource_scope(|world, mut table: Mut<Table>| {
            sources(ui, world, has_geometry);
            match world.resource::<OpenFootprint>().footprint.clone() {
                Some(footprint) => table.show(ui, world, footprint),
                None => table.tally = None,
            }
            let percent = table.written_percent.load(Ordering::Relaxed);
            if table.exporting.is_some() && cancel_row(ui, &format!("Writing the list… {percent}%"))
            {
                table.exporting = None;
            }
        });
    });
}

fn sources(ui: &mut Ui, world: &mut World, has_geometry: bool) {
    if !has_geometry {
        widgets::note(
            ui,
            "Which tiles lie under a shape? Shift-drag a box, or drop GeoJSON, WKT, GPX, a CSV of points or a list of tiles.",
        );
        if widgets::wide_button(ui, "Open geometry…", false).clicked() {
            files::ask_to_open(world);
        }
        return;
    }
    let open = world.resource::<OpenFootprint>();
    let is_reading = open.is_loading() && open.footprint.is_none();
    let scene = &mut world.resource_mut::<Session>().into_inner().scene;
    let removable = |ui: &mut Ui, name: String| {
        let row = ui.horizontal(|ui| {
            let is_removed = ui.small_button("×").on_hover_text("Remove").clicked();
            ui.add(egui::Label::new(name).truncate());
            is_removed
        });
        row.inner
    };
    scene
        .geometry
        .retain(|path| !removable(ui, path.file_name().unwrap_or_default().display().to_string()));
    scene.cover_box.take_if(|bounds| {
        removable(ui, bounds.to_array().map(|degrees| degrees.to_string()).join(", "))
    });
    if is_reading && cancel_row(ui, "Reading…") {
        scene.geometry.clear();
    }
}

/// Says what is going on, and returns whether the user wants it to stop.
fn cancel_row(ui: &mut Ui, doing: &str) -> bool {
    ui.horizontal(|ui| (ui.weak(doing), ui.button("Cancel")).1.clicked()).inner
}

impl Table {
    fn show(&mut self, ui: &mut Ui, world: &mut World, footprint: Arc<Footprint>) {
        for warning in footprint.warnings.iter().take(MOST_WARNINGS) {
            ui.label(RichText::new(warning).small().color(theme::WARNING));
        }
        let grid_level = world.resource::<Session>().view().asked_level;
        let levels = self.choose_levels(ui, grid_level, footprint.scheme.max_level());
        widgets::row(ui, "Tile size", |ui| {
            ui.add(egui::TextEdit::singleline(&mut self.tile_size).desired_width(80.0))
                .on_hover_text("Of an average tile, for the estimate")
        });
        let tile_bytes = units::parse_bytes(&self.tile_size);
        if let Err(advice) = &tile_bytes {
            ui.label(RichText::new(advice).small().color(theme::ERROR));
        }

        self.tally.take_if(|tally| !Arc::ptr_eq(&tally.footprint, &footprint));
        let tally = self.tally.get_or_insert_with(|| Tally::new(&footprint));
        tally.ask(levels.clone(), world.resource::<Waker>());
        let count_at = |level: u8| tally.count_at(level);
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
            ["Level", "Tiles", "Storage"].map(|title| RichText::new(title).weak()),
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
        if tally.counting.is_some() {
            tally.counting.take_if(|_| cancel_row(ui, "Counting…"));
        } else if total.is_none() && ui.button("Count the rest").clicked() {
            tally.asked = None;
        }
        match total {
            Some(total @ ..=MOST_EXPORTED_TILES) => {
                self.export_row(ui, world, footprint, levels, total)
            }
            Some(_) => drop(widgets::note(
                ui,
                format!(
                    "To export over {}, use tileglobe cover.",
                    units::tiles(MOST_EXPORTED_TILES)
                ),
            )),
            None => {}
        }
    }

    fn choose_levels(&mut self, ui: &mut Ui, grid_level: u8, max_level: u8) -> RangeInclusive<u8> {
        let around = grid_level.saturating_sub(LEVELS_AROUND)..=grid_level + LEVELS_AROUND;
        let (first, last) = self.levels.clone().unwrap_or(around).into_inner();
        let (mut first, mut last) = (first.min(max_level), last.min(max_level));
        let is_changed = widgets::row(ui, "Levels", |ui| {
            let from = ui.add(
                egui::DragValue::new(&mut first)
                    .range(0..=max_level)
                    .speed(0.1)
                    .update_while_editing(false),
            );
            ui.weak("to");
            let to = ui.add(
                egui::DragValue::new(&mut last)
                    .range(0..=max_level)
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

    fn export_row(
        &mut self,
        ui: &mut Ui,
        world: &mut World,
        footprint: Arc<Footprint>,
        levels: RangeInclusive<u8>,
        total: u64,
    ) {
        let keys = footprint.scheme.id_keys().iter().map(|key| key.name());
        let parsed = |name: &str| {
            name.parse::<Format>()
                .ok()
                .filter(|format| format.check(footprint.scheme, *levels.end()).is_ok())
        };
        let names = ["json", "csv", "geojson"]
            .into_iter()
            .chain(keys)
            .filter(|name| parsed(name).is_some());
        let title =
            |name: &str| if name == "json" { "[x, y, z]".to_owned() } else { name.to_owned() };
        widgets::row(ui, "Format", |ui| {
            widgets::choice(ui, "list format", &mut self.format, names, title)
        });
        let Some(format) = parsed(self.format) else { return self.format = "json" };

        let button = ui.add_enabled_ui(self.exporting.is_none(), |ui| {
            widgets::wide_button(ui, "Export the list…", false)
        });
        if button.inner.on_hover_text("Every tile of these levels").clicked() {
            let extension = if matches!(format, Format::Lines(_)) { "txt" } else { self.format };
            let (waker, shown) =
                (world.resource::<Waker>().clone(), Arc::clone(&self.written_percent));
            files::ask_to_save(
                world,
                "Export the tiles",
                &format!("tiles.{extension}"),
                move |world, path| {
                    let job = waker.clone().job(move |goes_on| {
                        let report = |count: u64| {
                            let percent = 100 * count / total.max(1);
                            if shown.swap(percent, Ordering::Relaxed) != percent {
                                waker.wake();
                            }
                            goes_on()
                        };
                        write_list(&path, &footprint, levels, &format, report).map(|()| path)
                    });
                    world.resource_mut::<Table>().exporting = Some(job);
                },
            );
        }
    }
}

fn finish_export(mut table: ResMut<Table>, mut session: ResMut<Session>) {
    match Job::take_result(&mut table.exporting) {
        Some(Ok(path)) => session.tell(format!("Saved {}", path.display())),
        Some(Err(error)) => session.complain(&error),
        None => {}
    }
}
