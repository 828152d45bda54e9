//! Tiles on disk: MBTiles, PMTiles, GeoPackages and folders.

mod claims;
mod database;
mod extent;
mod folder;
mod geopackage;
mod glance;
mod grid;
mod metadata;
mod placement;
mod pmtiles;
mod resample;
mod seams;
mod store;
mod summary;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use glance::Glance;
use metadata::Metadata;
use placement::Placement;
#[cfg(fuzzing)]
pub use pmtiles::fuzz_directory;
use resample::Footprint;
use store::{Address, Store};
pub use summary::Summary;

use super::{Credit, Format, Levels, TileImage, TileSource, decode};
use crate::earth::Bounds;
use crate::input::sqlite;
use crate::platform::files::InputFile;
use crate::support::bad_input::bad_input;
use crate::tiling::{Scheme, Tile};

/// How many tiles of each level are read on opening, to learn their format and size.
const SAMPLES_A_LEVEL: usize = 3;
const USUAL_SIDE_PX: u32 = 256;

/// An open tileset, which answers for XYZ tiles whatever its own grid is. What it holds comes from
/// the tiles, never from the metadata.
pub struct Tileset {
    path: PathBuf,
    store: Box<dyn Store>,
    placement: Placement,
    metadata: Metadata,
    metadata_fault: Option<String>,
    /// For each XYZ level that it serves, the store's own level.
    levels: BTreeMap<u8, u8>,
    /// The formats of the sampled tiles, commonest first.
    formats: Vec<Format>,
    side_px: Option<u32>,
    frame: Option<Bounds>,
    reach: Bounds,
}

/// What an XYZ tile is made from.
enum Origin {
    /// The store's own tile, if its grid has one there.
    Stored(Option<Address>),
    /// Tiles of this level of the store.
    Resampled(u8, Footprint),
}

/// Whether a file starts as MBTiles, a GeoPackage or PMTiles does.
pub fn is_tileset(file: &InputFile) -> bool {
    [sqlite::MAGIC, pmtiles::MAGIC].iter().any(|magic| file.start().starts_with(magic))
}

impl Tileset {
    /// Opens a tileset of any kind, in a time that does not grow with its size. `rows`, XYZ or TMS,
    /// overrules the order that it shows.
    pub fn open(path: &Path, rows: Option<Scheme>) -> Result<Self> {
        open_store(path).and_then(|store| Self::sample(path, store, rows)).map_err(|error| {
            bad_input(format!("cannot open the tileset {}: {error:#}", path.display()))
        })
    }

    fn sample(path: &Path, store: Box<dyn Store>, rows: Option<Scheme>) -> Result<Self> {
        let glances = Glance::at_each_level(&*store)?;
        if glances.is_empty() && path.is_dir() {
            bail!("the folder has no tiles named z/x/y, such as 3/4/2.png");
        }
        let sampled = glances.iter().flat_map(|glance| glance.blocks.iter().take(SAMPLES_A_LEVEL));
        let samples: Vec<_> = sampled
            .filter_map(|block| store.read(block.first).ok().flatten())
            .map(|bytes| (Format::of(&bytes), decode::width_px(&bytes)))
            .collect();
        let mut metadata = Metadata::default();
        let metadata_fault = store
            .read_metadata(&mut metadata)
            .err()
            .map(|error| metadata::short(&error.to_string()));
        let placement = Placement::work_out(&*store, &metadata, &glances, rows)?;
        let grid = &placement.grid;
        let served = glances
            .iter()
            .filter_map(|glance| Some((grid.matrix(glance.level)?.nearest_level(), glance.level)));
        Ok(Self {
            path: path.to_owned(),
            levels: served.collect(),
            formats: commonest_first(
                samples.iter().map(|sample| sample.0).filter(|&format| format != Format::Unknown),
            ),
            side_px: commonest_first(samples.iter().filter_map(|sample| sample.1)).first().copied(),
            frame: glance::frame(&glances, grid),
            reach: glances
                .first()
                .filter(|glance| glance.is_whole)
                .and_then(|glance| glance.bounds(grid))
                .unwrap_or(Bounds::WORLD),
            store,
            placement,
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
        self.placement.grid.rows
    }

    /// Its grid and its row order, with the evidence for that.
    pub fn placement(&self) -> String {
        format!("{}; {}", self.placement.grid.name, self.placement.rows_text())
    }

    /// What whoever draws it should be told, each with its name: how it was placed, unless that is
    /// the custom of its kind, and any reason for doubt.
    pub fn notes(&self) -> Vec<String> {
        let conclusion = self.placement.is_unusual.then(|| format!("read as {}", self.placement()));
        let fault =
            self.metadata_fault.iter().map(|fault| format!("its metadata cannot be read: {fault}"));
        let notes =
            conclusion.into_iter().chain(self.placement.doubts.iter().cloned()).chain(fault);
        notes.map(|note| format!("{}: {note}", self.path.display())).collect()
    }

    /// A box that holds all the tiles of the coarsest level.
    pub fn reach(&self) -> Bounds {
        self.reach
    }

    /// What a first view should show, unless that is most of the world.
    pub fn frame(&self) -> Option<Bounds> {
        self.frame
    }

    /// The stored size of an XYZ tile, if the tileset has it. In another grid, it is that of the
    /// largest tile under it.
    pub fn size(&self, tile: Tile) -> Result<Option<u64>> {
        match self.origin(tile, 8) {
            Origin::Stored(address) => address.map_or(Ok(None), |address| self.store.size(address)),
            Origin::Resampled(level, footprint) => {
                let mut addresses = footprint
                    .cells()
                    .into_iter()
                    .filter_map(|cell| self.placement.grid.address(level, cell));
                addresses
                    .try_fold(None, |largest, address| Ok(self.store.size(address)?.max(largest)))
            }
        }
    }

    /// `side_px` is how finely the tile's footprint is needed.
    fn origin(&self, tile: Tile, side_px: u32) -> Origin {
        let grid = &self.placement.grid;
        match self.levels.get(&tile.z()).and_then(|&level| Some((level, grid.matrix(level)?))) {
            None => Origin::Stored(None),
            Some((level, matrix)) if matrix.xyz_level().is_some() => {
                Origin::Stored(grid.address(level, [tile.x(), tile.y()]))
            }
            Some((level, matrix)) => {
                Origin::Resampled(level, Footprint::new(tile, matrix, side_px))
            }
        }
    }

    fn read(&self, address: Option<Address>) -> Result<Vec<u8>> {
        Ok(address
            .map(|address| self.store.read(address))
            .transpose()?
            .flatten()
            .unwrap_or_default())
    }
}

impl TileSource for Tileset {
    fn credit(&self) -> Credit {
        Credit { text: self.metadata.get("attribution").unwrap_or_default().to_owned(), link: None }
    }

    fn levels(&self) -> Levels {
        self.levels.keys().copied().collect()
    }

    fn side_px(&self) -> Option<u32> {
        self.side_px
    }

    fn load(&self, tile: Tile, _is_wanted: &dyn Fn() -> bool) -> Result<Option<TileImage>> {
        match self.origin(tile, self.side_px.unwrap_or(USUAL_SIDE_PX)) {
            Origin::Stored(address) => TileImage::decode(&self.read(address)?),
            Origin::Resampled(level, footprint) => {
                let mut largest_bytes = 0;
                let image = footprint.draw(|cell| {
                    let bytes = self.read(self.placement.grid.address(level, cell))?;
                    largest_bytes = bytes.len().max(largest_bytes);
                    decode::pixels(&bytes)
                })?;
                Ok(image.map(|image| TileImage::new(image, largest_bytes)))
            }
        }
    }
}

fn open_store(path: &Path) -> Result<Box<dyn Store>> {
    let facts = fs::metadata(path)?;
    if facts.is_dir() {
        return Ok(Box::new(folder::Folder::open(path)?));
    }
    ensure!(facts.is_file(), "it is a pipe or a device, not a file or a folder");
    let file = InputFile::open(path)?;
    match file.start() {
        start if start.starts_with(sqlite::MAGIC) => {
            Ok(Box::new(database::TileDatabase::open(&file)?))
        }
        start if start.starts_with(pmtiles::MAGIC) => {
            Ok(Box::new(pmtiles::Pmtiles::open(File::open(path)?, start)?))
        }
        [b'I', b'I', b'*' | b'+', 0, ..] | [b'M', b'M', 0, b'*' | b'+', ..] => {
            bail!("it is a TIFF, not tiles: cut it with `gdal2tiles.py FILE tiles`")
        }
        _ => bail!("it is not MBTiles, PMTiles version 3, a GeoPackage or a folder of z/x/y tiles"),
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
