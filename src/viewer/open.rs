//! Opens files of any kind into a scene, going by their content, and frames what they hold.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::draw::{FootprintSource, View};
use crate::export::png;
use crate::imagery::{self, consent};
use crate::scene::{self, Aim, Scene, ViewOptions, Zoom};
use crate::support::bad_input::bad_input;
use crate::support::{paths, text};
use crate::teach::lesson::Lesson;

/// Enough of a file to tell its kind.
const START_BYTES: u64 = 16_384;
/// The size of the tiles under geometry that has just been framed, unless a level is given.
const COVER_TILE_PT: f64 = 48.0;

/// `scene` with the files opened and the options applied. A scene file, or a PNG that holds one,
/// replaces it. Geometry and a regional tileset are framed, unless the camera has been aimed.
pub fn open_files(mut scene: Scene, files: &[PathBuf], mut options: ViewOptions) -> Result<Scene> {
    let mut has_scene_file = false;
    for path in files {
        if imagery::is_tileset(path) {
            options.imagery.get_or_insert_with(|| imagery::from_path(path));
        } else if let Some(read) = scene_in(path)? {
            (scene, has_scene_file) = (read, true);
        } else {
            options.geometry.get_or_insert_default().push(path.clone());
        }
    }
    options.apply(&mut scene)?;
    let mut region = None;
    if let Some(source) = &options.imagery {
        region = imagery::inspect(source, scene.imagery_scheme)?;
        consent::allow(source);
    }
    if options.aims_camera() || has_scene_file && scene.pose.aim != Aim::Home {
        return Ok(scene);
    }
    if let Some(source) = FootprintSource::of(&scene).filter(|_| options.names_geometry()) {
        region = source.read()?.geometry.bounds().or(region);
    }
    if let Some(region) = region {
        scene.pose.aim = Aim::Box(region);
        scene.pose.height_m = options.height.and_then(|height| height.0);
        if options.zoom.is_none() && !has_scene_file {
            scene.zoom = if options.names_geometry() {
                Zoom::Level(View::new(scene.clone()).level_of_size(COVER_TILE_PT))
            } else {
                Zoom::Auto
            };
        }
    }
    Ok(scene)
}

/// The scene in a scene file or a PNG, or `None` for a file of another kind.
pub fn scene_in(path: &Path) -> Result<Option<Scene>> {
    let mut start = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(START_BYTES).read_to_end(&mut start))
        .map_err(|error| bad_input(format!("cannot read {}: {error}", path.display())))?;
    let start_text = text::decode(&start);
    if start.starts_with(png::SIGNATURE) {
        let read = png::scene_text(path)
            .and_then(|text| scene::file::from_text(&text, paths::folder_of(path)));
        read.map(Some).with_context(|| path.display().to_string())
    } else if Lesson::is_in(path) {
        Err(bad_input(format!(
            "{} is a lesson: open it alone, or with `tileglobe lesson`",
            path.display()
        )))
    } else if start_text.trim_end_matches('\0').contains('\0') {
        Err(bad_input(format!(
            "{} is of no known kind: expected a scene, a PNG that holds one, geometry as text, MBTiles or PMTiles",
            path.display()
        )))
    } else {
        scene::file::looks_like_scene(&start_text).then(|| scene::file::read(path)).transpose()
    }
}
