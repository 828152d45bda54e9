//! Stands in for `geopackage.rs` in a page, which has no SQLite.

use anyhow::Result;

use super::{Reading, Source};
use crate::input::sqlite;
use crate::platform::files::InputFile;

/// The reader of geometry then gives the refusal.
pub fn has_features(file: &InputFile) -> bool {
    file.start().starts_with(sqlite::MAGIC)
}

pub fn read_file(_: &InputFile, _: Source) -> Result<Reading> {
    Err(sqlite::refusal())
}

pub fn read_bytes(_: &[u8], _: Source) -> Result<Reading> {
    Err(sqlite::refusal())
}
