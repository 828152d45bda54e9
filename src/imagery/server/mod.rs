//! Tiles over HTTP, through the disk cache.

mod cache;
mod client;
mod freshness;
mod template;
#[cfg(test)]
mod tests;

use std::time::Duration;

use anyhow::Result;
use ureq::http::StatusCode;

pub use cache::DiskCache;
use cache::Entry;
pub use client::MAX_REQUESTS;
use client::{Answer, Client, Timing};
pub use template::{PRESETS, Template};

use super::{Credit, Levels, TileImage, TileSource};
use crate::platform::clock;
use crate::tiling::Tile;

/// How long a tile is fresh when the server does not say.
const TILE_LIFETIME: Duration = Duration::from_hours(7 * 24);
/// The same for a 404. It is short, because a gap is often a tile that is still being made.
const GAP_LIFETIME: Duration = Duration::from_mins(10);

pub struct Server {
    template: Template,
    client: Client,
    cache: DiskCache,
}

impl Server {
    /// Sends nothing until a tile is asked for.
    pub fn new(template: Template, cache: DiskCache) -> Self {
        let proxy = client::proxy_from_environment(template.protocol(), template.host());
        let client = Client::new(template.protocol(), proxy, Timing::default());
        Self { template, client, cache }
    }

    /// Decodes an answer and, only if it is sound, caches it.
    fn accept(
        &self,
        url: &str,
        answer: Answer,
        stale: Option<&Entry>,
    ) -> Result<Option<TileImage>> {
        let confirmed = stale.filter(|_| answer.status == StatusCode::NOT_MODIFIED);
        let body = confirmed.map_or(answer.body, |entry| entry.body.clone());
        let image = TileImage::decode(&body)?;
        let header = |name| freshness::text(&answer.headers, name).map(str::to_owned);
        let lifetime = freshness::lifetime(&answer.headers)
            .or(confirmed.map(|entry| entry.lifetime))
            .unwrap_or(if image.is_some() { TILE_LIFETIME } else { GAP_LIFETIME });
        let entry = Entry {
            expires: clock::wall_time() + lifetime,
            lifetime,
            etag: header("etag").or_else(|| confirmed?.etag.clone()),
            last_modified: header("last-modified").or_else(|| confirmed?.last_modified.clone()),
            body,
        };
        if freshness::may_store(&answer.headers) {
            // A full or read-only disk must not cost the tile.
            let _ = self.cache.put(url, &entry);
        } else {
            self.cache.remove(url);
        }
        Ok(image)
    }
}

impl TileSource for Server {
    fn credit(&self) -> Credit {
        self.template.credit()
    }

    fn levels(&self) -> Levels {
        (0..=self.template.max_level()).collect()
    }

    fn load(&self, tile: Tile, is_wanted: &dyn Fn() -> bool) -> Result<Option<TileImage>> {
        let url = self.template.url(tile);
        let cached = self
            .cache
            .get(&url)
            .and_then(|entry| Some((TileImage::decode(&entry.body).ok()?, entry)));
        let fetch = |stale: Option<&Entry>| {
            self.accept(&url, self.client.get(&url, stale, is_wanted)?, stale)
        };
        match cached {
            Some((image, entry)) if clock::wall_time() < entry.expires => Ok(image),
            Some((stale_image, entry)) => fetch(Some(&entry)).or(Ok(stale_image)),
            None => fetch(None),
        }
    }
}
