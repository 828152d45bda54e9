//! Pictures of the ground: the built-in Earth, and tiles from archives, folders and servers.

pub mod builtin;
mod census;
pub mod consent;
mod decode;
#[cfg(test)]
#[path = "../../tests/suite/tile_fixtures.rs"]
pub mod fixtures;
mod loader;
mod mipmaps;
mod open;
pub mod outlines;
mod secrets;
mod server;
mod source;
mod tileset;

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use census::{Census, Holding};
pub use decode::{Format, TileImage};
pub use loader::{Loader, Outcome, Wake};
pub use mipmaps::Mipmaps;
pub use open::{Imagery, check_bulk_use, inspect};
pub use secrets::redact;
pub use server::{DiskCache, PRESETS};
pub use source::{Credit, Levels, TileSource};
pub use tileset::{Summary, Tileset, is_tileset};

/// Whether the text of `--imagery` names a tile server: a preset or a URL.
pub fn is_server(imagery: &str) -> bool {
    PRESETS.iter().any(|preset| preset.name == imagery) || imagery.contains("://")
}

/// Whether the text of `--imagery` names a file or a folder.
pub fn is_path(imagery: &str) -> bool {
    !matches!(imagery, "" | "builtin" | "none") && !is_server(imagery)
}

/// The text of `--imagery` for a path. A folder called `osm` must not turn into the server.
pub fn from_path(path: &Path) -> String {
    let text = path.to_string_lossy();
    if is_path(&text) { text.into_owned() } else { format!("./{text}") }
}

/// A thread that panics on one tile leaves nothing here half changed, so the others carry on.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
