//! The options that name files or servers, on their way into and out of a file.

use std::path::{Path, PathBuf};

use super::ViewOptions;
use crate::imagery::{self, ImagerySource};
use crate::platform::paths;

impl ViewOptions {
    /// Options that were read from a file in `folder`, with their paths made usable from here.
    pub fn read_from(self, folder: &Path) -> Self {
        self.with_paths(|path| paths::resolve(path, folder))
    }

    /// Options fit to be saved in a file in `folder`: paths are relative to it, and a URL has no
    /// keys.
    pub fn saved_in(self, folder: &Path) -> Self {
        self.with_paths(|path| paths::portable(path, folder)).without_keys()
    }

    /// Options whose imagery URL has no keys.
    pub fn without_keys(self) -> Self {
        Self { imagery: self.imagery.as_deref().map(imagery::redact), ..self }
    }

    fn with_paths(mut self, change: impl Fn(&Path) -> PathBuf) -> Self {
        let against = self.against.as_mut().and_then(|path| path.0.as_mut());
        let values = self.values.iter_mut().flatten().filter_map(|path| path.0.as_mut());
        for path in self.geometry.iter_mut().flatten().chain(against).chain(values) {
            *path = change(path);
        }
        if let Some(ImagerySource::Tileset(path)) = self.imagery_source() {
            self.imagery = Some(ImagerySource::Tileset(change(&path)).to_string());
        }
        self
    }
}
