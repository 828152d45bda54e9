//! Adds a view to a lesson file as its last step.

use std::path::Path;

use anyhow::{Context, Result};

use super::Lesson;
use super::format::{self, VERSION};
use crate::platform::files::{self, InputFile};
use crate::platform::{atomic_file, paths};
use crate::scene::{Scene, ViewOptions};
use crate::support::toml_file;

/// Appends a step, and starts the file if there is none. What the teacher wrote stays as it is,
/// and a file that would not read back as a lesson is left alone.
pub fn append_step(path: &Path, title: &str, text: &str, scene: &Scene) -> Result<Lesson> {
    let folder = paths::folder_of(path);
    let extend = || -> Result<(String, Lesson)> {
        let old = if files::exists(path) {
            toml_file::decode(InputFile::open(path)?.start())?
        } else {
            String::new()
        };
        let old = if old.trim().is_empty() { heading(path) } else { old };
        let keys = toml::to_string(&ViewOptions::from_scene(scene).saved_in(folder))?;
        let gap = if old.ends_with('\n') { "\n" } else { "\n\n" };
        let (title, text) = (toml::Value::from(title), toml::Value::from(text));
        let mut step =
            format!("{gap}[[step]]\ntitle = {title}\ntext = {text}\n\n[step.scene]\n{keys}");
        if old.contains("\r\n") {
            step = step.replace('\n', "\r\n");
        }
        let new = old + &step;
        let lesson = format::parse(&new, folder)?;
        Ok((new, lesson))
    };
    let (new, lesson) = extend().with_context(|| path.display().to_string())?;
    atomic_file::write(path, new.as_bytes())?;
    Ok(lesson)
}

fn heading(path: &Path) -> String {
    let title = toml::Value::from(path.file_stem().unwrap_or_default().to_string_lossy().as_ref());
    format!("version = {VERSION}\ntitle = {title}\n")
}
