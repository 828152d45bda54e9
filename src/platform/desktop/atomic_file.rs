//! Writes that either finish or leave the old file whole.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use super::drafts;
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
        let draft = drafts::create_in(folder).map_err(|error| refuse(&error))?;
        // Some shares refuse any change of permissions, and give all their files the same.
        if let Some(old) = existing.map(|old| old.permissions())
            && draft.as_file().metadata().is_ok_and(|new| new.permissions() != old)
        {
            draft.as_file().set_permissions(old).map_err(|error| refuse(&error))?;
        }
        Ok(Self { draft: BufWriter::with_capacity(1 << 16, draft), path: target })
    }

    /// Flushes the draft to disk and moves it into place.
    pub fn commit(self) -> Result<()> {
        let finish = || -> io::Result<()> {
            let draft = self.draft.into_inner().map_err(io::IntoInnerError::into_error)?;
            sync(draft.as_file())?;
            draft.persist(&self.path)?;
            Ok(())
        };
        finish().with_context(|| format!("cannot write {}", self.path.display()))
    }
}

/// As firmly as the file system can. A failure to write is an error; having no way to flush is not.
fn sync(file: &fs::File) -> io::Result<()> {
    let synced = file.sync_all();
    // There it is `F_FULLFSYNC`, which SMB shares reject.
    #[cfg(target_os = "macos")]
    let synced = synced.or_else(|_| rustix::fs::fsync(file).map_err(io::Error::from));
    synced.or_else(|error| match error.kind() {
        io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput => Ok(()),
        _ => Err(error),
    })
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
