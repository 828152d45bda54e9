//! A file that outlives its window only if the program crashes or is killed.
//!
//! Each window locks a file of its own for as long as it lives, so that other windows can tell.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::clock;

const LOCK_EXTENSION: &str = "lock";

/// Dropping it deletes the file, unless a panic is the reason.
pub struct SessionFile {
    path: PathBuf,
    _lock: File,
}

impl SessionFile {
    /// A place for this window's file, or `None` where nothing can be kept.
    pub fn new() -> Option<Self> {
        let started_ms = clock::SystemTime::UNIX_EPOCH.elapsed().ok()?.as_millis();
        fs::create_dir_all(folder()?).ok()?;
        Self::claim(folder()?.join(format!("{started_ms}-{}.toml", std::process::id())))
    }

    /// `None` if a window that is still open has it.
    pub fn claim(path: PathBuf) -> Option<Self> {
        let lock = File::create(path.with_extension(LOCK_EXTENSION)).ok()?;
        lock.try_lock().ok()?;
        Some(Self { path, _lock: lock })
    }

    /// The newest file whose window is gone. Older ones are deleted.
    pub fn left_behind() -> Option<Self> {
        let paths = fs::read_dir(folder()?).ok()?.flatten().map(|entry| entry.path());
        let mut locks: Vec<_> = paths
            .filter(|path| path.extension().is_some_and(|end| end == LOCK_EXTENSION))
            .collect();
        locks.sort();
        let abandoned =
            locks.iter().rev().filter_map(|lock| Self::claim(lock.with_extension("toml")));
        abandoned.filter(|session| session.path.exists()).reduce(|newest, _| newest)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for SessionFile {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            // It may never have been written.
            let _ = fs::remove_file(&self.path);
            let _ = fs::remove_file(self.path.with_extension(LOCK_EXTENSION));
        }
    }
}

fn folder() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("tileglobe").join("sessions"))
}
