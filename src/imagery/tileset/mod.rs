//! Tiles on disk: MBTiles, PMTiles and folders.

mod claims;
mod extent;
mod folder;
mod mbtiles;
mod metadata;
mod pmtiles;
mod store;
mod summary;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use extent::Extent;
use metadata::Metadata;
use store::{Block, Found, Store};
pub use summary::Summary;

use super::{Credit, Format, Levels, TileImage, TileSource, decode};
use crate::earth::Bounds;
use crate::platform::files::InputFile;
use crate::support::bad_input::bad_input;
use crate::tiling::{Scheme, Tile};

/// How many entries of each level are listed on opening. More frames a region more tightly, and
/// slows the first picture.
const GLANCE_ENTRIES: usize = 512;
/// How many tiles of each level are read on opening, to learn their format and size.
const SAMPLES_A_LEVEL: usize = 3;
/// A first view wider than this many tiles of the coarsest level would be too high to show them.
const FRAMED_TILES: u32 = 12;

/// An open tileset. What it knows comes from the tiles, never from the metadata.
pub struct Tileset {
    path: PathBuf,
    store: Box<dyn Store>,
    /// The order in which the store's rows are taken to be.
    rows: Scheme,
    metadata: Metadata,
    metadata_fault: Option<String>,
    levels: Levels,
    /// The formats of the sampled tiles, commonest first.
    formats: Vec<Format>,
    side_px: Option<u32>,
    frame: Option<Bounds>,
    reach: Bounds,
}

/// Whether a file starts as MBTiles or PMTiles does.
pub fn is_tileset(file: &InputFile) -> bool {
    [mbtiles::MAGIC, pmtiles::MAGIC].iter().any(|magic| file.start().starts_with(magic))
}

impl Tileset {
    /// Opens a tileset of any kind, in a time that does not grow with its size. `folder_rows`,
    /// XYZ or TMS, applies to a folder only.
    pub fn open(path: &Path, folder_rows: Scheme) -> Result<Self> {
        open_store(path, folder_rows)
            .and_then(|(store, rows)| Self::sample(path, store, rows))
            .map_err(|error| {
                bad_input(format!("cannot open the tileset {}: {error:#}", path.display()))
            })
    }

    fn sample(path: &Path, store: Box<dyn Store>, rows: Scheme) -> Result<Self> {
        let mut glances = Vec::new();
        for level in 0..=Scheme::XYZ.max_level() {
            glances.extend(Glance::take(&*store, level)?);
        }
        if glances.is_empty() && path.is_dir() {
            bail!("the folder has no tiles named z/x/y, such as 3/4/2.png");
        }
        let sampled = glances.iter().flat_map(|glance| glance.blocks.iter().take(SAMPLES_A_LEVEL));
        let samples: Vec<_> = sampled
            .filter_map(|block| store.read(block.first()).ok().flatten())
            .map(|bytes| (Format::of(&bytes), decode::width_px(&bytes)))
            .collect();
        let mut metadata = Metadata::default();
        let metadata_fault = store
            .read_metadata(&mut metadata)
            .err()
            .map(|error| metadata::plain_text(&error.to_string()));
        Ok(Self {
            path: path.to_owned(),
            levels: glances.iter().map(|glance| glance.level).collect(),
            formats: commonest_first(
                samples.iter().map(|sample| sample.0).filter(|&format| format != Format::Unknown),
            ),
            side_px: commonest_first(samples.iter().filter_map(|sample| sample.1)).first().copied(),
            frame: frame(&glances),
            reach: glances
                .first()
                .filter(|glance| glance.is_whole)
                .and_then(Glance::bounds)
                .unwrap_or(Bounds::WORLD),
            store,
            rows,
            metadata,
            metadata_fault,
        })
    }

    /// The commonest format. Only when no sampled tile can be recognised is the metadata believed.
    pub fn format(&self) -> Format {
        let claimed = || {
            self.metadata.get("header format").or(self.metadata.get("format")).map(Format::named)
        };
        self.formats.first().copied().or_else(claimed).unwrap_or(Format::Unknown)
    }

    /// The order in which the rows are taken to be: XYZ or TMS.
    pub fn rows(&self) -> Scheme {
        self.rows
    }

    pub fn is_folder(&self) -> bool {
        self.path.is_dir()
    }

    /// A box that holds all the tiles of the coarsest level.
    pub fn reach(&self) -> Bounds {
        self.reach
    }

    /// What a first view should show, unless that is most of the world.
    pub fn frame(&self) -> Option<Bounds> {
        self.frame
    }

    /// The stored size of an XYZ tile, if the tileset has it.
    pub fn size(&self, tile: Tile) -> Result<Option<u64>> {
        if self.levels.contains(tile.z()) { self.store.size(tile) } else { Ok(None) }
    }
}

impl TileSource for Tileset {
    fn credit(&self) -> Credit {
        Credit { text: self.metadata.get("attribution").unwrap_or_default().to_owned(), link: None }
    }

    fn levels(&self) -> Levels {
        self.levels
    }

    fn side_px(&self) -> Option<u32> {
        self.side_px
    }

    fn load(&self, tile: Tile, _is_wanted: &dyn Fn() -> bool) -> Result<Option<TileImage>> {
        self.store.read(tile)?.map_or(Ok(None), |bytes| TileImage::decode(&bytes))
    }
}

fn read_head(path: &Path) -> std::io::Result<Vec<u8>> {
    let mut head = Vec::new();
    File::open(path)?.take(pmtiles::HEADER_BYTES as u64).read_to_end(&mut head)?;
    Ok(head)
}

fn open_store(path: &Path, folder_rows: Scheme) -> Result<(Box<dyn Store>, Scheme)> {
    let facts = fs::metadata(path)?;
    if facts.is_dir() {
        return Ok((Box::new(folder::Folder::new(path, folder_rows)), folder_rows));
    }
    ensure!(facts.is_file(), "it is a pipe or a device, not a file or a folder");
    let head = read_head(path)?;
    if head.starts_with(mbtiles::MAGIC) {
        Ok((Box::new(mbtiles::Mbtiles::open(path, &head)?), Scheme::TMS))
    } else if head.starts_with(pmtiles::MAGIC) {
        Ok((Box::new(pmtiles::Pmtiles::open(File::open(path)?, &head)?), Scheme::XYZ))
    } else {
        bail!("it is not MBTiles, PMTiles version 3 or a folder of z/x/y tiles")
    }
}

fn commonest_first<T: Ord + Copy>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut counts = BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0) += 1;
    }
    let mut ranked: Vec<T> = counts.keys().copied().collect();
    ranked.sort_by_key(|value| std::cmp::Reverse(counts[value]));
    ranked
}

/// The first entries of a level.
struct Glance {
    level: u8,
    blocks: Vec<Block>,
    is_whole: bool,
}

impl Glance {
    /// `None` if the level is empty.
    fn take(store: &dyn Store, level: u8) -> Result<Option<Self>> {
        let (mut blocks, mut seen) = (Vec::new(), 0);
        store.list(Some(level), &mut |found| {
            if let Found::Tiles(block) = found {
                blocks.push(block);
            }
            seen += 1;
            if seen < GLANCE_ENTRIES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        Ok((seen > 0).then_some(Self { level, blocks, is_whole: seen < GLANCE_ENTRIES }))
    }

    fn bounds(&self) -> Option<Bounds> {
        let mut extent = Extent::new(self.level);
        self.blocks.iter().for_each(|&block| extent.add(block));
        extent.bounds()
    }
}

/// The box round the finest level that was seen whole. If the tiles would be too small to draw
/// from there, it is the surroundings of one tile of the coarsest level.
fn frame(glances: &[Glance]) -> Option<Bounds> {
    let coarsest = glances.iter().find(|glance| !glance.blocks.is_empty())?;
    let lattice = Scheme::XYZ.lattice(coarsest.level);
    let shows_tiles = |bounds: &Bounds| {
        let rows = lattice.fractional_row(bounds.north) - lattice.fractional_row(bounds.south);
        rows.max(lattice.fractional_column(bounds.width_deg() - 180.0)) <= f64::from(FRAMED_TILES)
    };
    let whole = glances.iter().rev().filter(|glance| glance.is_whole).find_map(Glance::bounds);
    let middle = coarsest.blocks[coarsest.blocks.len() / 2].first();
    let bounds = whole.filter(shows_tiles).or_else(|| Some(middle.parent()?.parent()?.bounds()))?;
    (bounds.width_deg() < 180.0).then_some(bounds)
}
