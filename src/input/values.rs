//! The numbers that rows carry: which column is wanted, how it is spelt, and what was found.

use std::borrow::Cow;

use crate::grid::Cell;
use crate::support::text::{number, quoted};
use crate::tiling::IdKey;

/// What databases, spreadsheets and data frames write for no value.
const MISSING: [&str; 12] =
    ["", "-", "–", "—", "na", "n/a", "#n/a", "#nv", "nan", "null", "none", "\\n"];
/// Marks between thousands that are never decimal marks.
const GAPS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
const NAMES_LISTED: usize = 30;

/// Asks a reader for rows to tally, instead of geometry to cover.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Wanted {
    pub column: Column,
    /// Whether a table with both ids and positions is read by its ids.
    pub prefers_ids: bool,
    /// Whether an empty file is no error, as among rotated logs.
    pub allows_empty: bool,
}

/// Where the values are.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Column {
    /// Rows are only counted.
    None,
    /// The one column of numbers beside ids, if there is one.
    #[default]
    IfPlain,
    /// The one column of numbers, which there must be.
    Sole,
    /// By its name, or its number from 1.
    Named(String),
}

/// What a reader has found beside the geometry. A row with no column of values has the value 1.
#[derive(Debug, Default)]
pub struct Values {
    /// One for each point.
    pub of_points: Vec<f64>,
    pub cells: Vec<(Cell, f64)>,
}

/// What became of the rows of an input.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    /// The points and cells that were handed on.
    pub rows: u64,
    /// Lines of a log that ask for no tile.
    pub not_tiles: u64,
    pub without_value: u64,
    /// Lines, polygons and boxes.
    pub shapes: u64,
    pub skipped: u64,
    /// The column that the values came from.
    pub column: Option<String>,
    /// Whether any rows came without such a column.
    pub has_bare_rows: bool,
    /// The columns that could be chosen.
    pub choices: Vec<String>,
    pub is_log: bool,
    /// The kind of id that a table lists, unless it is `z/x/y`.
    pub id_key: Option<IdKey>,
}

impl Summary {
    pub fn add(&mut self, other: Self) {
        self.rows += other.rows;
        self.not_tiles += other.not_tiles;
        self.without_value += other.without_value;
        self.shapes += other.shapes;
        self.skipped += other.skipped;
        self.column = self.column.take().or(other.column);
        self.has_bare_rows |= other.has_bare_rows;
        if self.choices.is_empty() {
            self.choices = other.choices;
        }
        self.is_log |= other.is_log;
        self.id_key = self.id_key.or(other.id_key);
    }

    /// Whether nothing at all was found.
    pub fn is_empty(&self) -> bool {
        self.rows + self.not_tiles + self.without_value + self.shapes + self.skipped == 0
    }
}

/// The index of the name that is meant. Letter case counts only where it tells two apart.
pub fn find_name<S: AsRef<str>>(names: &[S], wanted: &str) -> Option<usize> {
    let names = || names.iter().map(|name| name.as_ref().trim());
    let (wanted, lower) = (wanted.trim(), wanted.trim().to_lowercase());
    names()
        .position(|name| name == wanted)
        .or_else(|| names().position(|name| name.to_lowercase() == lower))
}

/// Names for a message.
pub fn listed<S: AsRef<str>>(names: &[S]) -> String {
    let shown: Vec<_> = names.iter().take(NAMES_LISTED).map(|name| quoted(name.as_ref())).collect();
    shown.join(", ") + if names.len() > NAMES_LISTED { " and more" } else { "" }
}

/// Why `column` cannot be had from an input that has only these.
pub fn refusal<S: AsRef<str>>(column: &Column, names: &[S]) -> String {
    match (column, names) {
        (Column::Named(name), []) => format!("it has no column {}, nor any other", quoted(name)),
        (Column::Named(name), _) => {
            format!("it has no column {}: choose from {}", quoted(name), listed(names))
        }
        (_, []) => "it has no column of numbers, so its rows can only be counted".to_owned(),
        _ => format!("give --value, with one of {}", listed(names)),
    }
}

pub fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// What stands before the decimals. The other of the two may stand between thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub fn character(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    /// The mark that a number shows beyond doubt, as `1,234` does not.
    pub fn shown_by(text: &str) -> Option<Self> {
        match [Self::Point, Self::Comma].map(|mark| mark.read(text).is_some()) {
            [true, false] => Some(Self::Point),
            [false, true] => Some(Self::Comma),
            _ => None,
        }
    }

    fn read(self, text: &str) -> Option<f64> {
        let (mark, other) = (self.character(), if self == Self::Point { ',' } else { '.' });
        let (whole, decimals) = text.split_at(text.find(mark).unwrap_or(text.len()));
        let is_gap = |c: char| c == other || GAPS.contains(&c);
        let mut groups = whole.trim_start_matches(['-', '+', '−']).split(is_gap);
        let first = groups.next()?;
        let plain: Cow<str> = if whole.contains(is_gap) {
            let is_grouped = (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && groups.all(|group| group.len() == 3);
            is_grouped.then(|| whole.replace(is_gap, "") + decimals)?.into()
        } else {
            text.into()
        };
        number(&plain)
    }
}

/// The value in a cell, or `None` if it is missing. `mark` is what the rest of the file shows.
pub fn read(text: &str, mark: Option<DecimalMark>) -> Result<Option<f64>, &'static str> {
    use DecimalMark::{Comma, Point};
    let plain = text.parse::<f64>().ok().filter(|value| value.is_finite());
    if plain.is_some() && mark != Some(Comma) || is_missing(text) {
        return Ok(plain);
    }
    match (Point.read(text), Comma.read(text), mark) {
        (None, None, _) => Err("is not a number"),
        (Some(one), Some(other), None) if one != other => Err(
            "may have a decimal comma or one between thousands: save the file without the latter, \
             or with decimal points",
        ),
        (point, comma, Some(Comma)) => Ok(comma.or(point)),
        (point, comma, _) => Ok(point.or(comma)),
    }
}
