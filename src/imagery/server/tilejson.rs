//! TileJSON: a document that gives a server's template, levels, bounds and credit.

use anyhow::{Context, Result};
use serde_json::Value;

use super::{DiskCache, RemoteFile, Server, Template};
use crate::earth::Bounds;
use crate::imagery::tileset::plain_credit;
use crate::imagery::{Consent, Format, ImagerySource, packing};
use crate::support::bad_input::bad_input;
use crate::support::text;
use crate::tiling::Scheme;

/// A document has its tiles on another server, to which the user has not agreed.
#[derive(Debug, thiserror::Error)]
#[error("it takes its tiles from {0}: add --allow-network to contact that server too")]
pub struct OtherServer(pub String);

impl OtherServer {
    /// What to agree to.
    pub fn source(&self) -> ImagerySource {
        ImagerySource::Server(self.0.clone())
    }
}

/// Some writers overshoot the antimeridian or the poles.
fn on_earth(bounds: Bounds) -> Bounds {
    let [west, east] = [bounds.west, bounds.east].map(|lon_deg| lon_deg.clamp(-180.0, 180.0));
    let [south, north] = [bounds.south, bounds.north].map(|lat_deg| lat_deg.clamp(-90.0, 90.0));
    Bounds { west, south, east, north }
}

impl Server {
    /// The server that a TileJSON document describes.
    pub fn described_by(file: &RemoteFile, consent: &Consent) -> Result<Self> {
        let (document, bytes) = (&file.document, file.whole()?);
        let read =
            || serde_json::from_str::<Value>(&text::decode(&packing::unpacked(&bytes).ok()?)).ok();
        let json = read().unwrap_or_default();
        let address = json["tiles"][0].as_str().ok_or_else(|| {
            bad_input("it is not PMTiles, TileJSON with `tiles`, or a tile URL template with {z}, {x} and {y}")
        })?;
        let mut url =
            document.url.join(address).map_err(|_| bad_input("its `tiles` is not a URL"))?;
        url.set_fragment(None);
        let mut address = super::placeholder::unescape(url.as_str()).to_string();
        if json["scheme"].as_str().is_some_and(|scheme| scheme.eq_ignore_ascii_case("tms")) {
            address = address.replace("{y}", "{-y}");
        }
        if let Some(login) =
            document.login.as_ref().filter(|_| url.origin() == document.url.origin())
        {
            address = address.replacen("://", &format!("://{login}@"), 1);
        }
        let finest = u64::from(Scheme::XYZ.max_level());
        let level = |key: &str, usual| json[key].as_u64().unwrap_or(usual).min(finest);
        let mut template = Template::parse(&format!(
            "{address}#levels={}-{}",
            level("minzoom", 0),
            level("maxzoom", finest)
        ))?;
        let other = OtherServer(template.origin());
        if other.0 != document.url.origin().ascii_serialization()
            && consent.is_lacking(&other.source())
        {
            let refusal = bad_input(&other);
            return Err(if consent.can_ask { other.into() } else { refusal });
        }
        template.own_credit =
            json["attribution"].as_str().map(plain_credit).filter(|credit| !credit.is_empty());
        let cache = DiskCache::of_user().context("the tile cache cannot be used")?;
        let mut server = Self::new(template, cache).on_terms(consent);
        server.bounds = serde_json::from_value(json["bounds"].clone())
            .ok()
            .map(|[west, south, east, north]: [f64; 4]| Bounds { west, south, east, north })
            .filter(|bounds| bounds.south < bounds.north)
            .map(on_earth);
        let layers = json["vector_layers"].as_array().into_iter().flatten();
        server.layer_names =
            layers.filter_map(|layer| Some(layer["id"].as_str()?.to_owned())).collect();
        *server.is_vector.get_mut() |= !server.layer_names.is_empty()
            || json["format"].as_str().map(Format::named) == Some(Format::Vector);
        Ok(server)
    }
}
