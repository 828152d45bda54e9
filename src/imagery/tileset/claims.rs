//! Holds a tileset's metadata against its tiles.

use super::metadata::read_bounds;
use super::placement::OUTSIDE_ITS_BOUNDS;
use super::summary::LevelSummary;
use super::{Summary, Tileset};
use crate::earth::{Bounds, mercator};
use crate::imagery::Format;
use crate::tiling::Scheme;

/// A sentence for each thing that is wrong.
pub fn disagreements(tileset: &Tileset, summary: &Summary) -> Vec<String> {
    let mut warnings: Vec<String> = tileset
        .placement
        .doubts
        .iter()
        .filter(|doubt| *doubt != OUTSIDE_ITS_BOUNDS)
        .cloned()
        .collect();
    if let Some(fault) = &tileset.metadata_fault {
        warnings.push(format!("the metadata cannot be read: {fault}"));
    }
    if tileset.formats.len() > 1 {
        let names: Vec<_> = tileset.formats.iter().map(|format| format.name()).collect();
        warnings.push(format!("the tiles are of several formats: {}", names.join(", ")));
    }
    let (Some(coarsest), Some(finest)) = (summary.levels.first(), summary.levels.last()) else {
        warnings.push("there are no tiles".to_owned());
        return warnings;
    };
    for (field, value) in &tileset.metadata.0 {
        let (part, name) =
            field.strip_prefix("header ").map_or(("metadata", &**field), |name| ("header", name));
        let is_number = |number: f64| value.parse() == Ok(number);
        let truth = match name {
            "minzoom" if !is_number(coarsest.z.into()) => {
                format!("the tiles start at level {}", coarsest.z)
            }
            "maxzoom" if !is_number(finest.z.into()) => {
                format!("the tiles end at level {}", finest.z)
            }
            "tiles" if part == "header" && value.parse() != Ok(summary.tiles()) => {
                format!("there are {}", summary.tiles())
            }
            "format" if Format::named(value) != summary.format => {
                format!("the tiles are {}", summary.format.name())
            }
            "bounds" if !read_bounds(value).is_some_and(|claimed| fits(claimed, finest)) => {
                format!("level {} spans {}", finest.z, summary.bounds_text())
            }
            // PMTiles has one order only; a `scheme` there is left over from a conversion.
            "scheme"
                if summary.kind != "PMTiles"
                    && !value.eq_ignore_ascii_case(summary.rows.name()) =>
            {
                format!("the rows are read as {}", summary.rows.name())
            }
            _ => continue,
        };
        warnings.push(format!("the {part} says {name} {value}, but {truth}"));
    }
    warnings
}

/// Whether each claimed edge is within a tile of the true one.
fn fits(claimed: Bounds, level: &LevelSummary) -> bool {
    const ONE_TILE: f64 = 1.001;
    let (lattice, actual) = (Scheme::XYZ.lattice(level.z), level.bounds);
    let row = |lat_deg: f64| {
        lattice.fractional_row(lat_deg.clamp(-mercator::MAX_LAT_DEG, mercator::MAX_LAT_DEG))
    };
    let column = |lon_deg: f64| lattice.fractional_column(lon_deg);
    let near = |place: &dyn Fn(f64) -> f64, a, b| (place(a) - place(b)).abs() <= ONE_TILE;
    // Most writers can only describe tiles round the antimeridian as the whole width.
    let is_best_effort = actual.west > actual.east && claimed.width_deg() > 359.0;
    let columns_fit =
        near(&column, claimed.west, actual.west) && near(&column, claimed.east, actual.east);
    (is_best_effort || columns_fit)
        && near(&row, claimed.south, actual.south)
        && near(&row, claimed.north, actual.north)
}
