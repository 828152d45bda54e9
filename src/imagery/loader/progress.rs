//! How the wanted tiles stand, for the panel and for messages.

use std::collections::BTreeMap;

use crate::support::units;
use crate::tiling::Tile;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub loading: usize,
    pub loaded: usize,
    /// The failed tiles, by reason.
    pub failures: BTreeMap<String, Vec<Tile>>,
}

impl Progress {
    /// Such as `3 tiles failed`.
    pub fn failed_count(&self) -> String {
        let count: usize = self.failures.values().map(Vec::len).sum();
        format!("{} failed", units::tiles(count as u64))
    }

    /// Each reason for failure, with one of its tiles.
    pub fn reasons(&self) -> Vec<String> {
        let describe = |(reason, tiles): (&String, &Vec<Tile>)| match tiles.len() {
            1 => format!("{reason} ({})", tiles[0]),
            count => format!("{reason} ({} and {} more)", tiles[0], count - 1),
        };
        self.failures.iter().map(describe).collect()
    }
}
