//! The scene file: a version, then [`ViewOptions`] as TOML. PNGs carry the same text.

use std::path::Path;

use anyhow::{Context, Result};

use super::options::BadOption;
use super::{Scene, ViewOptions};
use crate::platform::files::InputFile;
use crate::platform::{atomic_file, paths};
use crate::support::bad_input::bad_input;
use crate::support::toml_file;

/// The format that is written, and the newest that is read.
pub const VERSION: u32 = 1;

/// The text of a scene, for a file in `folder`.
pub fn to_text(scene: &Scene, folder: &Path) -> String {
    let options = ViewOptions::from_scene(scene).saved_in(folder);
    let keys = toml::to_string(&options).expect("options are a struct of plain values");
    format!("version = {VERSION}\n{keys}")
}

/// The scene that the text of a file in `folder` describes. Errors name their line.
pub fn from_text(text: &str, folder: &Path) -> Result<Scene> {
    let options: ViewOptions = toml_file::parse(text, VERSION)?;
    let mut scene = Scene::default();
    options.read_from(folder).apply(&mut scene).map_err(|error| {
        let key = error.downcast_ref::<BadOption>().map(|option| option.0);
        match key.and_then(|key| Some((key, toml_file::line_of_key(text, key)?))) {
            Some((key, line)) => bad_input(format!("line {line}: {key}: {}", error.root_cause())),
            None => error,
        }
    })?;
    Ok(scene)
}

/// Reads a scene file.
pub fn from_file(file: &InputFile) -> Result<Scene> {
    let path = file.path();
    toml_file::decode(file.start())
        .and_then(|text| from_text(&text, paths::folder_of(path)))
        .with_context(|| path.display().to_string())
}

/// Saves a scene file in one step.
pub fn write(path: &Path, scene: &Scene) -> Result<()> {
    atomic_file::write(path, to_text(scene, paths::folder_of(path)).as_bytes())
}

/// Whether the start of a file is that of a scene, right or wrong: after any comments, `KEY =`.
pub fn looks_like_scene(start: &str) -> bool {
    let mut lines = start.split(['\n', '\r']).map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
    first.and_then(|line| line.split_once('=')).is_some_and(|(key, _)| {
        // Spreadsheets start a CSV with `sep=;`, and PostGIS starts WKT with `SRID=4326;`.
        let is_other_format = ["sep", "srid"].iter().any(|word| key.eq_ignore_ascii_case(word));
        !is_other_format && key.trim().chars().all(|c| c.is_ascii_alphabetic() || "-_".contains(c))
    })
}
