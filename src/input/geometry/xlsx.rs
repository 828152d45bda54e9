//! The sheets of an Excel workbook. Each is written out as delimited text for the table reader.

use std::fmt::Write;
use std::io::Cursor;

use anyhow::Result;
use calamine::{DataRef, Reader, Xlsx, XlsxError};

use super::{Options, Reading, layers, text_file};
use crate::input::{limits, table};
use crate::support::bad_input::bad_input;
use crate::support::text::quoted;

/// Excel keeps 15 digits of a number, so a whole number from here on may have been rounded.
const INEXACT_FROM: f64 = 1e15;
/// The size of a sheet.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The caller has checked how large the workbook is when unpacked.
pub fn read(bytes: &[u8], options: &Options) -> Result<Reading> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    let (mut reading, mut has_places, mut first) = (layers::empty(), false, None);
    for name in layers::choose(&names, |name| name, options)? {
        let (text, name) = (sheet_text(&mut workbook, name)?, format!("sheet {}", quoted(name)));
        if table::names_places(&text, options) {
            has_places = true;
            layers::join(&mut reading, &name, text_file::read_sheet(&text, options))?;
        } else if !text.trim().is_empty() {
            first.get_or_insert((text, name));
        }
    }
    // It may be a list with no header. If not, its error says what is missing.
    if let Some((text, name)) = first.filter(|_| !has_places) {
        layers::join(&mut reading, &name, text_file::read_sheet(&text, options))?;
    }
    Ok(reading)
}

/// A line for each row, from the first, with tabs between the cells.
fn sheet_text(workbook: &mut Workbook, name: &str) -> Result<String> {
    let mut cells = match workbook.worksheet_cells_reader(name) {
        Err(XlsxError::NotAWorksheet(_)) => return Ok(String::new()),
        cells => cells.map_err(damaged)?,
    };
    let (mut text, mut last) = (String::new(), (0, 0));
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        if (row, column) < last || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(damaged("its cells are out of order"));
        }
        if *cell.get_value() == DataRef::Empty {
            continue;
        }
        let tabs = if row == last.0 { column - last.1 } else { column };
        text.extend((last.0..row).map(|_| '\n').chain((0..tabs).map(|_| '\t')));
        last = (row, column);
        write_cell(&mut text, cell.get_value())?;
        limits::check_bytes("unpacks to", text.len() as u64).map_err(bad_input)?;
    }
    Ok(text)
}

fn write_cell(text: &mut String, value: &DataRef) -> std::fmt::Result {
    let words = match value {
        DataRef::Float(number) if number.abs() >= INEXACT_FROM => {
            return write!(text, "{number:E}");
        }
        DataRef::Float(number) => return write!(text, "{number}"),
        DataRef::Int(number) => return write!(text, "{number}"),
        DataRef::String(words) => words,
        DataRef::SharedString(words) => *words,
        DataRef::Error(error) => &error.to_string(),
        DataRef::Bool(_) => "boolean",
        _ => "date",
    };
    write!(text, "\"{}\"", words.replace('"', "\"\"").replace(['\r', '\n', '\0'], " "))
}

fn damaged(reason: impl std::fmt::Display) -> anyhow::Error {
    bad_input(format!("the workbook is damaged: {}", quoted(&reason.to_string())))
}
