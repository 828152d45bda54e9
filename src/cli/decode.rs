//! `tileglobe decode`: one vector tile as GeoJSON.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use super::source::SourceFlags;
use crate::imagery::mvt::{self, VectorTile};
use crate::imagery::{Source, redact, tileset};
use crate::input::query;
use crate::platform::files::InputFile;
use crate::support::bad_input::bad_input;
use crate::tiling::{Scheme, Tile};

/// Print one vector tile as GeoJSON
#[derive(Args)]
#[command(after_help = "Examples:
  tileglobe decode city.mbtiles 14/8800/5372
  tileglobe decode city.pmtiles \"52.52, 13.37\"
  tileglobe decode 14-8800-5372.mvt")]
pub struct Decode {
    /// A tileset, a single .mvt or .pbf, a URL template, or the URL of TileJSON or PMTiles
    source: PathBuf,
    /// A tile, or a place for the finest tile there [default: the numbers in a single tile's name]
    #[arg(allow_hyphen_values = true)]
    query: Option<String>,
    #[command(flatten)]
    flags: SourceFlags,
}

impl Decode {
    pub fn run(&self) -> Result<()> {
        let name = redact(&self.source.to_string_lossy());
        let file = InputFile::open(&self.source).ok().filter(|file| !tileset::is_archive(file));
        let (tile, stored) = match file {
            Some(file) => {
                (self.tile(None)?, tileset::read_single_tile(file).map_err(bad_input).map(Some))
            }
            None => {
                let source = self.flags.open(&self.source, None)?;
                let tiles = source.tiles();
                // A server that does not give its levels seems to have them all.
                let tile = self.tile(
                    tiles
                        .levels()
                        .iter()
                        .next_back()
                        .filter(|&level| level < Scheme::XYZ.max_level()),
                )?;
                let stored = tiles.read(tile, &|| true);
                match source {
                    Source::Tileset(tileset) => {
                        tileset.check_is_vector()?;
                        tileset.check_is_xyz()?;
                        (tile, if tileset.is_remote() { stored } else { stored.map_err(bad_input) })
                    }
                    Source::Server(_) => (tile, stored),
                }
            }
        };
        let stored = stored.with_context(|| format!("cannot read tile {tile} of {name}"))?;
        let stored = stored.ok_or_else(|| bad_input(format!("{name} has no tile {tile}")))?;
        let content = VectorTile::read(&stored)
            .map_err(|error| bad_input(format!("tile {tile} of {name} is not valid: {error}")))?;
        let mut out = BufWriter::new(io::stdout().lock());
        mvt::write_geojson(&mut out, &content, tile)?;
        Ok(out.flush()?)
    }

    /// `level` is for a query that is a place.
    fn tile(&self, level: Option<u8>) -> Result<Tile> {
        let Some(text) = &self.query else {
            return tileset::tile_in_path(&self.source)
                .filter(|_| level.is_none())
                .ok_or_else(|| bad_input("say which tile, such as 14/8800/5372"));
        };
        let cell = query::resolve(text, Scheme::XYZ)?.cell(Scheme::XYZ.into(), level)?;
        cell.tile()
            .and_then(|tile| tile.in_scheme(Scheme::XYZ))
            .ok_or_else(|| bad_input(format!("{} {cell} is not a Web Mercator tile", cell.grid())))
    }
}
