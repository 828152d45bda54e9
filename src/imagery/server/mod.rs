//! Tiles over HTTP, through the disk cache.

mod cache;
mod client;
mod failure;
mod forward;
mod freshness;
mod headers;
mod login;
pub(super) mod placeholder;
mod presets;
mod proxy;
mod template;
#[cfg(test)]
mod tests;
mod transport;
mod trust;

use std::sync::Mutex;
use std::time::Duration;

use anyhow::Result;
use ureq::http::{StatusCode, header};

pub use self::cache::DiskCache;
use self::cache::Entry;
use self::client::Client;
use self::failure::{Failure, Trouble};
pub use self::headers::Headers;
pub use self::presets::PRESETS;
pub use self::proxy::Proxies;
pub use self::template::Template;
use self::transport::{Answer, Transport};
pub use self::trust::Trust;
use super::source::GapOrRefusal;
use super::{Consent, Credit, Levels, TileImage, TileSource, lock};
use crate::platform::clock;
use crate::tiling::Tile;

/// The most requests at once to one server.
pub const MAX_REQUESTS: usize = 6;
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
}

impl Server {
    /// Sends nothing until a tile is asked for.
    pub fn new(template: Template, cache: DiskCache) -> Self {
        let transport = Transport::new(Proxies::from_environment(), client::TIME_OUT);
        Self::with_client(template, cache, Client::new(transport, client::BACK_OFF))
    }

    fn with_client(template: Template, cache: DiskCache, mut client: Client) -> Self {
        if let Some(login) = template.login() {
            client.transport.private_headers.insert(header::AUTHORIZATION, login.header());
        }
        Self { template, client, cache, witness: Mutex::default() }
    }

    /// Takes on the user's headers, if they are meant for this server, and who hears of pauses.
    pub fn on_terms(mut self, consent: &Consent) -> Self {
        if let Some(headers) = consent.headers_for(&self.template.origin()) {
            self.client.transport.private_headers.extend(headers.0.clone());
        }
        self.client.on_pause = consent.on_pause.unwrap_or(self.client.on_pause);
        self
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
    fn fetch(
        &self,
        tile: Tile,
        stale: Option<&Entry>,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<Option<TileImage>> {
        let answer = self.client.get(&self.template.url(tile), stale, is_wanted)?;
        let mut on_the_way = answer.redirects.iter().map(|(_, headers)| headers);
        let may_store =
            freshness::may_store(&answer.headers) && on_the_way.all(freshness::may_store);
        let entry = entry_of(answer, stale);
        let image = TileImage::decode(&entry.body)?;
        if may_store {
            // A full or read-only disk must not cost the tile.
            let _ = self.cache.put(self.cache_key(tile), &entry);
        } else {
            self.cache.remove(self.cache_key(tile));
        }
        Ok(image)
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
        let cached = self.cache.get(self.cache_key(tile));
        let cached = cached.and_then(|entry| Some((TileImage::decode(&entry.body).ok()?, entry)));
        let image = match cached {
            Some((image, entry)) if clock::wall_time() < entry.expires => image,
            _ => match self.fetch(tile, cached.as_ref().map(|(_, entry)| entry), is_wanted) {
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

    /// A bucket answers 403 for a file that it lacks, and so does a server for a key that has
    /// expired. Only the bucket still serves a tile that it served before.
    fn are_gaps(&self, tiles: &[Tile]) -> bool {
        let Some(witness) = *lock(&self.witness) else { return false };
        if !matches!(self.fetch(witness, None, &|| true), Ok(Some(_))) {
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
        Some(format!("no tile was found in this view: check the URL; {}", template::LEVELS_ADVICE))
    }
}

/// Whether a host is `domain` or lies under it.
fn is_within(host: &str, domain: &str) -> bool {
    let dotted = |name: &str| format!(".{}", name.trim_end_matches('.').to_ascii_lowercase());
    dotted(host).ends_with(&dotted(domain))
}
