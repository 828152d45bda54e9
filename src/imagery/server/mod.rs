//! Tiles over HTTP, through the disk cache.

mod cache;
mod client;
mod document;
mod freshness;
mod headers;
pub(super) mod placeholder;
mod presets;
mod template;
#[cfg(test)]
mod tests;
mod tilejson;

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Result;
use http::{StatusCode, header};

pub use self::cache::DiskCache;
use self::cache::Entry;
use self::client::Client;
pub use self::document::{Document, RemoteFile};
pub use self::headers::Headers;
pub use self::presets::PRESETS;
pub use self::template::Template;
pub use self::tilejson::OtherServer;
use super::source::GapOrRefusal;
use super::{Consent, Credit, Format, Levels, StoredTiles, TileImage, TileSource, lock};
use crate::earth::Bounds;
use crate::platform::clock;
use crate::platform::network::{Answer, Failure, LEVELS_ADVICE, Trouble};
use crate::platform::transport::Transport;
use crate::tiling::Tile;

/// How long a tile is fresh when the server does not say.
const TILE_LIFETIME: Duration = Duration::from_hours(7 * 24);
/// The same for a gap. It is short, because a gap is often a tile that is still being made.
const GAP_LIFETIME: Duration = Duration::from_mins(10);

pub struct Server {
    template: Template,
    client: Client,
    cache: DiskCache,
    /// A tile that the server is known to have.
    witness: Mutex<Option<Tile>>,
    /// Outside these, nothing is asked for.
    pub bounds: Option<Bounds>,
    is_vector: AtomicBool,
    layer_names: Vec<String>,
}

/// Makes something of a tile's bytes. An error keeps them out of the cache, and `None` is a gap.
type Decoder<'a, T> = &'a dyn Fn(&[u8]) -> Result<Option<T>>;

impl Server {
    /// Sends nothing until a tile is asked for.
    pub fn new(template: Template, cache: DiskCache) -> Self {
        let transport = Transport::new(client::TIME_OUT);
        Self::with_client(template, cache, Client::new(transport, client::BACK_OFF))
    }

    fn with_client(template: Template, cache: DiskCache, mut client: Client) -> Self {
        if let Some(login) = template.login() {
            client.transport.private_headers.insert(header::AUTHORIZATION, login.header());
        }
        let is_vector = template.names_vector_tiles().into();
        Self {
            template,
            client,
            cache,
            witness: Mutex::default(),
            bounds: None,
            is_vector,
            layer_names: Vec::new(),
        }
    }

    /// Takes on the user's headers, if they are meant for this server, and who hears of pauses.
    pub fn on_terms(mut self, consent: &Consent) -> Self {
        self.client.agree_to(consent, &self.template.origin());
        self
    }

    /// False if its policy forbids fetching much at a time.
    pub fn allows_bulk(&self) -> bool {
        self.template.check_bulk_use("").is_ok()
    }

    /// Whether a tile touches its bounds.
    pub fn may_have(&self, tile: Tile) -> bool {
        self.bounds.is_none_or(|bounds| {
            bounds.split_at_antimeridian().any(|part| part.touches(tile.bounds()))
        })
    }

    /// What a tile is cached under. Another key or password may get other tiles.
    fn cache_key(&self, tile: Tile) -> Vec<u8> {
        let mut key = self.template.url(tile).into_bytes();
        for (name, value) in &self.client.transport.private_headers {
            key.extend([b"\n", name.as_str().as_bytes(), b":", value.as_bytes()].concat());
        }
        key
    }

    /// Asks for a tile, decodes it and, only if it is sound, caches it.
    fn fetch<T>(
        &self,
        tile: Tile,
        stale: Option<&Entry>,
        is_wanted: &dyn Fn() -> bool,
        decode: Decoder<T>,
    ) -> Result<Option<T>> {
        let answer = self.client.get(&self.template.url(tile), stale, is_wanted)?;
        let mut on_the_way = answer.redirects.iter().map(|(_, headers)| headers);
        let may_store =
            freshness::may_store(&answer.headers) && on_the_way.all(freshness::may_store);
        let entry = entry_of(answer, stale);
        let image = decode(&entry.body)?;
        if may_store {
            // A full or read-only disk must not cost the tile.
            let _ = self.cache.put(self.cache_key(tile), &entry);
        } else {
            self.cache.remove(self.cache_key(tile));
        }
        Ok(image)
    }

    /// A tile from the cache, or else from the server.
    fn get<T>(
        &self,
        tile: Tile,
        is_wanted: &dyn Fn() -> bool,
        decode: Decoder<T>,
    ) -> Result<Option<T>> {
        if !self.may_have(tile) {
            return Ok(None);
        }
        let cached = self.cache.get(self.cache_key(tile));
        let cached = cached.and_then(|entry| Some((decode(&entry.body).ok()?, entry)));
        let image = match cached {
            Some((image, entry)) if clock::wall_time() < entry.expires => image,
            _ => match self.fetch(tile, cached.as_ref().map(|(_, entry)| entry), is_wanted, decode)
            {
                Ok(image) => image,
                Err(error) => match error.downcast_ref().map(|failure: &Failure| failure.trouble) {
                    Some(Trouble::Forbidden) => return Err(GapOrRefusal(error.to_string()).into()),
                    // An old copy must not hide that the key no longer works.
                    Some(Trouble::Unauthorized) => return Err(error),
                    _ => cached.filter(|(_, entry)| !entry.must_revalidate).ok_or(error)?.0,
                },
            },
        };
        if image.is_some() {
            *lock(&self.witness) = Some(tile);
        }
        Ok(image)
    }
}

/// A tile that is not valid. It is handed on, but not cached.
#[derive(Debug, thiserror::Error)]
#[error("the tile is not valid")]
struct Unsound(Vec<u8>);

impl StoredTiles for Server {
    fn read(&self, tile: Tile, is_wanted: &dyn Fn() -> bool) -> Result<Option<Vec<u8>>> {
        let sound = self.get(tile, is_wanted, &|bytes| {
            anyhow::ensure!(
                !bytes.trim_ascii_start().starts_with(b"<"),
                "a web page came in place of a tile"
            );
            if matches!(Format::of(bytes), Format::Vector | Format::Unknown) {
                super::mvt::VectorTile::read(bytes).map_err(|_| Unsound(bytes.to_vec()))?;
            } else {
                TileImage::decode(bytes).map_err(|_| Unsound(bytes.to_vec()))?;
            }
            Ok((!bytes.is_empty()).then(|| bytes.to_vec()))
        });
        sound.or_else(|error| error.downcast().map(|Unsound(bytes)| Some(bytes)))
    }

    fn is_vector(&self) -> bool {
        self.is_vector.load(Ordering::Relaxed)
    }

    fn layer_names(&self) -> &[String] {
        &self.layer_names
    }
}

fn entry_of(answer: Answer, stale: Option<&Entry>) -> Entry {
    let Answer { status, headers, body, redirects } = answer;
    let confirmed = stale.filter(|_| status == StatusCode::NOT_MODIFIED);
    let body = confirmed.map_or(body, |entry| entry.body.clone());
    let header = |name| freshness::text(&headers, name).map(str::to_owned);
    let lifetime = freshness::lifetime(&headers)
        .or(confirmed.map(|entry| entry.lifetime))
        .unwrap_or(if body.is_empty() { GAP_LIFETIME } else { TILE_LIFETIME });
    let now = clock::wall_time();
    let time_left = redirects
        .iter()
        .map(|(status, headers)| freshness::redirect_time_left(*status, headers, now))
        .fold(lifetime.saturating_sub(freshness::age(&headers, now)), Duration::min);
    Entry {
        expires: now + time_left,
        lifetime,
        must_revalidate: freshness::must_revalidate(&headers)
            .unwrap_or(confirmed.is_some_and(|entry| entry.must_revalidate)),
        etag: header("etag").or_else(|| confirmed?.etag.clone()),
        last_modified: header("last-modified").or_else(|| confirmed?.last_modified.clone()),
        body,
    }
}

impl TileSource for Server {
    fn credit(&self) -> Credit {
        self.credit_for(Levels::from_iter([]))
    }

    fn credit_for(&self, shown: Levels) -> Credit {
        self.template.credit(shown)
    }

    fn levels(&self) -> Levels {
        self.template.levels()
    }

    fn load(&self, tile: Tile, is_wanted: &dyn Fn() -> bool) -> Result<Option<TileImage>> {
        self.get(tile, is_wanted, &|bytes| match TileImage::decode(bytes) {
            // It is cached, so reading it as what it is costs no second request.
            Err(_) if Format::of(bytes) == Format::Vector => {
                self.is_vector.store(true, Ordering::Relaxed);
                Ok(None)
            }
            image => image,
        })
    }

    /// A bucket answers 403 for a file that it lacks, and so does a server for a key that has
    /// expired. Only the bucket still serves a tile that it served before.
    fn are_gaps(&self, tiles: &[Tile]) -> bool {
        let Some(witness) = *lock(&self.witness) else { return false };
        let is_tile = |bytes: &[u8]| -> Result<Option<()>> {
            anyhow::ensure!(Format::of(bytes) != Format::Unknown, "it is not a tile");
            Ok(Some(()))
        };
        if self.fetch(witness, None, &|| true, &is_tile).is_err() {
            return false;
        }
        let gap = Entry {
            expires: clock::wall_time() + GAP_LIFETIME,
            lifetime: GAP_LIFETIME,
            must_revalidate: false,
            etag: None,
            last_modified: None,
            body: Vec::new(),
        };
        for &tile in tiles {
            let _ = self.cache.put(self.cache_key(tile), &gap);
        }
        true
    }

    fn advice_when_empty(&self) -> Option<String> {
        Some(format!("no tile was found in this view: check the URL; {LEVELS_ADVICE}"))
    }
}
