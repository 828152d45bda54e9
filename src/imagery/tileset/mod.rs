//! Tiles that can be listed: MBTiles, PMTiles, GeoPackages, folders and single files.

mod claims;
#[cfg_attr(target_arch = "wasm32", path = "database/absent.rs")]
mod database;
mod diff;
mod extent;
mod folder;
mod glance;
mod grid;
mod layers;
mod metadata;
mod opening;
mod placement;
mod pmtiles;
mod remote;
mod resample;
mod seams;
mod served;
mod single;
mod store;
mod summary;
mod sweep;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, bail};
pub use diff::{Change, Difference, LayerChange};
pub use layers::{LayerReport, LayerSummary, Totals};
use metadata::Metadata;
pub use metadata::plain_credit;
pub use opening::{is_archive, is_pmtiles, is_tileset};
use placement::Placement;
#[cfg(fuzzing)]
pub use pmtiles::fuzz_directory;
use resample::SourceGrid;
pub use single::{read_single_tile, tile_in_path};
use store::{Address, Store};
pub use summary::Summary;

use super::{Credit, Format, Levels, StoredTiles, TileImage, TileSource, decode};
use crate::earth::Bounds;
use crate::tiling::{Scheme, Tile};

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
    /// The vector layers that it declares, or that the sampled tiles have.
    layer_names: Vec<String>,
    is_remote: bool,
}

/// What an XYZ tile is made from.
enum Origin {
    /// The store's own tile, if its grid has one there.
    Stored(Option<Address>),
    /// Tiles of this level of the store.
    Resampled(u8, SourceGrid),
}

impl Tileset {
    /// The commonest format. Only when no sampled tile can be recognised is the metadata believed.
    pub fn format(&self) -> Format {
        let claimed = || {
            self.metadata.get("header format").or(self.metadata.get("format")).map(Format::named)
        };
        self.formats.first().copied().or_else(claimed).unwrap_or(Format::Unknown)
    }

    /// Why its tiles are not drawn, if they are not.
    pub fn why_not_drawn(&self) -> Option<&'static str> {
        let is_misfit = self.format() == Format::Vector && !self.is_xyz();
        self.format()
            .why_not_drawn()
            .or(is_misfit.then_some("vector tiles are drawn only in Web Mercator"))
    }

    /// Whether it is on a server, where it is not counted unasked.
    pub fn is_remote(&self) -> bool {
        self.is_remote
    }

    fn is_xyz(&self) -> bool {
        self.placement.grid.name == grid::WEB_MERCATOR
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
            Origin::Resampled(level, grid) => {
                let mut addresses = grid
                    .cells()
                    .into_iter()
                    .filter_map(|cell| self.placement.grid.address(level, cell));
                addresses
                    .try_fold(None, |largest, address| Ok(self.store.size(address)?.max(largest)))
            }
        }
    }

    /// `side_px` is how finely the tile's place in the source grid is needed.
    fn origin(&self, tile: Tile, side_px: u32) -> Origin {
        let grid = &self.placement.grid;
        match self.levels.get(&tile.z()).and_then(|&level| Some((level, grid.matrix(level)?))) {
            None => Origin::Stored(None),
            Some((level, matrix)) if matrix.xyz_level().is_some() => {
                Origin::Stored(grid.address(level, [tile.x(), tile.y()]))
            }
            Some((level, matrix)) => {
                Origin::Resampled(level, SourceGrid::new(tile, matrix, side_px))
            }
        }
    }

    fn read_at(&self, address: Option<Address>) -> Result<Vec<u8>> {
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
            Origin::Stored(address) => TileImage::decode(&self.read_at(address)?),
            Origin::Resampled(level, grid) => {
                let mut largest_bytes = 0;
                let image = grid.draw(|cell| {
                    let bytes = self.read_at(self.placement.grid.address(level, cell))?;
                    largest_bytes = bytes.len().max(largest_bytes);
                    decode::pixels(&bytes)
                })?;
                Ok(image.map(|image| TileImage::new(image, largest_bytes)))
            }
        }
    }
}

impl StoredTiles for Tileset {
    fn read(&self, tile: Tile, _is_wanted: &dyn Fn() -> bool) -> Result<Option<Vec<u8>>> {
        match self.origin(tile, 1) {
            Origin::Stored(address) => address.map_or(Ok(None), |address| self.store.read(address)),
            Origin::Resampled(..) => bail!("its grid is not Web Mercator"),
        }
    }

    fn is_vector(&self) -> bool {
        self.format() == Format::Vector
    }

    fn layer_names(&self) -> &[String] {
        &self.layer_names
    }
}
