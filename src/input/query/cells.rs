//! Cells named by an id: `h3:891f1d48813ffff`, or `u33db1z` alone.
//!
//! Many words are geohashes and many numbers are S2 tokens, so an id with no prefix is only tried
//! on text that is no tile, position or place.

use super::ids::{is_whole_number, split_name};
use super::{Parsed, Reading, Refusal, quoted};
use crate::grid::Grid;

/// Text that is longer, and fits one grid, is hardly a slip in a tile's id or a position.
const LONGEST_SLIP: usize = 12;

/// `GRID:ID`.
pub fn prefixed(text: &str) -> Option<Parsed> {
    let (name, id) = split_name(text)?;
    let grid = Grid::of_cells_named(name)?;
    Some(grid.parse(id).map(Reading::Cell).map_err(Refusal::new))
}

/// Whether text is `grid:id` exactly as we print it. That comes before a position, since `s2:14`
/// could pass for 2° south, 14° east.
pub fn is_written_as_id(text: &str) -> bool {
    text.split_once(':').is_some_and(|(name, id)| {
        Grid::OF_CELLS.iter().any(|grid| grid.name() == name)
            && id.chars().all(|letter| letter.is_ascii_alphanumeric() || "/-".contains(letter))
    })
}

/// An id of the grid in use, unless that is a tile scheme.
pub fn own(text: &str, grid: Grid) -> Option<Reading> {
    grid.scheme().is_none().then(|| grid.parse(text).ok().map(Reading::Cell))?
}

/// An id with no prefix. `refusal` is what the text gets otherwise, and `is_claimed` says whether
/// it had the form of something else.
pub fn bare(text: &str, grid: Grid, mut refusal: Refusal, is_claimed: bool) -> Parsed {
    let readings: Vec<Reading> =
        Grid::OF_CELLS.into_iter().filter_map(|grid| own(text, grid)).collect();
    let has = |test: fn(char) -> bool| text.contains(test);
    let is_word = !has(|letter| letter.is_ascii_digit());
    let is_name = is_word && has(char::is_uppercase) && has(char::is_lowercase);
    if !is_word && !is_claimed {
        // No town is spelt with digits, however like one this looks.
        refusal.offers.retain(|_| readings.is_empty());
    }
    // A slip in an id of the grid in use is often a valid id of another.
    let is_slip = grid.scheme().is_none() || is_claimed && text.len() <= LONGEST_SLIP;
    let is_doubtful = is_name || is_slip || !refusal.offers.is_empty();
    match readings[..] {
        [reading] if !is_doubtful => return Ok(reading),
        // Text that is this long is no slip in a tile's id, whatever else it may be.
        [_, ..]
            if !is_doubtful || !is_word && text.len() > LONGEST_SLIP && grid.scheme().is_some() =>
        {
            refusal.problem = format!("{} is ambiguous", quoted(text))
        }
        _ => {}
    }
    let is_like_id = !is_word && (is_whole_number(text) || text.chars().all(char::is_alphanumeric));
    if let Err(error) = grid.parse(text)
        && grid.scheme().is_none()
        && is_like_id
    {
        refusal.problem = error.to_string();
    }
    refusal.offers.extend(readings);
    Err(refusal)
}
