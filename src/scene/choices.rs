//! The small types that a scene is made of.

use clap::ValueEnum;

use crate::grid::{Cell, Grid, GridLevel};

/// The grid's level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zoom {
    Level(u8),
    /// Follows the camera.
    Auto,
}

impl Zoom {
    /// The level, unless it follows the camera.
    pub fn level(self) -> Option<u8> {
        match self {
            Self::Level(level) => Some(level),
            Self::Auto => None,
        }
    }
}

/// A second grid over the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Compare {
    pub grid: Grid,
    /// `None` follows the first grid, with tiles of the same width.
    pub level: Option<u8>,
}

impl Compare {
    /// The level of the second grid that goes with one of the first, at a latitude.
    pub fn beside(self, first: GridLevel, lat_deg: f64) -> GridLevel {
        self.level.map_or_else(|| self.grid.matching(first, lat_deg), |level| self.grid.at(level))
    }

    /// The level against which a cell is compared.
    pub fn level_for(self, cell: Cell) -> GridLevel {
        self.beside(cell.grid_level(), cell.center_deg()[1])
    }
}

/// When tiles are labelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Labels {
    /// Tiles at levels 0 to 3
    Low,
    /// At any level, where they fit
    All,
}

/// A layer that is drawn unless hidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Layer {
    /// Tile boundaries
    Grid,
    /// The tint inside each tile
    Fill,
    /// Tile ids
    Labels,
    /// Coasts, borders, state lines and rivers
    Coastlines,
    /// Soft light, and the muting of the imagery
    Shading,
    /// The glow round the globe
    Atmosphere,
    /// Title, caption, legend and scale bar, and the places and inset with them
    Caption,
    /// The names of countries and towns
    Places,
    /// The small map that shows where the view is
    Inset,
}

/// A layer that is drawn only when shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Overlay {
    /// Circles of equal size on the ground
    Tissot,
    /// Tiles coloured by their true ground area
    Area,
    /// The Z-order curve through the tiles
    Zorder,
    /// The Hilbert curve through the tiles
    Hilbert,
    /// Meridians and parallels, with the Mercator limits marked
    Graticule,
    /// The origin, and the directions of x and y
    Axes,
    /// The selected tile's ancestors, each with its quadkey digit
    Ancestors,
    /// The selected tile's edges as one straight segment each, beside twenty
    Chords,
    /// The icosahedron of H3 with its twelve pentagons, or the cube of S2
    Solid,
    /// Mesh rows spaced in latitude instead of Mercator Y, so that the imagery slides
    LatitudeRows,
    /// With your own imagery: the built-in land, water, rivers and state lines
    Map,
    /// With your own imagery: the built-in names and the inset
    Places,
}

impl Overlay {
    /// The parts of the built-in map that step aside for the user's own imagery.
    pub const OF_THE_MAP: [Self; 2] = [Self::Map, Self::Places];
}

/// What the coverage layer colours tiles by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
pub enum Coverage {
    /// Whether the tileset has the tile
    Present,
    /// The tile's size, or that of the chosen vector layers
    Bytes,
    /// How many features a vector tile has
    Features,
}

/// A set of colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Theme {
    /// For screens
    Dark,
    /// For pages and bright slides
    Light,
    /// Legible in greyscale
    Print,
}

/// The colours of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GridColour {
    /// Eight, so that no two tiles that meet have the same.
    Checker,
    /// sRGB.
    One([u8; 3]),
}

/// What lies behind the globe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Background {
    /// sRGB.
    Colour([u8; 3]),
    Transparent,
}

/// A picture's size in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    /// The longest side allowed, after scaling.
    pub const MAX_SIDE: u32 = 16_384;
}
