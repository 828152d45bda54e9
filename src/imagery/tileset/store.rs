//! What the three kinds of tileset have in common.

use std::ops::ControlFlow;

use anyhow::Result;

use super::Metadata;
use crate::tiling::{Scheme, Tile};

/// A container of tiles. Every tile here is numbered as XYZ.
pub trait Store: Send + Sync {
    /// `MBTiles`, `PMTiles` or `folder`.
    fn kind(&self) -> &'static str;

    /// An error here costs only the metadata that was still to be added.
    fn read_metadata(&self, metadata: &mut Metadata) -> Result<()>;

    /// A tile's stored size, without reading it.
    fn size(&self, tile: Tile) -> Result<Option<u64>>;

    fn read(&self, tile: Tile) -> Result<Option<Vec<u8>>>;

    /// Visits one level, or everything, until told to stop. Stopping early must be quick.
    fn list(&self, level: Option<u8>, visit: Visitor) -> Result<()>;
}

pub type Visitor<'a> = &'a mut dyn FnMut(Found) -> ControlFlow<()>;

pub enum Found {
    Tiles(Block),
    /// Something that could not be counted, in words.
    Fault(String),
}

/// Every tile of one level within `area`, all of one size. It is a single tile except in PMTiles,
/// where one entry may stand for billions.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub level: u8,
    pub area: Tile,
    pub bytes_each: u64,
}

impl Block {
    pub fn single(tile: Tile, bytes: u64) -> Self {
        Self { level: tile.z(), area: tile, bytes_each: bytes }
    }

    /// How many tiles wide it is.
    pub fn side(self) -> u32 {
        1 << (self.level - self.area.z())
    }

    pub fn count(self) -> u64 {
        u64::from(self.side()).pow(2)
    }

    /// The north-western tile.
    pub fn first(self) -> Tile {
        let (x, y) = (self.area.x() * self.side(), self.area.y() * self.side());
        Tile::new(self.area.scheme(), self.level, x, y).unwrap_or(self.area)
    }
}

impl Found {
    /// A tile as a store numbers it, which may be off the map.
    pub fn numbered(rows: Scheme, [z, x, y]: [i64; 3], bytes: u64) -> Self {
        let tile = Tile::from_signed(rows, z, x, y).ok();
        match tile.and_then(|tile| tile.in_scheme(Scheme::XYZ)) {
            Some(tile) => Self::Tiles(Block::single(tile, bytes)),
            None => Self::Fault(format!("tile {z}/{x}/{y} is outside the grid")),
        }
    }
}
