//! Says how a cell differs from the one that was asked for.

use super::hints::Hint;
use crate::grid::Cell;

pub fn hint(right: Cell, given: Cell) -> Hint {
    let (level, wanted) = (right.level(), right.grid_level());
    if given.grid() != right.grid() {
        return Hint::Fitting(format!(
            "That is of {}. Set the grid to {wanted} first.",
            given.grid_level()
        ));
    }
    let shares = |level: &u8| given.ancestor(*level) == right.ancestor(*level);
    if given.level() != level {
        let place =
            if shares(&level.min(given.level())) { "the right place, but" } else { "a cell" };
        return Hint::Fitting(format!("That is {place} at level {}, not {level}.", given.level()));
    }
    let shared = right.grid().levels().take_while(shares).last();
    Hint::General(match shared {
        _ if right.neighbors().contains(&given) => {
            format!("That is {given}, one of its neighbours.")
        }
        Some(shared) => {
            format!("That is {given}. It is right down to level {shared}, but no further.")
        }
        None => format!("That is {given}, in another part of the world."),
    })
}
