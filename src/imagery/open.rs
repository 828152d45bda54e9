//! From a scene's imagery to tiles that are loading.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::server::{MAX_REQUESTS, Server, Template};
use super::{
    Consent, Credit, DiskCache, ImagerySource, Levels, Loader, TileSizeIndex, TileSource, Tileset,
    Wake, redact,
};
use crate::platform::{files, threads};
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
    pub sizes: Option<TileSizeIndex>,
}

impl Imagery {
    /// `None` for `builtin` and `none`. `rows` overrules the row order that a tileset shows.
    pub fn open(
        source: &ImagerySource,
        rows: Option<Scheme>,
        consent: &Consent,
        wake: Wake,
    ) -> Result<Option<Self>> {
        match source {
            ImagerySource::Builtin | ImagerySource::None => Ok(None),
            ImagerySource::Tileset(path) => {
                Ok(Some(Self::of_tileset(open_tileset(path, rows)?, wake)))
            }
            ImagerySource::Server(server) => {
                let template = Template::parse(server)?;
                if consent.is_lacking(source) {
                    return Err(bad_input(format!(
                        "the scene names the tile server {}: add --allow-network to contact it",
                        redact(server)
                    )));
                }
                Self::of_server(template, consent, wake).map(Some)
            }
        }
    }

    pub fn of_tileset(tileset: Arc<Tileset>, wake: Wake) -> Self {
        let decoders = threads::core_count().min(MAX_DECODERS);
        let start_loader =
            || Loader::new(tileset.clone(), decoders, MEMORY_BYTES, Arc::clone(&wake));
        Self {
            credit: tileset.credit(),
            levels: tileset.levels(),
            allows_bulk: true,
            loader: tileset.format().why_not_drawn().is_none().then(start_loader),
            sizes: Some(TileSizeIndex::new(tileset, wake)),
        }
    }

    fn of_server(template: Template, consent: &Consent, wake: Wake) -> Result<Self> {
        let allows_bulk = template.check_bulk_use("").is_ok();
        let server = Arc::new(Server::new(template, DiskCache::of_user()?).on_terms(consent));
        let (credit, levels) = (server.credit(), server.levels());
        let loader = Some(Loader::new(server, MAX_REQUESTS, MEMORY_BYTES, wake));
        Ok(Self { credit, levels, allows_bulk, loader, sizes: None })
    }

    pub fn tileset(&self) -> Option<&Tileset> {
        self.sizes.as_ref().map(|sizes| &*sizes.tileset)
    }
}

/// Checks imagery without contacting anything. A tileset is opened for that, and handed over.
pub fn inspect(source: &ImagerySource, rows: Option<Scheme>) -> Result<Option<Arc<Tileset>>> {
    source.server().map(Template::parse).transpose()?;
    source.path().map(|path| open_tileset(path, rows)).transpose()
}

/// Refuses `job`, which draws many pictures, if the imagery's server forbids bulk fetching.
pub fn check_bulk_use(source: &ImagerySource, job: &str) -> Result<()> {
    source.server().map_or(Ok(()), |server| Template::parse(server)?.check_bulk_use(job))
}

fn open_tileset(path: &Path, rows: Option<Scheme>) -> Result<Arc<Tileset>> {
    if !files::exists(path) {
        return Err(bad_input(format!(
            "there is no tileset {}: imagery is builtin, none, osm, gsi, a template that starts with https://, a file or a folder",
            redact(&path.to_string_lossy())
        )));
    }
    Tileset::open(path, rows).map(Arc::new)
}
