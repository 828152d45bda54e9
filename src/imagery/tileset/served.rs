//! A small server as a tileset. It is listed by asking for every tile that it may have.

use std::sync::Arc;

use anyhow::{Result, ensure};

use super::Metadata;
use super::grid::Grid;
use super::placement::Convention;
use super::store::{Address, Block, Found, Store, Visitor};
use crate::earth::Projection;
use crate::imagery::server::Server;
use crate::imagery::{StoredTiles, TileSource};
use crate::support::bad_input::bad_input;
use crate::support::units;
use crate::tiling::{Scheme, Tile};

/// More requests than this would be a burden on the server.
const MAX_TILES: usize = 2000;

pub struct ServedTiles {
    server: Arc<Server>,
    /// All those within its levels and its bounds.
    candidates: Vec<Tile>,
}

impl ServedTiles {
    /// Sends nothing.
    pub fn new(server: Arc<Server>, name: &str) -> Result<Self> {
        let levels = server.levels();
        let (mut candidates, mut level) = (Vec::new(), vec![Tile::new(Scheme::XYZ, 0, 0, 0)?]);
        for z in 0..=levels.iter().next_back().unwrap_or(0) {
            level.retain(|&tile| server.may_have(tile));
            ensure!(
                server.allows_bulk() && candidates.len() + level.len() <= MAX_TILES,
                bad_input(format!(
                    "{name} is a server, which is listed only if it allows that and its levels and bounds hold at most {}: give an MBTiles or PMTiles file, or a folder",
                    units::tiles(MAX_TILES as u64)
                ))
            );
            candidates.extend(level.iter().filter(|_| levels.contains(z)));
            level = level.iter().flat_map(|tile| tile.children()).collect();
        }
        Ok(Self { server, candidates })
    }
}

impl Store for ServedTiles {
    fn kind(&self) -> &'static str {
        "server"
    }

    fn read_metadata(&self, metadata: &mut Metadata) -> Result<()> {
        metadata.add("attribution", &self.server.credit().text);
        Ok(())
    }

    fn convention(&self, _: &Metadata) -> Result<Convention> {
        let grid = Grid::mercator(Projection::WebMercator, Scheme::XYZ);
        Ok(Convention::defined(grid, "whatever its addresses have"))
    }

    fn size(&self, address: Address) -> Result<Option<u64>> {
        Ok(self.read(address)?.map(|bytes| bytes.len() as u64))
    }

    fn read(&self, Address { z, x, y }: Address) -> Result<Option<Vec<u8>>> {
        self.server.read(Tile::new(Scheme::XYZ, z, x, y)?, &|| true)
    }

    fn list(&self, level: Option<u8>, visit: Visitor) -> Result<()> {
        for tile in
            self.candidates.iter().filter(|tile| level.is_none_or(|level| level == tile.z()))
        {
            let first = Address { z: tile.z(), x: tile.x(), y: tile.y() };
            if let Some(bytes_each) = self.size(first)?
                && visit(Found::Tiles(Block { first, side: 1, bytes_each })).is_break()
            {
                break;
            }
        }
        Ok(())
    }
}
