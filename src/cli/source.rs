//! Opens the tiles that a text command names.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use clap::Args;

use super::report;
use crate::imagery::server::Headers;
use crate::imagery::{self, Consent, ImagerySource, Source, Tileset};
use crate::platform::files::InputFile;
use crate::support::text;
use crate::tiling::Scheme;

#[derive(Args)]
pub struct SourceFlags {
    /// Contact another server that a TileJSON document names
    #[arg(long)]
    allow_network: bool,
    /// Send a header to the server, such as "X-Api-Key: KEY". @FILE reads one a line
    #[arg(short = 'H', long = "header", value_name = "NAME: VALUE")]
    headers: Vec<String>,
}

impl SourceFlags {
    /// A path, or else an address, which the user agrees to contact by naming it.
    pub fn open(&self, name: &Path, rows: Option<Scheme>) -> Result<Source> {
        let named = ImagerySource::from(&*name.to_string_lossy());
        let mut consent = consent(self.allow_network, &self.headers)?;
        consent.allow(&named);
        if named.server().is_some()
            && !name.exists()
            && let Some(source) = Source::open(&named, rows, &consent)?
        {
            return Ok(source);
        }
        Ok(Source::Tileset(Arc::new(Tileset::open(name, rows)?)))
    }

    /// For a command that goes through all the tiles.
    pub fn open_tileset(&self, name: &Path, rows: Option<Scheme>) -> Result<Arc<Tileset>> {
        match self.open(name, rows)? {
            Source::Tileset(tileset) => Ok(tileset),
            Source::Server(server) => {
                Tileset::served(server, &imagery::redact(&name.to_string_lossy())).map(Arc::new)
            }
        }
    }
}

/// What `--allow-network` and `--header` agree to.
pub fn consent(allows_all: bool, headers: &[String]) -> Result<Consent> {
    let mut consent = Consent::default();
    if allows_all {
        consent.allow_all();
    }
    consent.send_headers(read_headers(headers)?);
    consent.on_pause = Some(tell_of_pause);
    Ok(consent)
}

/// Not by clap, whose errors would quote the key.
fn read_headers(flags: &[String]) -> Result<Headers> {
    let mut headers = Headers::default();
    for given in flags {
        let Some(path) = given.strip_prefix('@') else {
            headers.add(given)?;
            continue;
        };
        let file = InputFile::open(Path::new(path))?;
        for line in text::decode(file.start()).lines().filter(|line| !line.trim().is_empty()) {
            headers.add(line)?;
        }
    }
    Ok(headers)
}

fn tell_of_pause(pause: Duration) {
    report::tell(format_args!(
        "the tile server is busy: waiting {} s, as it asks",
        pause.as_secs()
    ));
}
