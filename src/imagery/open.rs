//! From a scene's imagery to tiles that are loading.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};

use super::server::{Document, RemoteFile, Server, Template};
use super::vector::{Contents, DrawnTiles, Look};
use super::{
    Consent, Credit, DiskCache, ImagerySource, Levels, Loader, StoredTiles, TileSizeIndex,
    TileSource, Tileset, Wake, redact, tileset,
};
use crate::earth::Bounds;
use crate::platform::network::MAX_REQUESTS;
use crate::platform::{files, threads};
use crate::support::bad_input::bad_input;
use crate::tiling::Scheme;

/// Decoded tiles kept for when the camera comes back: about 450 of 256 pixels.
const MEMORY_BYTES: usize = 160_000_000;
/// Reading from disk is mostly decoding, so more threads than cores would not help.
const MAX_DECODERS: usize = 4;

/// Tiles that can be listed, or only asked for.
pub enum Source {
    Tileset(Arc<Tileset>),
    Server(Arc<Server>),
}

impl Source {
    /// `None` for `builtin` and `none`. `rows` overrules the row order that a tileset shows. It
    /// waits for the network only if [`ImagerySource::is_document`].
    pub fn open(
        source: &ImagerySource,
        rows: Option<Scheme>,
        consent: &Consent,
    ) -> Result<Option<Self>> {
        let Some(server) = source.server() else {
            return source
                .path()
                .map(|path| open_tileset(path, rows).map(Self::Tileset))
                .transpose();
        };
        let template = template_of(source)?;
        if consent.is_lacking(source) {
            return Err(bad_input(format!(
                "the scene names the tile server {}: add --allow-network to contact it",
                redact(server)
            )));
        }
        if let Some(template) = template {
            let server = Server::new(template, DiskCache::of_user()?).on_terms(consent);
            return Ok(Some(Self::Server(Arc::new(server))));
        }
        let document = Arc::new(Document::new(server, consent)?);
        let open = || -> Result<Self> {
            let file = RemoteFile::open(Arc::clone(&document))?;
            Ok(if tileset::is_pmtiles(file.start()) {
                Self::Tileset(Arc::new(Tileset::remote(file, rows)?))
            } else {
                Self::Server(Arc::new(Server::described_by(&file, consent)?))
            })
        };
        open().map(Some).with_context(|| format!("cannot open {}", document.name))
    }

    pub fn tiles(&self) -> Arc<dyn StoredTiles> {
        match self {
            Self::Tileset(tileset) => tileset.clone(),
            Self::Server(server) => server.clone(),
        }
    }
}

/// An open server or tileset.
pub struct Imagery {
    pub credit: Credit,
    /// Those at which there are images.
    pub levels: Levels,
    /// A box that holds all the tiles of the coarsest level.
    pub reach: Bounds,
    /// False for a server whose policy forbids fetching much at a time.
    pub allows_bulk: bool,
    /// `None` if the tiles cannot be drawn.
    pub loader: Option<Loader>,
    /// `None` for a server.
    pub sizes: Option<TileSizeIndex>,
    pub contents: Arc<Contents>,
    /// How vector tiles are being drawn.
    pub look: Look,
    workers: usize,
    wake: Wake,
}

impl Imagery {
    pub fn new(source: Source, look: Look, wake: Wake) -> Self {
        let tiles = source.tiles();
        let (reach, tileset, allows_bulk) = match source {
            Source::Tileset(tileset) => (tileset.reach(), Some(tileset), true),
            Source::Server(server) => {
                (server.bounds.unwrap_or(Bounds::WORLD), None, server.allows_bulk())
            }
        };
        let is_local = tileset.as_ref().is_some_and(|tileset| !tileset.is_remote());
        let mut imagery = Self {
            credit: tiles.credit(),
            levels: tiles.levels(),
            reach,
            allows_bulk,
            loader: None,
            sizes: tileset.map(|tileset| TileSizeIndex::new(tileset, Arc::clone(&wake))),
            contents: Arc::new(Contents::new(tiles)),
            workers: if is_local { threads::core_count().min(MAX_DECODERS) } else { MAX_REQUESTS },
            look,
            wake,
        };
        imagery.start_loading();
        imagery
    }

    /// Whether the images that have loaded are wrong for `look`.
    pub fn is_outdated_by(&self, look: &Look) -> bool {
        self.is_vector() && self.look != *look
    }

    /// Draws vector tiles afresh.
    pub fn set_look(&mut self, look: Look) {
        self.look = look;
        self.start_loading();
    }

    fn start_loading(&mut self) {
        if self.tileset().is_none_or(|tileset| tileset.why_not_drawn().is_none()) {
            let drawn = Arc::new(DrawnTiles::new(Arc::clone(&self.contents), self.look.clone()));
            self.levels = drawn.levels();
            self.loader =
                Some(Loader::new(drawn, self.workers, MEMORY_BYTES, Arc::clone(&self.wake)));
        }
    }

    pub fn is_vector(&self) -> bool {
        self.contents.source.is_vector()
    }

    pub fn tileset(&self) -> Option<&Tileset> {
        self.sizes.as_ref().map(|sizes| &*sizes.tileset)
    }
}

/// Checks imagery without contacting anything. A tileset is opened for that, and handed over.
pub fn inspect(source: &ImagerySource, rows: Option<Scheme>) -> Result<Option<Arc<Tileset>>> {
    template_of(source)?;
    source.path().map(|path| open_tileset(path, rows)).transpose()
}

/// Refuses `job`, which draws many pictures, if the imagery's server forbids bulk fetching.
pub fn check_bulk_use(source: &ImagerySource, job: &str) -> Result<()> {
    template_of(source)?.map_or(Ok(()), |template| template.check_bulk_use(job))
}

fn template_of(source: &ImagerySource) -> Result<Option<Template>> {
    source.server().filter(|_| !source.is_document()).map(Template::parse).transpose()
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
