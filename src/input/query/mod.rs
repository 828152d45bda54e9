//! The one parser for what people type or paste to name a tile or a cell: the search box, `--goto`, `info`.
//!
//! Text with no single meaning is never guessed at. The error offers each reading instead.

mod cells;
mod coordinates;
mod ids;
mod json;
mod languages;
mod links;
mod reading;
#[cfg(test)]
mod tests;
mod tidy;
mod url;

use std::fmt;

pub use reading::{Reading, cell_query};

use crate::earth::{CoordinateError, LonLat};
use crate::grid::Grid;
use crate::places;
use crate::support::bad_input::bad_input;
use crate::tiling::{Scheme, Tile, TileError};

/// The longest query, in bytes. Signed tile URLs reach about a quarter of it.
pub const MAX_QUERY_BYTES: usize = 8192;
/// An error quotes no more of the text than this.
const QUOTED_CHARS: usize = 60;

/// Why text has no single reading.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    pub problem: String,
    /// What may have been meant, to be chosen by the user.
    pub offers: Vec<Reading>,
}

type Parsed = Result<Reading, Refusal>;

/// Reads a query. `grid` is that of an id with no prefix; one of cells leaves `z/x/y` to XYZ.
/// Of places with the same name it gives the largest; [`namesakes`] has the others.
pub fn parse(text: &str, grid: impl Into<Grid>) -> Result<Reading, Refusal> {
    let (text, grid) = (&tidied(text)?, grid.into());
    if let Some(parsed) = cells::prefixed(text).filter(|_| cells::is_written_as_id(text)) {
        return parsed;
    }
    let own = cells::own(text, grid);
    if let Some(reading) = own.filter(|_| ids::is_whole_number(text)) {
        return Ok(reading);
    }
    let claim = match without_places(text, grid.tile_scheme()) {
        Some(Ok(reading)) => return Ok(reading),
        other => other.and_then(Result::err),
    };
    let place = || claim.is_none().then(|| places::named(text).first().copied())?;
    if let Some(parsed) =
        cells::prefixed(text).or_else(|| place().map(Reading::Place).or(own).map(Ok))
    {
        return parsed;
    }
    let is_claimed = claim.is_some();
    cells::bare(text, grid, claim.unwrap_or_else(|| unknown(text)), is_claimed)
}

/// The tile that a text names. Unlike [`parse`], it is quick to say no, since it looks for no place.
/// The error is `None` for a text that is of no tile's form.
pub fn tile(text: &str, scheme: Scheme) -> Result<Tile, Option<Refusal>> {
    match without_places(&tidied(text)?, scheme) {
        Some(Ok(Reading::Tile(tile, _))) => Ok(tile),
        other => Err(other.and_then(Result::err)),
    }
}

/// The position in a text that is a latitude and a longitude.
pub fn position(text: &str) -> Option<LonLat> {
    coordinates::read(&tidied(text).ok()?)?.ok()?.point()
}

fn tidied(text: &str) -> Result<String, Refusal> {
    if text.len() > MAX_QUERY_BYTES {
        return Err(Refusal::new(format!(
            "{} is too long: a query has at most {MAX_QUERY_BYTES} bytes",
            quoted(text)
        )));
    }
    Ok(tidy::tidy(text))
}

fn without_places(text: &str, scheme: Scheme) -> Option<Parsed> {
    ids::keyed(text, scheme)
        .or_else(|| ids::bare(text, scheme))
        .or_else(|| json::read(text, scheme))
        .or_else(|| coordinates::read(text))
        .or_else(|| url::read(text, scheme))
        .or_else(|| ids::unknown_key(text))
}

/// As [`parse`], for commands: a refusal is bad input that names each offer.
pub fn resolve(text: &str, grid: impl Into<Grid>) -> anyhow::Result<Reading> {
    parse(text, grid).map_err(bad_input)
}

/// The smaller places that have the name which [`parse`] read as a place.
pub fn namesakes(text: &str) -> Vec<Reading> {
    places::named(&tidy::tidy(text)).into_iter().skip(1).map(Reading::Place).collect()
}

fn unknown(text: &str) -> Refusal {
    Refusal {
        problem: format!(
            "{} is not a latitude and longitude, a z/x/y tile, a tile URL, an id such as \
             here:377894440, or a known town or country",
            quoted(text)
        ),
        offers: places::resembling(text).into_iter().map(Reading::Place).collect(),
    }
}

/// The only reading that is valid. If there is none, the first refusal; if several, an offer of
/// each. `None` if there was nothing to choose from.
fn sole_reading(text: &str, attempts: impl IntoIterator<Item = Parsed>) -> Option<Parsed> {
    let (mut offers, mut first_refusal) = (Vec::new(), None);
    for attempt in attempts {
        match attempt {
            Ok(reading) if !offers.contains(&reading) => offers.push(reading),
            Ok(_) => {}
            Err(refusal) => first_refusal = first_refusal.or(Some(refusal)),
        }
    }
    match offers[..] {
        [] => first_refusal.map(Err),
        [reading] => Some(Ok(reading)),
        _ => Some(Err(Refusal { problem: format!("{} is ambiguous", quoted(text)), offers })),
    }
}

fn quoted(text: &str) -> String {
    let start: String = text.chars().take(QUOTED_CHARS).collect();
    format!("{:?}", if start.len() < text.len() { start + "…" } else { start })
}

impl Refusal {
    fn new(problem: impl fmt::Display) -> Self {
        Self { problem: problem.to_string(), offers: Vec::new() }
    }
}

impl From<TileError> for Refusal {
    fn from(error: TileError) -> Self {
        Self::new(error)
    }
}

impl From<CoordinateError> for Refusal {
    fn from(error: CoordinateError) -> Self {
        Self::new(error)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.problem)?;
        for (index, offer) in self.offers.iter().enumerate() {
            let joint = if index == 0 { "; try" } else { " or" };
            write!(formatter, "{joint} \"{}\" ({})", offer.query(), offer.meaning())?;
        }
        Ok(())
    }
}
