//! `quadkey`: tiles to ids and back.

use anyhow::Result;
use clap::Args;

use super::pipe::{Output, Source};
use crate::export::tile_list::{Format, push_id};
use crate::input::records::Record;
use crate::support::bad_input::bad_input;
use crate::tiling::{IdKey, Tile};

/// Turn tiles into quadkeys, and quadkeys into tiles
#[derive(Args)]
#[command(
    args_override_self = true,
    after_help = "Examples:
  echo '[486, 332, 10]' | tileglobe quadkey
  echo 377894440 | tileglobe quadkey --scheme here --id here"
)]
pub struct Quadkey {
    #[command(flatten)]
    source: Source,
    /// The kind of id: quadkey, here, nds, pmtiles, quadbin, tms or zxy
    #[arg(long, value_name = "KEY", default_value = "quadkey")]
    id: IdKey,
}

impl Quadkey {
    pub fn run(self) -> Result<()> {
        let (scheme, key) = (self.source.scheme, self.id);
        let check = |level: u8| Format::id(key).check(scheme.into(), level);
        check(0).map_err(|fault| bad_input(format!("{fault}; choose with --id or --scheme")))?;
        let first_level_without = (0..=scheme.max_level()).find(|&level| check(level).is_err());
        self.source.for_each_record(&mut Output::new(false), |record, output| {
            if let Record::Word(word) = record {
                let tile = Tile::from_id(scheme, key, word.trim_matches('"'))?;
                output.warn_if_virtual(tile);
                return output.tile(tile);
            }
            let (tile, _) = self.source.tile(record, output)?;
            if first_level_without.is_some_and(|level| tile.z() >= level) {
                check(tile.z()).map_err(bad_input)?;
            }
            push_id(tile, key, &mut output.chunk);
            Ok(output.end_line()?)
        })
    }
}
