//! Stands in for `sqlite.rs` in a page, which has no SQLite.

use crate::platform;
use crate::support::bad_input::bad_input;

pub const MAGIC: &[u8] = b"SQLite format 3\0";

pub fn refusal() -> anyhow::Error {
    bad_input(platform::needs_desktop("read SQLite files, such as MBTiles and GeoPackages"))
}
