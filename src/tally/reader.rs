//! Reads files for a tally.

use anyhow::Result;

use super::account::Account;
use super::bins::{Bins, Entry};
use super::target::{self, Target};
use super::total::{Stat, Total};
use crate::grid::{Cell, Grid};
use crate::input::geometry::{self, Input, Options, Reading, Watch};
use crate::input::values::{self, Column, Summary, Wanted};
use crate::support::bad_input::bad_input;
use crate::support::text;
use crate::support::units::{self, counted};

/// Which numbers are wanted of the rows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Question {
    /// By its name or number. `None` is the only column of numbers beside ids, if there is one.
    pub column: Option<String>,
    /// `None` is the sum where rows have a value, and otherwise their count.
    pub stat: Option<Stat>,
    /// Keeps only the rows that list a cell of this level.
    pub only_level: Option<u8>,
}

/// What the inputs held.
#[derive(Debug, Default)]
pub struct Report {
    pub summary: Summary,
    pub warnings: Vec<String>,
}

impl Question {
    /// A row with no column of values counts as 1, so a sum serves both defaults.
    pub(super) fn arithmetic(&self) -> Stat {
        self.stat.unwrap_or(Stat::Sum)
    }

    /// The points of a part that are kept, each a longitude, a latitude and a value.
    pub(super) fn points<'a>(
        &self,
        part: &'a Reading,
        account: &mut Account,
    ) -> impl ExactSizeIterator<Item = [f64; 3]> + use<'a> {
        let all = &part.geometry.points;
        let kept = if self.only_level.is_some() { 0 } else { all.len() };
        account.of_other_levels += (all.len() - kept) as u64;
        let pairs = all[..kept].iter().zip(&part.values.of_points);
        pairs.map(|(point, &value)| [point.lon_deg, point.lat_deg, value])
    }

    /// The listed cells of a part that are kept.
    pub(super) fn cells(&self, part: &Reading, account: &mut Account) -> Vec<(Cell, f64)> {
        let mut cells = part.values.cells.clone();
        cells.retain(|(cell, _)| self.only_level.is_none_or(|level| level == cell.level()));
        account.of_other_levels += (part.values.cells.len() - cells.len()) as u64;
        cells
    }

    /// Reads the inputs in turn, as [`geometry::read_in_parts`] does each.
    pub(super) fn read_all<T>(
        &self,
        inputs: impl ExactSizeIterator<Item = Result<Input>>,
        options: &Options,
        prefers_ids: bool,
        watch: Watch,
        digest: impl Fn(&mut Reading) -> T + Sync,
        mut merge: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<Report> {
        let column = match (&self.column, self.stat) {
            (Some(name), _) => Column::Named(name.clone()),
            (None, Some(Stat::Count)) => Column::None,
            (None, Some(_)) => Column::Sole,
            (None, None) => Column::IfPlain,
        };
        let needs_column = matches!(column, Column::Named(_) | Column::Sole);
        let wanted = Wanted { column: column.clone(), prefers_ids, allows_empty: inputs.len() > 1 };
        let options = Options { values: Some(wanted), ..options.clone() };
        let mut report = Report::default();
        for input in inputs {
            let input = input?;
            let name = input.name();
            let Reading { summary, warnings, .. } =
                geometry::read_in_parts(input, &options, watch, &digest, &mut merge)?;
            if needs_column && summary.column.is_none() && !summary.is_empty() {
                let fault = values::refusal(&column, &summary.choices);
                return Err(bad_input(format!("{name}: {fault}")));
            }
            report.summary.add(summary);
            report.warnings.extend(warnings);
        }
        let summary = &report.summary;
        if summary.rows == 0 && summary.shapes > 0 {
            return Err(bad_input(
                "there are only lines or areas, and a tally takes points, tiles and cells: \
                 `cover` lists the tiles under a shape",
            ));
        }
        if summary.has_bare_rows && summary.column.is_some() && self.stat.is_none() {
            report.warnings.push("only some files have values: each other row counts as 1".into());
        }
        Ok(report)
    }
}

impl Report {
    /// Such as `Mean of speed` or `Requests`.
    pub fn subject(&self, stat: Option<Stat>) -> String {
        match (stat.unwrap_or(Stat::Sum), &self.summary.column) {
            (_, None) if self.summary.is_log => "Requests".to_owned(),
            (_, None) => "Count of rows".to_owned(),
            (stat, Some(column)) => format!("{stat:?} of {}", text::on_one_line(column, 60)),
        }
    }

    /// Such as `57 lines used; 3 not tiles`.
    pub fn use_of_rows(&self, account: &Account) -> String {
        let summary = &self.summary;
        let used = counted(account.used, if summary.is_log { "line" } else { "row" });
        let others = [
            (summary.not_tiles, "not tiles"),
            (summary.without_value, "without a value"),
            (summary.shapes, "not points"),
            (summary.skipped, "skipped"),
            (account.of_other_levels + account.too_coarse, "of other levels"),
        ];
        let others = others.into_iter().filter(|&(count, _)| count > 0);
        others.fold(format!("{used} used"), |text, (count, fate)| {
            format!("{text}; {} {fate}", units::count(count))
        })
    }
}

/// Tallies the inputs as their rows pass, and gives the `most` largest entries in order, with
/// their grid. Memory follows the number of cells.
pub fn read(
    inputs: impl ExactSizeIterator<Item = Result<Input>>,
    options: &Options,
    question: &Question,
    target: Target,
    most: usize,
    watch: Watch,
) -> Result<(Grid, Vec<Entry>, Account, Report)> {
    let digest = |part: &mut Reading| {
        let mut account = Account::default();
        let points = question.points(part, &mut account);
        let points = match target.of_points() {
            Some(level) => target::locate(level, points, &mut account),
            None => {
                account.without_level += points.len() as u64;
                Vec::new()
            }
        };
        let cells = question.cells(part, &mut account).into_iter();
        let place = |(cell, value)| Some((target.place(cell, 1, &mut account)?, value));
        let cells: Vec<(Cell, f64)> = cells.filter_map(place).collect();
        (points, cells, account)
    };
    let (mut bins, mut account) = (Bins::new(question.arithmetic()), Account::default());
    let merge = |(points, cells, more): (Vec<_>, Vec<_>, Account)| {
        if more.without_level > 0 {
            return Err(bad_input("give --zoom, the level of the tiles that its rows go to"));
        }
        if let Some(level) = target.of_points().filter(|_| !points.is_empty()) {
            bins.add_rows(level, points);
        }
        cells.into_iter().for_each(|(cell, value)| bins.add_cell(cell, Total::of(value)));
        account.add(more);
        Ok(())
    };
    let prefers_ids = target.level.is_none() || question.only_level.is_some();
    let report = question.read_all(inputs, options, prefers_ids, watch, digest, merge)?;
    if let Some(level) = target.level.filter(|_| account.used == 0 && account.too_coarse > 0) {
        return Err(bad_input(format!(
            "no row can go to level {level}: each is coarser than {level} and cannot be split, or \
             its grid has no such level; change --zoom, or leave it out"
        )));
    }
    let (grid, mut entries) = bins.into_entries()?;
    if most < entries.len() {
        entries.select_nth_unstable_by(most, Entry::by_rank);
        entries.truncate(most);
    }
    entries.sort_unstable_by(Entry::by_rank);
    Ok((grid.or(target.grid).unwrap_or(Grid::XYZ), entries, account, report))
}
