//! Lists of tiles as text: `[x, y, z]`, an id, a template, CSV or GeoJSON.

use std::io::{self, Write};
use std::str::FromStr;

use crate::tiling::cover::Band;
use crate::tiling::{IdKey, Scheme, Slot, Tile};

/// How many bytes are gathered before they are written. Each write wakes the reader of a pipe.
pub const CHUNK_BYTES: usize = 1 << 18;

/// A piece of a line.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Text(String),
    X,
    Y,
    Z,
    /// The row counted from the other end, as between XYZ and TMS.
    FlippedY,
    Id(IdKey),
    /// West, south, east or north, by its place in that order.
    Edge(usize),
}

/// How each tile is written.
#[derive(Clone, Debug, PartialEq)]
pub enum Format {
    Lines(Vec<Part>),
    Csv,
    GeoJson,
}

impl Default for Format {
    fn default() -> Self {
        Self::Lines(known_parts("[{x}, {y}, {z}]"))
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name.to_lowercase().as_str() {
            "json" => Ok(Self::default()),
            "csv" => Ok(Self::Csv),
            "geojson" => Ok(Self::GeoJson),
            _ => match name.parse() {
                Ok(key) => Ok(Self::id(key)),
                Err(_) => Err(format!("choose from json, csv, geojson, {}", key_names())),
            },
        }
    }
}

impl Format {
    pub fn id(key: IdKey) -> Self {
        Self::Lines(if key == IdKey::Zxy {
            known_parts("{z}/{x}/{y}")
        } else {
            vec![Part::Id(key)]
        })
    }

    /// A line with placeholders, such as `https://host/{z}/{x}/{y}.png`.
    pub fn template(text: &str) -> Result<Self, String> {
        let allowed = || format!("use z, x, y, -y, west, south, east, north, {}", key_names());
        match parts(text) {
            Ok(parts) if parts.iter().any(|part| !matches!(part, Part::Text(_))) => {
                Ok(Self::Lines(parts))
            }
            Ok(_) => Err(format!("it has no placeholder in braces: {}", allowed())),
            Err(name) => Err(format!("{{{name}}} is no placeholder: {}", allowed())),
        }
    }

    /// The kinds of id that the format needs.
    pub fn keys(&self) -> impl Iterator<Item = IdKey> {
        let parts = if let Self::Lines(parts) = self { &parts[..] } else { &[] };
        parts.iter().filter_map(|part| if let Part::Id(key) = part { Some(*key) } else { None })
    }

    /// Says why tiles of a level cannot be written like this, if they cannot.
    pub fn check(&self, scheme: Scheme, level: u8) -> Result<(), String> {
        let tile = scheme.lattice(level).tile(Slot { column: 0, row: 0 });
        match self.keys().find(|&key| tile.id(key).is_none()) {
            None => Ok(()),
            Some(key) => {
                let keys = scheme.id_keys().iter().filter(|&&key| tile.id(key).is_some());
                let names = keys.map(|key| key.name()).collect::<Vec<_>>().join(", ");
                Err(format!("level {level} of {scheme} has no {key} ids: it has {names}"))
            }
        }
    }
}

fn key_names() -> String {
    IdKey::ALL.iter().map(|key| key.name()).collect::<Vec<_>>().join(", ")
}

/// The parts of a template, or its first unknown placeholder. Braces round anything but a name
/// are text, so a template may be JSON.
fn parts(template: &str) -> Result<Vec<Part>, &str> {
    let mut parts = Vec::new();
    let mut text_start = 0;
    for (open, _) in template.match_indices('{') {
        let Some((name, _)) = template[open + 1..].split_once('}') else { break };
        if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') {
            continue;
        }
        let edge = ["west", "south", "east", "north"].iter().position(|&edge| edge == name);
        let part = match (name, edge) {
            (_, Some(edge)) => Part::Edge(edge),
            ("x", _) => Part::X,
            ("y", _) => Part::Y,
            ("z", _) => Part::Z,
            ("-y", _) => Part::FlippedY,
            ("q", _) => Part::Id(IdKey::Quadkey),
            _ => Part::Id(name.parse().map_err(|_| name)?),
        };
        parts.extend([Part::Text(template[text_start..open].to_owned()), part]);
        text_start = open + name.len() + 2;
    }
    parts.push(Part::Text(template[text_start..].to_owned()));
    parts.retain(|part| *part != Part::Text(String::new()));
    Ok(parts)
}

fn known_parts(template: &str) -> Vec<Part> {
    parts(template).unwrap_or_default()
}

/// Appends one tile's line, without its ending.
fn push_parts(parts: &[Part], tile: Tile, line: &mut Vec<u8>) {
    let mut edges = None;
    for part in parts {
        match part {
            Part::Text(text) => line.extend_from_slice(text.as_bytes()),
            Part::X => push_number(tile.x(), line),
            Part::Y => push_number(tile.y(), line),
            Part::Z => push_number(tile.z().into(), line),
            Part::FlippedY => push_number(tile.lattice().rows() - 1 - tile.y(), line),
            Part::Id(key) => push_id(tile, *key, line),
            Part::Edge(index) => {
                let edges = edges.get_or_insert_with(|| tile.bounds().on_earth().to_array());
                line.extend_from_slice(zmij::Buffer::new().format_finite(edges[*index]).as_bytes());
            }
        }
    }
}

pub fn push_number(number: u32, line: &mut Vec<u8>) {
    line.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

pub fn push_id(tile: Tile, key: IdKey, line: &mut Vec<u8>) {
    match key {
        IdKey::Quadkey => line.extend(tile.quadkey_digits()),
        _ => line.extend_from_slice(tile.id(key).unwrap_or_default().as_bytes()),
    }
}

/// Writes a list as its tiles arrive.
pub struct TileList<W> {
    sink: W,
    chunk: Vec<u8>,
    parts: Vec<Part>,
    /// What goes before the next tile, between two, and after the last.
    gap: &'static str,
    separator: &'static str,
    ending: &'static str,
}

impl<W: Write> TileList<W> {
    pub fn new(sink: W, format: &Format, scheme: Scheme) -> Self {
        let (opening, template, separator, ending) = match format {
            Format::Lines(_) => ("", "\n".to_owned(), "", ""),
            Format::Csv => (
                "z,x,y,west,south,east,north\n",
                "{z},{x},{y},{west},{south},{east},{north}\n".to_owned(),
                "",
                "",
            ),
            Format::GeoJson => (
                "{\"type\": \"FeatureCollection\", \"features\": [\n",
                feature(scheme),
                ",\n",
                "\n]}\n",
            ),
        };
        let mut parts = if let Format::Lines(parts) = format { parts.clone() } else { Vec::new() };
        parts.extend(known_parts(&template));
        Self { sink, chunk: opening.into(), parts, gap: "", separator, ending }
    }

    pub fn write(&mut self, band: &Band) -> io::Result<()> {
        band.try_for_each_tile(|tile| {
            self.chunk
                .extend_from_slice(std::mem::replace(&mut self.gap, self.separator).as_bytes());
            push_parts(&self.parts, tile, &mut self.chunk);
            if self.chunk.len() >= CHUNK_BYTES {
                self.sink.write_all(&self.chunk)?;
                self.chunk.clear();
            }
            Ok(())
        })
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.chunk.extend_from_slice(self.ending.as_bytes());
        self.sink.write_all(&self.chunk)?;
        self.sink.flush()?;
        Ok(self.sink)
    }
}

/// A tile as a GeoJSON feature, with the ids that every level of the scheme has. The ring runs
/// anticlockwise, as RFC 7946 asks.
fn feature(scheme: Scheme) -> String {
    let keys = scheme
        .id_keys()
        .iter()
        .filter(|&&key| Format::id(key).check(scheme, scheme.max_level()).is_ok());
    let ids: String = keys.map(|key| format!(", \"{key}\": \"{{{key}}}\"")).collect();
    [
        r#"{"type": "Feature", "properties": {"z": {z}, "x": {x}, "y": {y}"#,
        &ids,
        r#"}, "geometry": {"type": "Polygon", "coordinates": [[[{west}, {south}], "#,
        "[{east}, {south}], [{east}, {north}], [{west}, {north}], [{west}, {south}]]]}}",
    ]
    .concat()
}
