//! NDS: level L has the cells of HEREtile level L+1, counted from (0°, 0°).

use super::here::HERE;
use crate::tiling::scheme::Definition;
use crate::tiling::{IdKey, Numbering};

pub const NDS: Definition = Definition {
    name: "nds",
    title: "NDS",
    summary: "Navigation Data Standard: degrees, counted from 0°, 0°",
    max_level: 15,
    root_depth: 1,
    numbering: Numbering::FromNullIsland,
    has_virtual_half: false,
    id_keys: &[IdKey::Zxy, IdKey::Nds],
    ..HERE
};
