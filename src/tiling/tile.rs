//! One tile: its place and its size.

use std::fmt;

use super::{Lattice, Scheme, Slot, TileError};
use crate::earth::{Bounds, LonLat, wgs84};

/// The side of a tile's image, which [`Tile::metres_per_pixel`] assumes.
const TILE_SIDE_PX: f64 = 256.0;

/// A tile that exists in its scheme. It displays as `z/x/y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tile {
    scheme: Scheme,
    z: u8,
    x: u32,
    y: u32,
}

impl Tile {
    /// Checks a level, column and row, as the scheme numbers them.
    ///
    /// # Errors
    /// One of the three is out of range. A virtual HEREtile is in range.
    pub fn new(scheme: Scheme, z: u8, x: u32, y: u32) -> Result<Self, TileError> {
        Self::from_signed(scheme, z.into(), x.into(), y.into())
    }

    /// As [`Self::new`], for numbers straight from a user.
    pub(crate) fn from_signed(scheme: Scheme, z: i64, x: i64, y: i64) -> Result<Self, TileError> {
        let level = scheme.check_level(z)?;
        let lattice = scheme.lattice(level);
        let rows =
            if scheme.definition().has_virtual_half { lattice.columns() } else { lattice.rows() };
        let check = |axis: char, value: i64, count: u32| {
            u32::try_from(value).ok().filter(|&index| index < count).ok_or(TileError::Index {
                scheme,
                level,
                axis,
                value,
                max: count - 1,
            })
        };
        Ok(Self::from_valid(scheme, level, check('x', x, lattice.columns())?, check('y', y, rows)?))
    }

    pub(crate) fn from_valid(scheme: Scheme, z: u8, x: u32, y: u32) -> Self {
        Self { scheme, z, x, y }
    }

    /// The scheme that numbers this tile.
    pub fn scheme(self) -> Scheme {
        self.scheme
    }

    /// The level.
    pub fn z(self) -> u8 {
        self.z
    }

    /// The column.
    pub fn x(self) -> u32 {
        self.x
    }

    /// The row, in the scheme's own direction.
    pub fn y(self) -> u32 {
        self.y
    }

    /// The edges in degrees. The HEREtile root and virtual tiles reach past latitude 90.
    pub fn bounds(self) -> Bounds {
        self.lattice().bounds(self.cell())
    }

    /// Whether this is a HEREtile beyond the North Pole: a valid id with no ground.
    pub fn is_virtual(self) -> bool {
        self.cell().row >= self.lattice().rows()
    }

    /// The middle of the tile on its scheme's flat map, or `None` if it is virtual. For the
    /// HEREtile root it is the middle of the Earth's half.
    pub fn center(self) -> Option<LonLat> {
        let [lon_deg, lat_deg] = self.center_deg();
        (!self.is_virtual()).then(|| LonLat::wrapped(lon_deg, lat_deg))
    }

    /// As [`Self::center`], as longitude and latitude; past 90 for a virtual tile.
    pub(crate) fn center_deg(self) -> [f64; 2] {
        let (lattice, cell) = (self.lattice(), self.cell());
        let fraction = (f64::from(cell.row) + 0.5) / f64::from(lattice.columns());
        let lat_deg = if lattice.rows() == 1 && cell.row == 0 {
            0.0
        } else {
            self.scheme.projection().lat_from_fraction(fraction)
        };
        [lattice.west_deg(cell.column).midpoint(lattice.west_deg(cell.column + 1)), lat_deg]
    }

    /// The width along the parallel through the centre, C·cos(lat)/n. Zero if virtual.
    pub fn width_m(self) -> f64 {
        let equator_width_m = wgs84::EQUATOR_M / f64::from(self.lattice().columns());
        self.center().map_or(0.0, |center| equator_width_m * center.lat_deg().to_radians().cos())
    }

    /// The ground width of one pixel of a 256-pixel tile, at the centre.
    pub fn metres_per_pixel(self) -> f64 {
        self.width_m() / TILE_SIDE_PX
    }

    /// The length of the western edge on the ellipsoid. Zero if virtual.
    pub fn height_m(self) -> f64 {
        let ground = self.bounds().on_earth();
        wgs84::meridian_arc_m(ground.south, ground.north)
    }

    /// The area on the ellipsoid. Zero if virtual.
    pub fn area_m2(self) -> f64 {
        wgs84::area_m2(self.bounds())
    }

    /// The tile of another scheme that has exactly these bounds, if there is one: XYZ and TMS
    /// share their tiles, as do HEREtile, NDS and CRS84.
    pub fn in_scheme(self, scheme: Scheme) -> Option<Self> {
        if scheme == self.scheme {
            return Some(self);
        }
        let lattice = scheme.lattice(scheme.level_matching(self.scheme, self.z));
        let same_cells = scheme.projection() == self.scheme.projection()
            && lattice.depth() == self.lattice().depth();
        (same_cells && !self.is_virtual()).then(|| lattice.tile(self.cell()))
    }

    pub(crate) fn lattice(self) -> Lattice {
        self.scheme.lattice(self.z)
    }

    pub(crate) fn cell(self) -> Slot {
        let (column, row) = self.lattice().renumber(self.x, self.y);
        Slot { column, row }
    }
}

impl fmt::Display for Tile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}/{}", self.z, self.x, self.y)
    }
}
