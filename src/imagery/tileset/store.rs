//! What the kinds of tileset have in common.

use std::fmt;
use std::ops::ControlFlow;

use anyhow::Result;

use super::Metadata;
use super::placement::Convention;
use crate::tiling::Scheme;

/// A container of tiles. It knows them only by their numbers: a [`super::grid::Grid`] says where
/// they lie.
pub trait Store: Send + Sync {
    /// `MBTiles`, `PMTiles`, `GeoPackage` or `folder`.
    fn kind(&self) -> &'static str;

    /// An error here costs only the metadata that was still to be added.
    fn read_metadata(&self, metadata: &mut Metadata) -> Result<()>;

    /// What its kind and its own files say about where its tiles lie. A grid that cannot be drawn
    /// is an error.
    fn convention(&self, metadata: &Metadata) -> Result<Convention>;

    /// A tile's stored size, without reading it.
    fn size(&self, address: Address) -> Result<Option<u64>>;

    fn read(&self, address: Address) -> Result<Option<Vec<u8>>>;

    /// Visits one level, or everything, until told to stop. Stopping early must be quick.
    fn list(&self, level: Option<u8>, visit: Visitor) -> Result<()>;
}

pub type Visitor<'a> = &'a mut dyn FnMut(Found) -> ControlFlow<()>;

/// A tile as its store numbers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub z: u8,
    pub x: u32,
    pub y: u32,
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}/{}", self.z, self.x, self.y)
    }
}

pub enum Found {
    Tiles(Block),
    /// Something that could not be counted, in words.
    Fault(String),
}

/// A square of tiles, all of one size. It is a single tile except in PMTiles, where one entry may
/// stand for billions.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    /// The tile with the least x and y.
    pub first: Address,
    /// How many tiles wide it is.
    pub side: u32,
    pub bytes_each: u64,
}

impl Block {
    pub fn count(self) -> u64 {
        u64::from(self.side).pow(2)
    }
}

impl Found {
    /// A single tile, whose numbers may be any.
    pub fn numbered([z, x, y]: [i64; 3], bytes: u64) -> Self {
        match (u8::try_from(z), u32::try_from(x), u32::try_from(y)) {
            (Ok(z), Ok(x), Ok(y)) if z <= Scheme::XYZ.max_level() => {
                Self::Tiles(Block { first: Address { z, x, y }, side: 1, bytes_each: bytes })
            }
            _ => Self::Fault(outside_the_grid(format_args!("{z}/{x}/{y}"))),
        }
    }
}

pub fn outside_the_grid(tile: impl fmt::Display) -> String {
    format!("tile {tile} is outside the grid")
}
