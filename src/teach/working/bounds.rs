//! From a column and row to the tile's edges.

use super::{Ink, WorkingStep, rounded, side_deg, y_decimals};
use crate::earth::Projection;
use crate::tiling::{Edge, Numbering, Tile};

pub fn step(tile: Tile) -> WorkingStep {
    let (lattice, cell, bounds) = (tile.lattice(), tile.cell(), tile.bounds());
    let (columns, side_deg) = (lattice.columns(), side_deg(lattice));
    let mut step = WorkingStep::new("Bounds")
        .sum(Ink::Plain, format!("side = 360° / 2^{} = {side_deg}°", lattice.depth()));
    let from_null_island = tile.scheme().definition().numbering == Numbering::FromNullIsland;
    if from_null_island {
        step = step.note("x and y count from 0°, 0°. An index whose top bit is set is negative.");
    }
    for (name, column, edge_deg) in
        [("west", cell.column, bounds.west), ("east", cell.column + 1, bounds.east)]
    {
        let formula = if from_null_island {
            format!("{} × {side_deg}°", i64::from(column) - i64::from(columns / 2))
        } else {
            format!("{column} × {side_deg}° − 180°")
        };
        step = step.sum(Ink::X, format!("{name} = {formula} = {edge_deg}°"));
    }
    for (name, row) in [("south", cell.row), ("north", cell.row + 1)] {
        step = parallel(step, name, tile, row);
    }
    step.note(ownership(tile))
}

/// Adds the sums for the southern edge of a row, which is counted from the south.
fn parallel(step: WorkingStep, name: &str, tile: Tile, row: u32) -> WorkingStep {
    let (lattice, projection) = (tile.lattice(), tile.scheme().projection());
    let (rows, side_deg, edge_deg) = (lattice.rows(), side_deg(lattice), lattice.south_deg(row));
    let numbering = tile.scheme().definition().numbering;
    if projection == Projection::Degrees {
        let formula = match numbering {
            Numbering::FromSouthWest => format!("{row} × {side_deg}° − 90°"),
            Numbering::FromNorthWest => format!("90° − {} × {side_deg}°", rows - row),
            Numbering::FromNullIsland => {
                format!("{} × {side_deg}°", f64::from(row) - f64::from(rows) / 2.0)
            }
        };
        return step.sum(Ink::Y, format!("{name} = {formula} = {edge_deg}°"));
    }
    let formula = match numbering {
        Numbering::FromNorthWest => format!("π × (1 − 2 × {}/{rows})", rows - row),
        _ => format!("π × (2 × {row}/{rows} − 1)"),
    };
    let y = rounded(projection.y_from_lat(edge_deg), y_decimals(lattice));
    let edge_deg = rounded(edge_deg, y_decimals(lattice) - 2);
    let inverse = match projection {
        Projection::WebMercator => format!("atan(sinh({y}))"),
        _ => "the latitude with that Y".to_owned(),
    };
    step.sum(Ink::Y, format!("Y = {formula} = {y}"))
        .sum(Ink::Y, format!("{name} = {inverse} = {edge_deg}°"))
}

fn ownership(tile: Tile) -> &'static str {
    if tile.is_virtual() {
        return "These latitudes lie past the North Pole. The tile is virtual: a valid id with no \
                ground.";
    }
    if tile.bounds().north > 90.0 {
        return "The half of the root past latitude 90° is virtual; the rest is the whole Earth.";
    }
    match tile.scheme().definition().owned_edge {
        Edge::South => "The tile owns its west and south edges.",
        Edge::North => "The tile owns its west and north edges.",
    }
}
