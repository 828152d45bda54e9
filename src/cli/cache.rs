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
    let folder = cache.folder().display();
    if arguments.clear {
        writeln!(io::stdout(), "Deleted {} from {folder}", cache.clear()?)?;
    } else {
        let limit = units::bytes(cache.limit_bytes() as f64);
        writeln!(io::stdout(), "{} in {folder}; the limit is {limit}", cache.usage())?;
    }
    Ok(())
}
