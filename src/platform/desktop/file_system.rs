//! The machine's own files.

use std::fs;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

/// A file or a pipe, open for reading.
#[derive(Debug)]
pub struct File(fs::File);

impl File {
    pub fn open(path: &Path) -> io::Result<Self> {
        fs::File::open(path).map(Self)
    }

    /// `None` for a pipe.
    pub fn size_bytes(&self) -> Option<u64> {
        self.0.metadata().ok().filter(fs::Metadata::is_file).map(|metadata| metadata.len())
    }

    /// Whether all of it can be read without waiting.
    pub fn is_at_hand(&self) -> bool {
        true
    }

    pub fn read_range(&mut self, offset: u64, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; length as usize];
        self.0.seek(SeekFrom::Start(offset))?;
        self.0.read_exact(&mut bytes)?;
        Ok(bytes)
    }
}

impl Read for File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }

    fn read_to_end(&mut self, bytes: &mut Vec<u8>) -> io::Result<usize> {
        self.0.read_to_end(bytes)
    }
}

/// `None` for a folder, a pipe or a device.
pub fn file_bytes(path: &Path) -> io::Result<Option<u64>> {
    path.metadata().map(|metadata| metadata.is_file().then_some(metadata.len()))
}

/// Whether anything has this name, even a broken link.
pub fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// The working folder if the program was started from a terminal, and otherwise the user's pictures.
pub fn screenshot_folder() -> PathBuf {
    let working = std::env::current_dir()
        .ok()
        .filter(|folder| folder.parent().is_some() && Some(folder) != dirs::home_dir().as_ref());
    working
        .or_else(|| dirs::picture_dir().filter(|folder| folder.is_dir()))
        .or_else(dirs::home_dir)
        .unwrap_or_default()
}

/// A short text that an earlier start kept under this name.
pub fn recall(name: &str) -> Option<String> {
    fs::read_to_string(settings_folder().ok()?.join(name)).ok()
}

/// Keeps a short text for later starts.
pub fn remember(name: &str, text: &str) -> io::Result<()> {
    let folder = settings_folder()?;
    fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(name), text))
}

fn settings_folder() -> io::Result<PathBuf> {
    Ok(dirs::data_local_dir().ok_or(io::ErrorKind::NotFound)?.join("tileglobe"))
}
