//! One vector tile in a file of its own, placed by the numbers in its path.

use std::path::Path;

use anyhow::{Context, Result};

use super::Metadata;
use super::placement::Convention;
use super::store::{Address, Block, Found, Store, Visitor};
use crate::imagery::{Format, decode};
use crate::platform::files::InputFile;
use crate::tiling::{Scheme, Tile};

pub struct SingleTile {
    address: Address,
    bytes: Vec<u8>,
}

/// Whether a file is named as a vector tile is, and is not OpenStreetMap's kind of `.pbf`.
pub fn is_single_tile(file: &InputFile) -> bool {
    let name = file.path().file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    name.contains(".mvt")
        || name.contains(".pbf") && !name.contains(".osm.") && file.start().first() != Some(&0)
}

/// The tile that a path such as `14/8800/5372.pbf` or `14-8800-5372.mvt.gz` names.
pub fn tile_in_path(path: &Path) -> Option<Tile> {
    let text = path.to_string_lossy();
    let mut numbers =
        text.rsplit(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let (y, x, z) = (numbers.next()?, numbers.next()?, numbers.next()?);
    Tile::new(Scheme::XYZ, z.parse().ok()?, x.parse().ok()?, y.parse().ok()?).ok()
}

/// A whole file, within the limit of a tile's size.
pub fn read_single_tile(file: InputFile) -> Result<Vec<u8>> {
    let bytes = decode::read_to_limit(file.into_reader())?;
    decode::check_size(bytes.len() as u64)?;
    Ok(bytes)
}

impl SingleTile {
    pub fn open(file: InputFile) -> Result<Self> {
        let tile = tile_in_path(file.path()).context(
            "a single tile is placed by its name: call it Z-X-Y.mvt, such as 14-8800-5372.mvt",
        )?;
        let address = Address { z: tile.z(), x: tile.x(), y: tile.y() };
        Ok(Self { address, bytes: read_single_tile(file)? })
    }
}

impl Store for SingleTile {
    fn kind(&self) -> &'static str {
        "file"
    }

    fn read_metadata(&self, metadata: &mut Metadata) -> Result<()> {
        metadata.add("format", Format::Vector.name());
        Ok(())
    }

    fn convention(&self, metadata: &Metadata) -> Result<Convention> {
        Convention::from_metadata(metadata, Scheme::XYZ, "as is usual in a tile's name")
    }

    fn size(&self, address: Address) -> Result<Option<u64>> {
        Ok((address == self.address).then_some(self.bytes.len() as u64))
    }

    fn read(&self, address: Address) -> Result<Option<Vec<u8>>> {
        Ok((address == self.address).then(|| self.bytes.clone()))
    }

    fn list(&self, level: Option<u8>, visit: Visitor) -> Result<()> {
        if level.is_none_or(|level| level == self.address.z) {
            let bytes_each = self.bytes.len() as u64;
            let _ = visit(Found::Tiles(Block { first: self.address, side: 1, bytes_each }));
        }
        Ok(())
    }
}
