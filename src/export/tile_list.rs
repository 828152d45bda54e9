//! Lists of tiles or cells as text: `[x, y, z]`, an id, a template, CSV or GeoJSON.

use std::io::{self, Write};
use std::str::FromStr;

use crate::earth::LonLat;
use crate::grid::cover::Run;
use crate::grid::{Cell, Grid};
use crate::tiling::{IdKey, Scheme, Tile};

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
    /// The usual id of any cell, or only of one grid's.
    Cell(Option<Grid>),
    /// A cell's outline in GeoJSON.
    Geometry,
    /// West, south, east or north, by its place in that order.
    Edge(usize),
}

/// How each tile is written.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Format {
    /// `[x, y, z]` for a tile, and its id for any other cell.
    #[default]
    Usual,
    /// The same, with an id in quotes.
    Json,
    Lines(Vec<Part>),
    Csv,
    GeoJson,
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name.to_lowercase().as_str() {
            "json" => Ok(Self::Json),
            "csv" => Ok(Self::Csv),
            "geojson" => Ok(Self::GeoJson),
            name => match id_part(name) {
                Some(Part::Id(key)) => Ok(Self::id(key)),
                Some(part) => Ok(Self::Lines(vec![part])),
                None => Err(format!("choose from json, csv, geojson, {}", key_names())),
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

    fn parts(&self) -> &[Part] {
        if let Self::Lines(parts) = self { parts } else { &[] }
    }

    /// The grid that has the ids which it asks for.
    pub fn implied_grid(&self) -> Grid {
        self.parts().iter().fold(Scheme::XYZ.into(), |grid: Grid, part| match *part {
            Part::Id(key) => key.scheme_for(grid.tile_scheme()).into(),
            Part::Cell(Some(named)) => named,
            _ => grid,
        })
    }

    /// Says why the cells of a level cannot be written like this, if they cannot.
    pub fn check(&self, grid: Grid, level: u8) -> Result<(), String> {
        let cell = grid.cell_at(LonLat::wrapped(0.0, 0.0), level);
        let lacks = |kind: &str| {
            let names: Vec<_> = cell.ids().into_iter().map(|(name, _)| name).collect();
            let names = if cell.tile().is_some() { &names[..] } else { &names[..1] }.join(", ");
            Err(format!("level {level} of {grid} has no {kind} ids: it has {names}"))
        };
        self.parts().iter().try_for_each(|part| match *part {
            Part::X | Part::Y | Part::FlippedY if cell.tile().is_none() => Err(format!(
                "{grid} cells have no x and y, and so no tile URL: use {{id}}, or a scheme such as xyz"
            )),
            Part::Id(key) if cell.id(key).is_none() => lacks(key.name()),
            Part::Cell(Some(named)) if named != grid => lacks(named.name()),
            _ => Ok(()),
        })
    }
}

fn key_names() -> String {
    let keys = IdKey::ALL.iter().map(|key| key.name());
    keys.chain(Grid::OF_CELLS.map(Grid::name)).chain(["id"]).collect::<Vec<_>>().join(", ")
}

/// The id that a name in [`key_names`] asks for.
fn id_part(name: &str) -> Option<Part> {
    let named = Grid::OF_CELLS.into_iter().find(|grid| grid.name() == name);
    (named.is_some() || name == "id")
        .then_some(Part::Cell(named))
        .or(name.parse().ok().map(Part::Id))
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
            _ => id_part(name).ok_or(name)?,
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

/// Appends one cell's line, without its ending.
#[inline]
fn push_parts(parts: &[Part], cell: Cell, line: &mut Vec<u8>) {
    let (tile, mut edges) = (cell.tile(), None);
    for part in parts {
        match (part, tile) {
            (Part::Text(text), _) => line.extend_from_slice(text.as_bytes()),
            (Part::X, Some(tile)) => push_number(tile.x(), line),
            (Part::Y, Some(tile)) => push_number(tile.y(), line),
            (Part::Z, _) => push_number(cell.level().into(), line),
            (Part::FlippedY, Some(tile)) => push_number(tile.lattice().rows() - 1 - tile.y(), line),
            (Part::Id(key), Some(tile)) => push_id(tile, *key, line),
            (Part::Cell(_), _) => line.extend_from_slice(cell.to_string().as_bytes()),
            (Part::Geometry, _) => {
                let geometry = cell.outline().to_geojson(cell.grid_level().size_m(0.0));
                line.extend_from_slice(geometry.to_string().as_bytes());
            }
            (Part::Edge(index), _) => {
                let edges = edges.get_or_insert_with(|| cell.bounds().on_earth().to_array());
                line.extend_from_slice(zmij::Buffer::new().format_finite(edges[*index]).as_bytes());
            }
            // `Format::check` has refused these.
            (_, None) => {}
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
    pub fn new(sink: W, format: &Format, grid: Grid) -> Self {
        let (name, has_tiles) = (grid.name(), grid.scheme().is_some());
        let (mut opening, mut separator, mut ending) = (String::new(), "", "");
        let parts = match format {
            Format::Usual | Format::Json if has_tiles => known_parts("[{x}, {y}, {z}]\n"),
            Format::Usual => known_parts("{id}\n"),
            Format::Json => known_parts("\"{id}\"\n"),
            Format::Lines(parts) => [parts.clone(), known_parts("\n")].concat(),
            Format::Csv => {
                let (names, start) = if has_tiles {
                    ("z,x,y".to_owned(), "{z},{x},{y}")
                } else {
                    (format!("{name},z"), "{id},{z}")
                };
                opening = format!("{names},west,south,east,north\n");
                known_parts(&[start, ",{west},{south},{east},{north}\n"].concat())
            }
            Format::GeoJson => {
                opening = "{\"type\": \"FeatureCollection\", \"features\": [\n".to_owned();
                (separator, ending) = (",\n", "\n]}\n");
                grid.scheme()
                    .map_or_else(|| cell_feature(name), |scheme| known_parts(&feature(scheme)))
            }
        };
        Self { sink, chunk: opening.into(), parts, gap: "", separator, ending }
    }

    pub fn write(&mut self, run: &Run) -> io::Result<()> {
        run.try_for_each(&mut |cell| {
            self.chunk
                .extend_from_slice(std::mem::replace(&mut self.gap, self.separator).as_bytes());
            push_parts(&self.parts, cell, &mut self.chunk);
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

fn cell_feature(name: &str) -> Vec<Part> {
    let start = format!(
        r#"{{"type": "Feature", "properties": {{"z": {{z}}, "{name}": "{{id}}"}}, "geometry": "#
    );
    [known_parts(&start), vec![Part::Geometry, Part::Text("}".to_owned())]].concat()
}

/// A tile as a GeoJSON feature, with the ids that every level of the scheme has. The ring runs
/// anticlockwise, as RFC 7946 asks.
fn feature(scheme: Scheme) -> String {
    let keys = scheme
        .id_keys()
        .iter()
        .filter(|&&key| Format::id(key).check(scheme.into(), scheme.max_level()).is_ok());
    let ids: String = keys.map(|key| format!(", \"{key}\": \"{{{key}}}\"")).collect();
    [
        r#"{"type": "Feature", "properties": {"z": {z}, "x": {x}, "y": {y}"#,
        &ids,
        r#"}, "geometry": {"type": "Polygon", "coordinates": [[[{west}, {south}], "#,
        "[{east}, {south}], [{east}, {north}], [{west}, {north}], [{west}, {south}]]]}}",
    ]
    .concat()
}
