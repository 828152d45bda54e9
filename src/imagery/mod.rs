//! Pictures of the ground: the built-in Earth, and tiles from archives, folders and servers.

mod secrets;

pub use secrets::redact;

/// Whether the text of `--imagery` names a tile server: a preset or a URL.
pub fn is_server(imagery: &str) -> bool {
    matches!(imagery, "osm" | "gsi") || imagery.contains("://")
}
