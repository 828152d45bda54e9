//! Finds where a table starts, how it is delimited, and which columns say where a row is.

use csv::StringRecord;

use super::columns::{self, Layout};
use super::rows::{DELIMITERS, Rows, WHOLE_LINES, cell, is_comment, split};
use super::{Remark, cell_ids, log};
use crate::input::options::Options;
use crate::input::{query, shape};
use crate::support::text::{offset_in, quoted};
use crate::tiling::Scheme;

/// How far down the header may lie, and how long it may be.
const HEAD_LINES: usize = 100;
const HEADER_BYTES: usize = 100_000;
const HOW_TO_NAME: &str = "name them lat and lon in a header, or give --columns LON,LAT";

/// The rows, and their layout. A log has none: its tiles may lie anywhere in a line.
pub type Found<'a> = (Rows<'a>, Option<Layout>);

pub fn find<'a>(text: &'a str, options: &Options) -> Result<Found<'a>, Remark<'a>> {
    let is_chosen = !options.hints.columns.is_empty();
    let log = (Rows { body: text, delimiter: WHOLE_LINES, header: None }, None);
    // Errors about columns quote their cells, which in a log are addresses.
    let may_be_log = !is_chosen || options.values.is_some();
    if may_be_log && (data_lines(text).next().is_some_and(log::is_entry) || is_json_log(text)) {
        return Ok(log);
    }
    match with_header(text, options)? {
        Some(found) => Ok(found),
        None if !is_chosen && by_content(text, options).is_none() && has_entry(text) => Ok(log),
        None => without_header(text, options),
    }
}

/// Whether it is a log of JSON lines, whose first lines may be the server's own news.
pub fn is_json_log(text: &str) -> bool {
    let is_object = |line: &str| line.starts_with('{') && line.trim_end().ends_with('}');
    let is_geojson = |line: &str| line.contains("\"coordinates\"") || line.contains("\"Feature");
    data_lines(text).take_while(|line| is_object(line) && !is_geojson(line)).any(log::is_entry)
}

fn has_entry(text: &str) -> bool {
    data_lines(text).any(log::is_entry)
}

/// Whether a header or the cells show that the rows have a place, be it clear or not.
pub fn names_places(text: &str, options: &Options) -> bool {
    !matches!(with_header(text, options), Ok(None)) || by_content(text, options).is_some()
}

/// The column in which the first rows have a shape, whatever its name.
pub fn shape_column(sample: &[StringRecord]) -> Option<usize> {
    sample.iter().find_map(|row| (0..row.len()).find(|&column| super::is_shape(cell(row, column))))
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive('\n').filter(|line| line.contains(char::is_alphanumeric))
}

fn data_lines(text: &str) -> impl Iterator<Item = &str> {
    lines(text).filter(|line| !is_comment(line)).take(HEAD_LINES)
}

fn after<'a>(text: &'a str, line: &str) -> &'a str {
    &text[offset_in(text, line) + line.len()..]
}

/// Whether a line has no words or names a tile, and so cannot be a title above a header.
fn is_data(line: &str) -> bool {
    let names_a_tile = || line.contains(['/', ':']) && query::tile(line, Scheme::XYZ).is_ok();
    !is_comment(line) && (!line.contains(char::is_alphabetic) || names_a_tile())
}

fn with_header<'a>(text: &'a str, options: &Options) -> Result<Option<Found<'a>>, Remark<'a>> {
    let head = lines(text).take_while(|line| line.len() < HEADER_BYTES && !is_data(line));
    // Of a long block of comments, only the last may be the header.
    let comment_count = lines(text).take_while(|line| is_comment(line)).count();
    let head = head.skip(comment_count.saturating_sub(HEAD_LINES / 2)).take(HEAD_LINES);
    let candidates = head.flat_map(|line| DELIMITERS.map(|delimiter| (line, delimiter)));
    let found = candidates.filter_map(|(line, delimiter)| {
        let names =
            if delimiter == b' ' { line.trim_start().trim_start_matches('#') } else { line };
        let row = split(names, delimiter);
        let header = columns::recognise(&row.iter().collect::<Vec<_>>(), options)?;
        let fits_next = || {
            let next = data_lines(after(text, line)).next();
            next.is_some_and(|next| split(next, delimiter).len() == row.len())
        };
        (delimiter != b' ' && !is_comment(line) || fits_next())
            .then_some((header, line, delimiter, row))
    });
    // Words in a title can pass for a header that is split at spaces, or for a single column.
    let best = found.min_by_key(|(header, line, delimiter, row)| {
        (*delimiter == b' ', row.len() == 1, header.is_loose, is_comment(line))
    });
    let Some((header, line, delimiter, row)) = best else { return Ok(None) };
    let layout = header.layout.map_err(|reason| {
        Remark::new(line, format!("the columns are unclear: {reason}; choose with --columns"))
    })?;
    let mut rows = Rows { body: after(text, line), delimiter, header: Some(row) };
    if rows.header.as_ref().is_some_and(|header| header.len() == 1) {
        if is_comment(line) && by_content(text, options).is_some() {
            return Ok(None);
        }
        // With one column there is nothing to split, and `[x, y, z]` or WKT has commas of its own.
        rows.delimiter = b'\t';
    }
    Ok(Some((rows, Some(layout))))
}

/// Columns given by number, a plain list of tiles, or rows whose cells show what they are. Lines
/// without a digit above the first row are titles.
fn without_header<'a>(text: &'a str, options: &Options) -> Result<Found<'a>, Remark<'a>> {
    let Some(rows) = from_first_row(text, options) else {
        let first = quoted(text.trim());
        return Err(Remark::new(text, format!("{first} is not geometry: {}", super::EXPECTED)));
    };
    let top = data_lines(text).next().unwrap_or(rows.body);
    let chosen = &options.hints.columns;
    if !chosen.is_empty() {
        let numbers = chosen.iter().map(|column| column.parse::<usize>().ok()?.checked_sub(1));
        let layout = numbers.collect::<Option<Vec<_>>>().and_then(|numbers| Layout::of(&numbers));
        return layout.map(|layout| (rows, Some(layout))).ok_or_else(|| {
            let (chosen, names) = (quoted(&chosen.join(",")), quoted(top.trim()));
            let fault =
                format!("{names} has no columns {chosen}: give 1 to 3 names, or numbers from 1");
            Remark::new(top, fault)
        });
    }
    let is_single =
        |row: &StringRecord| row.iter().filter(|cell| !cell.trim().is_empty()).count() == 1;
    let first = split(rows.body.lines().next().unwrap_or_default(), rows.delimiter);
    if is_single(&first) && !first[0].trim().is_empty() {
        return Ok((rows, Some(Layout::Single { column: 0, id_key: None })));
    }
    let of_ids = if options.values.is_some() { "; or --id KEY, if the first has ids" } else { "" };
    by_content(text, options).ok_or_else(|| {
        Remark::new(
            top,
            format!("the columns of {} are unclear: {HOW_TO_NAME}{of_ids}", quoted(top.trim())),
        )
    })
}

fn from_first_row<'a>(text: &'a str, options: &Options) -> Option<Rows<'a>> {
    let starts_with_cell = |line: &str| {
        let first = line.trim().split(DELIMITERS.map(char::from)).next();
        first.is_some_and(|first| cell_ids::read(first, options).is_some())
    };
    let is_row = |line: &&str| {
        is_data(line) || line.contains(|c: char| c.is_ascii_digit()) || starts_with_cell(line)
    };
    let first = data_lines(text).find(is_row)?;
    let is_one_cell =
        first.starts_with('[') && first.trim_end().ends_with(']') || shape::wkt::begins(first);
    // PostGIS's `SRID=4326;` has a semicolon of its own.
    let outside_shapes = first.trim().split("SRID=").next().unwrap_or(first);
    let delimiter = DELIMITERS.into_iter().find(|&byte| outside_shapes.contains(char::from(byte)));
    let delimiter = if is_one_cell { b'\t' } else { delimiter.unwrap_or(b',') };
    Some(Rows { body: &text[offset_in(text, first)..], delimiter, header: None })
}

/// A column of shapes or of tiles, or else a log with a tile in some of its lines.
fn by_content<'a>(text: &'a str, options: &Options) -> Option<Found<'a>> {
    let (rows, scheme) = (from_first_row(text, options)?, options.tile_scheme());
    let sample = rows.sample();
    let has_tiles = |&column: &usize| {
        let count =
            sample.iter().filter(|row| log::tile_in_word(cell(row, column), scheme).is_some());
        let is_alone = |row: &StringRecord| !cell(row, column).contains(' ');
        10 * count.count() >= 9 * sample.len() && sample.iter().all(is_alone)
    };
    let width = sample.first()?.len();
    if let Some(column) = shape_column(&sample).or_else(|| (0..width).find(has_tiles)) {
        return Some((rows, Some(Layout::Single { column, id_key: None })));
    }
    if let Some(layout) = options.values.as_ref().and_then(|_| keys_first(&sample, options)) {
        return Some((rows, Some(layout)));
    }
    // Small numbers are valid S2 tokens and geohashes, so a column of counts could pass for ids.
    let has_cells = |&column: &usize| {
        let has_letters = |row: &StringRecord| cell(row, column).contains(char::is_alphabetic);
        cell_ids::grid_of(&sample, column, options).is_some()
            && sample.iter().any(|row| has_letters(row) || cell(row, column).len() > 15)
    };
    if let Some(column) = (0..width).find(has_cells) {
        return Some((rows, Some(Layout::Single { column, id_key: None })));
    }
    let is_log = data_lines(text).any(|line| log::tile_in(line, scheme).is_some());
    is_log.then_some((Rows { delimiter: WHOLE_LINES, ..rows }, None))
}

/// Rows of values that start with `z x y`, as planetiler's weights do, with a quadkey, or with an id
/// of a named kind.
fn keys_first(sample: &[StringRecord], options: &Options) -> Option<Layout> {
    let is_tile = |row: &StringRecord| {
        row.len() == 4 && super::tile(row, [0, 1, 2], options.tile_scheme()).is_ok()
    };
    if sample.iter().all(is_tile) {
        return Some(Layout::Tiles { z: 0, x: 1, y: 2 });
    }
    let is_named = options.hints.id_key.is_some() || options.from.is_some();
    // A shorter one may be a number of degrees.
    let is_quadkey =
        |text: &str| text.len() > 3 && text.bytes().all(|digit| b"0123".contains(&digit));
    let has_quadkeys =
        options.tile_scheme() == Scheme::XYZ && sample.iter().all(|row| is_quadkey(cell(row, 0)));
    (is_named || has_quadkeys).then_some(Layout::Single { column: 0, id_key: None })
}
