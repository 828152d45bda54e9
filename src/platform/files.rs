//! Reading the user's files, and the folders that the program uses.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::Result;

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
            let (rest, mut start) = (File::open(path)?, Vec::new());
            (&rest).take(START_BYTES).read_to_end(&mut start)?;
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
        self.rest.metadata().map_or(0, |metadata| metadata.len())
    }

    /// Whether it can be opened again by its path, unlike a pipe.
    pub fn is_regular(&self) -> bool {
        self.rest.metadata().is_ok_and(|metadata| metadata.is_file())
    }

    /// The whole content, from its first byte.
    pub fn into_reader(self) -> impl Read + Send {
        io::Cursor::new(self.start).chain(self.rest)
    }
}

/// Zero for a pipe, or for what is not there.
pub fn size_bytes(path: &Path) -> u64 {
    path.metadata().map_or(0, |metadata| metadata.len())
}

/// Whether anything has this name, even a broken link.
pub fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// The file beside `path` that has another extension, in lower or upper case, if there is one.
pub fn sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    let spellings = [extension.to_owned(), extension.to_uppercase()];
    spellings
        .into_iter()
        .map(|extension| path.with_extension(extension))
        .find(|path| path.is_file())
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

/// Leaves a mark for later starts, and says whether this is the first. Where no mark can be left,
/// no start is the first.
pub fn mark_first_start() -> bool {
    let mark = |folder: PathBuf| {
        fs::create_dir_all(&folder).and_then(|()| File::create_new(folder.join("started")))
    };
    dirs::data_local_dir().is_some_and(|folder| mark(folder.join("tileglobe")).is_ok())
}
