//! The tally of one level, ordered by place for drawing and by value for ranking.

use anyhow::Result;

use super::account::Account;
use super::bins::{Bins, Entry};
use crate::grid::{Cell, GridLevel};

const TOP_COUNT: usize = 10;

#[derive(Debug)]
pub struct Ranked {
    pub level: GridLevel,
    /// In the order of [`Cell::place`].
    pub entries: Vec<Entry>,
    /// From the least.
    pub values: Vec<f64>,
    /// The few largest, from the first.
    pub top: Vec<Entry>,
    pub account: Account,
}

impl Ranked {
    pub(super) fn new(level: GridLevel, bins: Bins, account: Account) -> Result<Self> {
        let (_, mut entries) = bins.into_entries()?;
        if entries.len() > TOP_COUNT {
            entries.select_nth_unstable_by(TOP_COUNT, Entry::by_rank);
        }
        let mut top: Vec<Entry> = entries.iter().take(TOP_COUNT).copied().collect();
        top.sort_unstable_by(Entry::by_rank);
        entries.sort_by_cached_key(|entry| entry.cell(level.grid()).place());
        let mut values: Vec<f64> = entries.iter().map(|entry| entry.value).collect();
        values.sort_unstable_by(f64::total_cmp);
        Ok(Self { level, entries, values, top, account })
    }

    /// That of a cell, or of its ancestor if it is finer. `None` if that has no rows.
    pub fn entry(&self, cell: Cell) -> Option<Entry> {
        let grid = self.level.grid();
        let place = cell.ancestor(self.level.level()).filter(|own| own.grid() == grid)?.place();
        let found = self.entries.binary_search_by_key(&place, |entry| entry.cell(grid).place());
        found.ok().map(|index| self.entries[index])
    }

    /// From 1, for the largest. Equal values share a rank.
    pub fn rank(&self, value: f64) -> usize {
        1 + self.values.len() - self.values.partition_point(|&other| other <= value)
    }
}
