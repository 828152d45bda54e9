//! Scenes for other programs: the public face of [`crate::scene`], which is free to grow.

use std::fmt;
use std::path::PathBuf;

use crate::input::query::cell_query;
use crate::open::{self, OpenedView};
use crate::scene::{self, ViewOptions};
use crate::tiling::{Scheme, Tile};

/// Everything that decides a picture: the grid, the camera, the layers and the size.
///
/// It has been checked, and is cheap to clone. The default is what the program opens on.
#[derive(Clone, Default)]
pub struct Scene(OpenedView);

impl Scene {
    /// Starts from the default scene.
    pub fn builder() -> SceneBuilder {
        Self::default().to_builder()
    }

    /// Starts from this scene.
    pub fn to_builder(&self) -> SceneBuilder {
        SceneBuilder { base: self.clone(), files: Vec::new(), options: toml::Table::new() }
    }

    /// The scheme of the grid. For H3, S2 and geohash it is XYZ, in which `z/x/y` is then read.
    pub fn scheme(&self) -> Scheme {
        self.0.scene.grid.tile_scheme()
    }

    /// The tile that is selected.
    pub fn selection(&self) -> Option<Tile> {
        self.0.scene.selected?.tile()
    }

    /// The tile or the cell that is selected, as a query such as `h3:891f1d48813ffff`.
    pub fn selection_query(&self) -> Option<String> {
        self.0.scene.selected.map(cell_query)
    }

    pub(crate) fn of(scene: scene::Scene) -> Self {
        Self(OpenedView { scene, ..OpenedView::default() })
    }

    pub(crate) fn opened(&self) -> OpenedView {
        self.0.clone()
    }
}

impl fmt::Debug for Scene {
    /// As a command line, which leaves out the keys in a URL.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = ViewOptions::from_scene(&self.0.scene).without_keys();
        formatter.debug_tuple("Scene").field(&options.to_arguments().join(" ")).finish()
    }
}

/// Collects changes to a [`Scene`]. They mean what the flags of `tileglobe shot` mean, in any order.
///
/// ```
/// use tileglobe::globe::Scene;
/// use tileglobe::tiling::Scheme;
///
/// let scene = Scene::builder()
///     .scheme(Scheme::HERE)
///     .zoom(14)
///     .go_to("52.52507, 13.36937")
///     .option("theme", "light")
///     .build()?;
/// assert_eq!(scene.selection().unwrap().to_string(), "14/8800/6486");
///
/// let refusal = scene.to_builder().zoom(99).build().unwrap_err();
/// assert!(refusal.to_string().contains("99"));
/// # Ok::<(), tileglobe::globe::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing happens until `build`"]
pub struct SceneBuilder {
    base: Scene,
    files: Vec<PathBuf>,
    options: toml::Table,
}

impl SceneBuilder {
    /// The scheme of the grid.
    pub fn scheme(self, scheme: Scheme) -> Self {
        self.option("scheme", scheme)
    }

    /// The level of the grid.
    pub fn zoom(self, level: u8) -> Self {
        self.option("zoom", level)
    }

    /// Selects a tile and frames it. The query is a position, `z/x/y`, an id, a tile URL or a place.
    pub fn go_to(self, query: &str) -> Self {
        self.option("goto", query)
    }

    /// The size of the picture.
    pub fn size(self, width_px: u32, height_px: u32) -> Self {
        self.option("size", format!("{width_px}x{height_px}"))
    }

    /// Any view option, by the name of its flag without the dashes, as `tileglobe shot --help`
    /// lists them. `highlight`, `geometry` and `values` may be given several times.
    ///
    /// Naming a tile server as `imagery` is consent to contact it. One that only a scene file names
    /// is not contacted.
    pub fn option(mut self, name: &str, value: impl fmt::Display) -> Self {
        let value = toml::Value::String(value.to_string());
        match self.options.get_mut(name) {
            Some(toml::Value::Array(values)) => values.push(value),
            _ if ViewOptions::is_repeatable(name) => {
                self.options.insert(name.to_owned(), vec![value].into());
            }
            _ => _ = self.options.insert(name.to_owned(), value),
        }
        self
    }

    /// Opens a scene file, a PNG that holds one, geometry, values or a tileset, going by its content.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push(path.into());
        self
    }

    /// Reads the files and checks the options.
    ///
    /// # Errors
    ///
    /// If a name is unknown, a value is out of range, or a file cannot be read.
    pub fn build(self) -> Result<Scene, Error> {
        let Scene(base) = self.base;
        let options = self.options.try_into::<ViewOptions>().map_err(|error| {
            Error::new(anyhow::anyhow!("{}", error.to_string().trim().replace('\n', " ")))
        })?;
        let opened = open::files(base.scene.clone(), &self.files, options, &Default::default());
        let mut view = opened.and_then(open::Opened::into_view).map_err(Error::new)?;
        view.is_imagery_chosen |=
            base.is_imagery_chosen && view.scene.imagery == base.scene.imagery;
        Ok(Scene(view))
    }
}

impl fmt::Debug for SceneBuilder {
    /// The values are left out, as a URL may hold a key.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&String> = self.options.keys().collect();
        let mut fields = formatter.debug_struct("SceneBuilder");
        fields.field("files", &self.files).field("options", &names).finish_non_exhaustive()
    }
}

/// Why a scene could not be made or drawn. It displays as one line that names the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    message: String,
}

impl Error {
    pub(crate) fn new(error: anyhow::Error) -> Self {
        Self { message: format!("{error:#}") }
    }
}
