//! A source's vector tiles, each read once however many images are drawn from it.

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex};

use anyhow::Result;
use lru::LruCache;
use serde_json::Value;

use super::{Look, Role};
use crate::earth::{LonLat, Projection};
use crate::imagery::mvt::{Kind, LayerWeight, Shape, VectorTile};
use crate::imagery::{StoredTiles, lock};
use crate::support::text;
use crate::tiling::Tile;

const REMEMBERED_TILES: NonZeroUsize = NonZeroUsize::new(64).unwrap();
/// Past these, a feature's properties are cut short, since they are only there to be shown.
const MAX_PROPERTIES: usize = 200;
const MAX_TEXT_CHARS: usize = 500;

/// A stored tile, or why it is not valid.
#[derive(Debug)]
pub struct Content {
    pub tile: Tile,
    pub stored_bytes: u64,
    pub read: Result<VectorTile, String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PickedFeature {
    /// The tile whose coordinates the shape is in.
    pub tile: Tile,
    pub layer: String,
    pub id: Option<u64>,
    pub shape: Shape,
    /// As text that is safe to show.
    pub properties: Vec<[String; 2]>,
}

/// Empty until the tile has been read; then the tile, or a gap.
type Slot = Arc<Mutex<Option<Option<Arc<Content>>>>>;

pub struct Contents {
    pub source: Arc<dyn StoredTiles>,
    recent: Mutex<LruCache<Tile, Slot>>,
}

impl Contents {
    pub fn new(source: Arc<dyn StoredTiles>) -> Self {
        Self { source, recent: Mutex::new(LruCache::new(REMEMBERED_TILES)) }
    }

    /// A tile, or else its nearest ancestor that the source has.
    pub fn nearest(
        &self,
        tile: Tile,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<Option<Arc<Content>>> {
        let mut lineage = self.source.levels().lineage(tile);
        lineage.find_map(|tile| self.get(tile, is_wanted).transpose()).transpose()
    }

    fn get(&self, tile: Tile, is_wanted: &dyn Fn() -> bool) -> Result<Option<Arc<Content>>> {
        let slot = Arc::clone(lock(&self.recent).get_or_insert(tile, Slot::default));
        // Others who want this tile wait here, instead of reading it too.
        let mut slot = lock(&slot);
        if slot.is_none() {
            *slot = Some(self.source.read(tile, is_wanted)?.map(|stored| {
                let read = VectorTile::read(&stored).map_err(|error| error.to_string());
                Arc::new(Content { tile, stored_bytes: stored.len() as u64, read })
            }));
        }
        Ok(slot.clone().flatten())
    }
}

impl Content {
    pub fn memory_bytes(&self) -> usize {
        self.read.as_ref().map_or(0, VectorTile::unpacked_bytes)
    }

    /// Heaviest first.
    pub fn weights(&self) -> &[LayerWeight] {
        self.read.as_ref().map_or(&[], |content| &content.weights)
    }

    /// The feature that a click means: the nearest point within `reach_m`, or else the nearest
    /// line, or else the smallest polygon.
    pub fn pick(&self, position: LonLat, reach_m: f64, look: &Look) -> Option<PickedFeature> {
        let (tile, columns) = (self.tile, f64::from(1_u32 << self.tile.z()));
        let north = Projection::WebMercator.y_from_lat(position.lat_deg()) / std::f64::consts::TAU;
        let point = [
            (position.lon_deg() / 360.0 + 0.5) * columns - f64::from(tile.x()),
            (0.5 - north) * columns - f64::from(tile.y()),
        ];
        let width_m =
            crate::earth::wgs84::EQUATOR_M / columns * position.lat_deg().to_radians().cos();
        let layers: Vec<_> =
            self.read.as_ref().ok()?.layers().filter(|layer| look.shows(&layer.name)).collect();
        let hits = layers.iter().flat_map(|layer| {
            // Lines that only carry a name lie on those that are meant.
            let is_label = Role::of(&layer.name) == Role::Label;
            layer.features().filter_map(move |feature| {
                let shape = layer.shape(&feature)?;
                let distance_m = shape.distance(point) * width_m;
                let measure = match shape.kind {
                    Kind::Polygons if distance_m == 0.0 => shape.area().abs(),
                    Kind::Lines | Kind::Points if distance_m <= reach_m => distance_m,
                    _ => return None,
                };
                // The bits of a distance or an area sort as it does.
                Some((
                    (std::cmp::Reverse(shape.kind), is_label, measure.to_bits()),
                    layer,
                    feature,
                    shape,
                ))
            })
        });
        let (_, layer, feature, shape) = hits.min_by_key(|hit| hit.0)?;
        let shown = |text: &str| {
            text::printable(&text.chars().take(MAX_TEXT_CHARS).collect::<String>()).into_owned()
        };
        let properties =
            layer.properties(&feature).take(MAX_PROPERTIES).map(|(key, value)| match value {
                Value::String(text) => [shown(&key), shown(&text)],
                other => [shown(&key), other.to_string()],
            });
        let properties = properties.collect();
        Some(PickedFeature {
            tile,
            layer: layer.name.to_string(),
            id: feature.id,
            shape,
            properties,
        })
    }
}
