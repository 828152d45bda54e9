//! HEREtile: a 360° square of unprojected degrees, whose northern half is virtual.

use crate::earth::Projection;
use crate::tiling::scheme::Definition;
use crate::tiling::{Edge, IdKey, Numbering};

pub const HERE: Definition = Definition {
    name: "here",
    title: "HEREtile",
    summary: "Unprojected degrees, rows from the south",
    max_level: 30,
    projection: Projection::Degrees,
    root_depth: 0,
    numbering: Numbering::FromSouthWest,
    owned_edge: Edge::South,
    wraps_at_180: true,
    has_virtual_half: true,
    id_keys: &[IdKey::Zxy, IdKey::Quadkey, IdKey::Here],
};
