//! Keeps enough of some files to tally them at any level without reading them again.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use anyhow::Result;

use super::account::Account;
use super::bins::Bins;
use super::progress::Progress;
use super::ranked::Ranked;
use super::reader::{Question, Report};
use super::target::{self, Target, same_ground};
use super::total::{Stat, Total};
use crate::earth::LonLat;
use crate::grid::{Cell, Grid, GridLevel};
use crate::input::geometry::{self, Input, Options, Reading};
use crate::platform::files::{self, InputFile};
use crate::platform::threads;
use crate::tiling::cover::{Geometry, Vertex};

/// So many points take 190 MB. More are kept only as the totals of cells.
const MOST_POINTS: usize = if cfg!(test) { 5000 } else { 8_000_000 };
/// Those cells are the finest of which there are no more than this, or else those asked for.
const MOST_CELLS: usize = if cfg!(test) { 500 } else { 900_000 };
const BATCH_POINTS: usize = 1 << 15;
/// Enough for the levels on each side of the drawn one, and that of the selection.
const REMEMBERED_LEVELS: usize = 4;
const SAMPLE_SIZE: usize = 20_000;

/// Files, and how to read them. While it stays the same, they need no second reading.
#[derive(Clone, Debug, PartialEq)]
pub struct ValueFiles {
    pub paths: Vec<PathBuf>,
    pub options: Options,
    pub question: Question,
}

/// What some [`ValueFiles`] hold.
#[derive(Debug)]
pub struct FileValues {
    pub files: ValueFiles,
    pub report: Report,
    /// The levels of the listed cells, each with its number of rows.
    pub listed_levels: Vec<(GridLevel, u64)>,
    listed: Bins,
    points: Points,
    /// Of the rows that were left out in reading.
    account: Account,
    /// The last used comes last.
    remembered: Mutex<Vec<Arc<Ranked>>>,
}

#[derive(Debug)]
enum Points {
    /// Each a longitude, a latitude and a value.
    Each(Vec<[f64; 3]>),
    Binned(GridLevel, Bins, Account),
}

impl ValueFiles {
    /// Reads them, so that at least the `wanted` level can be had. Those among `opened` are not
    /// opened again.
    pub fn read(
        self,
        mut opened: Vec<InputFile>,
        wanted: GridLevel,
        progress: &Progress,
    ) -> Result<FileValues> {
        progress.start(self.paths.iter().map(|path| files::size_bytes(path)).sum());
        let inputs = self.paths.iter().map(|path| {
            let known = opened.iter().position(|file| file.path() == path);
            known.map_or_else(|| geometry::open(path), |at| Ok(opened.remove(at))).map(Input::File)
        });
        let (question, stat) = (&self.question, self.question.arithmetic());
        let digest = |part: &mut Reading| {
            let mut account = Account::default();
            let points: Vec<_> = question.points(part, &mut account).collect();
            (points, question.cells(part, &mut account), account)
        };
        let (mut listed, mut account) = (Bins::new(stat), Account::default());
        let mut points = Points::Each(Vec::new());
        let merge = |(more, cells, left_out): (Vec<[f64; 3]>, Vec<(Cell, f64)>, Account)| {
            points.add(&more, wanted, stat);
            cells.into_iter().for_each(|(cell, value)| listed.add_cell(cell, Total::of(value)));
            account.add(left_out);
            Ok(())
        };
        let watch = |bytes| progress.advance(bytes);
        let report = question.read_all(inputs, &self.options, true, &watch, digest, merge)?;
        let (listed_levels, remembered) = (listed.levels().collect(), Mutex::default());
        Ok(FileValues { files: self, report, listed_levels, listed, points, account, remembered })
    }
}

impl Points {
    fn add(&mut self, more: &[[f64; 3]], wanted: GridLevel, stat: Stat) {
        match self {
            Self::Each(all) if all.len() + more.len() <= MOST_POINTS => all.extend_from_slice(more),
            Self::Each(all) => {
                let (all, grid) = (std::mem::take(all), wanted.grid());
                let level = if grid.nests() { grid.at(u8::MAX) } else { wanted };
                *self = Self::Binned(level, Bins::new(stat), Account::default());
                let batches = all.chunks(BATCH_POINTS).chain(more.chunks(BATCH_POINTS));
                batches.for_each(|batch| self.add(batch, wanted, stat));
            }
            Self::Binned(level, bins, account) => {
                bins.add_rows(*level, target::locate(*level, more.iter().copied(), account));
                while bins.cell_count() > MOST_CELLS && level.level() > wanted.level() {
                    *level = level.grid().at(level.level() - 1);
                    let finer = std::mem::replace(bins, Bins::new(stat));
                    add_placed(bins, &finer, (*level).into(), &mut Account::default());
                }
            }
        }
    }
}

fn add_placed(bins: &mut Bins, others: &Bins, target: Target, account: &mut Account) {
    for (cell, total) in others.cells() {
        if let Some(placed) = target.place(cell, total.rows, account) {
            bins.add_cell(placed, total);
        }
    }
}

/// The level of `grid` that has the same cells as another's, if there is one.
fn same_level(level: GridLevel, grid: Grid) -> Option<GridLevel> {
    same_ground(level.cell_at(LonLat::wrapped(0.0, 0.0)), grid).map(Cell::grid_level)
}

impl FileValues {
    /// Such as `Mean of speed`.
    pub fn subject(&self) -> String {
        self.report.subject(self.files.question.stat)
    }

    /// What a reader of one of its tallies must be told.
    pub fn warnings(&self, ranked: &Ranked) -> Vec<String> {
        const MOST_OF_FILES: usize = 10;
        let own = &self.report.warnings;
        let mut warnings: Vec<String> = own.iter().take(MOST_OF_FILES).cloned().collect();
        if own.len() > MOST_OF_FILES {
            warnings.push("there are more warnings, which `tally` lists".to_owned());
        }
        if self.listed_levels.is_empty() && !self.has_points() {
            warnings.push(format!("nothing to colour: {}", self.report.use_of_rows(&self.account)));
        }
        warnings.extend(ranked.account.cautions(ranked.level.grid()));
        warnings
    }

    pub fn has_points(&self) -> bool {
        !matches!(&self.points, Points::Each(all) if all.is_empty())
    }

    /// Whether [`Self::tally`] can give a level. If not, the files must be read again for it.
    pub fn has(&self, wanted: GridLevel) -> bool {
        let Points::Binned(own, ..) = self.points else { return true };
        let is_finer = |own: GridLevel| own.level() >= wanted.level() && own.grid().nests();
        own == wanted || same_level(own, wanted.grid()).is_some_and(is_finer)
    }

    /// The tally of a level, or of the finest that is listed, if that is coarser.
    pub fn tally(&self, wanted: GridLevel) -> Result<Arc<Ranked>> {
        let (level, mut remembered) = (self.level_for(wanted), threads::lock(&self.remembered));
        let ranked = match remembered.iter().position(|ranked| ranked.level == level) {
            Some(index) => remembered.remove(index),
            None => Arc::new(self.rank(level)?),
        };
        if remembered.len() == REMEMBERED_LEVELS {
            remembered.remove(0);
        }
        remembered.push(Arc::clone(&ranked));
        Ok(ranked)
    }

    fn level_for(&self, wanted: GridLevel) -> GridLevel {
        let grid = wanted.grid();
        let like = |&(own, _): &(GridLevel, u64)| grid.matching(own, 0.0).level();
        match self.listed_levels.iter().map(like).max() {
            Some(finest) if !self.has_points() => grid.at(finest.min(wanted.level())),
            _ => wanted,
        }
    }

    fn rank(&self, level: GridLevel) -> Result<Ranked> {
        let (mut bins, mut account) = (Bins::new(self.files.question.arithmetic()), self.account);
        add_placed(&mut bins, &self.listed, level.into(), &mut account);
        match &self.points {
            Points::Binned(_, finer, own) => {
                add_placed(&mut bins, finer, level.into(), &mut Account::default());
                account.add(*own);
            }
            Points::Each(all) => {
                let locate = |batch: &[[f64; 3]]| {
                    let mut own = Account::default();
                    (target::locate(level, batch.iter().copied(), &mut own), own)
                };
                threads::in_order(all.chunks(BATCH_POINTS), locate, |(located, own)| {
                    bins.add_rows(level, located);
                    account.add(own);
                    anyhow::Ok(())
                })?;
            }
        }
        Ranked::new(level, bins, account)
    }

    /// The listed level with the most rows, and the finer of two with as many.
    pub fn busiest_level(&self) -> Option<GridLevel> {
        let busiest = self.listed_levels.iter().max_by_key(|(level, rows)| (*rows, level.level()));
        busiest.map(|&(level, _)| level)
    }

    /// Where the rows lie, by a sample of the points and of the busiest level's cells.
    pub fn sample(&self) -> Geometry {
        let mut sample = Geometry::default();
        let mut add_cells = |bins: &Bins, level: Option<GridLevel>| {
            let cells = bins.cells().filter(|(cell, _)| Some(cell.grid_level()) == level);
            let cells = cells.step_by(bins.cell_count() / SAMPLE_SIZE + 1);
            sample.boxes.extend(cells.map(|(cell, _)| cell.bounds().on_earth()));
        };
        add_cells(&self.listed, self.busiest_level());
        match &self.points {
            Points::Binned(level, bins, _) => add_cells(bins, Some(*level)),
            Points::Each(all) => {
                let points = all.iter().step_by(all.len() / SAMPLE_SIZE + 1);
                sample.points.extend(points.map(|&[lon_deg, lat_deg, _]| Vertex {
                    lon_deg,
                    lat_deg,
                    turns: 0,
                }));
            }
        }
        sample
    }
}
