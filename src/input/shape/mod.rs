//! The OGC's simple features as well-known text and binary, in a file's own coordinates.
//!
//! Both are parsed here, because the wkt and wkb crates read no curves, which QGIS and PostGIS write
//! even for outlines that have only straight edges.

mod arcs;
pub mod wkb;
pub mod wkt;

use super::crs::{Crs, Xy};
use super::limits;

/// A piece of geometry.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Point(Xy),
    Line(Vec<Xy>),
    /// An outer ring and then its holes.
    Polygon(Vec<Vec<Xy>>),
}

/// One geometry, with the coordinate system that it names.
#[derive(Debug, Default, PartialEq)]
pub struct Shape {
    pub parts: Vec<Part>,
    pub crs: Option<Crs>,
}

/// How a type of geometry is built.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Point,
    Line,
    /// Arcs of circles, each through three positions.
    Arcs,
    /// Lines and arcs, joined end to end.
    Compound,
    /// Rings that are plain lines.
    Polygon,
    /// Rings of any kind.
    CurvePolygon,
    /// Members, which in text are of this kind unless they say otherwise.
    Many(Option<&'static Kind>),
}

/// Each type's name and number.
const TYPES: [(&str, u32, Kind); 15] = [
    ("POINT", 1, Kind::Point),
    ("LINESTRING", 2, Kind::Line),
    ("POLYGON", 3, Kind::Polygon),
    ("MULTIPOINT", 4, Kind::Many(Some(&Kind::Point))),
    ("MULTILINESTRING", 5, Kind::Many(Some(&Kind::Line))),
    ("MULTIPOLYGON", 6, Kind::Many(Some(&Kind::Polygon))),
    ("GEOMETRYCOLLECTION", 7, Kind::Many(None)),
    ("CIRCULARSTRING", 8, Kind::Arcs),
    ("COMPOUNDCURVE", 9, Kind::Compound),
    ("CURVEPOLYGON", 10, Kind::CurvePolygon),
    ("MULTICURVE", 11, Kind::Many(Some(&Kind::Line))),
    ("MULTISURFACE", 12, Kind::Many(Some(&Kind::Polygon))),
    ("POLYHEDRALSURFACE", 15, Kind::Many(Some(&Kind::Polygon))),
    ("TIN", 16, Kind::Many(Some(&Kind::Polygon))),
    ("TRIANGLE", 17, Kind::Polygon),
];

/// Whether a text starts with well-known text, or with well-known binary in hexadecimal.
pub fn begins(text: &str) -> bool {
    wkt::begins(text) || wkb::hex_digits(text).is_some()
}

/// Reads either.
pub fn parse(text: &str) -> Result<Shape, String> {
    if wkt::begins(text) { wkt::parse(text) } else { wkb::parse_hex(text) }
}

/// PostGIS and GeoPackage write 0 or −1 for "unknown".
fn crs_of_srid(srid: i64) -> Option<Crs> {
    u32::try_from(srid).ok().filter(|&code| code > 0).map(Crs::from_code)
}

/// Collects the parts of one geometry.
#[derive(Default)]
struct Builder {
    parts: Vec<Part>,
    /// Arcs have many more positions than were written, so these are counted as they are made.
    positions: usize,
}

impl Builder {
    fn add_path(&mut self, kind: Kind, path: Vec<Xy>) -> Result<(), String> {
        let path = if kind == Kind::Arcs { arcs::follow(&path)? } else { path };
        self.positions += path.len();
        self.parts.push(Part::Line(path));
        limits::check_positions(self.positions)
    }

    /// Ends a geometry whose members are the parts from `first` on.
    fn close(&mut self, kind: Kind, first: usize) -> Result<(), String> {
        if matches!(kind, Kind::Many(_)) {
            return Ok(());
        }
        let lines = self.parts.drain(first..).map(|part| match part {
            Part::Line(line) => Ok(line),
            _ => Err("a ring or a curve is made of something other than lines".to_owned()),
        });
        let lines: Vec<Vec<Xy>> = lines.collect::<Result<_, _>>()?;
        self.parts.push(match kind {
            Kind::Compound => Part::Line(lines.concat()),
            _ => Part::Polygon(lines),
        });
        Ok(())
    }
}
