//! Pictures of the ground: the built-in Earth, and tiles from archives, folders and servers.

mod decode;
#[cfg(test)]
#[path = "../../tests/suite/tile_fixtures.rs"]
pub mod fixtures;
mod loader;
mod secrets;
mod server;
mod source;
mod tileset;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use decode::{Format, TileImage};
pub use secrets::redact;
pub use server::{DiskCache, PRESETS};
pub use source::{Credit, Levels, TileSource};
pub use tileset::{Summary, Tileset, is_tileset};

/// Whether the text of `--imagery` names a tile server: a preset or a URL.
pub fn is_server(imagery: &str) -> bool {
    PRESETS.iter().any(|preset| preset.name == imagery) || imagery.contains("://")
}

/// A thread that panics on one tile leaves nothing here half changed, so the others carry on.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub mod builtin;
mod mipmaps;
pub mod outlines;

pub use mipmaps::Mipmaps;
