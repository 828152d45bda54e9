//! The ways into the parsers for the targets in `fuzz/`. Each may refuse its bytes, in one short
//! line, but must not panic, hang or run out of memory.

use crate::grid::Grid;
use crate::grid::cover::Cover;
pub use crate::imagery::mvt::fuzz_tile as vector;
pub use crate::imagery::tileset::fuzz_directory as pmtiles;
use crate::input::crs::Crs;
use crate::input::geometry::{self, Options};
use crate::tiling::Scheme;
use crate::tiling::cover::Way;

/// A query, and the same text as a box and as a link.
pub fn query(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let scheme = Scheme::ALL[bytes.len() % Scheme::ALL.len()];
    match crate::input::query::tile(&text, scheme) {
        Ok(tile) => _ = tile.bounds(),
        Err(refusal) => refusal.iter().for_each(|refusal| check_message(&refusal.to_string())),
    }
    let _ = geometry::parse_box(&text);
    match crate::link::Link::read(&format!("#{text}")) {
        Ok(link) => drop(link.fragment()),
        Err(error) => check_message(&error.to_string()),
    }
}

/// Any text that starts as no other format does.
pub fn table(bytes: &[u8]) {
    read(&[b"a", bytes]);
    read(&[b"lat,lon,geom\n", bytes]);
}

/// What follows the first bracket.
pub fn geojson(bytes: &[u8]) {
    read(&[b"{", bytes]);
    read(&[br#"{"type":"MultiPolygon","coordinates":"#, bytes, b"}"]);
}

/// What lies within the root.
pub fn gpx(bytes: &[u8]) {
    read(&[b"<gpx>", bytes, b"</gpx>"]);
}

/// What lies within the root.
pub fn kml(bytes: &[u8]) {
    read(&[b"<kml>", bytes, b"</kml>"]);
}

/// A file of any kind, which reaches WKT, WKB, Osmosis polygons and Shapefiles.
pub fn shapes(bytes: &[u8]) {
    read(&[bytes]);
}

fn read(pieces: &[&[u8]]) {
    let bytes = pieces.concat();
    let mut options = Options::new(Scheme::XYZ);
    options.hints.skips_bad_rows = bytes.len() % 2 == 0;
    options.hints.way = if bytes.len() % 3 == 0 { Way::Short } else { Way::AsWritten };
    options.hints.crs = (bytes.len() % 7 == 0).then(|| Crs::from_code(27700));
    match geometry::read_named("it", &bytes[..], &options) {
        Ok(reading) => {
            reading.warnings.iter().for_each(|warning| check_message(warning));
            let _ = reading.geometry.bounds();
            Cover::new(&reading.geometry, Grid::XYZ).count(4, || true);
        }
        Err(error) => check_message(&format!("{error:#}")),
    }
}

fn check_message(message: &str) {
    assert!(!message.contains(char::is_control) && message.len() < 4000, "{message:?}");
}
