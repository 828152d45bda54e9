//! Writes that either finish or leave the old file whole.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use crate::support::bad_input::bad_input;

/// A file that appears under its name only when [`Self::commit`] succeeds.
pub struct AtomicFile {
    draft: BufWriter<NamedTempFile>,
    path: PathBuf,
}

impl AtomicFile {
    /// Starts a draft beside `path`, so an unwritable place is found before any work is done.
    pub fn create(path: &Path) -> Result<Self> {
        let refuse = |reason: &dyn std::fmt::Display| {
            bad_input(format!("cannot write {}: {reason}", path.display()))
        };
        // Write through a symbolic link instead of replacing it.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        match &existing {
            Some(old) if !old.is_file() => {
                return Err(refuse(&"it is a folder or a device, not a file"));
            }
            Some(old) if old.permissions().readonly() => {
                return Err(refuse(&"the file is read-only"));
            }
            _ => {}
        }
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(refuse(&format!("there is no folder {}", folder.display())));
        }
        // A plain create gives the usual permissions; the library's default is owner-only.
        let draft = tempfile::Builder::new()
            .prefix(".tileglobe-")
            .make_in(folder, |draft_path| fs::File::create_new(draft_path))
            .map_err(|error| refuse(&error))?;
        if let Some(old) = existing {
            draft.as_file().set_permissions(old.permissions()).map_err(|error| refuse(&error))?;
        }
        Ok(Self { draft: BufWriter::with_capacity(1 << 16, draft), path: target })
    }

    /// Flushes the draft to disk and moves it into place.
    pub fn commit(self) -> Result<()> {
        let finish = || -> io::Result<()> {
            let draft = self.draft.into_inner().map_err(io::IntoInnerError::into_error)?;
            draft.as_file().sync_all()?;
            draft.persist(&self.path)?;
            Ok(())
        };
        finish().with_context(|| format!("cannot write {}", self.path.display()))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.draft.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.draft.flush()
    }
}

/// Replaces a file's content in one step.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(bytes).with_context(|| format!("cannot write {}", path.display()))?;
    file.commit()
}
