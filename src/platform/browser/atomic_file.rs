//! Files that are written become downloads.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail};

use super::file_system::{MAX_HELD_BYTES, too_large};
use super::{js, tasks};

/// A file that is downloaded only when [`Self::commit`] succeeds.
pub struct AtomicFile {
    name: String,
    bytes: Vec<u8>,
}

impl AtomicFile {
    pub fn create(path: &Path) -> Result<Self> {
        Ok(Self { name: path.to_string_lossy().into_owned(), bytes: Vec::new() })
    }

    /// Fails if what made the content has come short.
    pub fn commit(self) -> Result<()> {
        if tasks::has_come_short() {
            bail!("cannot write {} while what it shows is being fetched: try again", self.name);
        }
        js::download(&self.name, &self.bytes);
        Ok(())
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > MAX_HELD_BYTES {
            return Err(too_large());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Downloads a small file.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    js::download(&path.to_string_lossy(), bytes);
    Ok(())
}
