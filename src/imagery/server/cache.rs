//! Tiles from servers, kept on disk.
//!
//! Each is one file, named by the SHA-256 of its request so that no key is written down. The file is
//! a line of JSON and then the tile. It is renamed into place, so a kill leaves no half of one.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::imagery::lock;
use crate::platform::IS_PAGE;
use crate::support::bad_input::bad_input;
use crate::support::units;

const FOLDER_VARIABLE: &str = "TILEGLOBE_CACHE_DIR";
const LIMIT_VARIABLE: &str = "TILEGLOBE_CACHE_MB";
const DEFAULT_LIMIT_BYTES: u64 = 500_000_000;
/// The ending of every file of the cache, drafts too. No other file is counted or deleted.
const SUFFIX: &str = ".cached-tile";

/// A server's answer, with what is needed to ask whether it still holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub expires: SystemTime,
    /// The lifetime that the server gave, for a revalidation that does not repeat it.
    pub lifetime: Duration,
    /// Whether it is useless once it has expired, even while the server is away.
    #[serde(default)]
    pub must_revalidate: bool,
    pub etag: Option<String>,
    pub last_modified: Option<String>,
    /// Empty for a gap.
    #[serde(skip)]
    pub body: Vec<u8>,
}

pub struct DiskCache {
    folder: PathBuf,
    limit_bytes: u64,
    /// Counted at the first write, and then kept up roughly, since other processes write too.
    used_bytes: Mutex<Option<u64>>,
}

/// How much the cache holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub tiles: u64,
    pub bytes: u64,
}

impl fmt::Display for Usage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = if self.tiles == 1 { "tile" } else { "tiles" };
        write!(
            formatter,
            "{} {noun} ({})",
            units::count(self.tiles),
            units::bytes(self.bytes as f64)
        )
    }
}

struct StoredFile {
    last_used: SystemTime,
    bytes: u64,
    path: PathBuf,
}

impl DiskCache {
    pub fn new(folder: PathBuf, limit_bytes: u64) -> Self {
        Self { folder, limit_bytes, used_bytes: Mutex::new(None) }
    }

    /// The user's cache: in the platform's cache folder, unless the environment says otherwise.
    /// A page has no disk, so there it never holds a tile, and the browser's own cache serves.
    pub fn of_user() -> Result<Self> {
        if IS_PAGE {
            return Ok(Self::new(PathBuf::new(), 0));
        }
        let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty());
        let folder = variable(FOLDER_VARIABLE)
            .map(PathBuf::from)
            .or_else(|| Some(dirs::cache_dir()?.join("tileglobe").join("tiles")))
            .with_context(|| format!("there is no cache folder: set {FOLDER_VARIABLE}"))?;
        let limit_bytes = match variable(LIMIT_VARIABLE) {
            None => DEFAULT_LIMIT_BYTES,
            Some(text) => {
                let megabytes = text.to_str().and_then(|text| text.parse::<u32>().ok());
                let refusal = || {
                    bad_input(format!(
                        "{LIMIT_VARIABLE} is {text:?}: it must be a whole number of megabytes"
                    ))
                };
                u64::from(megabytes.ok_or_else(refusal)?) * 1_000_000
            }
        };
        Ok(Self::new(folder, limit_bytes))
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn limit_bytes(&self) -> u64 {
        self.limit_bytes
    }

    pub fn get(&self, request: impl AsRef<[u8]>) -> Option<Entry> {
        let path = self.path(request);
        let content = fs::read(&path).ok()?;
        let line_end = memchr::memchr(b'\n', &content)?;
        let (entry, length): (Entry, usize) = serde_json::from_slice(&content[..line_end]).ok()?;
        let body = Some(&content[line_end + 1..]).filter(|body| body.len() == length)?;
        // If this fails, the tile is only evicted sooner.
        let _ = File::options()
            .write(true)
            .open(&path)
            .and_then(|file| file.set_modified(SystemTime::now()));
        Some(Entry { body: body.to_vec(), ..entry })
    }

    pub fn put(&self, request: impl AsRef<[u8]>, entry: &Entry) -> io::Result<()> {
        if IS_PAGE {
            return Ok(());
        }
        let mut content = serde_json::to_vec(&(entry, entry.body.len()))?;
        content.push(b'\n');
        content.extend(&entry.body);
        fs::create_dir_all(&self.folder)?;
        let mut draft = tempfile::Builder::new().suffix(SUFFIX).tempfile_in(&self.folder)?;
        draft.write_all(&content)?;
        draft.persist(self.path(request))?;

        let mut used_bytes = lock(&self.used_bytes);
        let estimate = used_bytes.map(|used| used + content.len() as u64);
        *used_bytes =
            estimate.filter(|&used| used <= self.limit_bytes).or_else(|| Some(self.trim()));
        Ok(())
    }

    pub fn remove(&self, request: impl AsRef<[u8]>) {
        // Usually there is nothing to remove.
        let _ = fs::remove_file(self.path(request));
    }

    pub fn usage(&self) -> Usage {
        let files = self.files();
        Usage { tiles: files.len() as u64, bytes: files.iter().map(|file| file.bytes).sum() }
    }

    /// Deletes every tile, and tells how much that was.
    pub fn clear(&self) -> Result<Usage> {
        let usage = self.usage();
        for file in self.files() {
            match fs::remove_file(&file.path) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => {
                    return Err(error)
                        .with_context(|| format!("cannot clear {}", self.folder.display()));
                }
                _ => {}
            }
        }
        Ok(usage)
    }

    /// Past the limit, evicts the tiles unused for longest, with room to spare. Gives what is left.
    fn trim(&self) -> u64 {
        let mut files = self.files();
        let mut used_bytes: u64 = files.iter().map(|file| file.bytes).sum();
        if used_bytes > self.limit_bytes {
            files.sort_by_key(|file| std::cmp::Reverse(file.last_used));
            while used_bytes > self.limit_bytes / 10 * 9
                && let Some(oldest) = files.pop()
            {
                // Another process may have been quicker.
                let _ = fs::remove_file(oldest.path);
                used_bytes -= oldest.bytes;
            }
        }
        used_bytes
    }

    fn files(&self) -> Vec<StoredFile> {
        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        entries
            .filter(|entry| entry.file_name().to_string_lossy().ends_with(SUFFIX))
            .filter_map(|entry| {
                let facts = entry.metadata().ok()?;
                Some(StoredFile {
                    last_used: facts.modified().ok()?,
                    bytes: facts.len(),
                    path: entry.path(),
                })
            })
            .collect()
    }

    fn path(&self, request: impl AsRef<[u8]>) -> PathBuf {
        let name: String =
            Sha256::digest(request).iter().map(|byte| format!("{byte:02x}")).collect();
        self.folder.join(name + SUFFIX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entry() -> Entry {
        Entry {
            expires: SystemTime::UNIX_EPOCH,
            lifetime: Duration::ZERO,
            must_revalidate: false,
            etag: Some("\"a\"".to_owned()),
            last_modified: None,
            body: vec![b'\n'; 1000],
        }
    }

    #[test]
    fn the_limit_evicts_what_was_used_longest_ago() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache::new(folder.path().to_owned(), 5000);
        for (age_s, request) in [(40, "a"), (30, "b"), (20, "c"), (10, "d")] {
            cache.put(request, &entry()).unwrap();
            let file = File::options().write(true).open(cache.path(request)).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(age_s)).unwrap();
        }
        assert_eq!(cache.get("a"), Some(entry()));
        cache.put("e", &entry()).unwrap();
        assert!(cache.usage().bytes <= 5000);
        assert_eq!(
            ["a", "b", "d", "e"].map(|request| cache.get(request).is_some()),
            [true, false, true, true]
        );
    }

    #[test]
    fn a_cut_file_is_a_miss_and_clearing_spares_other_files() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache::new(folder.path().to_owned(), 5000);
        cache.put("a", &entry()).unwrap();
        File::options().write(true).open(cache.path("a")).unwrap().set_len(500).unwrap();
        assert_eq!(cache.get("a"), None);
        fs::write(folder.path().join("notes.txt"), "mine").unwrap();
        assert_eq!(cache.clear().unwrap(), Usage { tiles: 1, bytes: 500 });
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
