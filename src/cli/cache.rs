//! `tileglobe cache`: the tiles kept from servers.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;

use crate::imagery::DiskCache;
use crate::support::units;

/// Show or clear the disk cache of tiles from servers
#[derive(Args)]
#[command(after_help = "Example:\n  tileglobe cache --clear")]
pub struct Arguments {
    /// Delete every cached tile
    #[arg(long)]
    clear: bool,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let cache = DiskCache::of_user()?;
    if arguments.clear {
        writeln!(io::stdout(), "Deleted {} from {}", cache.clear()?, cache.folder().display())?;
    } else {
        writeln!(io::stdout(), "{}", describe(&cache))?;
    }
    Ok(())
}

/// The cache's size, folder and limit.
pub fn describe(cache: &DiskCache) -> String {
    let limit = units::bytes(cache.limit_bytes() as f64);
    format!("{} in {}; the limit is {limit}", cache.usage(), cache.folder().display())
}
