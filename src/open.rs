//! Opens files of any kind, going by their content, and frames what they hold. It serves the
//! command line, the file dialog and drops.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};

use crate::draw::View;
use crate::export::png;
use crate::grid::{Grid, GridLevel};
use crate::imagery::{self, ImagerySource, StoredTiles, TileSource, Tileset};
use crate::input::geometry;
use crate::link::Link;
use crate::platform::files::{self, InputFile};
use crate::platform::paths;
use crate::scene::options::OrNone;
use crate::scene::{self, Aim, FileGeometry, GeometryFiles, Scene, ViewOptions, Zoom};
use crate::support::bad_input::bad_input;
use crate::support::{fence, text};
use crate::tally::{FileValues, Progress};
use crate::teach::lesson::Lesson;

/// How much of a file shows whether it is text, and whether that is a scene.
const SNIFFED_BYTES: usize = 16_384;
/// The size of the tiles under points that have just been tallied, unless a level is given.
const TALLY_TILE_PT: f64 = 20.0;

/// What some files came to.
pub enum Opened {
    View(Box<OpenedView>),
    /// A lesson, which was the only file, and its path.
    Lesson(Lesson, PathBuf),
}

/// A scene, with what was read in making it, so that drawing need not read it again.
#[derive(Clone, Default)]
pub struct OpenedView {
    pub scene: Scene,
    /// Whether the user named the scene's imagery, and so agrees to contact its server.
    pub is_imagery_chosen: bool,
    pub tileset: Option<Arc<Tileset>>,
    pub geometry: Option<Arc<FileGeometry>>,
    pub values: Option<Arc<FileValues>>,
    /// As in [`Link`].
    pub lesson: Option<(&'static str, usize)>,
    pub is_bare: bool,
}

impl From<Link> for OpenedView {
    fn from(Link { scene, lesson, is_bare }: Link) -> Self {
        Self { scene, lesson, is_bare, ..Self::default() }
    }
}

enum Content {
    Tileset,
    Scene(Box<Scene>),
    Lesson(InputFile),
    Geometry(InputFile),
}

impl Opened {
    /// For where a lesson cannot be played.
    pub fn into_view(self) -> Result<OpenedView> {
        match self {
            Self::View(view) => Ok(*view),
            Self::Lesson(_, path) => Err(misplaced_lesson(&path)),
        }
    }
}

/// `scene` with the files opened and the options applied. A scene file, a PNG that holds one, or
/// a link replaces it. Geometry, values and a regional tileset are framed, unless the camera has been
/// aimed. `progress` is that of the values.
pub fn files(
    mut scene: Scene,
    paths: &[PathBuf],
    mut options: ViewOptions,
    progress: &Progress,
) -> Result<Opened> {
    let (mut has_scene_file, mut data_files) = (false, Vec::new());
    let mut link = Link::default();
    for path in paths {
        let address = path.to_str().filter(|_| !files::exists(path));
        if let Some(text) = address.filter(|text| Link::is_meant(text)) {
            link = Link::read(text)?;
            (scene, has_scene_file) = (link.scene.clone(), true);
            continue;
        }
        if let Some(url) = address.filter(|text| text.contains("://")) {
            options.imagery.get_or_insert(url.to_owned());
            continue;
        }
        match recognise(path)? {
            Content::Tileset => {
                let source = ImagerySource::Tileset(path.clone());
                options.imagery.get_or_insert(source.to_string());
            }
            Content::Scene(read) => (scene, has_scene_file) = (*read, true),
            Content::Lesson(file) if paths.len() == 1 => {
                return Ok(Opened::Lesson(Lesson::from_file(&file)?, path.clone()));
            }
            Content::Lesson(_) => return Err(misplaced_lesson(path)),
            Content::Geometry(file) => data_files.push(file),
        }
    }
    let (value_files, geometry_files) = sort_out(data_files, &scene, &mut options)?;
    options.apply(&mut scene)?;
    let mut view =
        OpenedView { is_imagery_chosen: options.imagery.is_some(), scene, ..link.into() };
    if view.is_imagery_chosen {
        view.tileset = imagery::inspect(&view.scene.imagery, view.scene.imagery_scheme)?;
    }
    if options.names_geometry() {
        view.geometry = Some(Arc::new(GeometryFiles::of(&view.scene).read(geometry_files)?));
    }
    if options.names_values() {
        let wanted = View::new(view.scene.clone()).grid;
        let files = view.scene.values.files(&view.scene.geometry_hints);
        view.values = Some(Arc::new(files.read(value_files, wanted, progress)?));
    }
    let keeps_grid = has_scene_file || options.goto.is_some();
    if !keeps_grid {
        view.take_listed_grid(&options);
    }
    let is_aimed = options.aims_camera() || has_scene_file && view.scene.pose.aim != Aim::Home;
    if !is_aimed {
        view.frame(&options, has_scene_file);
    }
    if !keeps_grid && options.zoom.is_none() {
        view.take_level_of_values();
    }
    Ok(Opened::View(Box::new(view)))
}

/// Parts the files of values from those of geometry, and names them all in `options`.
fn sort_out(
    files: Vec<InputFile>,
    scene: &Scene,
    options: &mut ViewOptions,
) -> Result<(Vec<InputFile>, Vec<InputFile>)> {
    let mut trial = scene.clone();
    options.apply(&mut trial)?;
    let listed_grid = options.values_scheme.or(options.geometry_scheme).unwrap_or(trial.grid);
    let how =
        geometry::Options { hints: trial.geometry_hints, ..geometry::Options::new(listed_grid) };
    let is_asked = options.value.is_some() || options.stat.is_some();
    let are_all_values = is_asked && options.values.is_none();
    let (mut of_values, mut of_geometry) = (Vec::new(), Vec::new());
    for file in files {
        let path = file.path().to_owned();
        match geometry::has_values(&file, &how).or(are_all_values.then_some(None)) {
            Some(column) => {
                if !is_asked && options.value.is_none() && column.is_some() {
                    options.value = Some(OrNone(column));
                }
                add_once(&mut options.values, OrNone(Some(path)));
                of_values.push(file);
            }
            None => {
                add_once(&mut options.geometry, path);
                of_geometry.push(file);
            }
        }
    }
    Ok((of_values, of_geometry))
}

/// All the files of a Shapefile stand for its `.shp`.
fn add_once<T: PartialEq>(named: &mut Option<Vec<T>>, path: T) {
    let named = named.get_or_insert_default();
    if !named.contains(&path) {
        named.push(path);
    }
}

/// The scene in a scene file or a PNG, or `None` for a file of another kind.
pub fn scene_in(path: &Path) -> Result<Option<Scene>> {
    match recognise(path)? {
        Content::Scene(scene) => Ok(Some(*scene)),
        Content::Lesson(_) => Err(misplaced_lesson(path)),
        Content::Tileset | Content::Geometry(_) => Ok(None),
    }
}

impl OpenedView {
    /// Values that are listed by id are shown in their own grid, unless another was named.
    fn take_listed_grid(&mut self, options: &ViewOptions) {
        let listed = self.values.as_ref().and_then(|read| read.busiest_level());
        let Some(grid) = listed.map(|level| level.grid()).filter(|_| options.scheme.is_none())
        else {
            return;
        };
        self.scene.set_grid(grid);
        if let Some(level) = options.zoom.and_then(Zoom::level) {
            self.scene.zoom = Zoom::Level(grid.at(level).level());
        }
    }

    /// The level that most rows list, or for points one that suits the camera.
    fn take_level_of_values(&mut self) {
        let Some(read) = &self.values else { return };
        let view = View::new(self.scene.clone());
        self.scene.zoom = Zoom::Level(match read.busiest_level() {
            Some(listed) => self.scene.grid.matching(listed, view.camera.center.lat_deg()).level(),
            None => view.level_of_size(TALLY_TILE_PT),
        });
    }

    fn frame(&mut self, options: &ViewOptions, keeps_level: bool) {
        let scene = &mut self.scene;
        let of_geometry =
            self.geometry.as_ref().and_then(|read| read.with_box(scene.cover_box).bounds());
        let of_values = self.values.as_ref().and_then(|read| read.sample().bounds());
        let region = of_geometry.or(of_values).or_else(|| self.tileset.as_ref()?.frame());
        let Some(region) = region else { return };
        // The middle of values that go round the world is no place of note.
        let is_worldwide =
            of_geometry.is_none() && of_values.is_some() && region.width_deg() > 180.0;
        scene.pose.aim = if is_worldwide { Aim::Home } else { Aim::Box(region) };
        scene.pose.height_m = options.height.and_then(|height| height.0);
        if options.zoom.is_none() && !keeps_level {
            let view = View::new(scene.clone());
            scene.zoom = if options.names_geometry() {
                Zoom::Level(view.level_for_cover())
            } else if let Some(only) = self.tileset.as_deref().and_then(only_vector_level) {
                Zoom::Level(scene.grid.matching(only, view.camera.center.lat_deg()).level())
            } else {
                Zoom::Auto
            };
        }
    }
}

/// With the grid at this level, a click selects a tile that the tileset has.
fn only_vector_level(tileset: &Tileset) -> Option<GridLevel> {
    let mut levels = tileset.levels().iter();
    let only = levels.next().filter(|_| tileset.is_vector() && levels.next().is_none())?;
    Some(Grid::XYZ.at(only))
}

fn recognise(path: &Path) -> Result<Content> {
    geometry::refuse_folder(path)?;
    if files::is_folder(path) {
        return Ok(Content::Tileset);
    }
    let file = geometry::open(path)?;
    let start = &file.start()[..file.start().len().min(SNIFFED_BYTES)];
    let start_text = text::decode(start);
    if imagery::is_tileset(&file) && !geometry::has_features(&file) {
        Ok(Content::Tileset)
    } else if start.starts_with(png::SIGNATURE) {
        let read = png::scene_text(file)
            .and_then(|text| scene::file::from_text(&text, paths::folder_of(path)));
        read.map(|scene| Content::Scene(scene.into())).with_context(|| path.display().to_string())
    } else if start_text.trim_end_matches('\0').contains('\0') {
        Ok(Content::Geometry(file))
    } else if Lesson::is_in(&file) {
        Ok(Content::Lesson(file))
    } else if scene::file::looks_like_scene(fence::inside(&start_text))
        && !geometry::is_box(&start_text)
    {
        Ok(Content::Scene(scene::file::from_file(&file)?.into()))
    } else {
        Ok(Content::Geometry(file))
    }
}

fn misplaced_lesson(path: &Path) -> anyhow::Error {
    bad_input(format!("{} is a lesson: open it alone, or with `tileglobe lesson`", path.display()))
}
