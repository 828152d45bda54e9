//! Stands in for this folder in a page, which has no SQLite.

use anyhow::Result;

use super::store::Store;
use crate::input::sqlite;
use crate::platform::files::InputFile;

pub fn open(_: &InputFile) -> Result<Box<dyn Store>> {
    Err(sqlite::refusal())
}
