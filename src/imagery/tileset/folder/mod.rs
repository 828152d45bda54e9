//! A folder of `z/x/y` files, or an ArcGIS cache of `Lz/Rrow/Ccolumn` files.

mod descriptions;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::Metadata;
use super::placement::Convention;
use super::store::{Address, Found, Store, Visitor};
use crate::imagery::decode;
use crate::support::text;

/// What may follow the row in a tile's name. Other files, such as `3.png.aux.xml`, are not tiles.
const ENDINGS: [&str; 21] = [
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
    ".pbf.gz",
    ".mvt.gz",
    ".png.tile",
    ".jpg.tile",
    ".jpeg.tile",
    ".tile",
    "",
];
/// How far down the levels may lie, as in ArcGIS's `Service/Layers/_alllayers`.
const MAX_DEPTH: usize = 3;

/// The letter before the number in the names of levels, of their folders and of their files, and
/// that number's base.
type Spelling = [(&'static str, u32); 3];
const PLAIN: Spelling = [("", 10); 3];
const ARCGIS: Spelling = [("L", 10), ("R", 16), ("C", 16)];

pub struct Folder {
    /// The folder that holds the levels.
    root: PathBuf,
    spelling: Spelling,
    levels: BTreeMap<i64, Level>,
}

struct Level {
    path: PathBuf,
    /// The width to which the names of its folders, and of its files, may be padded with zeros.
    digits: [usize; 2],
}

/// A file or folder whose name is a number.
struct Numbered {
    number: i64,
    digits: usize,
    path: PathBuf,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self> {
        let mut root = path.to_owned();
        for _ in 0..=MAX_DEPTH {
            for spelling in [PLAIN, ARCGIS] {
                let levels = levels_in(&root, spelling)?;
                if !levels.is_empty() {
                    return Ok(Self { root, spelling, levels });
                }
            }
            let is_plain = |path: &PathBuf| {
                path.is_dir()
                    && path.file_name().is_some_and(|name| {
                        !name.to_string_lossy().starts_with('.') && name != "__MACOSX"
                    })
            };
            let inner: Vec<PathBuf> = entries(&root)?.filter(is_plain).take(100).collect();
            match inner
                .iter()
                .find(|path| path.ends_with("_alllayers"))
                .or(inner.first().filter(|_| inner.len() == 1))
            {
                Some(only) => root = only.clone(),
                None => break,
            }
        }
        let has = |ending: &str| {
            entries(&root).is_ok_and(|mut all| {
                all.any(|path| path.extension().is_some_and(|own| own == ending))
            })
        };
        if has("bundle") {
            bail!("it is an ArcGIS compact cache, which is not read: export it as an exploded one");
        }
        let hint = if has("shp") { "; to open a Shapefile, give its .shp" } else { "" };
        bail!("the folder has no tiles named z/x/y, such as 3/4/2.png{hint}")
    }

    /// A tile's file and its size.
    fn find(&self, Address { z, x, y }: Address) -> Result<Option<(PathBuf, u64)>> {
        let Some(level) = self.levels.get(&z.into()) else { return Ok(None) };
        let names = |number: u32, at: usize| {
            let (letter, digits) = (self.spelling[at + 1].0, level.digits[at]);
            let mut names = match self.spelling {
                ARCGIS => vec![
                    format!("{letter}{number:0digits$x}"),
                    format!("{letter}{number:0digits$X}"),
                ],
                _ => vec![number.to_string(), format!("{number:0digits$}")],
            };
            names.dedup();
            names
        };
        let [outer, inner] = if self.spelling == ARCGIS { [y, x] } else { [x, y] };
        for folder in names(outer, 0)
            .into_iter()
            .map(|name| level.path.join(name))
            .filter(|path| path.is_dir())
        {
            for path in names(inner, 1)
                .iter()
                .flat_map(|name| ENDINGS.map(|ending| folder.join(format!("{name}{ending}"))))
            {
                match fs::metadata(&path) {
                    Ok(facts) if facts.is_file() => return Ok(Some((path, facts.len()))),
                    Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                        return Err(error.into());
                    }
                    _ => {}
                }
            }
        }
        Ok(None)
    }

    /// The text of a file beside the levels, if it is there.
    fn text_of(&self, name: &str) -> Result<Option<String>> {
        let path = self.root.join(name);
        if !path.is_file() {
            return Ok(None);
        }
        let bytes = decode::read_to_limit(File::open(path)?)?;
        decode::check_size(bytes.len() as u64)?;
        Ok(Some(text::decode(&bytes).into_owned()))
    }
}

impl Store for Folder {
    fn kind(&self) -> &'static str {
        "folder"
    }

    fn read_metadata(&self, metadata: &mut Metadata) -> Result<()> {
        // gdal2tiles writes this file only beside rows in TMS order.
        if self.root.join(descriptions::TILE_MAP).is_file() {
            metadata.add("scheme", "tms");
        }
        self.text_of("metadata.json")?.map_or(Ok(()), |json| metadata.add_json(json.as_bytes()))
    }

    fn convention(&self, metadata: &Metadata) -> Result<Convention> {
        descriptions::convention(self, metadata)
    }

    fn size(&self, address: Address) -> Result<Option<u64>> {
        Ok(self.find(address)?.map(|(_, bytes)| bytes))
    }

    fn read(&self, address: Address) -> Result<Option<Vec<u8>>> {
        let Some((path, bytes)) = self.find(address)? else { return Ok(None) };
        decode::check_size(bytes)?;
        Ok(Some(fs::read(path)?))
    }

    fn list(&self, level: Option<u8>, visit: Visitor) -> Result<()> {
        for (&z, own) in
            self.levels.iter().filter(|(z, _)| level.is_none_or(|level| **z == i64::from(level)))
        {
            for outer in numbered(&own.path, self.spelling[1], &[""])? {
                for inner in numbered(&outer.path, self.spelling[2], &ENDINGS)? {
                    let [x, y] = if self.spelling == ARCGIS {
                        [inner.number, outer.number]
                    } else {
                        [outer.number, inner.number]
                    };
                    let found = match fs::metadata(inner.path) {
                        Ok(facts) if facts.is_file() => Found::numbered([z, x, y], facts.len()),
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

/// The levels that have tiles.
fn levels_in(root: &Path, spelling: Spelling) -> Result<BTreeMap<i64, Level>> {
    let mut levels = BTreeMap::new();
    for level in numbered(root, spelling[0], &[""])? {
        for outer in numbered(&level.path, spelling[1], &[""])? {
            if let Some(inner) = numbered(&outer.path, spelling[2], &ENDINGS)?
                .into_iter()
                .find(|inner| !inner.path.is_dir())
            {
                levels.insert(
                    level.number,
                    Level { path: level.path, digits: [outer.digits, inner.digits] },
                );
                break;
            }
        }
    }
    Ok(levels)
}

fn entries(folder: &Path) -> Result<impl Iterator<Item = PathBuf> + use<>> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
    Ok(entries.flatten().map(|entry| entry.path()))
}

/// The entries named by a letter, a number and one of `endings`, in order. Of two with the same
/// number, that with fewer zeros before it wins, and then the earlier ending.
fn numbered(folder: &Path, (letter, base): (&str, u32), endings: &[&str]) -> Result<Vec<Numbered>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let ranked = entries(folder)?.filter_map(|path| {
        let name = path.file_name()?.to_str()?.strip_prefix(letter)?;
        let (digits, ending) =
            name.split_at(name.find(|c: char| !c.is_digit(base)).unwrap_or(name.len()));
        let rank = endings.iter().position(|known| *known == ending)?;
        Some((
            rank,
            Numbered {
                number: i64::from_str_radix(digits, base).ok()?,
                digits: digits.len(),
                path,
            },
        ))
    });
    let mut found: Vec<_> = ranked.collect();
    found.sort_unstable_by_key(|(rank, entry)| (entry.number, entry.digits, *rank));
    found.dedup_by_key(|(_, entry)| entry.number);
    Ok(found.into_iter().map(|(_, entry)| entry).collect())
}
