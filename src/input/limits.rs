//! How much one input may hold, and the words that refuse more.

use crate::support::units;

/// The largest input, packed or unpacked. It is held in memory while it is read.
pub const MAX_BYTES: u64 = 512_000_000;
/// The most positions, boxes and tiles in one input. Each takes about 80 bytes to cover.
pub const MAX_POSITIONS: usize = 20_000_000;
/// How deep brackets may nest. A MultiPolygon in a FeatureCollection needs 8 levels.
pub const MAX_NESTING: usize = 127;

/// `verb` is "is" or "unpacks to".
pub fn check_bytes(verb: &str, bytes: u64) -> Result<(), String> {
    if bytes > MAX_BYTES {
        let limit = units::bytes(MAX_BYTES as f64);
        return Err(format!("it {verb} over the limit of {limit}: split or simplify it"));
    }
    Ok(())
}

pub fn check_positions(count: usize) -> Result<(), String> {
    if count > MAX_POSITIONS {
        let limit = units::count(MAX_POSITIONS as u64);
        return Err(format!("past the limit of {limit} positions and tiles"));
    }
    Ok(())
}

pub fn too_deep() -> String {
    format!("brackets are nested past the limit of {MAX_NESTING} levels")
}
