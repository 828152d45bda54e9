//! Splits delimited text into rows and cells. It knows nothing of what they mean.

use std::io::{self, SeekFrom};

use csv::{Position, ReaderBuilder, StringRecord};

use crate::support::text::offset_in;

/// In order of preference: a comma beside a semicolon is a decimal comma.
pub const DELIMITERS: [u8; 5] = *b"\t;|, ";
/// Stands for no delimiter: each line is one cell, quotes and all. No text holds it.
pub const WHOLE_LINES: u8 = 0;
/// What a spreadsheet writes in a cell that has gone wrong, which is no comment.
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#NV", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];

/// The body of a table.
#[derive(Clone)]
pub struct Rows<'a> {
    /// The text from the first row of data on.
    pub body: &'a str,
    pub delimiter: u8,
    pub header: Option<StringRecord>,
}

/// Lends one row at a time, so that reading them allocates nothing.
pub struct Cursor<'a, 'r> {
    rows: &'r Rows<'a>,
    rest: &'a str,
    /// For rows with quotes. It takes long to make.
    reader: Option<csv::Reader<io::Cursor<&'a [u8]>>>,
    cells: StringRecord,
}

pub struct Row<'a, 'c> {
    /// The row as it stands in the text.
    pub raw: &'a str,
    pub cells: &'c StringRecord,
    /// How many cells there are, up to the last that is not empty.
    pub width: usize,
}

impl<'a> Rows<'a> {
    pub fn cursor(&self) -> Cursor<'a, '_> {
        Cursor { rows: self, rest: self.body, reader: None, cells: StringRecord::new() }
    }

    /// Whether any row passes a test. It stops at the first.
    pub fn any(&self, mut test: impl FnMut(Row<'a, '_>) -> bool) -> bool {
        let mut cursor = self.cursor();
        while let Some(row) = cursor.next_row() {
            if test(row) {
                return true;
            }
        }
        false
    }

    /// The first rows, by which to judge what the columns hold.
    pub fn sample(&self) -> Vec<StringRecord> {
        const MOST_ROWS: usize = 100;
        const ENOUGH_BYTES: usize = 1_000_000;
        const CELL_BYTES: usize = 200;
        let (mut sample, mut bytes) = (Vec::new(), 0);
        self.any(|row| {
            let cells = row.cells.iter().take(10_000);
            sample.push(cells.map(|cell| &cell[..cell.floor_char_boundary(CELL_BYTES)]).collect());
            bytes += row.raw.len();
            sample.len() == MOST_ROWS || bytes > ENOUGH_BYTES
        });
        sample
    }
}

impl<'a> Cursor<'a, '_> {
    /// The text that has not been read, for a caller that has a quicker way through it.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Passes over whole rows that the caller has read itself.
    pub fn skip(&mut self, bytes: usize) {
        self.rest = &self.rest[bytes..];
    }

    /// Splits the row that starts with `line`, and returns its length.
    fn split_row(&mut self, line: &str) -> Option<usize> {
        let Rows { body, delimiter, .. } = *self.rows;
        if delimiter == WHOLE_LINES || memchr::memchr(b'"', line.as_bytes()).is_none() {
            self.cells.clear();
            let mut start = 0;
            let ends = memchr::memchr_iter(delimiter, line.as_bytes());
            for end in ends.filter(|_| delimiter != WHOLE_LINES).chain([line.len()]) {
                self.cells.push_field(&line[start..end]);
                start = end + 1;
            }
            return Some(self.rest.len().min(line.len() + 1));
        }
        // Valid text in memory, with rows of any length, leaves nothing that could fail.
        let reader = self.reader.get_or_insert_with(|| {
            let mut reader = reader(body, delimiter);
            // It would otherwise read the first row when it seeks.
            reader.set_headers(StringRecord::new());
            reader
        });
        reader.seek_raw(SeekFrom::Start(offset_in(body, line) as u64), Position::new()).ok()?;
        reader.read_record(&mut self.cells).ok()?;
        Some(reader.position().byte() as usize)
    }

    /// The next row that is not empty, a comment or the header again.
    pub fn next_row(&mut self) -> Option<Row<'a, '_>> {
        let Rows { delimiter, ref header, .. } = *self.rows;
        loop {
            // Files that were joined may each have had a byte-order mark.
            self.rest = self.rest.trim_start_matches(['\r', '\n', '\u{feff}']);
            let rest = Some(self.rest).filter(|rest| !rest.is_empty())?;
            let line =
                &rest[..memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len())];
            if is_comment(line) {
                self.skip(line.len());
                continue;
            }
            let raw = rest.get(..self.split_row(line)?)?;
            self.skip(raw.len());
            drop_padding(&mut self.cells, delimiter);
            let last = (0..self.cells.len()).rev().find(|&at| !cell(&self.cells, at).is_empty());
            if let Some(last) = last.filter(|_| header.as_ref() != Some(&self.cells)) {
                return Some(Row { raw, cells: &self.cells, width: last + 1 });
            }
        }
    }
}

impl<'a> Row<'a, '_> {
    /// The lines after the first that quotes have made part of this row.
    pub fn further_lines(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.raw.trim_end().split_once('\n').into_iter().flat_map(|(_, rest)| rest.lines())
    }

    pub fn has_open_quote(&self) -> bool {
        self.further_lines().next().is_some() && self.raw.matches('"').count() % 2 == 1
    }
}

pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches(' ');
    line.starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error))
}

/// A cell without the spaces and quotes that may be left round it.
pub fn cell(row: &StringRecord, column: usize) -> &str {
    row.get(column)
        .unwrap_or_default()
        .trim_matches(|c: char| c.is_whitespace() || "\"'".contains(c))
}

/// The cells of one line.
pub fn split(line: &str, delimiter: u8) -> StringRecord {
    let mut row = reader(line, delimiter).records().flatten().next().unwrap_or_default();
    drop_padding(&mut row, delimiter);
    row
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<io::Cursor<&[u8]>> {
    ReaderBuilder::new()
        .delimiter(delimiter)
        .quoting(delimiter != WHOLE_LINES)
        .has_headers(false)
        .flexible(true)
        // Each seek fills it anew.
        .buffer_capacity(512)
        .from_reader(io::Cursor::new(text.as_bytes()))
}

/// Spaces align columns, so a run of them is one delimiter.
fn drop_padding(row: &mut StringRecord, delimiter: u8) {
    if delimiter == b' ' && row.iter().any(str::is_empty) {
        *row = row.iter().filter(|cell| !cell.is_empty()).collect();
    }
}
