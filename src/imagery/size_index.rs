//! Answers questions about a tileset beside the window, which then never waits.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, Once, OnceLock};

use anyhow::Result;

use super::mvt::VectorTile;
use super::tileset::{Change, LayerReport};
use super::{StoredTiles, Summary, Tileset, Wake, lock};
use crate::platform::threads::{self, Worker};
use crate::tiling::Tile;

/// Several screens of the smallest tiles.
const REMEMBERED_TILES: usize = 300_000;

/// What a tileset has at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    Bytes(u64),
    Features(u64),
    Change(Change),
    Missing,
    Unreadable,
}

/// What is asked of each tile. A list names the vector layers that count; `None` is all of them.
#[derive(Clone)]
pub enum Measure {
    StoredBytes,
    LayerBytes(Vec<String>),
    Features(Option<Vec<String>>),
    Against(Arc<Tileset>),
}

/// An answer about the whole tileset, which is worked out when it is first asked for.
struct Total<T> {
    answer: Arc<OnceLock<Result<T, String>>>,
    start: Once,
}

pub struct TileSizeIndex {
    measure: Measure,
    pub tileset: Arc<Tileset>,
    known: Arc<Mutex<HashMap<Tile, Holding>>>,
    questions: Worker<Vec<Tile>>,
    summary: Total<Summary>,
    layers: Total<LayerReport>,
    wake: Wake,
}

impl TileSizeIndex {
    pub fn new(tileset: Arc<Tileset>, wake: Wake) -> Self {
        Self::measuring(tileset, Measure::StoredBytes, wake)
    }

    pub fn measuring(tileset: Arc<Tileset>, measure: Measure, wake: Wake) -> Self {
        let asked = measure.clone();
        let known = Arc::<Mutex<HashMap<_, _>>>::default();
        let (source, answers, wake_window) =
            (Arc::clone(&tileset), Arc::clone(&known), Arc::clone(&wake));
        // The camera has left all but the last list behind.
        let questions = Worker::new(move |tiles: &Vec<Tile>| {
            for &tile in tiles {
                if let Some(holding) = threads::attempt(|| asked.of(&source, tile)) {
                    lock(&answers).insert(tile, holding);
                }
            }
            wake_window();
        });
        Self {
            tileset,
            known,
            questions,
            measure,
            summary: Total::new(),
            layers: Total::new(),
            wake,
        }
    }

    /// The answers for XYZ tiles, now.
    pub fn holdings(&self, tiles: &[Tile]) -> Vec<(Tile, Holding)> {
        tiles.iter().map(|&tile| (tile, self.measure.of(&self.tileset, tile))).collect()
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
            self.questions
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
        let tileset = Arc::clone(&self.tileset);
        self.summary.get(&self.wake, move |go_on| tileset.summarise(go_on))
    }

    /// The same for the layers of vector tiles, for which every tile is read.
    pub fn layers(&self) -> Option<&Result<LayerReport, String>> {
        let tileset = Arc::clone(&self.tileset);
        self.layers.get(&self.wake, move |go_on| tileset.weigh_layers(|_| go_on()))
    }
}

impl<T: Send + Sync + 'static> Total<T> {
    fn new() -> Self {
        Self { answer: Arc::default(), start: Once::new() }
    }

    /// `work` is told to stop once nobody is left to hear the answer.
    fn get(
        &self,
        wake: &Wake,
        work: impl Fn(&dyn Fn() -> ControlFlow<()>) -> Result<T> + Send + 'static,
    ) -> Option<&Result<T, String>> {
        self.start.call_once(|| {
            let (slot, wake) = (Arc::downgrade(&self.answer), Arc::clone(wake));
            threads::spawn(move || {
                let go_on = || match slot.strong_count() {
                    0 => ControlFlow::Break(()),
                    _ => ControlFlow::Continue(()),
                };
                let Some(answer) = threads::attempt(|| work(&go_on)) else { return go_on() };
                if let Some(slot) = slot.upgrade() {
                    slot.get_or_init(|| answer.map_err(|error| error.to_string()));
                    wake();
                }
                ControlFlow::Break(())
            });
        });
        self.answer.get()
    }
}

impl Measure {
    fn of(&self, tileset: &Tileset, tile: Tile) -> Holding {
        self.try_of(tileset, tile)
            .map_or(Holding::Unreadable, |found| found.unwrap_or(Holding::Missing))
    }

    fn try_of(&self, tileset: &Tileset, tile: Tile) -> Result<Option<Holding>> {
        let names = match self {
            Self::StoredBytes => return Ok(tileset.size(tile)?.map(Holding::Bytes)),
            Self::Against(old) => {
                return Ok(tileset
                    .difference(old, tile)?
                    .map(|found| Holding::Change(found.change)));
            }
            Self::LayerBytes(names) => Some(names),
            Self::Features(names) => names.as_ref(),
        };
        let Some(stored) = tileset.read(tile, &|| true)? else { return Ok(None) };
        let weights = VectorTile::read(&stored)?.weights.into_iter();
        let chosen = weights.filter(|layer| names.is_none_or(|names| names.contains(&layer.name)));
        Ok(Some(match self {
            Self::Features(_) => Holding::Features(chosen.map(|layer| layer.features).sum()),
            _ => Holding::Bytes(chosen.map(|layer| layer.bytes).sum()),
        }))
    }
}
