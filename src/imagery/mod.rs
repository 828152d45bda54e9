//! Pictures of the ground: the built-in Earth and map, and tiles from archives, folders and servers.

pub mod basemap;
pub mod builtin;
mod choice;
mod consent;
mod decode;
#[cfg(test)]
#[path = "../../tests/suite/tile_fixtures.rs"]
pub mod fixtures;
mod loader;
mod mipmaps;
pub mod mvt;
mod open;
mod packing;
mod secrets;
pub mod server;
mod size_index;
mod source;
pub mod tileset;
pub mod vector;

pub use choice::ImagerySource;
pub use consent::Consent;
pub use decode::{Format, TileImage};
pub use loader::{Loader, Outcome, Wake};
pub use mipmaps::Mipmaps;
pub use open::{Imagery, Source, check_bulk_use, inspect};
pub use secrets::{redact, redact_within};
pub use server::{DiskCache, PRESETS};
pub use size_index::{Holding, Measure, TileSizeIndex};
pub use source::{Credit, Levels, StoredTiles, TileSource};
pub use tileset::{Summary, Tileset, is_tileset};

use crate::platform::threads::lock;
