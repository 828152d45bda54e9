//! Recognises a tileset, and learns what it holds from a few of its tiles.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, bail};

use super::glance::{self, Glance};
use super::metadata::{self, Metadata};
use super::placement::Placement;
use super::store::Store;
use super::{Tileset, database, folder, pmtiles, remote, served, single};
use crate::earth::Bounds;
use crate::imagery::mvt::VectorTile;
use crate::imagery::server::{RemoteFile, Server};
use crate::imagery::{Format, decode};
use crate::input::sqlite;
use crate::platform::files::{self, File, InputFile};
use crate::support::bad_input::bad_input;
use crate::tiling::Scheme;

/// How many tiles of each level are read on opening, to learn their format and size.
const SAMPLES_A_LEVEL: usize = 3;

/// Whether a file is an archive or a single vector tile.
pub fn is_tileset(file: &InputFile) -> bool {
    is_archive(file) || single::is_single_tile(file)
}

/// Whether a file starts as MBTiles, a GeoPackage or PMTiles does.
pub fn is_archive(file: &InputFile) -> bool {
    file.start().starts_with(sqlite::MAGIC) || is_pmtiles(file.start())
}

pub fn is_pmtiles(start: &[u8]) -> bool {
    start.starts_with(pmtiles::MAGIC)
}

impl Tileset {
    /// Opens a tileset of any kind, in a time that does not grow with its size. `rows`, XYZ or TMS,
    /// overrules the order that it shows.
    pub fn open(path: &Path, rows: Option<Scheme>) -> Result<Self> {
        open_store(path).and_then(|store| Self::sample(path, store, rows)).map_err(|error| {
            bad_input(format!("cannot open the tileset {}: {error:#}", path.display()))
        })
    }

    /// Opens an archive on a server. Sampling would fetch a directory for each level, so here the
    /// header is believed.
    pub fn remote(file: RemoteFile, rows: Option<Scheme>) -> Result<Self> {
        let name = PathBuf::from(&file.document.name);
        let store = Box::new(remote::RemoteArchive::open(file).map_err(bad_input)?);
        let mut tileset = Self::from_glances(&name, store, &[], rows)?;
        let level = |key: &str| {
            tileset.metadata.get(key).and_then(|text| text.parse::<u8>().ok()).unwrap_or(0)
        };
        let levels = level("header minzoom")..=level("header maxzoom").min(Scheme::XYZ.max_level());
        tileset.levels = levels.map(|level| (level, level)).collect();
        let bounds = tileset.metadata.get("header bounds").and_then(metadata::read_bounds);
        tileset.reach = bounds
            .filter(|bounds| bounds.south < bounds.north && bounds.west < bounds.east)
            .unwrap_or(Bounds::WORLD);
        tileset.is_remote = true;
        Ok(tileset)
    }

    /// Asks a small server for its tiles. `name` must be fit to show.
    pub fn served(server: Arc<Server>, name: &str) -> Result<Self> {
        let store = Box::new(served::ServedTiles::new(server, name)?);
        let tileset = Self::sample(Path::new(name), store, None);
        Ok(Self {
            is_remote: true,
            ..tileset.map_err(|error| error.context(format!("cannot read {name}")))?
        })
    }

    fn sample(path: &Path, store: Box<dyn Store>, rows: Option<Scheme>) -> Result<Self> {
        let glances = Glance::at_each_level(&*store)?;
        if glances.is_empty() && files::is_folder(path) {
            bail!("the folder has no tiles named z/x/y, such as 3/4/2.png");
        }
        let is_remote = File::open(path).is_ok_and(|file| !file.is_at_hand());
        Ok(Self { is_remote, ..Self::from_glances(path, store, &glances, rows)? })
    }

    fn from_glances(
        path: &Path,
        store: Box<dyn Store>,
        glances: &[Glance],
        rows: Option<Scheme>,
    ) -> Result<Self> {
        let sampled = glances.iter().flat_map(|glance| glance.blocks.iter().take(SAMPLES_A_LEVEL));
        let (mut samples, mut layer_names) = (Vec::new(), BTreeSet::new());
        for bytes in sampled.filter_map(|block| store.read(block.first).ok().flatten()) {
            let format = Format::of(&bytes);
            if format == Format::Vector {
                let weights = VectorTile::read(&bytes).unwrap_or_default().weights;
                layer_names.extend(weights.into_iter().map(|layer| layer.name));
            }
            samples.push((
                format,
                (format != Format::Vector).then(|| decode::width_px(&bytes)).flatten(),
            ));
        }
        let mut metadata = Metadata::default();
        let metadata_fault = store
            .read_metadata(&mut metadata)
            .err()
            .map(|error| metadata::short(&error.to_string()));
        let placement = Placement::work_out(&*store, &metadata, glances, rows)?;
        layer_names.extend(metadata.1.iter().cloned());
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
            frame: glance::frame(glances, grid),
            reach: glances
                .first()
                .filter(|glance| glance.is_whole)
                .and_then(|glance| glance.bounds(grid))
                .unwrap_or(Bounds::WORLD),
            layer_names: layer_names.into_iter().collect(),
            is_remote: false,
            store,
            placement,
            metadata,
            metadata_fault,
        })
    }
}

fn open_store(path: &Path) -> Result<Box<dyn Store>> {
    if files::is_folder(path) {
        return Ok(Box::new(folder::Folder::open(path)?));
    }
    let size_bytes =
        files::file_bytes(path)?.context("it is a pipe or a device, not a file or a folder")?;
    let file = InputFile::open(path)?;
    match file.start() {
        start if start.starts_with(sqlite::MAGIC) => database::open(&file),
        start if start.starts_with(pmtiles::MAGIC) => {
            let ranges = Box::new(Mutex::new(File::open(path)?));
            Ok(Box::new(pmtiles::Pmtiles::open(ranges, start, size_bytes)?))
        }
        _ if single::is_single_tile(&file) => Ok(Box::new(single::SingleTile::open(file)?)),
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
