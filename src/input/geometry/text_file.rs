//! Tells the kinds of text apart, and reads those that are lists: of shapes, or of rows.

use anyhow::Result;

use super::collector::Collector;
use super::{Options, Reading, Source, boxes, foreign, geojson, gpx, kml, poly};
use crate::input::shape::{self, Part, wkt};
use crate::input::table::{self, EXPECTED, PathForms, Place, Rows, Table};
use crate::support::bad_input::bad_input;
use crate::support::text::{self, quoted};
use crate::support::{fence, xml};

enum Kind {
    Empty,
    Json,
    Xml,
    Wkt,
    Poly,
    /// Or a list, or a log.
    Table,
}

impl Kind {
    /// `start` is the text after any comments.
    fn of(start: &str) -> Self {
        let is_log =
            || start.lines().next().is_some_and(table::is_log_entry) || table::is_json_log(start);
        match start.as_bytes() {
            [] => Self::Empty,
            [b'{' | b'[', ..] if is_log() || starts_with_bracketed_word(start) => Self::Table,
            [b'{' | b'[' | b'\x1e', ..] => Self::Json,
            [b'<', ..] => Self::Xml,
            _ if wkt::begins(start) => Self::Wkt,
            _ if poly::begins(start) => Self::Poly,
            _ => Self::Table,
        }
    }
}

/// Whether the first lines of a file are those of a table with nothing round it.
pub fn starts_table(head: &str) -> bool {
    let start = after_comments(head);
    !head.contains('\0')
        && fence::inside(head).len() == head.len()
        && foreign::of_text(start).is_none()
        && !boxes::is_box(start)
        && matches!(Kind::of(start), Kind::Table)
}

pub fn read(bytes: &[u8], source: Source) -> Result<Reading> {
    let whole = text::with_line_feeds(text::decode(bytes));
    // DOS programs end a file with Ctrl-Z.
    let whole = whole.trim_end_matches(['\u{1a}', '\0']);
    if whole.contains('\0') {
        return Err(bad_input(format!(
            "this is not a text file, nor of a known binary kind: {EXPECTED}"
        )));
    }
    let body = fence::inside(whole);
    let start = unquoted(after_comments(body));
    if let Some(format) = foreign::of_text(start) {
        return Err(format.refusal(source.name));
    }
    if source.options.hints.columns.is_empty() && boxes::is_box(start) {
        return boxes::read(start, source.options);
    }
    let mut collector = Collector::new(whole, source.options);
    let allows_empty = source.options.values.as_ref().is_some_and(|wanted| wanted.allows_empty);
    match Kind::of(start) {
        Kind::Empty if allows_empty => Ok(()),
        Kind::Empty => return Err(bad_input(format!("it is empty: {EXPECTED}"))),
        Kind::Json => return geojson::read(whole, start, source.options),
        Kind::Xml => read_xml(&mut collector, start, source),
        Kind::Wkt => read_wkt(&mut collector, start),
        Kind::Poly => poly::read(&mut collector, start),
        Kind::Table => read_table(&mut collector, body),
    }?;
    Ok(collector.finish())
}

/// Reads a sheet that has been written out as text, with a line for each row.
pub fn read_sheet(text: &str, options: &Options) -> Result<Reading> {
    let mut collector = Collector::new(text, options);
    collector.at.line_name = "row";
    read_table(&mut collector, text)?;
    Ok(collector.finish())
}

/// The text from its first line that is not a comment of a shell, JavaScript or SQL.
fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text {
            _ if text.starts_with("/*") => "*/",
            _ if table::is_comment(text) || text.starts_with("// ") || text.starts_with("-- ") => {
                "\n"
            }
            // `//host/1/2/3.png` is a tile's address.
            _ if text.starts_with("//")
                && text.lines().next().is_some_and(|line| line.matches('/').count() < 5) =>
            {
                "\n"
            }
            _ => return text,
        };
        text = text.split_once(end).map_or(&text[text.len()..], |(_, rest)| rest);
    }
}

/// JSON without the quotes that `echo` in cmd.exe leaves round it.
fn unquoted(text: &str) -> &str {
    let inner = ['"', '\'']
        .into_iter()
        .find_map(|quote| text.trim_end().strip_prefix(quote)?.strip_suffix(quote));
    inner.filter(|inner| inner.starts_with(['[', '{']) && !inner.contains('\n')).unwrap_or(text)
}

/// A header such as `[lat]`, or the time in a log, such as `[2025-03-03 10:15]`.
fn starts_with_bracketed_word(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('[') else { return false };
    let mut first = inside.chars().take(40).take_while(|c| !"],[{".contains(*c));
    inside.starts_with(|c: char| c.is_ascii_alphabetic()) || first.any(|c| c == ':' || c == '/')
}

fn read_xml<'a>(collector: &mut Collector<'a>, text: &'a str, source: Source) -> Result<()> {
    collector.at.slice(text);
    match xml::root(text).map_err(|fault| collector.error(fault))? {
        "gpx" => gpx::read(collector, text),
        root if kml::ROOTS.contains(&root) => kml::read(collector, text, source.depth > 0),
        root => Err(match foreign::of_xml(root, text) {
            Some(format) => format.refusal(source.name),
            None => collector.error(format!("XML of kind {}: {EXPECTED}", quoted(root))),
        }),
    }
}

fn read_wkt(collector: &mut Collector, mut rest: &str) -> Result<()> {
    loop {
        rest = after_comments(
            rest.trim_start_matches(|c: char| c.is_whitespace() || "\",;".contains(c)),
        );
        if rest.is_empty() {
            return Ok(());
        }
        collector.at.slice(rest);
        let length = wkt::first_length(rest).map_err(|fault| collector.error(fault))?;
        add_shape(collector, &rest[..length])?;
        rest = &rest[length..];
    }
}

/// Adds WKT, WKB in hexadecimal or GeoJSON, or reports it as a bad row.
fn add_shape(collector: &mut Collector, text: &str) -> Result<()> {
    let shape = if text.starts_with('{') {
        geojson::check_room(collector, text)?;
        geojson::parse(text)
    } else {
        collector.check_room(memchr::memchr_iter(b',', text.as_bytes()).count())?;
        if shape::begins(text) { shape::parse(text) } else { wkt::parse(text) }
    };
    match shape {
        Ok(shape) => collector.add_shape(shape),
        Err(fault) => collector.bad_row(fault),
    }
}

fn read_table<'a>(collector: &mut Collector<'a>, text: &'a str) -> Result<()> {
    let table = Table::open(text, collector.options).map_err(|fault| collector.refuse(fault))?;
    table.notes.iter().for_each(|note| collector.note(note));
    read_rows(collector, &table, &table.rows, true)
}

/// Reads some of a table's rows, which lie in the collector's text.
pub fn read_rows<'a>(
    collector: &mut Collector<'a>,
    table: &Table,
    rows: &Rows<'a>,
    are_last: bool,
) -> Result<()> {
    if are_last && let Some(note) = table.last_note(rows) {
        collector.note(&note);
    }
    collector.summary().add(table.summary.clone());
    let plain_rows = table.plain_rows.as_ref().filter(|_| collector.options.hints.crs.is_none());
    let (mut cursor, mut forms) = (rows.cursor(), PathForms::default());
    loop {
        if let Some(plain_rows) = plain_rows {
            let mut rest = cursor.rest().trim_start_matches('\n').as_bytes();
            while let Some(([lon_deg, lat_deg, value], after)) = plain_rows.read(rest)
                && collector.add_plain([lon_deg, lat_deg], value)
            {
                rest = after;
            }
            cursor.skip(cursor.rest().len() - rest.len());
        }
        let Some(row) = cursor.next_row() else { return Ok(()) };
        collector.at.slice(row.raw);
        if row.has_open_quote() {
            return Err(collector.error("a quote is never closed, which hides the rows below"));
        }
        if table.hides_rows(&row) {
            let count = row.further_lines().count();
            let lines = if count == 1 { "line".to_owned() } else { format!("{count} lines") };
            collector.warn(format_args!("a stray quote makes the next {lines} part of this row"));
        }
        let place = table.place(&row, &mut forms).and_then(|place| {
            if !matches!(place, Place::Nowhere) {
                collector.value = table.value(&row)?;
            }
            Ok(place)
        });
        match place {
            Ok(Place::Point(point)) => {
                collector.declare(None)?;
                collector.add([Part::Point(point)])?;
            }
            Ok(Place::Cell(cell)) => collector.add_cell(cell)?,
            Ok(Place::Shape(text)) => add_shape(collector, text)?,
            Ok(Place::Nowhere) if collector.is_tallying() => collector.summary().not_tiles += 1,
            Ok(Place::Nowhere) => {
                collector.warn_once("log", "it names no single tile, and was left out")
            }
            Err(fault) => collector.bad_row(fault)?,
        }
    }
}
