//! Loads the tiles that a view wants on worker threads, and keeps the recent ones in memory.

use std::collections::{BTreeMap, HashSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use anyhow::anyhow;
use lru::LruCache;

use super::{Levels, TileImage, TileSource, lock};
use crate::platform::threads;
use crate::support::units;
use crate::tiling::Tile;

/// What remembering a gap or a failure is taken to cost.
const NOTE_BYTES: usize = 1024;

/// The width of a tile's image until one has been seen.
const USUAL_SIDE_PX: u32 = 256;

/// Called on a worker thread whenever a tile has been dealt with.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// What became of a tile.
#[derive(Clone, Debug)]
pub enum Outcome {
    Image(Arc<TileImage>),
    Gap,
    Failed(String),
}

impl Outcome {
    fn cost_bytes(&self) -> usize {
        match self {
            Self::Image(image) => NOTE_BYTES + image.memory_bytes(),
            _ => NOTE_BYTES,
        }
    }
}

/// How the wanted tiles stand.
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

/// Dropping it stops the workers, without waiting for them.
pub struct Loader {
    shared: Arc<Shared>,
}

struct Shared {
    source: Arc<dyn TileSource>,
    state: Mutex<State>,
    changed: Condvar,
    wake: Wake,
}

struct State {
    levels: Levels,
    side_px: Option<u32>,
    wanted: Vec<Tile>,
    in_flight: HashSet<Tile>,
    outcomes: LruCache<Tile, Outcome>,
    used_bytes: usize,
    budget_bytes: usize,
    is_closed: bool,
}

impl Loader {
    /// The tiles in view stay in memory even if they alone exceed `budget_bytes`.
    pub fn new(
        source: Arc<dyn TileSource>,
        workers: usize,
        budget_bytes: usize,
        wake: Wake,
    ) -> Self {
        let state = State {
            levels: source.levels(),
            side_px: source.side_px(),
            wanted: Vec::new(),
            in_flight: HashSet::new(),
            outcomes: LruCache::unbounded(),
            used_bytes: 0,
            budget_bytes,
            is_closed: false,
        };
        let shared =
            Arc::new(Shared { source, state: Mutex::new(state), changed: Condvar::new(), wake });
        for _ in 0..workers {
            let shared = Arc::clone(&shared);
            threads::spawn(move || shared.work());
        }
        Self { shared }
    }

    /// Replaces the list of wanted XYZ tiles, the most urgent first. An ancestor is loaded only in
    /// place of a tile that turns out to be missing, so nothing is fetched ahead of need.
    pub fn want(&self, tiles: Vec<Tile>) {
        let mut state = lock(&self.shared.state);
        if state.wanted != tiles {
            state.wanted = tiles;
            self.shared.changed.notify_all();
        }
    }

    /// The image of a tile or else of its nearest loaded ancestor, with the tile that it is of.
    pub fn best(&self, tile: Tile) -> Option<(Tile, Arc<TileImage>)> {
        let mut state = lock(&self.shared.state);
        state.levels.lineage(tile).find_map(|tile| match state.outcomes.get(&tile) {
            Some(Outcome::Image(image)) => Some((tile, Arc::clone(image))),
            _ => None,
        })
    }

    /// `None` while the tile is loading, or if it was never wanted.
    pub fn outcome(&self, tile: Tile) -> Option<Outcome> {
        let state = lock(&self.shared.state);
        if state.levels.contains(tile.z()) {
            state.outcomes.peek(&tile).cloned()
        } else {
            Some(Outcome::Gap)
        }
    }

    pub fn progress(&self) -> Progress {
        let state = lock(&self.shared.state);
        let mut progress = Progress::default();
        let mut seen = HashSet::new();
        for (tile, outcome) in state.needed().filter(|(tile, _)| seen.insert(*tile)) {
            match outcome {
                None => progress.loading += 1,
                Some(Outcome::Image(_)) => progress.loaded += 1,
                Some(Outcome::Gap) => {}
                Some(Outcome::Failed(reason)) => {
                    progress.failures.entry(reason.clone()).or_default().push(tile)
                }
            }
        }
        progress
    }

    /// The width of the images, as far as it is known. Tiny ones count as usual, or a picture
    /// would take thousands of them.
    pub fn side_px(&self) -> u32 {
        lock(&self.shared.state).side_px.unwrap_or(USUAL_SIDE_PX).max(USUAL_SIDE_PX)
    }

    /// Blocks until the width of the images is known, or nothing wanted is still loading.
    pub fn wait_for_side(&self) {
        self.wait_while(|state| state.side_px.is_none());
    }

    /// Blocks until nothing wanted is still loading.
    pub fn wait(&self) {
        self.wait_while(|_| true);
    }

    fn wait_while(&self, goes_on: impl Fn(&State) -> bool) {
        let waits = |state: &mut State| {
            goes_on(state) && state.needed().any(|(_, outcome)| outcome.is_none())
        };
        drop(self.shared.changed.wait_while(lock(&self.shared.state), waits));
    }

    /// Forgets the failures, so that those tiles are tried again.
    pub fn retry(&self) {
        let mut state = lock(&self.shared.state);
        let failed =
            state.outcomes.iter().filter(|(_, outcome)| matches!(outcome, Outcome::Failed(_)));
        for tile in failed.map(|(&tile, _)| tile).collect::<Vec<_>>() {
            state.forget(tile);
        }
        self.shared.changed.notify_all();
    }
}

impl Drop for Loader {
    fn drop(&mut self) {
        let mut state = lock(&self.shared.state);
        state.is_closed = true;
        state.wanted.clear();
        state.outcomes.clear();
        self.shared.changed.notify_all();
    }
}

impl Shared {
    fn work(&self) {
        while let Some(tile) = self.next_job() {
            let was_dropped = std::cell::Cell::new(false);
            let is_wanted = || {
                was_dropped.set(!lock(&self.state).needed().any(|(needed, _)| needed == tile));
                !was_dropped.get()
            };
            // A decoder that panics on a strange file must not leave `wait` waiting for ever.
            let loaded = catch_unwind(AssertUnwindSafe(|| self.source.load(tile, &is_wanted)))
                .unwrap_or_else(|_| Err(anyhow!("the image is damaged")));
            let mut state = lock(&self.state);
            state.in_flight.remove(&tile);
            match loaded {
                Ok(Some(image)) => state.store(tile, Outcome::Image(Arc::new(image))),
                Ok(None) => state.store(tile, Outcome::Gap),
                Err(_) if was_dropped.get() => {}
                Err(error) => state.store(tile, Outcome::Failed(format!("{error:#}"))),
            }
            drop(state);
            self.changed.notify_all();
            (self.wake)();
        }
    }

    fn next_job(&self) -> Option<Tile> {
        let mut state = lock(&self.state);
        while !state.is_closed {
            let job = state
                .needed()
                .find(|(tile, outcome)| outcome.is_none() && !state.in_flight.contains(tile));
            if let Some(tile) = job.map(|(tile, _)| tile) {
                state.in_flight.insert(tile);
                return Some(tile);
            }
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }
}

impl State {
    /// Each wanted tile, and its ancestors for as long as they are gaps or failures.
    fn needed(&self) -> impl Iterator<Item = (Tile, Option<&Outcome>)> {
        self.wanted.iter().flat_map(move |&wanted| {
            let mut goes_on = true;
            self.levels.lineage(wanted).map_while(move |tile| {
                let outcome = goes_on.then(|| self.outcomes.peek(&tile))?;
                goes_on = matches!(outcome, Some(Outcome::Gap | Outcome::Failed(_)));
                Some((tile, outcome))
            })
        })
    }

    fn store(&mut self, tile: Tile, outcome: Outcome) {
        if let Outcome::Image(image) = &outcome {
            // Some servers send a single pixel for an empty tile.
            self.side_px =
                self.side_px.or(Some(image.pixels().width()).filter(|&side_px| side_px > 1));
        }
        self.used_bytes += outcome.cost_bytes();
        self.outcomes.put(tile, outcome);
        if self.used_bytes <= self.budget_bytes {
            return;
        }
        let needed: HashSet<Tile> = self.needed().map(|(tile, _)| tile).collect();
        let oldest_first = self.outcomes.iter().rev().map(|(&tile, _)| tile);
        for spare in oldest_first.filter(|tile| !needed.contains(tile)).collect::<Vec<_>>() {
            if self.used_bytes <= self.budget_bytes {
                break;
            }
            self.forget(spare);
        }
    }

    fn forget(&mut self, tile: Tile) {
        self.used_bytes -= self.outcomes.pop(&tile).map_or(0, |outcome| outcome.cost_bytes());
    }
}

#[cfg(test)]
mod tests;
