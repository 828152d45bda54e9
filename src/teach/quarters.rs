//! Which quarter of its parent each quadkey digit picks.

use crate::tiling::{IdKey, Numbering, Scheme};

/// Whether the row that goes into a quadkey counts northwards. TMS has the quadkeys of XYZ.
pub fn count_north(scheme: Scheme) -> bool {
    scheme.definition().numbering != Numbering::FromNorthWest
        && !scheme.id_keys().contains(&IdKey::Tms)
}

/// The quarters of digits 0 to 3.
pub fn names(scheme: Scheme) -> [&'static str; 4] {
    if count_north(scheme) {
        ["south-west", "south-east", "north-west", "north-east"]
    } else {
        ["north-west", "north-east", "south-west", "south-east"]
    }
}

/// All four in a phrase: `0 south-west, 1 south-east, …`.
pub fn key(scheme: Scheme) -> String {
    let named = names(scheme).into_iter().enumerate();
    named.map(|(digit, name)| format!("{digit}\u{a0}{name}")).collect::<Vec<_>>().join(", ")
}
