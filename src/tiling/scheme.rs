//! What a tile scheme is. The schemes themselves are in `schemes/`.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use super::{IdKey, Lattice, Tile, TileError, schemes};
use crate::earth::{LonLat, Projection};

/// Which of its two parallels a tile owns. Every tile owns its western meridian.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    North,
    South,
}

/// Where a scheme starts counting x and y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::enum_variant_names, reason = "without `From`, the names would read as directions")]
pub(crate) enum Numbering {
    /// x runs east and y south.
    FromNorthWest,
    /// x runs east and y north.
    FromSouthWest,
    /// East and north from (0°, 0°), in two's complement read as unsigned.
    FromNullIsland,
}

/// Everything that sets one scheme apart.
pub(crate) struct Definition {
    /// The name on the command line.
    pub name: &'static str,
    /// The name in the window and in captions.
    pub title: &'static str,
    /// One line for tooltips and help.
    pub summary: &'static str,
    pub max_level: u8,
    pub projection: Projection,
    /// How often the map's square is halved to reach level 0: 1 where there are two roots.
    pub root_depth: u8,
    pub numbering: Numbering,
    pub owned_edge: Edge,
    /// Whether longitude +180 is −180, rather than part of the last column.
    pub wraps_at_180: bool,
    /// Whether the half of the square beyond the North Pole has ids.
    pub has_virtual_half: bool,
    pub id_keys: &'static [IdKey],
}

/// A way to cut the Earth into a pyramid of tiles and to number them.
#[derive(Clone, Copy)]
pub struct Scheme(&'static Definition);

impl Scheme {
    /// Web Mercator (EPSG:3857), with rows counted from the north.
    pub const XYZ: Self = Self(&schemes::xyz::XYZ);
    /// HEREtile: unprojected degrees under a half-virtual root.
    pub const HERE: Self = Self(&schemes::here::HERE);
    /// The tiles of [`Self::XYZ`], with rows counted from the south.
    pub const TMS: Self = Self(&schemes::tms::TMS);
    /// NDS packed tile ids.
    pub const NDS: Self = Self(&schemes::nds::NDS);
    /// OGC WorldCRS84Quad.
    pub const CRS84: Self = Self(&schemes::crs84::CRS84);
    /// OGC WorldMercatorWGS84Quad: the strict Mercator of the ellipsoid.
    pub const EPSG3395: Self = Self(&schemes::epsg3395::EPSG3395);
    /// Every scheme, the most used first.
    pub const ALL: &'static [Self] =
        &[Self::XYZ, Self::HERE, Self::TMS, Self::NDS, Self::CRS84, Self::EPSG3395];

    /// The name that `--scheme` takes and [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The finest level. The coarsest is 0.
    pub fn max_level(self) -> u8 {
        self.0.max_level
    }

    /// The kinds of id that this scheme's tiles have.
    pub fn id_keys(self) -> &'static [IdKey] {
        self.0.id_keys
    }

    /// How many columns and rows of tiles lie on the Earth at a level.
    ///
    /// # Errors
    /// The scheme has no such level.
    pub fn grid_size(self, level: u8) -> Result<(u32, u32), TileError> {
        let lattice = self.lattice(self.check_level(level.into())?);
        Ok((lattice.columns(), lattice.rows()))
    }

    /// The tile that holds a point. A point in a polar cap goes to the first or last row; see
    /// [`Self::in_polar_cap`].
    ///
    /// # Errors
    /// The scheme has no such level.
    pub fn tile_at(self, point: LonLat, level: u8) -> Result<Tile, TileError> {
        let lattice = self.lattice(self.check_level(level.into())?);
        Ok(lattice.tile(lattice.cell_at(point)))
    }

    /// Whether a point lies beyond the edge of the scheme's map, and so in no tile.
    pub fn in_polar_cap(self, point: LonLat) -> bool {
        point.lat_deg().abs() > self.projection().max_lat_deg()
    }

    pub(crate) fn definition(self) -> &'static Definition {
        self.0
    }

    pub(crate) fn title(self) -> &'static str {
        self.0.title
    }

    pub(crate) fn projection(self) -> Projection {
        self.0.projection
    }

    pub(crate) fn check_level(self, level: i64) -> Result<u8, TileError> {
        u8::try_from(level)
            .ok()
            .filter(|&level| level <= self.max_level())
            .ok_or(TileError::Level { scheme: self, level })
    }

    /// The cells of a level, or of the finest level if there is no such one.
    pub(crate) fn lattice(self, level: u8) -> Lattice {
        Lattice::new(self, level.min(self.max_level()))
    }

    /// The level whose tiles are as wide as those of `level` in `other`, as near as exists.
    pub(crate) fn level_matching(self, other: Self, level: u8) -> u8 {
        (level + other.0.root_depth).saturating_sub(self.0.root_depth).min(self.max_level())
    }
}

impl PartialEq for Scheme {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Scheme {}

impl Hash for Scheme {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for Scheme {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Scheme {
    type Err = TileError;

    fn from_str(text: &str) -> Result<Self, TileError> {
        let is_named = |scheme: &Self| {
            [scheme.name(), scheme.title()]
                .iter()
                .any(|name| name.eq_ignore_ascii_case(text.trim()))
        };
        Self::ALL
            .iter()
            .copied()
            .find(is_named)
            .ok_or_else(|| TileError::UnknownScheme(text.to_owned()))
    }
}
