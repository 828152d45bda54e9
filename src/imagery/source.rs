//! What every source of tiles offers. Sources speak XYZ, whatever order they store their rows in.

use std::sync::Arc;

use anyhow::Result;

use super::TileImage;
use super::vector::Content;
use crate::tiling::{Scheme, Tile};

/// A server, archive or folder of tiles, as images.
pub trait TileSource: Send + Sync {
    /// The words that must be seen with the tiles.
    fn credit(&self) -> Credit;

    /// The same for a picture with tiles of these levels, where some levels call for more words.
    fn credit_for(&self, _shown: Levels) -> Credit {
        self.credit()
    }

    /// The levels at which it is worth asking for tiles.
    fn levels(&self) -> Levels;

    /// The usual width of the images, if it is known before any is loaded.
    fn side_px(&self) -> Option<u32> {
        None
    }

    /// Reads and decodes a tile; `None` is an ordinary gap. It may block, and gives up between
    /// tries once `is_wanted` is false. An error does not name the tile, so that like errors group.
    fn load(&self, tile: Tile, is_wanted: &dyn Fn() -> bool) -> Result<Option<TileImage>>;

    /// The vector tile that a tile's image is drawn from, which may be an ancestor. It may block.
    fn content(&self, _tile: Tile) -> Option<Arc<Content>> {
        None
    }

    /// Finds out whether tiles that failed with [`GapOrRefusal`] are only missing. It may block.
    fn are_gaps(&self, _tiles: &[Tile]) -> bool {
        false
    }

    /// What to tell the user when the source has not had a single tile, if that is suspect.
    fn advice_when_empty(&self) -> Option<String> {
        None
    }
}

/// A source that also gives its tiles as they are stored.
pub trait StoredTiles: TileSource {
    /// `None` is an ordinary gap. It may block, as [`TileSource::load`] does.
    fn read(&self, tile: Tile, is_wanted: &dyn Fn() -> bool) -> Result<Option<Vec<u8>>>;

    /// Whether it is known by now to hold Mapbox Vector Tiles.
    fn is_vector(&self) -> bool;

    /// The vector layers that were known on opening. There may be more.
    fn layer_names(&self) -> &[String];
}

/// The error for an answer that some sources give for a missing tile, and others to deny access.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct GapOrRefusal(pub String);

/// Who made the tiles.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Credit {
    /// Plain text. It is empty for a tileset that asks for no credit.
    pub text: String,
    /// The page that the makers ask to be linked to.
    pub link: Option<&'static str>,
}

/// A set of levels. A tileset may skip some.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Levels(u32);

impl Levels {
    pub fn contains(self, level: u8) -> bool {
        self.0.checked_shr(level.into()).is_some_and(|bits| bits & 1 == 1)
    }

    /// From the coarsest to the finest.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = u8> {
        (0..=Scheme::XYZ.max_level()).filter(move |&level| self.contains(level))
    }

    /// The tile and its ancestors at these levels, nearest first.
    pub fn lineage(self, tile: Tile) -> impl Iterator<Item = Tile> {
        self.iter().rev().filter_map(move |level| tile.ancestor(level))
    }
}

impl FromIterator<u8> for Levels {
    fn from_iter<I: IntoIterator<Item = u8>>(levels: I) -> Self {
        Self(levels.into_iter().fold(0, |bits, level| bits | 1 << level))
    }
}
