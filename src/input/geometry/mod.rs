//! Geometry files: a box, GeoJSON, WKT, GPX, a table of points or a list of tiles, each
//! recognised by its content.

mod boxes;
mod collector;
mod columns;
mod geojson;
mod gpx;
mod table;
#[cfg(test)]
mod tests;
mod tile_list;
mod wkt;

use std::io::Read;

use anyhow::{Context, Result};
pub use boxes::{box_from_numbers, parse_box};
use collector::Collector;

use crate::platform::files::InputFile;
use crate::support::bad_input::bad_input;
use crate::support::{text, units};
use crate::tiling::cover::{Geometry, Way};
use crate::tiling::{IdKey, Scheme};

/// The largest input. It is held in memory while it is read.
pub const MAX_BYTES: u64 = 512_000_000;
/// The most positions, boxes and tiles in one input. Each takes about 80 bytes to cover.
const MAX_POSITIONS: u64 = 20_000_000;
/// How deep brackets may nest. A MultiPolygon in a FeatureCollection needs 8 levels.
pub const MAX_NESTING: usize = 127;

/// How to read what a file does not say itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// The scheme of listed tiles, unless `from` or their ids name another.
    pub scheme: Scheme,
    /// The user says that the input lists tiles of this scheme.
    pub from: Option<Scheme>,
    /// The kind of id that bare numbers are.
    pub id_key: Option<IdKey>,
    /// A table's columns by name or number: longitude and latitude, one of ids or WKT, or z, x, y.
    pub columns: Vec<String>,
    pub way: Way,
    /// Whether a table's bad row is a warning instead of an error.
    pub skips_bad_rows: bool,
}

impl Options {
    pub fn new(scheme: Scheme) -> Self {
        Self {
            scheme,
            from: None,
            id_key: None,
            columns: Vec::new(),
            way: Way::AsWritten,
            skips_bad_rows: false,
        }
    }

    fn tile_scheme(&self) -> Scheme {
        self.from.unwrap_or(self.scheme)
    }
}

/// What an input holds.
#[derive(Debug, Default)]
pub struct Reading {
    pub geometry: Geometry,
    pub warnings: Vec<String>,
}

/// Reads a file. Errors and warnings name it.
pub fn read_file(file: InputFile, options: &Options) -> Result<Reading> {
    let name = file.path().display().to_string();
    check_size(file.size_bytes()).context(name.clone())?;
    read_named(&name, file.into_reader(), options)
}

/// Reads a stream to its end. Errors and warnings call it `name`.
pub fn read_named(name: &str, source: impl Read, options: &Options) -> Result<Reading> {
    let mut bytes = Vec::new();
    source
        .take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| bad_input(format!("cannot read {name}: {error}")))?;
    let mut reading = read(&bytes, options).with_context(|| name.to_owned())?;
    reading.warnings.iter_mut().for_each(|warning| *warning = format!("{name}: {warning}"));
    Ok(reading)
}

/// Whether an argument is geometry itself, rather than the name of a file.
pub fn is_literal(text: &str) -> bool {
    text.starts_with(['[', '{']) || wkt::begins(text) || boxes::four_numbers(text).is_some()
}

fn read(bytes: &[u8], options: &Options) -> Result<Reading> {
    check_size(bytes.len() as u64)?;
    let text = text::with_line_feeds(text::decode(bytes));
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err(bad_input(format!("this is not a text file: expected {FORMATS}")));
    }
    let mut collector = Collector::new(text, options);
    let start = text.trim_start();
    match start.as_bytes() {
        [] => return Err(bad_input(format!("it is empty: expected {FORMATS}"))),
        [b'[', next, ..] if next.is_ascii_alphabetic() => table::read(&mut collector),
        [b'{' | b'[' | b'\x1e', ..] => geojson::read(&mut collector),
        [b'<', ..] => gpx::read(&mut collector),
        _ if wkt::begins(start) => wkt::read(&mut collector),
        _ => table::read(&mut collector),
    }?;
    Ok(collector.finish())
}

const FORMATS: &str = "a box, GeoJSON, WKT, GPX, a CSV of points or a list of tiles";

fn check_size(bytes: u64) -> Result<()> {
    if bytes > MAX_BYTES {
        let limit = units::bytes(MAX_BYTES as f64);
        return Err(bad_input(format!("it is over the limit of {limit}: split or simplify it")));
    }
    Ok(())
}

/// A user's text for an error: quoted, on one line, and cut short.
pub fn quoted(text: &str) -> String {
    const SHOWN_CHARS: usize = 60;
    match text.char_indices().nth(SHOWN_CHARS) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// What is wrong with some JSON, without the place that serde_json adds.
pub fn json_fault(error: &serde_json::Error) -> String {
    let message = error.to_string();
    match message.rsplit_once(" at line ").map_or(&*message, |(fault, _)| fault) {
        "recursion limit exceeded" => too_deep(),
        _ if error.is_eof() => "the JSON is cut short".to_owned(),
        fault if error.is_syntax() => format!("this is not valid JSON: {fault}"),
        fault => fault.replace("expected f64", "expected a number").chars().take(300).collect(),
    }
}

pub fn too_deep() -> String {
    format!("brackets are nested past the limit of {MAX_NESTING} levels")
}
