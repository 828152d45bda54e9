//! The files that the user has dropped or picked, by their names. None leaves the browser.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use js_sys::Uint8Array;
use wasm_bindgen::JsCast;

pub use super::js::recall;
use super::{js, tasks};
use crate::platform::needs_desktop;
use crate::support::units;

/// Of a larger file only the start is held. `page/files.js` has the same number.
pub const MAX_HELD_BYTES: usize = 256_000_000;

/// A file, open for reading.
#[derive(Debug)]
pub struct File {
    name: String,
    size_bytes: u64,
    position: u32,
}

impl File {
    pub fn open(path: &Path) -> io::Result<Self> {
        // A page has no folders, so a scene's files are found by their names alone.
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let absent =
            || io::Error::other("a web page can read it only once it has been dropped on it");
        Ok(Self { size_bytes: js::file_size(&name).ok_or_else(absent)? as u64, name, position: 0 })
    }

    pub fn size_bytes(&self) -> Option<u64> {
        Some(self.size_bytes)
    }

    /// Whether all of it can be read without waiting.
    pub fn is_at_hand(&self) -> bool {
        self.size_bytes <= MAX_HELD_BYTES as u64
    }

    pub fn read_range(&mut self, offset: u64, length: u64) -> io::Result<Vec<u8>> {
        let (start, end) = (self.start()?, offset.saturating_add(length));
        if end <= start.length().into() {
            return Ok(start.subarray(offset as u32, end as u32).to_vec());
        }
        let read = || js::read_file(&self.name, offset as f64, length as f64);
        let bytes = tasks::need(&format!("{offset} {length} {}", self.name), read)
            .ok_or(io::ErrorKind::WouldBlock)?;
        let bytes = bytes.dyn_into::<Uint8Array>().ok();
        let bytes = bytes.filter(|bytes| u64::from(bytes.length()) == length);
        Ok(bytes.ok_or_else(|| io::Error::other("the file has changed: drop it again"))?.to_vec())
    }

    fn start(&self) -> io::Result<Uint8Array> {
        js::file_start(&self.name).ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}

impl Read for File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let end = self.position.saturating_add(buffer.len() as u32);
        let part = self.start()?.subarray(self.position, end);
        let count = part.length() as usize;
        if count == 0 && !buffer.is_empty() && !self.is_at_hand() {
            return Err(too_large());
        }
        part.copy_to(&mut buffer[..count]);
        self.position += part.length();
        Ok(count)
    }
}

pub fn too_large() -> io::Error {
    let limit = units::bytes(MAX_HELD_BYTES as f64);
    io::Error::other(needs_desktop(&format!("hold a file of over {limit}")))
}

pub fn file_bytes(path: &Path) -> io::Result<Option<u64>> {
    File::open(path).map(|file| file.size_bytes())
}

pub fn exists(path: &Path) -> bool {
    File::open(path).is_ok()
}

/// The browser chooses the folder.
pub fn screenshot_folder() -> PathBuf {
    PathBuf::new()
}

/// Keeps a short text for later visits.
pub fn remember(name: &str, text: &str) -> io::Result<()> {
    js::remember(name, text).then_some(()).ok_or_else(|| io::ErrorKind::PermissionDenied.into())
}
