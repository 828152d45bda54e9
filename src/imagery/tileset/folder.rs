//! A folder of `z/x/y` files.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::Metadata;
use super::store::{Found, Store, Visitor};
use crate::imagery::decode;
use crate::tiling::{Scheme, Tile};

/// What may follow the row in a tile's name. Other files, such as `3.png.aux.xml`, are not tiles.
const ENDINGS: [&str; 15] = [
    ".png",
    ".jpg",
    ".jpeg",
    ".webp",
    ".pbf",
    ".mvt",
    ".avif",
    ".PNG",
    ".JPG",
    ".JPEG",
    "@2x.png",
    "@2x.jpg",
    "@2x.webp",
    ".vector.pbf",
    "",
];

pub struct Folder {
    root: PathBuf,
    /// XYZ or TMS.
    rows: Scheme,
}

impl Folder {
    pub fn new(root: &Path, rows: Scheme) -> Self {
        Self { root: root.to_owned(), rows }
    }

    /// A tile's file and its size.
    fn find(&self, tile: Tile) -> Result<Option<(PathBuf, u64)>> {
        let row = tile.in_scheme(self.rows).unwrap_or(tile).y();
        let column = self.root.join(tile.z().to_string()).join(tile.x().to_string());
        for ending in ENDINGS {
            let path = column.join(format!("{row}{ending}"));
            match fs::metadata(&path) {
                Ok(facts) if facts.is_file() => return Ok(Some((path, facts.len()))),
                Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                    return Err(error.into());
                }
                _ => {}
            }
        }
        Ok(None)
    }
}

impl Store for Folder {
    fn kind(&self) -> &'static str {
        "folder"
    }

    fn read_metadata(&self, metadata: &mut Metadata) -> Result<()> {
        // gdal2tiles writes this file only beside rows in TMS order.
        if self.root.join("tilemapresource.xml").is_file() {
            metadata.add("scheme", "tms");
        }
        let path = self.root.join("metadata.json");
        if path.is_file() {
            let json = decode::read_to_limit(File::open(path)?)?;
            decode::check_size(json.len() as u64)?;
            metadata.add_json(&json)?;
        }
        Ok(())
    }

    fn size(&self, tile: Tile) -> Result<Option<u64>> {
        Ok(self.find(tile)?.map(|(_, bytes)| bytes))
    }

    fn read(&self, tile: Tile) -> Result<Option<Vec<u8>>> {
        let Some((path, bytes)) = self.find(tile)? else { return Ok(None) };
        decode::check_size(bytes)?;
        Ok(Some(fs::read(path)?))
    }

    fn list(&self, level: Option<u8>, visit: Visitor) -> Result<()> {
        let levels = numbered(&self.root, &[""])?.into_iter();
        for (z, level_path) in
            levels.filter(|(z, _)| level.is_none_or(|level| *z == i64::from(level)))
        {
            for (x, column_path) in numbered(&level_path, &[""])? {
                for (y, path) in numbered(&column_path, &ENDINGS)? {
                    let found = match fs::metadata(path) {
                        Ok(facts) if facts.is_file() => {
                            Found::numbered(self.rows, [z, x, y], facts.len())
                        }
                        Ok(_) => continue,
                        Err(error) => {
                            Found::Fault(format!("tile {z}/{x}/{y} cannot be read: {error}"))
                        }
                    };
                    if visit(found).is_break() {
                        return Ok(());
                    }
                }
            }
        }
        Ok(())
    }
}

/// The entries named by a number and one of `endings`, in order. The earlier ending wins a tie.
fn numbered(folder: &Path, endings: &[&str]) -> Result<Vec<(i64, PathBuf)>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
    let mut found: Vec<_> = entries
        .flatten()
        .filter_map(|entry| {
            let name = entry.file_name().into_string().ok()?;
            let (digits, ending) =
                name.split_at(name.find(|c: char| !c.is_ascii_digit()).unwrap_or(name.len()));
            let rank = endings.iter().position(|known| *known == ending)?;
            let number =
                digits.parse::<i64>().ok().filter(|_| digits == "0" || !digits.starts_with('0'))?;
            Some((number, rank, entry.path()))
        })
        .collect();
    found.sort_unstable_by_key(|(number, rank, _)| (*number, *rank));
    found.dedup_by_key(|(number, ..)| *number);
    Ok(found.into_iter().map(|(number, _, path)| (number, path)).collect())
}
