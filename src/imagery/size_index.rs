//! Answers questions about a tileset on threads of its own, so that the window never waits.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, Once, OnceLock};

use super::{Summary, Tileset, Wake, lock};
use crate::platform::threads;
use crate::tiling::Tile;

/// Several screens of the smallest tiles.
const REMEMBERED_TILES: usize = 300_000;

/// What a tileset has at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    Bytes(u64),
    Missing,
    Unreadable,
}

pub struct TileSizeIndex {
    pub tileset: Arc<Tileset>,
    known: Arc<Mutex<HashMap<Tile, Holding>>>,
    questions: Sender<Vec<Tile>>,
    summary: Arc<OnceLock<Result<Summary, String>>>,
    summary_start: Once,
    wake: Wake,
}

impl TileSizeIndex {
    pub fn new(tileset: Arc<Tileset>, wake: Wake) -> Self {
        let (questions, inbox) = channel::<Vec<Tile>>();
        let known = Arc::<Mutex<HashMap<_, _>>>::default();
        let (source, answers, wake_window) =
            (Arc::clone(&tileset), Arc::clone(&known), Arc::clone(&wake));
        threads::spawn(move || {
            while let Ok(first) = inbox.recv() {
                // The camera has left all but the last list behind.
                for tile in inbox.try_iter().last().unwrap_or(first) {
                    let holding = look_up(&source, tile);
                    lock(&answers).insert(tile, holding);
                }
                wake_window();
            }
        });
        Self {
            tileset,
            known,
            questions,
            summary: Arc::default(),
            summary_start: Once::new(),
            wake,
        }
    }

    /// The answers for XYZ tiles, now.
    pub fn holdings(&self, tiles: &[Tile]) -> Vec<(Tile, Holding)> {
        tiles.iter().map(|&tile| (tile, look_up(&self.tileset, tile))).collect()
    }

    /// The answers that are ready. The rest are looked up in place of any earlier question.
    pub fn holdings_so_far(&self, tiles: &[Tile]) -> Vec<(Tile, Holding)> {
        let mut known = lock(&self.known);
        let ready: Vec<_> =
            tiles.iter().filter_map(|tile| Some((*tile, *known.get(tile)?))).collect();
        if ready.len() < tiles.len() {
            if known.len() > REMEMBERED_TILES {
                *known = ready.iter().copied().collect();
            }
            // The thread ends only when this sender is dropped.
            let _ = self
                .questions
                .send(tiles.iter().copied().filter(|tile| !known.contains_key(tile)).collect());
        }
        ready
    }

    /// An answer that [`Self::holdings_so_far`] has asked for, once it is ready.
    pub fn known(&self, tile: Tile) -> Option<Holding> {
        lock(&self.known).get(&tile).copied()
    }

    /// `None` while it is being counted, which starts at the first call.
    pub fn summary(&self) -> Option<&Result<Summary, String>> {
        self.summary_start.call_once(|| {
            let (tileset, slot, wake) =
                (Arc::clone(&self.tileset), Arc::downgrade(&self.summary), Arc::clone(&self.wake));
            threads::spawn(move || {
                let go_on = || {
                    if slot.strong_count() > 0 {
                        ControlFlow::Continue(())
                    } else {
                        ControlFlow::Break(())
                    }
                };
                let summary = tileset.summarise(go_on).map_err(|error| error.to_string());
                if let Some(slot) = slot.upgrade() {
                    slot.get_or_init(|| summary);
                    wake();
                }
            });
        });
        self.summary.get()
    }
}

fn look_up(tileset: &Tileset, tile: Tile) -> Holding {
    tileset
        .size(tile)
        .map_or(Holding::Unreadable, |size| size.map_or(Holding::Missing, Holding::Bytes))
}
