//! Lessons: steps that each have a short text, a scene and perhaps a task.

mod append;
mod format;
#[cfg(test)]
mod shipped_tests;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

use anyhow::{Context, Result};
pub use append::append_step;
pub use text::Block;

use super::task::Task;
use super::working::Working;
use crate::platform::files::{self, InputFile};
use crate::platform::paths;
use crate::scene::{Overlay, Scene};
use crate::support::bad_input::bad_input;
use crate::support::toml_file;

/// The lessons in the program, by name, in the order in which a beginner should take them.
/// They give places by position, since a page reads them before it has fetched any names.
const SHIPPED: [(&str, &str); 9] = [
    ("mercator", include_str!("../../../assets/lessons/mercator.toml")),
    ("xyz", include_str!("../../../assets/lessons/xyz.toml")),
    ("heretile", include_str!("../../../assets/lessons/heretile.toml")),
    ("sphere", include_str!("../../../assets/lessons/sphere.toml")),
    ("compare", include_str!("../../../assets/lessons/compare.toml")),
    ("geohash", include_str!("../../../assets/lessons/geohash.toml")),
    ("s2", include_str!("../../../assets/lessons/s2.toml")),
    ("h3", include_str!("../../../assets/lessons/h3.toml")),
    ("choosing", include_str!("../../../assets/lessons/choosing.toml")),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Lesson {
    /// Only a shipped lesson has one.
    pub name: Option<&'static str>,
    pub title: String,
    pub summary: String,
    /// Never empty.
    pub steps: Vec<LessonStep>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LessonStep {
    pub title: String,
    pub text: Vec<Block>,
    pub scene: Scene,
    /// A calculation to show under the text.
    pub working: Option<Working>,
    /// A teaching layer that the learner may turn on and off.
    pub switch: Option<Overlay>,
    pub task: Option<Task>,
}

impl Lesson {
    /// The lessons in the program, each with its name.
    pub fn shipped() -> impl Iterator<Item = (&'static str, Self)> {
        SHIPPED.into_iter().map(|shipped| (shipped.0, Self::from_shipped(shipped)))
    }

    /// A shipped lesson by its name.
    pub fn named(name: &str) -> Option<Self> {
        SHIPPED.into_iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(Self::from_shipped)
    }

    /// The names of the shipped lessons, for a message.
    pub fn names() -> String {
        SHIPPED.map(|(name, _)| name).join(", ")
    }

    /// A shipped lesson by its name, or else a file.
    pub fn open(name_or_path: &Path) -> Result<Self> {
        if let Some(lesson) = name_or_path.to_str().and_then(Self::named) {
            return Ok(lesson);
        }
        if !files::exists(name_or_path) {
            return Err(bad_input(format!(
                "there is no lesson {name_or_path:?}: give a lesson file, or one of {}",
                Self::names()
            )));
        }
        Self::read(name_or_path)
    }

    /// Reads a lesson file. Errors name their line.
    pub fn read(path: &Path) -> Result<Self> {
        Self::from_file(&InputFile::open(path)?)
    }

    /// As [`Self::read`], for a file that is open.
    pub fn from_file(file: &InputFile) -> Result<Self> {
        let path = file.path();
        toml_file::decode(file.start())
            .and_then(|text| format::parse(&text, paths::folder_of(path)))
            .with_context(|| path.display().to_string())
    }

    /// Whether a file is meant as a lesson, right or wrong.
    pub fn is_in(file: &InputFile) -> bool {
        let has_step =
            |text: String| text.lines().any(|line| line.trim_start().starts_with("[[step"));
        toml_file::decode(file.start()).is_ok_and(has_step)
    }

    fn from_shipped((name, text): (&'static str, &str)) -> Self {
        let lesson = format::parse(text, Path::new("")).expect("tests play every shipped lesson");
        Self { name: Some(name), ..lesson }
    }
}
