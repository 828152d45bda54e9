//! The built-in map: Natural Earth's 1:10m land, borders, state lines and rivers, which are good
//! to about a kilometre. They are read in place, so a view pays only for the lines that it shows.

mod land;
mod packed;
#[cfg(test)]
mod tests;
mod tiles;

pub use land::{is_on_land, land_polygons};
pub use packed::{Line, LineKind, has_whole_coast};
pub use tiles::LandTiles;

use crate::earth::Bounds;

/// The lines whose bounds touch any of the boxes. A long one comes in pieces that meet end to end.
pub fn lines(kind: LineKind, within: &[Bounds]) -> impl Iterator<Item = Line> + use<> {
    let parts: Vec<_> = within.iter().flat_map(|bounds| bounds.split_at_antimeridian()).collect();
    kind.all().filter(move |line| {
        let bounds = line.bounds();
        parts.iter().any(|part| part.touches(bounds)) && !line.is_cut()
    })
}
