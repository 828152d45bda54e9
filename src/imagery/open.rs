//! From the text of `--imagery` to tiles that are loading.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::server::{MAX_REQUESTS, Server, Template};
use super::{
    Census, Credit, DiskCache, Levels, Loader, TileSource, Tileset, Wake, consent, is_path,
    is_server, redact,
};
use crate::earth::Bounds;
use crate::support::bad_input::bad_input;
use crate::tiling::Scheme;

/// Decoded tiles kept for when the camera comes back: about 450 of 256 pixels.
const MEMORY_BYTES: usize = 160_000_000;
/// Reading from disk is mostly decoding, so more threads than cores would not help.
const MAX_DECODERS: usize = 4;

/// An open server or tileset.
pub struct Imagery {
    pub credit: Credit,
    pub levels: Levels,
    /// False for a server whose policy forbids fetching much at a time.
    pub allows_bulk: bool,
    /// `None` if the tiles are not images.
    pub loader: Option<Loader>,
    /// `None` for a server.
    pub census: Option<Census>,
}

impl Imagery {
    /// `None` for `builtin` and `none`. A server needs the user's [`consent`].
    pub fn open(imagery: &str, folder_rows: Scheme, wake: Wake) -> Result<Option<Self>> {
        if is_server(imagery) {
            let template = Template::parse(imagery)?;
            if consent::is_lacking(imagery) {
                let server = redact(imagery);
                return Err(bad_input(format!(
                    "the scene names the tile server {server}: add --allow-network to contact it"
                )));
            }
            let allows_bulk = template.check_bulk_use("").is_ok();
            let server = Arc::new(Server::new(template, DiskCache::of_user()?));
            let (credit, levels) = (server.credit(), server.levels());
            let loader = Some(Loader::new(server, MAX_REQUESTS, MEMORY_BYTES, wake));
            return Ok(Some(Self { credit, levels, allows_bulk, loader, census: None }));
        }
        if !is_path(imagery) {
            return Ok(None);
        }
        let tileset = Arc::new(open_tileset(imagery, folder_rows)?);
        let decoders =
            std::thread::available_parallelism().map_or(1, usize::from).min(MAX_DECODERS);
        let start_loader =
            || Loader::new(tileset.clone(), decoders, MEMORY_BYTES, Arc::clone(&wake));
        Ok(Some(Self {
            credit: tileset.credit(),
            levels: tileset.levels(),
            allows_bulk: true,
            loader: tileset.format().why_not_drawn().is_none().then(start_loader),
            census: Some(Census::new(tileset, wake)),
        }))
    }

    pub fn tileset(&self) -> Option<&Tileset> {
        self.census.as_ref().map(|census| &*census.tileset)
    }
}

/// Checks imagery without contacting anything, and gives the region of a regional tileset.
pub fn inspect(imagery: &str, folder_rows: Scheme) -> Result<Option<Bounds>> {
    if is_path(imagery) {
        return Ok(open_tileset(imagery, folder_rows)?.frame());
    }
    if is_server(imagery) {
        Template::parse(imagery)?;
    }
    Ok(None)
}

/// Refuses `job`, which draws many pictures, if the imagery's server forbids bulk fetching.
pub fn check_bulk_use(imagery: &str, job: &str) -> Result<()> {
    if is_server(imagery) { Template::parse(imagery)?.check_bulk_use(job) } else { Ok(()) }
}

fn open_tileset(imagery: &str, folder_rows: Scheme) -> Result<Tileset> {
    if Path::new(imagery).try_exists().is_ok_and(|exists| !exists) {
        return Err(bad_input(format!(
            "there is no tileset {}: imagery is builtin, none, osm, gsi, a template that starts with https://, a file or a folder",
            redact(imagery)
        )));
    }
    Tileset::open(Path::new(imagery), folder_rows)
}
