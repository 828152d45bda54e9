//! The tiles of XYZ, with rows counted from the south, as in MBTiles.

use super::xyz::XYZ;
use crate::tiling::Numbering;
use crate::tiling::scheme::Definition;

pub const TMS: Definition = Definition {
    name: "tms",
    title: "TMS",
    summary: "Web Mercator (EPSG:3857), rows from the south",
    numbering: Numbering::FromSouthWest,
    ..XYZ
};
