//! OGC WorldMercatorWGS84Quad: XYZ on the Mercator projection of the ellipsoid.

use super::xyz::XYZ;
use crate::earth::Projection;
use crate::tiling::IdKey;
use crate::tiling::scheme::Definition;

pub const EPSG3395: Definition = Definition {
    name: "epsg3395",
    title: "EPSG:3395",
    summary: "Strict Mercator on the ellipsoid (OGC WorldMercatorWGS84Quad)",
    projection: Projection::StrictMercator,
    id_keys: &[IdKey::Zxy, IdKey::Quadkey],
    ..XYZ
};
