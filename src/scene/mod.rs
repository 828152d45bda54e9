//! The [`Scene`]: one plain value that says what to draw.
//!
//! Flags, the panel, scene files and lesson steps all just produce a `Scene`.

mod camera;
mod choices;
pub mod command;
pub mod file;
pub mod flight;
pub mod framing;
mod geometry;
mod mark;
pub mod navigation;
pub mod options;
mod pose;
pub mod surface;
mod values;

use std::collections::BTreeSet;
use std::path::PathBuf;

pub use camera::Camera;
pub use choices::{
    Background, Compare, Coverage, GridColour, Labels, Layer, Overlay, Size, Theme, Zoom,
};
pub use geometry::{FileGeometry, GeometryFiles};
pub use mark::Mark;
pub use options::ViewOptions;
pub use pose::{Aim, Pose};
pub use values::{Ramp, Values};

use crate::earth::Bounds;
use crate::grid::{Cell, Grid};
use crate::imagery::ImagerySource;
use crate::input::geometry::Hints;
use crate::tiling::{IdKey, Scheme};

/// Everything that decides a picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub grid: Grid,
    pub zoom: Zoom,
    pub pose: Pose,
    /// 0 is the globe, 1 the scheme's flat map.
    pub flat: f64,
    /// The inspected tile or cell. It may be of another level than the grid.
    pub selected: Option<Cell>,
    /// The point or the id that was asked for.
    pub mark: Option<Mark>,
    /// Further tiles to mark, each with its name in the legend.
    pub highlights: Vec<(String, Cell)>,
    pub compare: Option<Compare>,
    pub grid_colour: GridColour,
    pub labels: Labels,
    pub label_id: IdKey,
    pub imagery: ImagerySource,
    /// The row order of a tileset, XYZ or TMS, if the user has said.
    pub imagery_scheme: Option<Scheme>,
    pub coverage: Option<Coverage>,
    /// The layers of vector tiles to draw and to weigh. `None` is all of them.
    pub vector_layers: Option<Vec<String>>,
    /// An earlier tileset to compare the imagery with.
    pub against: Option<PathBuf>,
    /// Geometry files, drawn with the tiles that they cover.
    pub geometry: Vec<PathBuf>,
    /// The grid of the ids that a geometry file lists.
    pub geometry_scheme: Grid,
    /// How to read what the files of geometry and of values do not say themselves.
    pub geometry_hints: Hints,
    /// A box, drawn with the tiles that it covers.
    pub cover_box: Option<Bounds>,
    pub values: Values,
    pub hidden: BTreeSet<Layer>,
    pub shown: BTreeSet<Overlay>,
    pub theme: Theme,
    /// `None` takes the theme's.
    pub background: Option<Background>,
    pub title: String,
    /// The size of a saved picture.
    pub size: Size,
    /// Multiplies the picture's size, and its lines and text with it.
    pub scale: f64,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            grid: Grid::XYZ,
            zoom: Zoom::Level(2),
            pose: Pose::default(),
            flat: 0.0,
            selected: None,
            mark: None,
            highlights: Vec::new(),
            compare: None,
            grid_colour: GridColour::Checker,
            labels: Labels::Low,
            label_id: IdKey::Zxy,
            imagery: ImagerySource::Builtin,
            imagery_scheme: None,
            coverage: None,
            vector_layers: None,
            against: None,
            geometry: Vec::new(),
            geometry_scheme: Grid::XYZ,
            geometry_hints: Hints::default(),
            cover_box: None,
            values: Values::default(),
            hidden: BTreeSet::new(),
            shown: BTreeSet::new(),
            theme: Theme::Dark,
            background: None,
            title: String::new(),
            size: Size { width: 1600, height: 1000 },
            scale: 1.0,
        }
    }
}

impl Scene {
    /// Whether a standard layer is drawn.
    pub fn draws(&self, layer: Layer) -> bool {
        let has_names = || self.draws(Layer::Caption) && self.uses_builtin(Overlay::Places);
        !self.hidden.contains(&layer)
            && (!matches!(layer, Layer::Places | Layer::Inset) || has_names())
    }

    /// Whether the imagery is a server or a tileset.
    pub fn has_own_imagery(&self) -> bool {
        !matches!(self.imagery, ImagerySource::Builtin | ImagerySource::None)
    }

    /// Whether a part of the built-in map is wanted. It steps aside for the user's own imagery.
    pub fn uses_builtin(&self, part: Overlay) -> bool {
        !self.has_own_imagery() || self.shown.contains(&part)
    }

    /// Hides a standard layer, or shows it again.
    pub fn toggle(&mut self, layer: Layer) {
        if !self.hidden.remove(&layer) {
            self.hidden.insert(layer);
        }
    }

    /// Whether the ground shows any image at all.
    pub fn has_imagery(&self) -> bool {
        self.imagery != ImagerySource::None
    }

    /// Whether there are files or a box to cover.
    pub fn has_geometry(&self) -> bool {
        !self.geometry.is_empty() || self.cover_box.is_some()
    }

    /// Whether there are files to tally.
    pub fn has_values(&self) -> bool {
        !self.values.paths.is_empty()
    }

    /// Whether the user's data colours the tiles.
    pub fn is_coloured(&self) -> bool {
        self.has_values() || self.coverage.is_some() || self.against.is_some()
    }

    pub fn is_transparent(&self) -> bool {
        self.background == Some(Background::Transparent)
    }

    /// The picture's size in whole pixels.
    pub fn size_px(&self) -> glam::DVec2 {
        (glam::DVec2::new(self.size.width.into(), self.size.height.into()) * self.scale)
            .round()
            .max(glam::DVec2::ONE)
    }

    /// Changes the grid, keeping the selection on the same ground. Tile schemes keep the level's
    /// number; other grids count their levels too differently, and keep the size instead.
    pub fn set_grid(&mut self, grid: Grid) {
        let keeps_number = grid == self.grid || grid.scheme().and(self.grid.scheme()).is_some();
        if let Zoom::Level(level) = self.zoom {
            self.zoom = Zoom::Level(if keeps_number {
                grid.at(level).level()
            } else {
                let lat_deg = Camera::new(self, self.size_px()).center.lat_deg();
                // A handful of cells would show too little of a new grid.
                grid.matching(self.grid.at(level), lat_deg).level().max(1)
            });
        }
        self.selected = self.selected.and_then(|cell| match cell.tile().and(grid.scheme()) {
            Some(_) => Some(grid.cell_at(cell.center()?, cell.level())),
            None => cell.counterpart(grid),
        });
        if !grid.id_keys().contains(&self.label_id) {
            self.label_id = IdKey::Zxy;
        }
        self.grid = grid;
    }

    /// Selects a tile or a cell, shows its grid and level, and frames it.
    pub fn go_to(&mut self, cell: Cell) {
        self.set_grid(cell.grid());
        if self.zoom != Zoom::Auto {
            self.zoom = Zoom::Level(cell.level());
        }
        self.selected = Some(cell);
        self.pose.aim = Aim::Cell(cell);
        self.pose.height_m = None;
    }
}
