//! Gives neighbours different colours, from their ids alone, so that a colour never changes.
//!
//! Each grid has a pattern that works within a face. Where two faces meet and their patterns
//! clash, the cell that comes later gives way.

use super::Cell;

const COLOUR_COUNT: u8 = 8;

pub fn of(cell: Cell) -> u8 {
    let (wanted, _) = rank(cell);
    if cell.grid.scheme().is_some() || !gives_way(cell) {
        return wanted;
    }
    // A later neighbour that gives way too will avoid this cell's colour in its turn.
    let taken: Vec<u8> = (cell.neighbors().into_iter())
        .filter(|&next| rank(next) < rank(cell) || !gives_way(next))
        .map(of)
        .collect();
    (0..COLOUR_COUNT).rev().find(|colour| !taken.contains(colour)).unwrap_or(wanted)
}

fn rank(cell: Cell) -> (u8, u64) {
    (cell.grid.system().wanted_colour(cell.level, cell.key), cell.key)
}

fn gives_way(cell: Cell) -> bool {
    let (wanted, key) = rank(cell);
    let system = cell.grid.system();
    let is_rival = |&next: &u64| next < key && system.wanted_colour(cell.level, next) == wanted;
    system.neighbors(cell.level, key).iter().any(is_rival)
}
