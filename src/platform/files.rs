//! Reading the user's files, and the folders that the program uses.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::Result;

pub use super::file_system::{File, exists, file_bytes, recall, remember, screenshot_folder};
use crate::support::bad_input::bad_input;
use crate::support::toml_file;

/// Enough to tell any file's kind, and to hold a whole scene or lesson.
const START_BYTES: u64 = toml_file::MAX_BYTES as u64 + 1;

/// An open file whose start has been read. Each byte is read once, so it may be a pipe.
#[derive(Debug)]
pub struct InputFile {
    path: PathBuf,
    start: Vec<u8>,
    rest: File,
}

impl InputFile {
    /// An error is bad input, and names the file.
    pub fn open(path: &Path) -> Result<Self> {
        let open = || -> io::Result<Self> {
            let (mut rest, mut start) = (File::open(path)?, Vec::new());
            (&mut rest).take(START_BYTES).read_to_end(&mut start)?;
            Ok(Self { path: path.to_owned(), start, rest })
        };
        open().map_err(|error| bad_input(format!("cannot read {}: {error}", path.display())))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The first megabyte, or all of a smaller file.
    pub fn start(&self) -> &[u8] {
        &self.start
    }

    /// Zero for a pipe.
    pub fn size_bytes(&self) -> u64 {
        self.rest.size_bytes().unwrap_or(0)
    }

    /// Whether it can be opened again by its path, unlike a pipe.
    pub fn is_regular(&self) -> bool {
        self.rest.size_bytes().is_some()
    }

    /// The whole content, from its first byte.
    pub fn into_reader(self) -> impl Read + Send {
        io::Cursor::new(self.start).chain(self.rest)
    }
}

/// Zero for a pipe, or for what is not there.
pub fn size_bytes(path: &Path) -> u64 {
    file_bytes(path).ok().flatten().unwrap_or(0)
}

/// The file beside `path` that has another extension, in lower or upper case, if there is one.
pub fn sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    let spellings = [extension.to_owned(), extension.to_uppercase()];
    spellings
        .into_iter()
        .map(|extension| path.with_extension(extension))
        .find(|path| matches!(file_bytes(path), Ok(Some(_))))
}

/// The absolute path of a file, with links followed.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize()
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// Makes a folder and those above it. An error is bad input.
pub fn make_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)
        .map_err(|error| bad_input(format!("cannot make the folder {}: {error}", folder.display())))
}

/// Leaves a mark for later starts, and says whether this is the first. Where no mark can be left,
/// no start is the first.
pub fn mark_first_start() -> bool {
    recall("started").is_none() && remember("started", "").is_ok()
}
