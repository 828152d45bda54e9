//! The hidden files that saves are written to, and the removal of those that a kill left behind.
//!
//! A draft is locked for as long as its writer lives, so one that can be locked has no writer.

use std::fs::{self, DirEntry, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;

use crate::platform::threads::lock;

const PREFIX: &str = ".tileglobe-";
const SUFFIX: &str = ".draft";
/// Where files cannot be locked, a draft that is untouched for this long has no writer.
const ABANDONED_AFTER: Duration = Duration::from_hours(24);
/// A run of saves into one folder, such as an animation's frames, lists it only this often.
const SWEEP_EVERY: Duration = Duration::from_secs(2);

/// A new, locked draft. It is deleted when dropped.
pub fn create_in(folder: &Path) -> io::Result<NamedTempFile> {
    sweep(folder);
    // A plain create gives the usual permissions; the library's default is owner-only.
    tempfile::Builder::new().prefix(PREFIX).suffix(SUFFIX).make_in(folder, |path| {
        let file = File::create_new(path)?;
        // Another process may sweep it away before it is locked. This error asks for a new name.
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) || !path.exists() {
            return Err(io::ErrorKind::AlreadyExists.into());
        }
        Ok(file)
    })
}

fn sweep(folder: &Path) {
    static LAST: Mutex<Option<(PathBuf, Instant)>> = Mutex::new(None);
    let mut last = lock(&LAST);
    if last.as_ref().is_some_and(|(swept, at)| swept == folder && at.elapsed() < SWEEP_EVERY) {
        return;
    }
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        // Someone else's draft may not be ours to remove.
        let _ = remove_if_abandoned(&entry);
    }
    *last = Some((folder.to_owned(), Instant::now()));
}

fn remove_if_abandoned(entry: &DirEntry) -> io::Result<()> {
    let is_draft = |name: &str| name.starts_with(PREFIX) && name.ends_with(SUFFIX);
    if !entry.file_name().to_str().is_some_and(is_draft) || !entry.file_type()?.is_file() {
        return Ok(());
    }
    let file = File::options().write(true).open(entry.path())?;
    let is_abandoned = match file.try_lock() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(_)) => {
            file.metadata()?.modified()?.elapsed().is_ok_and(|age| age > ABANDONED_AFTER)
        }
    };
    if is_abandoned { fs::remove_file(entry.path()) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_drafts_without_a_writer_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        let live = create_in(folder.path()).unwrap();
        let (file, abandoned) = create_in(folder.path()).unwrap().keep().unwrap();
        file.unlock().unwrap();
        let other = folder.path().join(".tileglobe-config");
        fs::write(&other, "mine").unwrap();
        for entry in fs::read_dir(folder.path()).unwrap() {
            remove_if_abandoned(&entry.unwrap()).unwrap();
        }
        assert_eq!([live.path(), &other, &abandoned].map(Path::exists), [true, true, false]);
    }
}
