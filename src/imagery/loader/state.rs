//! What a loader knows of each tile, and what it should do next.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use lru::LruCache;

use crate::imagery::vector::Content;
use crate::imagery::{Levels, TileImage};
use crate::tiling::Tile;

/// What remembering a gap or a failure is taken to cost.
const NOTE_BYTES: usize = 1024;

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

pub enum Job {
    Load(Tile),
    /// Find out whether these are gaps.
    Settle(Vec<Tile>),
}

pub struct State {
    pub levels: Levels,
    pub side_px: Option<u32>,
    pub wanted: Vec<Tile>,
    pub in_flight: HashSet<Tile>,
    /// Tiles that may be gaps or refusals, with the reason. They stand as gaps meanwhile, so that
    /// their ancestors are tried.
    pub doubts: HashMap<Tile, String>,
    pub is_settling_doubts: bool,
    pub has_had_image: bool,
    pub outcomes: LruCache<Tile, Outcome>,
    /// For the images that are drawn from vector tiles.
    pub contents: HashMap<Tile, Arc<Content>>,
    pub used_bytes: usize,
    pub budget_bytes: usize,
    pub idle_workers: usize,
}

impl State {
    /// Each wanted tile, and its ancestors for as long as they are gaps or failures.
    pub fn needed(&self) -> impl Iterator<Item = (Tile, Option<&Outcome>)> {
        self.wanted.iter().flat_map(move |&wanted| {
            let mut goes_on = true;
            self.levels.lineage(wanted).map_while(move |tile| {
                let outcome = goes_on.then(|| self.outcomes.peek(&tile))?;
                goes_on = matches!(outcome, Some(Outcome::Gap | Outcome::Failed(_)));
                Some((tile, outcome))
            })
        })
    }

    /// Whether a tile from [`Self::needed`] has yet to be dealt with.
    pub fn is_loading(&self, (tile, outcome): (Tile, Option<&Outcome>)) -> bool {
        outcome.is_none() || self.doubts.contains_key(&tile)
    }

    /// Takes the most urgent work. Doubts come last, when every other tile has had its say.
    pub fn take_job(&mut self) -> Option<Job> {
        let is_free = |tile| !self.in_flight.contains(&tile);
        let next = self.needed().find(|&(tile, outcome)| outcome.is_none() && is_free(tile));
        if let Some(tile) = next.map(|(tile, _)| tile) {
            self.in_flight.insert(tile);
            return Some(Job::Load(tile));
        }
        if self.doubts.is_empty() || self.is_settling_doubts || !self.in_flight.is_empty() {
            return None;
        }
        self.is_settling_doubts = true;
        Some(Job::Settle(self.doubts.keys().copied().collect()))
    }

    pub fn store(&mut self, tile: Tile, outcome: Outcome) {
        if let Outcome::Image(image) = &outcome {
            self.has_had_image = true;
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

    pub fn store_content(&mut self, tile: Tile, content: Arc<Content>) {
        self.used_bytes += content.memory_bytes();
        self.contents.insert(tile, content);
    }

    pub fn forget(&mut self, tile: Tile) {
        self.used_bytes -= self.contents.remove(&tile).map_or(0, |content| content.memory_bytes());
        self.doubts.remove(&tile);
        self.used_bytes -= self.outcomes.pop(&tile).map_or(0, |outcome| outcome.cost_bytes());
    }
}
