//! Delimited text as spreadsheets and logs write it.

use anyhow::Result;
use csv::{ReaderBuilder, StringRecord};

use super::boxes::{box_from_numbers, four_numbers, number, position};
use super::columns::{self, Layout};
use super::{Collector, FORMATS, quoted, tile_list, wkt};
use crate::input::query::{self, Reading};
use crate::tiling::cover::Vertex;
use crate::tiling::{Scheme, Tile};

/// In order of preference: a comma beside a semicolon is a decimal comma.
const DELIMITERS: [u8; 5] = *b"\t;|, ";
/// How far down the header may lie, and how long it may be.
const HEAD_LINES: usize = 100;
const HEADER_BYTES: usize = 100_000;
const HOW_TO_NAME: &str = "name them lat and lon in a header, or give --columns LON,LAT";

pub struct Table<'a> {
    /// The text from the first row of data on.
    body: &'a str,
    delimiter: u8,
    header: Option<StringRecord>,
}

pub fn read(collector: &mut Collector) -> Result<()> {
    if collector.options.columns.is_empty()
        && let Some(numbers) = four_numbers(collector.text)
    {
        let bounds = box_from_numbers(&numbers).map_err(|fault| collector.error(fault))?;
        return collector.add_box(bounds);
    }
    let (table, layout) = match find_header(collector)? {
        Some(found) => found,
        None => without_header(collector)?,
    };
    match layout {
        Layout::Points { lon, lat } => read_points(collector, &table, lon, lat),
        Layout::Tiles { z, x, y } => {
            table.rows(collector, |collector, row| match tile(collector, row, [z, x, y]) {
                Ok(tile) => collector.add_tile(tile),
                Err(fault) => collector.bad_row(fault),
            })
        }
        Layout::TilesOrPoints { z, x, y } => {
            let mut are_tiles = true;
            table.rows(&mut collector.aside(), |collector, row| {
                are_tiles &= tile(collector, row, [z, x, y]).is_ok();
                Ok(())
            })?;
            if are_tiles {
                return Err(collector.error(
                    "columns x, y and z are unclear: give --from SCHEME for tiles, or --columns \
                     x,y for points",
                ));
            }
            read_points(collector, &table, x, y)
        }
        Layout::Single { column, id_key } => {
            let ids = tile_list::Ids::survey(collector, &table, column, id_key)?;
            table.rows(collector, |collector, row| match cell(row, column) {
                text if wkt::begins(text) => wkt::add(collector, text),
                text => ids.add(collector, text),
            })
        }
    }
}

fn read_points(collector: &mut Collector, table: &Table, lon: usize, lat: usize) -> Result<()> {
    table.rows(collector, |collector, row| match point(cell(row, lon), cell(row, lat)) {
        Ok(point) => collector.add_point(point),
        Err(fault) => collector.bad_row(fault),
    })
}

fn point(lon: &str, lat: &str) -> Result<Vertex, String> {
    let (name, text) = match (number(lon), number(lat)) {
        (Some(lon_deg), Some(lat_deg)) => return position(lon_deg, lat_deg),
        (_, None) => ("latitude", lat),
        (None, _) => ("longitude", lon),
    };
    // The query parser knows hemispheres, minutes and seconds.
    let is_angle = |text: &str| number(text).is_some() || text.contains(['°', 'N', 'S', 'E', 'W']);
    match query::parse(&format!("lat {lat}; lon {lon}"), Scheme::XYZ) {
        Ok(Reading::Point(point)) if is_angle(lon) && is_angle(lat) => {
            position(point.lon_deg(), point.lat_deg())
        }
        _ if text.is_empty() => Err(format!("the {name} is missing")),
        _ => Err(format!("{name} {} is not a number of degrees", quoted(text))),
    }
}

fn tile(collector: &Collector, row: &StringRecord, columns: [usize; 3]) -> Result<Tile, String> {
    let [z, x, y] = columns.map(|column| {
        let text = cell(row, column);
        text.parse().map_err(|_| format!("{} is not a tile's z, x or y", quoted(text)))
    });
    Tile::from_signed(collector.options.tile_scheme(), z?, x?, y?)
        .map_err(|error| error.to_string())
}

/// A cell without the spaces and quotes that may be left round it.
pub fn cell(row: &StringRecord, column: usize) -> &str {
    row.get(column)
        .unwrap_or_default()
        .trim_matches(|c: char| c.is_whitespace() || "\"'".contains(c))
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

/// Spaces align columns, so a run of them is one delimiter.
fn drop_padding(row: &mut StringRecord, delimiter: u8) {
    if delimiter == b' ' {
        *row = row.iter().filter(|cell| !cell.is_empty()).collect();
    }
}

fn split(line: &str, delimiter: u8) -> StringRecord {
    let mut row = reader(line, delimiter).records().flatten().next().unwrap_or_default();
    drop_padding(&mut row, delimiter);
    row
}

fn delimiter_of(line: &str) -> u8 {
    if line.starts_with('[') || wkt::begins(line) {
        return b'\t';
    }
    DELIMITERS.into_iter().find(|&byte| line.trim().contains(char::from(byte))).unwrap_or(b',')
}

fn head(text: &str) -> impl Iterator<Item = &str> {
    let has_content = |line: &&str| line.contains(char::is_alphanumeric);
    text.split_inclusive('\n').filter(has_content).take(HEAD_LINES)
}

fn next_line<'a>(text: &'a str, line: &str) -> Option<&'a str> {
    head(text).find(|other| other.as_ptr() > line.as_ptr())
}

/// Whether a line has no words or names a tile, and so cannot be a title above a header.
fn is_data(line: &str) -> bool {
    let names_a_tile = || matches!(query::parse(line, Scheme::XYZ), Ok(Reading::Tile(..)));
    !line.contains(char::is_alphabetic) || line.contains(['/', ':']) && names_a_tile()
}

fn find_header<'a>(collector: &mut Collector<'a>) -> Result<Option<(Table<'a>, Layout)>> {
    let (text, options) = (collector.text, collector.options);
    let lines = head(text).take_while(|line| !is_data(line) && line.len() < HEADER_BYTES);
    let candidates = lines.flat_map(|line| DELIMITERS.map(|delimiter| (line, delimiter)));
    let found = candidates.filter_map(|(line, delimiter)| {
        let row = split(line, delimiter);
        if delimiter == b' ' && split(next_line(text, line)?, delimiter).len() != row.len() {
            return None;
        }
        let header = columns::recognise(&row.iter().collect::<Vec<_>>(), options)?;
        Some((header, line, delimiter, row))
    });
    // Words in a title can pass for a header that is split at spaces, or for a single column.
    let best = found.min_by_key(|(header, _, delimiter, row)| {
        (*delimiter == b' ', row.len() == 1, header.is_loose)
    });
    let Some((header, line, delimiter, row)) = best else { return Ok(None) };
    collector.move_to(line);
    let layout = header.layout.map_err(|reason| {
        collector.error(format!("the columns are unclear: {reason}; choose with --columns"))
    })?;
    let body = &collector.text[collector.offset + line.len()..];
    // With one column there is nothing to split, and `[x, y, z]` or WKT has commas of its own.
    let delimiter = if row.len() == 1 { b'\t' } else { delimiter };
    Ok(Some((Table { body, delimiter, header: Some(row) }, layout)))
}

/// Columns given by number, or a plain list of tiles. Lines without a digit above the first row
/// are titles.
fn without_header<'a>(collector: &mut Collector<'a>) -> Result<(Table<'a>, Layout)> {
    let (text, chosen) = (collector.text, &collector.options.columns);
    let is_row = |line: &&str| is_data(line) || line.contains(|c: char| c.is_ascii_digit());
    let Some(first) = head(text).find(is_row) else {
        let first = quoted(text.trim());
        return Err(collector.error(format!("{first} is not geometry: expected {FORMATS}")));
    };
    collector.move_to(first);
    let table =
        Table { body: &text[collector.offset..], delimiter: delimiter_of(first), header: None };
    let row = split(first, table.delimiter);
    let top = head(text).next().unwrap_or(first);
    if !chosen.is_empty() {
        let numbers = chosen.iter().map(|column| column.parse::<usize>().ok()?.checked_sub(1));
        let layout = numbers.collect::<Option<Vec<_>>>().and_then(|numbers| Layout::of(&numbers));
        return layout.map(|layout| (table, layout)).ok_or_else(|| {
            collector.move_to(top);
            let (chosen, top) = (quoted(&chosen.join(",")), quoted(top.trim()));
            collector.error(format!(
                "{top} has no columns {chosen}: give 1 to 3 names, or numbers from 1"
            ))
        });
    }
    if row.iter().filter(|cell| !cell.trim().is_empty()).count() == 1 {
        return Ok((table, Layout::Single { column: 0, id_key: None }));
    }
    collector.move_to(top);
    Err(collector
        .error(format!("the columns of {} are unclear: {HOW_TO_NAME}", quoted(top.trim()))))
}

impl Table<'_> {
    /// Visits each row that is not empty, a comment or the header again, with the collector at
    /// its start.
    pub fn rows(
        &self,
        collector: &mut Collector,
        mut visit: impl FnMut(&mut Collector, &StringRecord) -> Result<()>,
    ) -> Result<()> {
        let mut reader = reader(self.body, self.delimiter);
        let mut row = StringRecord::new();
        let mut start = 0;
        while reader.read_record(&mut row).map_err(|error| collector.error(error))? {
            let end = reader.position().byte() as usize;
            let raw = self.body[start..end].trim_start_matches(['\r', '\n']);
            start = end;
            collector.move_to(raw);
            drop_padding(&mut row, self.delimiter);
            let width =
                (0..row.len()).rev().find(|&at| !cell(&row, at).is_empty()).map(|at| at + 1);
            let Some(width) = width else { continue };
            if raw.trim_end().contains('\n') && raw.matches('"').count() % 2 == 1 {
                return Err(collector.error("a quote is never closed, which hides the rows below"));
            }
            match &self.header {
                _ if width == 1 && raw.starts_with('#') => {}
                Some(header) if *header == row => {}
                Some(header) if width > header.len() => collector.bad_row(format!(
                    "the row has {width} cells, but the header has {}",
                    header.len()
                ))?,
                _ => visit(collector, &row)?,
            }
        }
        Ok(())
    }
}
