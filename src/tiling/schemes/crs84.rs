//! OGC WorldCRS84Quad, which is also Cesium's geographic tiling.

use crate::earth::Projection;
use crate::tiling::scheme::Definition;
use crate::tiling::{Edge, IdKey, Numbering};

pub const CRS84: Definition = Definition {
    name: "crs84",
    title: "CRS84",
    summary: "Degrees with two roots, rows from the north (OGC WorldCRS84Quad)",
    max_level: 29,
    projection: Projection::Degrees,
    root_depth: 1,
    numbering: Numbering::FromNorthWest,
    owned_edge: Edge::North,
    wraps_at_180: false,
    has_virtual_half: false,
    id_keys: &[IdKey::Zxy],
};
