//! From a point to its column and row.

use super::{Ink, InkedText, Line, WorkingStep, rounded, side_deg, y_decimals};
use crate::earth::{LonLat, Projection, wgs84};
use crate::tiling::{Edge, Lattice, Numbering, Tile};

/// Hides the noise that adding 180 leaves in a float's last digits.
const DEGREE_DECIMALS: usize = 12;

/// One axis, counted the way that its scheme counts.
struct Axis {
    name: char,
    ink: Ink,
    /// The sum that gives `fraction`.
    formula: String,
    fraction: f64,
    /// The library's answer. It is negative west or south of NDS's origin.
    index: i64,
    count: u32,
    rule: Option<String>,
}

pub fn steps(point: LonLat, tile: Tile) -> Vec<WorkingStep> {
    let lattice = tile.lattice();
    let mut steps = vec![grid(lattice)];
    steps.extend(offset(point, lattice));

    let axes = [x_axis(point, tile), y_axis(point, tile)];
    let mut divide =
        WorkingStep::new("Fractional index").note("This is the point's place, measured in tiles.");
    let mut floor =
        WorkingStep::new("Floor").note("Round down: the fraction is the place in the tile.");
    for axis in &axes {
        let fraction = cut_short(axis.fraction);
        divide = divide.sum(axis.ink, format!("{} = {fraction}", axis.formula));
        floor = floor.with(axis.rule.clone().map(Line::Rule)).with(floored(axis, &fraction));
    }
    steps.extend([divide, floor.sum(Ink::Answer, format!("z/x/y = {tile}"))]);
    steps
}

fn grid(lattice: Lattice) -> WorkingStep {
    let (columns, depth) = (lattice.columns(), lattice.depth());
    let step = WorkingStep::new("Grid").sum(Ink::Plain, format!("columns = 2^{depth} = {columns}"));
    match lattice.scheme().projection() {
        Projection::Degrees => {
            step.sum(Ink::Plain, format!("side = 360° / {columns} = {}°", side_deg(lattice)))
        }
        _ => step.sum(Ink::Plain, format!("rows = {}", lattice.rows())),
    }
}

/// The point's distance from where the scheme starts counting, or its Mercator Y.
fn offset(point: LonLat, lattice: Lattice) -> Option<WorkingStep> {
    let (lon_deg, lat_deg) = (point.lon_deg(), point.lat_deg());
    let east = format!("{lon_deg}° + 180° = {}°", east_offset(point));
    let projection = lattice.scheme().projection();
    if projection != Projection::Degrees {
        let formula = if projection == Projection::WebMercator {
            format!("ln(tan(45° + {}/2))", bracketed(lat_deg))
        } else {
            format!("atanh(sin({lat_deg}°)) − e × atanh(e × sin({lat_deg}°))")
        };
        let eccentricity = (projection == Projection::StrictMercator).then(|| {
            let e = rounded(wgs84::ECCENTRICITY_SQUARED.sqrt(), DEGREE_DECIMALS + 3);
            Line::Note(format!("e is the ellipsoid's eccentricity, {e}."))
        });
        let step = WorkingStep::new("Offset and Mercator Y")
            .note("The map starts at longitude -180°, and Y runs from π at its top to -π.")
            .sum(Ink::X, east)
            .sum(Ink::Y, format!("Y = {formula} = {}", mercator_y(lat_deg, lattice)));
        return Some(step.with(eccentricity));
    }
    let (corner, along) = match lattice.scheme().definition().numbering {
        Numbering::FromNullIsland => return None,
        Numbering::FromSouthWest => ("south-west", format!("{lat_deg}° + 90°")),
        Numbering::FromNorthWest => ("north-west", format!("90° − {}", bracketed(lat_deg))),
    };
    let step = WorkingStep::new("Offset")
        .note(format!("Measure from the map's {corner} corner."))
        .sum(Ink::X, east)
        .sum(Ink::Y, format!("{along} = {}°", row_offset(point, lattice)));
    Some(step)
}

fn east_offset(point: LonLat) -> String {
    rounded(point.lon_deg() + 180.0, DEGREE_DECIMALS)
}

fn row_offset(point: LonLat, lattice: Lattice) -> String {
    let offset_deg = match lattice.scheme().definition().numbering {
        Numbering::FromSouthWest => point.lat_deg() + 90.0,
        Numbering::FromNorthWest => 90.0 - point.lat_deg(),
        Numbering::FromNullIsland => point.lat_deg(),
    };
    rounded(offset_deg, DEGREE_DECIMALS)
}

fn mercator_y(lat_deg: f64, lattice: Lattice) -> String {
    if lat_deg.abs() == 90.0 {
        return infinity(lat_deg);
    }
    rounded(lattice.scheme().projection().y_from_lat(lat_deg), y_decimals(lattice))
}

fn x_axis(point: LonLat, tile: Tile) -> Axis {
    let (lattice, lon_deg) = (tile.lattice(), point.lon_deg());
    let (count, side_deg) = (lattice.columns(), side_deg(lattice));
    let (formula, origin) = match (tile.scheme().definition().numbering, tile.scheme().projection())
    {
        (Numbering::FromNullIsland, _) => (format!("{lon_deg}° / {side_deg}°"), count / 2),
        (_, Projection::Degrees) => (format!("{}° / {side_deg}°", east_offset(point)), 0),
        _ => (format!("{}° / 360° × {count}", east_offset(point)), 0),
    };
    let fraction = lattice.fractional_column(lon_deg) - f64::from(origin);
    let index = i64::from(tile.cell().column) - i64::from(origin);

    let bounds = tile.bounds();
    let rule = if lon_deg == 180.0 && tile.scheme().definition().wraps_at_180 {
        Some("longitude +180° wraps to -180°, the westernmost column.".to_owned())
    } else if lon_deg == 180.0 {
        Some("longitude +180° belongs to the last column.".to_owned())
    } else if lon_deg == bounds.west {
        Some(format!("longitude {lon_deg}° is on a border, and a tile owns its west edge."))
    } else {
        rounding_rule(fraction, index, "longitude", lon_deg, [bounds.west, bounds.east])
    };
    Axis { name: 'x', ink: Ink::X, formula, fraction, index, count, rule }
}

fn y_axis(point: LonLat, tile: Tile) -> Axis {
    let (scheme, lattice, lat_deg) = (tile.scheme(), tile.lattice(), point.lat_deg());
    let (count, numbering) = (lattice.rows(), scheme.definition().numbering);
    let mut from_south = lattice.fractional_row(lat_deg);
    let formula = if scheme.projection() == Projection::Degrees {
        format!("{}° / {}°", row_offset(point, lattice), side_deg(lattice))
    } else {
        if lat_deg.abs() == 90.0 {
            from_south = f64::INFINITY.copysign(lat_deg);
        }
        let y = mercator_y(lat_deg, lattice);
        let adds = (numbering == Numbering::FromSouthWest) != y.starts_with('-');
        let sign = if adds { '+' } else { '−' };
        format!("(1 {sign} {}/π) / 2 × {count}", y.trim_start_matches('-'))
    };
    let (fraction, index) = match numbering {
        Numbering::FromSouthWest => (from_south, tile.y().into()),
        Numbering::FromNorthWest => (f64::from(count) - from_south, tile.y().into()),
        Numbering::FromNullIsland => {
            (from_south - f64::from(count) / 2.0, i64::from(tile.cell().row) - i64::from(count / 2))
        }
    };
    let bounds = tile.bounds();
    let rule = row_rule(point, tile).or_else(|| {
        rounding_rule(fraction, index, "latitude", lat_deg, [bounds.south, bounds.north])
    });
    Axis { name: 'y', ink: Ink::Y, formula, fraction, index, count, rule }
}

fn row_rule(point: LonLat, tile: Tile) -> Option<String> {
    let (scheme, lat_deg, bounds) = (tile.scheme(), point.lat_deg(), tile.bounds());
    let (owned, owned_deg, other_deg) = match scheme.definition().owned_edge {
        Edge::South => ("south", bounds.south, bounds.north),
        Edge::North => ("north", bounds.north, bounds.south),
    };
    let outermost = if lat_deg > 0.0 { "northernmost" } else { "southernmost" };
    if scheme.in_polar_cap(point) {
        Some(format!(
            "latitude {lat_deg}° is in a polar cap, past the map's end at ±{:.8}°. No tile holds \
             it, so it is clamped to the {outermost} row.",
            scheme.projection().max_lat_deg()
        ))
    } else if lat_deg == owned_deg {
        Some(format!("latitude {lat_deg}° is on a border, and a tile owns its {owned} edge."))
    } else if lat_deg == other_deg {
        Some(format!("no ground lies past latitude {lat_deg}°, so the {outermost} row owns it."))
    } else {
        (tile.lattice().rows() == 1 && tile.lattice().columns() == 2 && tile.z() == 0)
            .then(|| "level 0 has a single row, from pole to pole.".to_owned())
    }
}

/// The rule for a point so near a border that the formula's last digit falls on the wrong side.
fn rounding_rule(
    fraction: f64,
    index: i64,
    name: &str,
    value_deg: f64,
    [low_deg, high_deg]: [f64; 2],
) -> Option<String> {
    (fraction.floor() != index as f64).then(|| {
        format!(
            "the sum is within rounding of a border, so the tile's own bounds decide: {name} \
             {value_deg}° lies between {low_deg}° and {high_deg}°."
        )
    })
}

fn floored(axis: &Axis, fraction: &str) -> Vec<Line> {
    let &Axis { name, ink, index, count, .. } = axis;
    let sum = |text| Line::Sum(InkedText { ink, text });
    let whole = if axis.fraction.floor() == index as f64 {
        format!("floor({fraction}) = {index}")
    } else {
        index.to_string()
    };
    if index >= 0 {
        return vec![sum(format!("{name} = {whole}"))];
    }
    vec![
        sum(whole),
        Line::Note(format!("A negative {name} is stored in two's complement.")),
        sum(format!("{name} = {index} + {count} = {}", index + i64::from(count))),
    ]
}

/// Three decimals, rounded down so that what is printed has the same floor.
fn cut_short(fraction: f64) -> String {
    if fraction.is_infinite() {
        return infinity(fraction);
    }
    let thousandths = ((fraction - fraction.floor()) * 1e3).floor().min(999.0);
    let decimals = if fraction == fraction.floor() { 0 } else { 3 };
    format!("{:.decimals$}", fraction.floor() + thousandths / 1e3)
}

fn infinity(sign: f64) -> String {
    if sign < 0.0 { "-∞" } else { "∞" }.to_owned()
}

fn bracketed(angle_deg: f64) -> String {
    if angle_deg < 0.0 { format!("({angle_deg}°)") } else { format!("{angle_deg}°") }
}
