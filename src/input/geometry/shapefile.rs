//! Shapefiles: the shapes in a `.shp`, with what its companions say about them.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use anyhow::Result;
use shapefile::record::traits::HasXY;
use shapefile::{Patch, PolygonRing, ReadableShape, Shape};

use super::collector::Collector;
use super::dbase::Attributes;
use super::rings::{self, Ring};
use super::{Options, Reading, Source, read_all};
use crate::input::crs::{Converter, Xy};
use crate::input::shape::Part;
use crate::platform::files::{self, InputFile};
use crate::support::bad_input::bad_input;
use crate::support::text;

/// How a `.shp` starts, and its `.shx` too.
pub const MAGIC: &[u8] = &[0, 0, 0x27, 0x0a];
const HEADER_BYTES: usize = 100;
/// Where the header has the file's length.
const LENGTH_OFFSET: usize = 24;
const COMPANIONS: [&str; 9] = ["shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx", "qpj", "qmd"];

/// What the files beside a `.shp` say.
#[derive(Default)]
pub struct Companions {
    /// The `.shx`, which says where the records are. Editors leave dead space between them.
    pub index: Option<Vec<u8>>,
    /// The `.prj`.
    pub system: Option<Vec<u8>>,
    /// The `.dbf`.
    pub table: Attributes,
}

/// The `.shp` beside a file that is one of its companions.
pub fn main_file(path: &Path) -> Option<PathBuf> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    let path = match extension.as_str() {
        "xml" if path.file_stem()?.to_str()?.ends_with(".shp") => {
            Path::new(path.to_str()?.get(..path.as_os_str().len() - 4)?)
        }
        _ => COMPANIONS.contains(&extension.as_str()).then_some(path)?,
    };
    files::sibling(path, "shp")
}

pub fn read_file(file: InputFile, source: Source) -> Result<Reading> {
    let open = |extension| {
        files::sibling(file.path(), extension)
            .filter(|path| path != file.path())
            .map(|path| InputFile::open(&path))
            .transpose()
    };
    let read = |extension| open(extension)?.map(|file| read_all(file.into_reader())).transpose();
    let companions = Companions {
        index: read("shx")?,
        system: read("prj")?,
        table: open("dbf")?
            .map(|table| Attributes::read(table.into_reader(), source.options))
            .unwrap_or_default(),
    };
    if file.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("shx")) {
        return Err(bad_input("it is only the index of a Shapefile, whose .shp is missing"));
    }
    self::read(&read_all(file.into_reader())?, &companions, source.options)
}

pub fn read(main: &[u8], companions: &Companions, options: &Options) -> Result<Reading> {
    let mut collector = Collector::new("", options);
    let system = companions.system.as_deref().map(text::decode);
    if let Some(wkt) = system.filter(|wkt| !wkt.trim().is_empty()) {
        collector.declare_described(Converter::of_wkt(&wkt))?;
    }
    let main = whole(main, "it")?;
    let index = companions.index.as_deref().map(|index| whole(index, "its .shx")).transpose()?;
    let mut listed = index
        .map(|index| index[HEADER_BYTES..].chunks_exact(8).filter_map(|entry| size_at(entry, 0)));
    collector.summary().choices.clone_from(&companions.table.names);
    let mut next_offset = HEADER_BYTES;
    for number in 1.. {
        let offset = match &mut listed {
            Some(offsets) => offsets.next(),
            None => Some(next_offset).filter(|&offset| offset < main.len()),
        };
        let Some(offset) = offset else { break };
        collector.at.item("record", number);
        let content = size_at(main, offset.saturating_add(4))
            .and_then(|length| main.get(offset + 8..)?.get(..length));
        let content = content.ok_or_else(|| {
            collector.error("it lies past the end: the file is damaged, or the .shx is another's")
        })?;
        next_offset = offset + 8 + content.len();
        if companions.table.is_deleted.get(number as usize - 1) == Some(&true) {
            continue;
        }
        if let Some((name, texts)) = &companions.table.values
            && !collector
                .take_value(name, texts.get(number as usize - 1).map_or("", String::as_str))?
        {
            continue;
        }
        match Shape::read_from(&mut Cursor::new(content), content.len() as i32) {
            Ok(shape) => collector.add(parts(shape))?,
            Err(_) => collector.bad_row("the shape is damaged")?,
        }
    }
    Ok(collector.finish())
}

/// A size, which the format counts in 16-bit words.
fn size_at(bytes: &[u8], offset: usize) -> Option<usize> {
    (u32::from_be_bytes(*bytes.get(offset..)?.first_chunk()?) as usize).checked_mul(2)
}

/// As much of a file as its header says there is.
fn whole<'a>(bytes: &'a [u8], name: &str) -> Result<&'a [u8]> {
    let promised = size_at(bytes, LENGTH_OFFSET).unwrap_or(0).max(HEADER_BYTES);
    bytes.get(..promised).ok_or_else(|| {
        bad_input(format!(
            "{name} is cut short: it has {} bytes, and its header promises {promised}",
            bytes.len()
        ))
    })
}

fn parts(shape: Shape) -> Vec<Part> {
    match shape {
        Shape::NullShape => Vec::new(),
        Shape::Point(point) => points(&[point]),
        Shape::PointM(point) => points(&[point]),
        Shape::PointZ(point) => points(&[point]),
        Shape::Multipoint(many) => points(many.points()),
        Shape::MultipointM(many) => points(many.points()),
        Shape::MultipointZ(many) => points(many.points()),
        Shape::Polyline(line) => lines(line.parts()),
        Shape::PolylineM(line) => lines(line.parts()),
        Shape::PolylineZ(line) => lines(line.parts()),
        Shape::Polygon(polygon) => polygons(polygon.rings()),
        Shape::PolygonM(polygon) => polygons(polygon.rings()),
        Shape::PolygonZ(polygon) => polygons(polygon.rings()),
        Shape::Multipatch(solid) => faces(solid.patches()),
    }
}

fn path(points: &[impl HasXY]) -> Vec<Xy> {
    points.iter().map(|point| [point.x(), point.y()]).collect()
}

fn points(points: &[impl HasXY]) -> Vec<Part> {
    points.iter().map(|point| Part::Point([point.x(), point.y()])).collect()
}

fn lines(lines: &[Vec<impl HasXY>]) -> Vec<Part> {
    lines.iter().map(|line| Part::Line(path(line))).collect()
}

/// Outer rings should run clockwise. The largest is surely one, so it shows how this writer wound them.
fn polygons(rings: &[PolygonRing<impl HasXY>]) -> Vec<Part> {
    let paths: Vec<Vec<Xy>> = rings.iter().map(|ring| path(ring.points())).collect();
    if paths.len() == 1 {
        return vec![Part::Polygon(paths)];
    }
    let areas: Vec<f64> = paths.iter().map(|path| rings::twice_signed_area(path)).collect();
    let largest =
        areas.iter().copied().max_by(|one, other| one.abs().total_cmp(&other.abs())).unwrap_or(0.0);
    let rings = paths
        .into_iter()
        .zip(areas)
        .map(|(positions, area)| Ring { positions, is_hole: area * largest < 0.0 });
    rings::polygons(rings.collect()).collect()
}

/// The ground under the faces of a solid.
fn faces(patches: &[Patch]) -> Vec<Part> {
    let mut faces = Vec::new();
    for patch in patches {
        let path = path(patch.points());
        let triangle = |positions: Vec<Xy>| Ring { positions, is_hole: false };
        match patch {
            Patch::TriangleStrip(_) => {
                faces.extend(path.windows(3).map(|corners| triangle(corners.to_vec())))
            }
            Patch::TriangleFan(_) => faces
                .extend(path.windows(2).skip(1).map(|rim| triangle(vec![path[0], rim[0], rim[1]]))),
            _ => {
                faces.push(Ring { positions: path, is_hole: matches!(patch, Patch::InnerRing(_)) })
            }
        }
    }
    rings::polygons(faces).collect()
}
