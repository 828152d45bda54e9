//! Loads the tiles that a view wants on worker threads, and keeps the recent ones in memory.

mod progress;
mod state;

use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex};

use anyhow::anyhow;
use lru::LruCache;

pub use self::progress::Progress;
pub use self::state::Outcome;
use self::state::{Job, State};
use super::source::GapOrRefusal;
use super::vector::Content;
use super::{Credit, TileImage, TileSource, lock};
use crate::platform::threads;
use crate::tiling::Tile;

/// The width of a tile's image until one has been seen.
const USUAL_SIDE_PX: u32 = 256;

/// Called on a worker thread whenever a tile has been dealt with.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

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
            doubts: HashMap::new(),
            is_settling_doubts: false,
            has_had_image: false,
            outcomes: LruCache::unbounded(),
            contents: HashMap::new(),
            used_bytes: 0,
            budget_bytes,
            idle_workers: workers,
        };
        let shared =
            Arc::new(Shared { source, state: Mutex::new(state), changed: Condvar::new(), wake });
        Self { shared }
    }

    /// Replaces the list of wanted XYZ tiles, the most urgent first. An ancestor is loaded only in
    /// place of a tile that turns out to be missing, so nothing is fetched ahead of need.
    pub fn want(&self, tiles: Vec<Tile>) {
        let mut state = lock(&self.shared.state);
        if state.wanted != tiles {
            state.wanted = tiles;
            self.shared.start_workers(&mut state);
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

    /// The vector tile behind the image that [`Self::best`] gives.
    pub fn content(&self, tile: Tile) -> Option<Arc<Content>> {
        let state = lock(&self.shared.state);
        state.levels.lineage(tile).find_map(|tile| state.contents.get(&tile).cloned())
    }

    /// `None` while the tile is loading, or if it was never wanted.
    pub fn outcome(&self, tile: Tile) -> Option<Outcome> {
        let state = lock(&self.shared.state);
        if state.levels.contains(tile.z()) {
            state.outcomes.peek(&tile).filter(|_| !state.doubts.contains_key(&tile)).cloned()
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
                _ if state.is_loading((tile, outcome)) => progress.loading += 1,
                Some(Outcome::Image(_)) => progress.loaded += 1,
                None | Some(Outcome::Gap) => {}
                Some(Outcome::Failed(reason)) => {
                    progress.failures.entry(reason.clone()).or_default().push(tile)
                }
            }
        }
        progress
    }

    /// The words that must be seen with the wanted tiles, as they are shown now.
    pub fn credit(&self) -> Credit {
        let state = lock(&self.shared.state);
        let has_image = |tile: &Tile| matches!(state.outcomes.peek(tile), Some(Outcome::Image(_)));
        let shown =
            state.wanted.iter().filter_map(|&tile| state.levels.lineage(tile).find(has_image));
        self.shared.source.credit_for(shown.map(|tile| tile.z()).collect())
    }

    /// A warning, once every tile that was ever asked for has turned out to be a gap.
    pub fn warning(&self) -> Option<String> {
        let state = lock(&self.shared.state);
        let is_empty = !state.has_had_image
            && state.doubts.is_empty()
            && state.needed().next().is_some()
            && state.needed().all(|(_, outcome)| matches!(outcome, Some(Outcome::Gap)));
        is_empty.then(|| self.shared.source.advice_when_empty())?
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
            goes_on(state) && state.needed().any(|needed| state.is_loading(needed))
        };
        threads::wait_while(&self.shared.changed, lock(&self.shared.state), waits);
    }

    /// Forgets the failures, so that those tiles are tried again.
    pub fn retry(&self) {
        let mut state = lock(&self.shared.state);
        let failed =
            state.outcomes.iter().filter(|(_, outcome)| matches!(outcome, Outcome::Failed(_)));
        for tile in failed.map(|(&tile, _)| tile).collect::<Vec<_>>() {
            state.forget(tile);
        }
        self.shared.start_workers(&mut state);
    }
}

impl Drop for Loader {
    fn drop(&mut self) {
        let mut state = lock(&self.shared.state);
        state.wanted.clear();
        state.doubts.clear();
        state.outcomes.clear();
    }
}

impl Shared {
    /// Tells all who wait of a change, and gives each idle worker a job, while there are any.
    fn start_workers(self: &Arc<Self>, state: &mut State) {
        self.changed.notify_all();
        while state.idle_workers > 0
            && let Some(mut job) = state.take_job()
        {
            state.idle_workers -= 1;
            let shared = Arc::clone(self);
            threads::spawn(move || shared.work(&mut job));
        }
    }

    /// Does a job, and puts the next in its place. One that comes short stays.
    fn work(self: &Arc<Self>, job: &mut Job) -> ControlFlow<()> {
        let done = match job {
            Job::Load(tile) => self.load(*tile),
            Job::Settle(tiles) => self.settle(tiles),
        };
        if done.is_none() {
            return ControlFlow::Continue(());
        }
        let mut state = lock(&self.state);
        let mut next = state.take_job();
        self.start_workers(&mut state);
        drop(state);
        (self.wake)();
        if next.is_none() {
            let mut state = threads::linger_while(&self.changed, lock(&self.state), |state| {
                next = state.take_job();
                next.is_none()
            });
            state.idle_workers += usize::from(next.is_none());
        }
        next.map_or(ControlFlow::Break(()), |next| {
            *job = next;
            ControlFlow::Continue(())
        })
    }

    fn load(&self, tile: Tile) -> Option<()> {
        let was_dropped = std::cell::Cell::new(false);
        let is_wanted = || {
            was_dropped.set(!lock(&self.state).needed().any(|(needed, _)| needed == tile));
            !was_dropped.get()
        };
        // A decoder that panics on a strange file must not leave `wait` waiting for ever.
        let guarded = || catch_unwind(AssertUnwindSafe(|| self.source.load(tile, &is_wanted)));
        let loaded =
            threads::attempt(guarded)?.unwrap_or_else(|_| Err(anyhow!("the image is damaged")));
        let content = matches!(loaded, Ok(Some(_))).then(|| self.source.content(tile)).flatten();
        let mut state = lock(&self.state);
        state.in_flight.remove(&tile);
        if let Some(content) = content {
            state.store_content(tile, content);
        }
        match loaded {
            Ok(Some(image)) => state.store(tile, Outcome::Image(Arc::new(image))),
            Ok(None) => state.store(tile, Outcome::Gap),
            Err(_) if was_dropped.get() => {}
            Err(error) if error.is::<GapOrRefusal>() => {
                state.doubts.insert(tile, error.to_string());
                state.store(tile, Outcome::Gap);
            }
            Err(error) => state.store(tile, Outcome::Failed(format!("{error:#}"))),
        }
        Some(())
    }

    fn settle(&self, tiles: &[Tile]) -> Option<()> {
        let guarded = || catch_unwind(AssertUnwindSafe(|| self.source.are_gaps(tiles)));
        let are_gaps = threads::attempt(guarded)?.unwrap_or(false);
        let mut state = lock(&self.state);
        state.is_settling_doubts = false;
        for &tile in tiles {
            if let Some(reason) = state.doubts.remove(&tile).filter(|_| !are_gaps) {
                state.forget(tile);
                state.store(tile, Outcome::Failed(reason));
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests;
