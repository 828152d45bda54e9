//! Web Mercator tiles as OpenStreetMap, Google and Bing number them.

use crate::earth::Projection;
use crate::tiling::scheme::Definition;
use crate::tiling::{Edge, IdKey, Numbering};

pub const XYZ: Definition = Definition {
    name: "xyz",
    title: "XYZ",
    summary: "Web Mercator (EPSG:3857), rows from the north",
    max_level: 30,
    projection: Projection::WebMercator,
    root_depth: 0,
    numbering: Numbering::FromNorthWest,
    owned_edge: Edge::North,
    wraps_at_180: false,
    has_virtual_half: false,
    id_keys: &[IdKey::Zxy, IdKey::Tms, IdKey::Quadkey, IdKey::Pmtiles, IdKey::Quadbin],
};
