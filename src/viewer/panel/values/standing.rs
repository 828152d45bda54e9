//! The selected tile's value, rows and rank.

use crate::export::facts::Row;
use crate::grid::Cell;
use crate::support::units;
use crate::viewer::stage::Tallies;

/// A value, to as many digits as are worth reading.
pub fn shown(value: f64) -> String {
    units::rounded(value, 5)
}

/// A heading and its rows. `None` until the cell's level has been tallied.
pub fn standing_rows(tallies: &Tallies, cell: Cell) -> Option<(String, Vec<Row>)> {
    let (_, ranked) =
        tallies.of_selected.as_ref().filter(|(level, _)| *level == cell.grid_level())?;
    let mut heading = tallies.read.subject();
    if ranked.level != cell.grid_level() {
        heading += &format!(", in its level-{} ancestor", ranked.level.level());
    }
    let row = |label: &str, shown, exact| Row { label: label.to_owned(), shown, exact };
    let Some(entry) = ranked.entry(cell) else {
        return Some((heading, vec![row("Value", "No data".to_owned(), String::new())]));
    };
    let rank = ranked.rank(entry.value);
    let [place, count] = [rank, ranked.entries.len()].map(|number| units::count(number as u64));
    let rows = vec![
        row("Value", shown(entry.value), entry.value.to_string()),
        row("Rows", units::count(entry.rows), entry.rows.to_string()),
        row("Rank", format!("{place} of {count}"), rank.to_string()),
    ];
    Some((heading, rows))
}
