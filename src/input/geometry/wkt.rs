//! Well-known text, with or without PostGIS's `SRID=` prefix, in any number and layout.

use std::str::FromStr;

use anyhow::Result;
use wkt::Wkt;
use wkt::types::{Coord, LineString, Polygon};

use super::boxes::position;
use super::{Collector, MAX_NESTING, quoted, too_deep};
use crate::tiling::cover::Vertex;

const KINDS: [&str; 7] = [
    "POINT",
    "LINESTRING",
    "POLYGON",
    "MULTIPOINT",
    "MULTILINESTRING",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
];

/// Whether a text starts with a geometry.
pub fn begins(text: &str) -> bool {
    let head: String = text.chars().filter(|c| !c.is_whitespace()).take(32).collect();
    let head = head.trim_start_matches('"').to_ascii_uppercase();
    let has_body = |rest: &str| {
        let body = rest.trim_start_matches(['Z', 'M']);
        body.starts_with('(') || body.starts_with("EMPTY")
    };
    head.starts_with("SRID=")
        || KINDS.iter().filter_map(|kind| head.strip_prefix(kind)).any(has_body)
}

pub fn read(collector: &mut Collector) -> Result<()> {
    let mut rest = collector.text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || "\",;".contains(c));
        if rest.is_empty() {
            return Ok(());
        }
        collector.move_to(rest);
        let length = first_length(rest).map_err(|fault| collector.error(fault))?;
        add(collector, &rest[..length])?;
        rest = &rest[length..];
    }
}

/// Adds one geometry, or reports it as a bad row.
pub fn add(collector: &mut Collector, text: &str) -> Result<()> {
    let (reference_system, body) = text.split_once(';').unwrap_or(("", text));
    collector.check_reference_system(reference_system);
    let mut parts = Vec::new();
    if let Err(fault) = parse(body).and_then(|geometry| flatten(&geometry, &mut parts)) {
        return collector.bad_row(fault);
    }
    parts.into_iter().try_for_each(|part| match part {
        Part::Line(line) => collector.add_line(line),
        Part::Polygon(rings) => collector.add_polygon(rings),
    })
}

/// The length of the first geometry. The parser would recurse without limit, and would ignore
/// whatever follows.
fn first_length(text: &str) -> Result<usize, String> {
    let mut depth = 0;
    for (index, byte) in text.bytes().enumerate() {
        let ends_empty =
            || text.as_bytes()[index.saturating_sub(4)..=index].eq_ignore_ascii_case(b"EMPTY");
        match byte {
            b'(' if depth == MAX_NESTING => return Err(too_deep()),
            b'(' => depth += 1,
            b')' if depth <= 1 => return Ok(index + 1),
            b')' => depth -= 1,
            _ if depth == 0 && ends_empty() => return Ok(index + 1),
            _ => {}
        }
    }
    Err(format!("{} is not WKT, or is cut short", quoted(text)))
}

fn parse(text: &str) -> Result<Wkt<f64>, String> {
    let invalid =
        |reason: &str| format!("{} is not valid WKT: {}", quoted(text), reason.to_lowercase());
    if !text[first_length(text)?..].trim().is_empty() {
        return Err(invalid("text follows the geometry"));
    }
    Wkt::from_str(text).or_else(|reason| {
        // PostGIS writes heights without the Z that announces them.
        let tagged = |tag| Wkt::from_str(&text.replacen('(', tag, 1));
        tagged(" Z (").or_else(|_| tagged(" ZM (")).map_err(|_| invalid(reason))
    })
}

/// A point is a line of one vertex.
enum Part {
    Line(Vec<Vertex>),
    Polygon(Vec<Vec<Vertex>>),
}

fn flatten(geometry: &Wkt<f64>, parts: &mut Vec<Part>) -> Result<(), String> {
    let line = |line: &LineString<f64>| path(line.coords());
    let polygon = |polygon: &Polygon<f64>| -> Result<Part, String> {
        Ok(Part::Polygon(polygon.rings().iter().map(line).collect::<Result<_, _>>()?))
    };
    match geometry {
        Wkt::Point(point) => parts.push(Part::Line(path(point.coord())?)),
        Wkt::LineString(one) => parts.push(Part::Line(line(one)?)),
        Wkt::Polygon(one) => parts.push(polygon(one)?),
        Wkt::MultiPoint(many) => {
            for point in many.points() {
                parts.push(Part::Line(path(point.coord())?));
            }
        }
        Wkt::MultiLineString(many) => {
            for one in many.line_strings() {
                parts.push(Part::Line(line(one)?));
            }
        }
        Wkt::MultiPolygon(many) => {
            for one in many.polygons() {
                parts.push(polygon(one)?);
            }
        }
        Wkt::GeometryCollection(many) => {
            many.geometries().iter().try_for_each(|one| flatten(one, parts))?;
        }
    }
    Ok(())
}

fn path<'a>(coords: impl IntoIterator<Item = &'a Coord<f64>>) -> Result<Vec<Vertex>, String> {
    coords.into_iter().map(|coord| position(coord.x, coord.y)).collect()
}
