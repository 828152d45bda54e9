//! [`ViewOptions`]: changes to a scene, as flags and as the keys of scene files and lesson steps.

mod apply;
mod describe;
mod paths;
#[cfg(test)]
mod tests;
mod value;

use std::path::PathBuf;

pub use apply::{BadOption, destination};
use clap::Args;
use serde::{Deserialize, Serialize};
pub use value::{OrNone, Value};
use value::{choices, list, one};

use super::{
    Background, Compare, Coverage, GridColour, Labels, Layer, Overlay, Ramp, Size, Theme, Zoom,
};
use crate::earth::Bounds;
use crate::grid::Grid;
use crate::imagery::ImagerySource;
use crate::input::crs::Crs;
use crate::tally::{Classes, Stat};
use crate::tiling::{IdKey, Scheme};

/// Stands between a highlight's query and its name. No query has it.
const NAME_SEPARATOR: &str = " = ";

// Each field's doc is its line in `--help`. `None` leaves that part of the scene as it is.
#[derive(Args, Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[command(next_help_heading = "View")]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct ViewOptions {
    /// The grid: xyz, here, tms, nds, crs84, epsg3395, h3, s2 or geohash [default: xyz]
    #[arg(long, value_parser = Grid::read)]
    #[serde(with = "one")]
    pub scheme: Option<Grid>,

    /// The grid's level, or auto to follow the camera [default: 2 for tiles, 1 for cells]
    #[arg(long, value_name = "Z", value_parser = Zoom::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub zoom: Option<Zoom>,

    /// Select a tile and frame it: a position, z/x/y, an id, a tile URL or a city
    #[arg(long, value_name = "QUERY", allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub goto: Option<String>,

    /// Select a tile without moving the camera, or none
    #[arg(long, value_name = "QUERY", value_parser = OrNone::<String>::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub select: Option<OrNone<String>>,

    /// Frame a tile without selecting it, or none for the whole globe
    #[arg(long, value_name = "QUERY", allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub frame: Option<String>,

    /// Frame a box, in degrees
    #[arg(long, value_name = "W,S,E,N", value_parser = Bounds::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub frame_box: Option<Bounds>,

    /// Latitude of the ground point at the centre of the picture
    #[arg(long, value_name = "DEGREES", value_parser = f64::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub lat: Option<f64>,

    /// Longitude of that point
    #[arg(long, value_name = "DEGREES", value_parser = f64::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub lon: Option<f64>,

    /// The camera's distance from that point, in metres or as 13000km [default: auto, to fit]
    #[arg(long, value_name = "METRES", value_parser = Height::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub height: Option<Height>,

    /// Vertical field of view [default: 30]
    #[arg(long, value_name = "DEGREES", value_parser = f64::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub fov: Option<f64>,

    /// The camera's angle from straight down [default: 0]
    #[arg(long, value_name = "DEGREES", value_parser = f64::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub tilt: Option<f64>,

    /// The direction that is up in the picture, clockwise from north [default: 0]
    #[arg(long, value_name = "DEGREES", value_parser = f64::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub heading: Option<f64>,

    /// From 0, the globe, to 1, the scheme's flat map [default: 0]
    #[arg(long, value_name = "T", value_parser = f64::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub flat: Option<f64>,

    /// Lay a second grid over the first, such as here, here:5 or h3
    #[arg(long, value_name = "SCHEME[:Z]", value_parser = OrNone::<Compare>::read)]
    #[serde(with = "one")]
    pub compare: Option<OrNone<Compare>>,

    /// Mark a tile and name it in the legend: QUERY or "QUERY = NAME". Repeatable
    #[arg(long, value_name = "QUERY", allow_hyphen_values = true)]
    #[serde(with = "list")]
    pub highlight: Option<Vec<String>>,

    /// Mark a point, as QUERY or "QUERY = NAME", or none [default: what --goto or --select names]
    #[arg(long, value_name = "QUERY", value_parser = OrNone::<String>::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub mark: Option<OrNone<String>>,

    /// checker for the eight colours, or #rrggbb for boundaries of one [default: checker]
    #[arg(long, value_name = "COLOUR", value_parser = GridColour::read)]
    #[serde(with = "one")]
    pub grid_color: Option<GridColour>,

    /// When tiles are labelled [default: low]
    #[arg(long, value_name = "WHEN", ignore_case = true)]
    #[serde(with = "one")]
    pub labels: Option<Labels>,

    /// The id that labels show: zxy, tms, quadkey, here, nds, pmtiles or quadbin [default: zxy]
    #[arg(long, value_name = "KEY", value_parser = IdKey::read)]
    #[serde(with = "one")]
    pub label_id: Option<IdKey>,

    /// builtin, none, osm, gsi, a tileset, a URL template, or the URL of TileJSON or PMTiles [default: builtin]
    #[arg(long, value_name = "SOURCE", allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub imagery: Option<String>,

    /// The row order of a tileset: xyz or tms [default: auto, from what the tileset shows]
    #[arg(long, value_name = "SCHEME", value_parser = RowOrder::read)]
    #[serde(with = "one")]
    pub imagery_scheme: Option<RowOrder>,

    /// Colour the grid by what the tileset holds
    #[arg(long, value_name = "BY", value_parser = choices::<Coverage>(), ignore_case = true)]
    #[serde(with = "one")]
    pub coverage: Option<OrNone<Coverage>>,

    /// The layers of vector tiles to draw and to weigh, with commas, or none [default: all]
    #[arg(long, value_name = "LIST", value_parser = VectorLayers::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub vector_layers: Option<VectorLayers>,

    /// Colour tiles as added, removed or changed since this tileset
    #[arg(long, value_name = "OLD", value_parser = OrNone::<PathBuf>::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub against: Option<OrNone<PathBuf>>,

    /// Draw a geometry file and the tiles that it covers. Repeatable
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    #[serde(with = "list")]
    pub geometry: Option<Vec<PathBuf>>,

    /// The scheme of the tiles that a geometry file lists [default: --scheme]
    #[arg(long, alias = "from", value_name = "SCHEME", value_parser = Grid::read)]
    #[serde(with = "one")]
    pub geometry_scheme: Option<Grid>,

    /// The kind of id that a geometry file lists, such as quadkey, here or quadbin
    #[arg(long, value_name = "KEY", value_parser = OrNone::<IdKey>::read)]
    #[serde(with = "one")]
    pub id: Option<OrNone<IdKey>>,

    /// A table's columns, by name or number: LON,LAT, or Z,X,Y, or one of ids or shapes
    #[arg(long, value_name = "LIST", value_parser = Columns::read)]
    #[serde(with = "one")]
    pub columns: Option<Columns>,

    /// The coordinate system of a geometry file that names none [default: EPSG:4326]
    #[arg(long, value_name = "EPSG:N", value_parser = OrNone::<Crs>::read)]
    #[serde(with = "one")]
    pub crs: Option<OrNone<Crs>>,

    /// One table, sheet or Shapefile among several in a geometry file [default: all]
    #[arg(long, value_name = "NAME", value_parser = OrNone::<String>::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub layer: Option<OrNone<String>>,

    /// Let edges that span more than 180° cross the antimeridian instead
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    #[serde(with = "one")]
    pub short_way: Option<bool>,

    /// Warn of each bad row or feature and go on, instead of stopping at the first
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    #[serde(with = "one")]
    pub skip_bad_rows: Option<bool>,

    /// Draw a box, in degrees, and the tiles that it covers
    #[arg(long = "box", value_name = "W,S,E,N", value_parser = OrNone::<Bounds>::read, allow_hyphen_values = true)]
    #[serde(rename = "box", with = "one")]
    pub cover_box: Option<OrNone<Bounds>>,

    /// Colour the grid by the tally of a table, a list or a log. Repeatable
    #[arg(long, value_name = "FILE", value_parser = OrNone::<PathBuf>::read, allow_hyphen_values = true)]
    #[serde(with = "list")]
    pub values: Option<Vec<OrNone<PathBuf>>>,

    /// The scheme of the tiles that such a file lists [default: --geometry-scheme, or --scheme]
    #[arg(long, value_name = "SCHEME", value_parser = Grid::read)]
    #[serde(with = "one")]
    pub values_scheme: Option<Grid>,

    /// The column of values, by name or number [default: the only one beside ids]
    #[arg(long, value_name = "COLUMN", value_parser = OrNone::<String>::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub value: Option<OrNone<String>>,

    /// What to make of a tile's values [default: sum, or count where there are none]
    #[arg(long, value_parser = choices::<Stat>(), ignore_case = true)]
    #[serde(with = "one")]
    pub stat: Option<OrNone<Stat>>,

    /// Tally only the rows that list a tile of this level
    #[arg(long, value_name = "L", value_parser = OrNone::<RowLevel>::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub level: Option<OrNone<RowLevel>>,

    /// The colours of values, from low to high [default: viridis]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    #[serde(with = "one")]
    pub ramp: Option<Ramp>,

    /// How values become colours [default: auto]
    #[arg(long, value_name = "HOW", ignore_case = true)]
    #[serde(with = "one")]
    pub classes: Option<Classes>,

    /// Layers to leave out, with commas between them
    #[arg(long, value_name = "LIST", value_parser = choices::<Layer>(), value_delimiter = ',', ignore_case = true)]
    #[serde(with = "list")]
    pub hide: Option<Vec<OrNone<Layer>>>,

    /// Layers to add, with commas between them
    #[arg(long, value_name = "LIST", value_parser = choices::<Overlay>(), value_delimiter = ',', ignore_case = true)]
    #[serde(with = "list")]
    pub show: Option<Vec<OrNone<Overlay>>>,

    /// The set of colours [default: dark]
    #[arg(long, ignore_case = true)]
    #[serde(with = "one")]
    pub theme: Option<Theme>,

    /// #rrggbb or transparent [default: theme, the theme's own]
    #[arg(long, value_name = "COLOUR", value_parser = Backdrop::read)]
    #[serde(with = "one")]
    pub background: Option<Backdrop>,

    /// A heading above the picture
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub title: Option<String>,

    /// The picture's size in pixels, at most 16384 a side [default: 1600x1000]
    #[arg(long, value_name = "WxH", value_parser = Size::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub size: Option<Size>,

    /// Multiply the picture's size, and its lines and text with it [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = f64::read, allow_hyphen_values = true)]
    #[serde(with = "one")]
    pub scale: Option<f64>,
}

impl ViewOptions {
    /// Whether they say where the camera looks.
    pub fn aims_camera(&self) -> bool {
        self.goto.is_some()
            || self.frame.is_some()
            || self.frame_box.is_some()
            || self.lat.or(self.lon).is_some()
    }

    /// Whether they name files of values.
    pub fn names_values(&self) -> bool {
        self.values.iter().flatten().any(|path| path.0.is_some())
    }

    /// Whether they name geometry, values or a tileset.
    pub fn names_content(&self) -> bool {
        self.names_geometry()
            || self.names_values()
            || self.imagery_source().is_some_and(|source| source.path().is_some())
    }

    /// The imagery that they name.
    pub fn imagery_source(&self) -> Option<ImagerySource> {
        self.imagery.as_deref().filter(|text| !text.is_empty()).map(ImagerySource::from)
    }

    /// Whether they name geometry files or a box.
    pub fn names_geometry(&self) -> bool {
        self.geometry.is_some() || self.cover_box.is_some_and(|bounds| bounds.0.is_some())
    }
}

/// The camera's distance in metres, or `None` to fit what it looks at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Height(pub Option<f64>);

/// A tileset's row order, or `None` to go by what the tileset shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RowOrder(pub Option<Scheme>);

/// Names of layers, or `None` for all.
#[derive(Clone, Debug, PartialEq)]
pub struct VectorLayers(pub Option<Vec<String>>);

/// A table's columns, or none to go by its header.
#[derive(Clone, Debug, PartialEq)]
pub struct Columns(pub Vec<String>);

/// A background, or `None` for the theme's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Backdrop(pub Option<Background>);

/// The level of the listed tiles to keep.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RowLevel(pub u8);
