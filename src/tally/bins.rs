//! The totals of the cells that have rows.

use std::cmp::Ordering;

use anyhow::Result;
use rustc_hash::FxHashMap;

use super::total::{Stat, Total};
use crate::grid::{Cell, Grid, GridLevel};
use crate::support::bad_input::bad_input;

/// One cell's result, without its grid, of which a long list has only one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    pub value: f64,
    pub rows: u64,
    pub(super) key: u64,
    pub(super) level: u8,
}

impl Entry {
    pub fn cell(&self, grid: Grid) -> Cell {
        grid.from_key(self.level, self.key)
    }

    /// The largest value first, and equal ones in the order of their levels and keys.
    pub(super) fn by_rank(&self, other: &Self) -> Ordering {
        (other.value.total_cmp(&self.value))
            .then_with(|| (self.level, self.key).cmp(&(other.level, other.key)))
    }
}

#[derive(Debug)]
pub struct Bins {
    stat: Stat,
    /// By [`Cell::key`].
    levels: Vec<(GridLevel, FxHashMap<u64, Total>)>,
}

impl Bins {
    pub fn new(stat: Stat) -> Self {
        Self { stat, levels: Vec::new() }
    }

    /// Adds to the cells of one level, by their keys.
    fn add(&mut self, level: GridLevel, totals: impl IntoIterator<Item = (u64, Total)>) {
        let index = self.levels.iter().position(|(own, _)| *own == level).unwrap_or_else(|| {
            self.levels.push((level, FxHashMap::default()));
            self.levels.len() - 1
        });
        let (stat, cells) = (self.stat, &mut self.levels[index].1);
        for (key, more) in totals {
            cells.entry(key).and_modify(|total| total.add(more, stat)).or_insert(more);
        }
    }

    /// Adds a row for each key and value.
    pub fn add_rows(&mut self, level: GridLevel, rows: Vec<(u64, f64)>) {
        self.add(level, rows.into_iter().map(|(key, value)| (key, Total::of(value))));
    }

    pub fn add_cell(&mut self, cell: Cell, total: Total) {
        self.add(cell.grid_level(), [(cell.key(), total)]);
    }

    pub fn cell_count(&self) -> usize {
        self.levels.iter().map(|(_, cells)| cells.len()).sum()
    }

    /// The levels that have cells, each with its number of rows.
    pub fn levels(&self) -> impl Iterator<Item = (GridLevel, u64)> {
        let rows = |cells: &FxHashMap<u64, Total>| cells.values().map(|total| total.rows).sum();
        self.levels.iter().map(move |(level, cells)| (*level, rows(cells)))
    }

    pub fn cells(&self) -> impl Iterator<Item = (Cell, Total)> {
        self.levels.iter().flat_map(|(level, cells)| {
            cells.iter().map(|(&key, &total)| (level.grid().from_key(level.level(), key), total))
        })
    }

    /// In no order, with the grid that they are all in, if there are any.
    pub fn into_entries(self) -> Result<(Option<Grid>, Vec<Entry>)> {
        let mut grids = self.levels.iter().map(|(level, _)| level.grid());
        let grid = grids.next();
        if let Some((one, other)) = grid.zip(grids.find(|&other| Some(other) != grid)) {
            return Err(bad_input(format!(
                "the rows are of both {one} and {other}: choose one with --scheme and --zoom"
            )));
        }
        let mut entries = Vec::with_capacity(self.cell_count());
        for (cell, total) in self.cells() {
            let value = total.value(self.stat);
            if !value.is_finite() {
                return Err(bad_input(format!("the sum in {cell} is past the limit of 1.8e308")));
            }
            entries.push(Entry { value, rows: total.rows, key: cell.key(), level: cell.level() });
        }
        Ok((grid, entries))
    }
}
