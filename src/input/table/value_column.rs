//! Which column of a table has the values, and how they are spelt.

use csv::StringRecord;

use super::rows::{Rows, WHOLE_LINES, cell, split};
use super::{columns, log};
use crate::input::values::{self, Column, DecimalMark};
use crate::support::text::{offset_in, quoted};

/// How many rows are searched for a decimal mark, or for a column's first value.
const SURVEYED_ROWS: usize = 5000;
/// What the values are called in a list that has no header.
const UNNAMED: &str = "value";

pub struct ValueColumn {
    pub name: String,
    /// `None` for a field of a log.
    pub index: Option<usize>,
    pub mark: Option<DecimalMark>,
}

impl ValueColumn {
    /// The chosen column, and the names of those that hold numbers. `taken` say where the rows are.
    pub fn find(
        text: &str,
        rows: &Rows,
        taken: &[usize],
        has_ids: bool,
        wanted: &Column,
    ) -> Result<(Option<Self>, Vec<String>), String> {
        if rows.delimiter == WHOLE_LINES {
            return Self::of_log(rows, wanted);
        }
        let sample = rows.sample();
        let width = sample.first().map_or(0, StringRecord::len);
        let header = rows.header.clone().or_else(|| title_as_header(text, rows, width));
        let names: Vec<String> = match &header {
            Some(header) => (0..header.len()).map(|index| cell(header, index).to_owned()).collect(),
            None => (1..=width).map(|number| number.to_string()).collect(),
        };
        let is_free = |index: &usize| !taken.contains(index) && !columns::is_key(&names[*index]);
        let numeric: Vec<usize> =
            (0..names.len()).filter(is_free).filter(|&at| has_numbers(rows, &sample, at)).collect();
        let choices: Vec<String> = numeric.iter().map(|&index| names[index].clone()).collect();
        let plain = match numeric[..] {
            [only] => Some(only),
            _ => values::find_name(&choices, UNNAMED).map(|at| numeric[at]),
        };
        let index = match wanted {
            Column::None => None,
            Column::IfPlain => plain.filter(|_| has_ids),
            Column::Sole => Some(plain.ok_or_else(|| values::refusal(wanted, &choices))?),
            Column::Named(name) => {
                let by_number = || name.parse::<usize>().ok()?.checked_sub(1);
                let found = values::find_name(&names, name).or_else(by_number);
                let found = found.filter(|&index| index < names.len());
                Some(found.ok_or_else(|| values::refusal(wanted, &names))?)
            }
        };
        let column = index.map(|index| Self {
            name: if header.is_some() { names[index].clone() } else { UNNAMED.to_owned() },
            index: Some(index),
            mark: decimal_mark(rows, &[index])
                .or_else(|| decimal_mark(rows, &[taken, &numeric].concat())),
        });
        Ok((column, choices))
    }

    fn of_log(rows: &Rows, wanted: &Column) -> Result<(Option<Self>, Vec<String>), String> {
        let mut names = Vec::new();
        for line in rows.body.lines().take(100) {
            let own = log::numeric_fields(line);
            names.extend(own.into_iter().filter(|name| !names.contains(name)).collect::<Vec<_>>());
        }
        let name = match wanted {
            Column::None | Column::IfPlain => return Ok((None, names)),
            Column::Sole => None,
            Column::Named(name) => values::find_name(&names, name).map(|at| names[at].clone()),
        };
        let name = name.ok_or_else(|| values::refusal(wanted, &names))?;
        Ok((Some(Self { name, index: None, mark: Some(DecimalMark::Point) }), names))
    }

    /// `None` if it is missing.
    pub fn read(&self, row: &StringRecord) -> Result<Option<f64>, String> {
        let name = || quoted(&self.name);
        match self.index.map(|index| cell(row, index)) {
            Some(text) => values::read(text, self.mark)
                .map_err(|fault| format!("{} in column {} {fault}", quoted(text), name())),
            // What a log holds may be an address or a key, so it is not quoted.
            None => values::read(log::field(&row[0], &self.name), self.mark)
                .map_err(|fault| format!("its {} {fault}", name())),
        }
    }
}

/// A header that says nothing of places is taken for a title, but it still names the values.
fn title_as_header(text: &str, rows: &Rows, width: usize) -> Option<StringRecord> {
    let above = text[..offset_in(text, rows.body)].lines().rfind(|line| !line.trim().is_empty())?;
    Some(split(above.trim_start_matches('#'), rows.delimiter)).filter(|names| names.len() == width)
}

/// A stray word must not hide a column: it is an error at its own line.
fn has_numbers(rows: &Rows, sample: &[StringRecord], column: usize) -> bool {
    let is_number = |row: &StringRecord| {
        values::read(cell(row, column), Some(DecimalMark::Point))
            .map_or(Some(false), |value| value.map(|_| true))
    };
    let votes: Vec<bool> = sample.iter().filter_map(is_number).collect();
    if votes.is_empty() {
        return first_found(rows, is_number) == Some(true);
    }
    2 * votes.iter().filter(|&&vote| vote).count() >= votes.len()
}

fn decimal_mark(rows: &Rows, columns: &[usize]) -> Option<DecimalMark> {
    first_found(rows, |row| {
        let cells = columns.iter().map(|&column| cell(row, column));
        cells.filter(|text| text.contains(['.', ','])).find_map(DecimalMark::shown_by)
    })
}

fn first_found<T>(rows: &Rows, find: impl Fn(&StringRecord) -> Option<T>) -> Option<T> {
    let mut cursor = rows.cursor();
    (0..SURVEYED_ROWS).map_while(|_| cursor.next_row().map(|row| find(row.cells))).flatten().next()
}
