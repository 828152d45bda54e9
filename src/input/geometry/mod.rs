//! Geometry files of every kind, each recognised by its content.

mod archive;
mod boxes;
mod collector;
mod dbase;
mod foreign;
mod geojson;
#[cfg_attr(target_arch = "wasm32", path = "geopackage_absent.rs")]
mod geopackage;
mod gpx;
mod kml;
mod layers;
mod lost_fixes;
mod parts;
mod poly;
mod rings;
mod shapefile;
#[cfg(test)]
mod tests;
mod text_file;
mod thinned;
mod whereabouts;
mod xlsx;

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};
pub use boxes::{box_from_numbers, doubt_about_box, is_box, parse_box};
pub use geojson::json_fault;
pub use geopackage::has_features;
pub use parts::{Input, Watch, has_values, read_in_parts};
pub use shapefile::main_file;
pub use thinned::read_thinned;

use super::crs::{Converter, Crs};
use super::limits::{self, MAX_BYTES};
pub use super::options::{Hints, Options};
use super::shape::{self, wkb};
use super::sqlite;
use super::values::{Summary, Values};
use crate::platform::files::{self, InputFile};
use crate::support::bad_input::bad_input;
use crate::support::compression::Compression;
use crate::support::text;
use crate::tiling::cover::{Geometry, Vertex};

/// What an input holds.
#[derive(Debug, Default)]
pub struct Reading {
    pub geometry: Geometry,
    /// For a tally, whose geometry is only points.
    pub values: Values,
    pub summary: Summary,
    pub warnings: Vec<String>,
    /// How much of the limit it has used.
    positions: usize,
    /// Whether the input had layers for `--layer` to choose from.
    has_layers: bool,
}

impl Reading {
    /// With the warnings of the whole input, and without the points that they say were left out.
    fn judged(mut self, doubts: collector::Doubts, options: &Options) -> Self {
        let drops_null_points;
        (self.warnings, drops_null_points) = doubts.judge(options.hints.skips_bad_rows);
        if drops_null_points {
            let count = self.take_null_points().geometry.points.len() as u64;
            self.summary.rows -= count;
            self.summary.skipped += count;
        }
        self
    }

    /// Moves out the points at 0, 0, with their values.
    fn take_null_points(&mut self) -> Self {
        let is_null = |point: &Vertex| lost_fixes::is_null([point.lon_deg, point.lat_deg]);
        let (mut taken, mut points) = (Self::default(), self.geometry.points.iter());
        let values = self.values.of_points.extract_if(.., |_| points.next().is_some_and(is_null));
        taken.values.of_points = values.collect();
        taken.geometry.points =
            self.geometry.points.extract_if(.., |point| is_null(point)).collect();
        taken
    }
}

/// One input, or a file within one.
#[derive(Clone, Copy)]
struct Source<'a> {
    /// As the user would give it to another program.
    name: &'a str,
    options: &'a Options,
    /// How many archives lie round it.
    depth: u8,
}

/// Opens the file that holds the geometry: for any part of a Shapefile, that is its `.shp`.
pub fn open(path: &Path) -> Result<InputFile> {
    refuse_folder(path)?;
    InputFile::open(main_file(path).as_deref().unwrap_or(path))
}

/// Refuses a folder that is a geodatabase, by that name.
pub fn refuse_folder(path: &Path) -> Result<()> {
    if path.extension().is_some_and(|ending| ending == "gdb") && files::is_folder(path) {
        let name = path.display().to_string();
        return Err(foreign::GEODATABASE.refusal(&name).context(name));
    }
    Ok(())
}

/// Reads a file. Errors and warnings name it.
pub fn read_file(file: InputFile, options: &Options) -> Result<Reading> {
    let name = file.path().display().to_string();
    named(&name, options, |source| {
        if file.start().starts_with(sqlite::MAGIC) && file.is_regular() {
            return geopackage::read_file(&file, source);
        }
        limits::check_bytes("is", file.size_bytes()).map_err(bad_input)?;
        if file.start().starts_with(shapefile::MAGIC) {
            return shapefile::read_file(file, source);
        }
        let options = options_for(file.path(), options)?;
        read_bytes(&read_all(file.into_reader())?, Source { options: &options, ..source })
    })
}

/// Reads a stream to its end. Errors and warnings call it `name`.
#[cfg(fuzzing)]
pub fn read_named(name: &str, stream: impl Read, options: &Options) -> Result<Reading> {
    named(name, options, |source| read_bytes(&read_all(stream)?, source))
}

/// Reads a box in any of its spellings, in the coordinate system that it or `options` name.
pub fn read_box(text: &str, options: &Options) -> Result<Reading> {
    named("--box", options, |_| boxes::read(text, options))
}

/// Whether an argument is geometry itself, rather than the name of a file.
pub fn is_literal(text: &str) -> bool {
    text.trim_start_matches(['"', '\'']).starts_with(['[', '{'])
        || shape::begins(text)
        || is_box(text)
}

fn named(
    name: &str,
    options: &Options,
    read: impl FnOnce(Source) -> Result<Reading>,
) -> Result<Reading> {
    let mut reading = read(Source { name, options, depth: 0 }).with_context(|| name.to_owned())?;
    let is_own_name = |layer: &String| layers::is_called(name, layer);
    if !reading.has_layers && options.hints.layer.as_ref().is_some_and(|layer| !is_own_name(layer))
    {
        reading.warnings.push("it has no layers to choose from, so all of it was read".to_owned());
    }
    let has_rows =
        reading.summary.rows > 0 || options.values.is_some() && !reading.summary.is_empty();
    if reading.geometry.is_empty() && !has_rows {
        reading.warnings.push("it holds no geometry".to_owned());
    }
    reading.warnings.iter_mut().for_each(|warning| *warning = format!("{name}: {warning}"));
    Ok(reading)
}

fn options_for(path: &Path, options: &Options) -> Result<Options> {
    let mut options = options.clone();
    if options.hints.crs.is_none() {
        options.hints.crs = crs_beside_table(path)?;
    }
    Ok(options)
}

/// GDAL and QGIS write a `.prj` beside a CSV too. One beside a `.shp` is that file's.
fn crs_beside_table(path: &Path) -> Result<Option<Crs>> {
    let is_table = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv"));
    let beside =
        files::sibling(path, "prj").filter(|_| is_table && files::sibling(path, "shp").is_none());
    let Some(beside) = beside else { return Ok(None) };
    let wkt = text::decode(InputFile::open(&beside)?.start()).into_owned();
    match Crs::of_text(&wkt) {
        None if !Converter::of_wkt(&wkt).is_ok_and(|own| own.changes_nothing()) => {
            Err(bad_input("the .prj beside it has no EPSG code: give one with --crs"))
        }
        crs => Ok(crs),
    }
}

fn read_all(stream: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = stream.take(MAX_BYTES + 1).read_to_end(&mut bytes);
    read.map_err(|error| bad_input(format!("it cannot be read: {error}")))?;
    limits::check_bytes("is", bytes.len() as u64).map_err(bad_input)?;
    Ok(bytes)
}

fn read_bytes(bytes: &[u8], source: Source) -> Result<Reading> {
    if let Some(format) = foreign::of_bytes(bytes) {
        return Err(format.refusal(source.name));
    }
    if let Some(compression) = Compression::of(bytes) {
        return archive::read_compressed(bytes, compression, source);
    }
    match bytes {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => archive::read_zip(bytes, source),
        _ if bytes.starts_with(sqlite::MAGIC) => geopackage::read_bytes(bytes, source),
        _ if bytes.starts_with(shapefile::MAGIC) => {
            shapefile::read(bytes, &shapefile::Companions::default(), source.options)
        }
        _ if wkb::begins(bytes) => read_wkb(bytes, source.options),
        _ => text_file::read(bytes, source),
    }
}

fn read_wkb(mut bytes: &[u8], options: &Options) -> Result<Reading> {
    let mut collector = collector::Collector::new("", options);
    for number in 1.. {
        collector.at.item("geometry", number);
        let (shape, rest) = wkb::parse_first(bytes).map_err(|fault| collector.error(fault))?;
        collector.add_shape(shape)?;
        bytes = rest;
        if bytes.is_empty() {
            break;
        }
    }
    Ok(collector.finish())
}
