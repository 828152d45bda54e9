//! The ids of cells that are not tiles, and the names of their columns.

use csv::StringRecord;

use super::rows::cell;
use crate::grid::{Cell, Grid};
use crate::input::options::Options;

/// Words that follow a grid's name in that of its column, as in `s2_cell_id`.
const OF_ID: [&str; 12] = [
    "id", "index", "cell", "cellid", "token", "address", "hex", "string", "r", "res", "l", "level",
];

/// Whether a column's name, in lower-case words, says that it holds this grid's ids.
pub fn is_name_of(grid: Grid, name: &str) -> bool {
    let is_of_id = |word: &str| {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        word.len() - stem.len() <= 2 && (stem.is_empty() || OF_ID.contains(&stem))
    };
    name.strip_prefix(grid.name()).is_some_and(|rest| rest.split(' ').all(is_of_id))
}

/// The grid that an id names before a colon, and the rest.
pub fn prefixed(text: &str) -> Option<(Grid, &str)> {
    let (name, id) = text.split_once(':')?;
    Some((Grid::of_cells_named(name)?, id))
}

/// The cell that an id names with its prefix, or in the grid that is expected, or else in one
/// whose ids cannot be mistaken.
pub fn read(text: &str, options: &Options) -> Option<Cell> {
    if let Some((grid, id)) = prefixed(text) {
        return grid.parse(id).ok();
    }
    let is_unmistakable = options.from.is_none()
        && options.hints.id_key.is_none()
        && text.contains(char::is_alphabetic);
    let expected = options.cell_grid().and_then(|grid| grid.parse(text).ok());
    let mut telling =
        Grid::OF_CELLS.into_iter().filter(|grid| is_unmistakable && grid.has_telling_ids());
    expected.or_else(|| telling.find_map(|grid| grid.parse(text).ok()))
}

/// The grid that most of a column's first rows are cells of.
pub fn grid_of(sample: &[StringRecord], column: usize, options: &Options) -> Option<Grid> {
    let grids: Vec<Grid> =
        sample.iter().filter_map(|row| Some(read(cell(row, column), options)?.grid())).collect();
    grids.first().copied().filter(|_| 2 * grids.len() >= sample.len())
}
