//! The geometry files that a scene names.

use std::borrow::Cow;
use std::path::PathBuf;

use anyhow::Result;

use super::Scene;
use crate::earth::Bounds;
use crate::input::geometry::{self, Options};
use crate::platform::files::InputFile;
use crate::support::units;
use crate::tiling::cover::Geometry;

/// A file may have a million bad rows, and the window has room for few.
const WARNINGS_A_FILE: usize = 10;

/// A scene's files, and how to read them. While it stays the same, they need no second reading.
#[derive(Clone, Debug, PartialEq)]
pub struct GeometryFiles {
    paths: Vec<PathBuf>,
    options: Options,
}

/// What some [`GeometryFiles`] hold, joined.
#[derive(Debug)]
pub struct FileGeometry {
    pub files: GeometryFiles,
    pub geometry: Geometry,
    pub warnings: Vec<String>,
}

impl FileGeometry {
    /// The geometry together with a scene's box.
    pub fn with_box(&self, cover_box: Option<Bounds>) -> Cow<'_, Geometry> {
        let mut all = Cow::Borrowed(&self.geometry);
        if let Some(bounds) = cover_box {
            all.to_mut().boxes.insert(0, bounds);
        }
        all
    }
}

impl GeometryFiles {
    pub fn of(scene: &Scene) -> Self {
        let hints = scene.geometry_hints.clone();
        Self {
            paths: scene.geometry.clone(),
            options: Options { hints, ..Options::new(scene.geometry_scheme) },
        }
    }

    /// Reads them all. Those among `opened` are not opened again.
    pub fn read(self, mut opened: Vec<InputFile>) -> Result<FileGeometry> {
        let (mut geometry, mut warnings) = (Geometry::default(), Vec::new());
        for path in &self.paths {
            let file = match opened.iter().position(|file| file.path() == path) {
                Some(index) => opened.remove(index),
                None => geometry::open(path)?,
            };
            let reading = geometry::read_file(file, &self.options)?;
            geometry.append(reading.geometry);
            let unshown = reading.warnings.len().saturating_sub(WARNINGS_A_FILE);
            warnings.extend(reading.warnings.into_iter().take(WARNINGS_A_FILE));
            if unshown > 0 {
                let (name, count) = (path.display(), units::count(unshown as u64));
                warnings.push(format!("{name}: {count} more warnings, which `cover` lists"));
            }
        }
        Ok(FileGeometry { files: self, geometry, warnings })
    }
}
