//! One cell of any grid: its place, its relatives and its ids.

use std::fmt;

use super::systems::tiles;
use super::{Grid, GridLevel, Outline, colours, sphere};
use crate::earth::{Bounds, LonLat};
use crate::support::worked::WorkingStep;
use crate::tiling::{IdKey, Tile};

/// A cell that exists in its grid. It displays as its id, which for a tile is `z/x/y`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell {
    pub(super) grid: Grid,
    pub(super) level: u8,
    pub(super) key: u64,
}

impl Cell {
    #[inline]
    pub fn grid(self) -> Grid {
        self.grid
    }

    #[inline]
    pub fn level(self) -> u8 {
        self.level
    }

    pub fn grid_level(self) -> GridLevel {
        self.grid.at(self.level)
    }

    /// A number that no other cell of its level has. For a tile it is `x << 32 | y`.
    #[inline]
    pub fn key(self) -> u64 {
        self.key
    }

    /// As [`Self::key`], in an order that keeps the descendants of each cell together. For a tile it
    /// is the Morton code of its column and row.
    pub fn place(self) -> u64 {
        let slot = self.tile().map(Tile::cell);
        slot.map_or(self.key, |slot| crate::tiling::bits::morton(slot.column, slot.row))
    }

    #[inline]
    pub fn tile(self) -> Option<Tile> {
        self.grid.scheme().map(|scheme| tiles::tile(scheme, self.level, self.key))
    }

    /// Whether it is a HEREtile beyond the North Pole: a valid id with no ground.
    pub fn is_virtual(self) -> bool {
        self.tile().is_some_and(Tile::is_virtual)
    }

    /// `None` if it is virtual.
    pub fn center(self) -> Option<LonLat> {
        let [lon_deg, lat_deg] = self.center_deg();
        (!self.is_virtual()).then(|| LonLat::wrapped(lon_deg, lat_deg))
    }

    /// As [`Self::center`], as longitude and latitude; past 90 if it is virtual.
    pub fn center_deg(self) -> [f64; 2] {
        self.grid.system().center(self.level, self.key)
    }

    pub fn outline(self) -> Outline {
        self.grid.system().outline(self.level, self.key)
    }

    /// The least box round it, which may cross the antimeridian.
    pub fn bounds(self) -> Bounds {
        self.outline().bounds()
    }

    /// A box that holds its ground and that of all its descendants.
    pub fn reach(self) -> Bounds {
        let outline = self.outline();
        let overhang = self.grid.system().overhang();
        let Some(center) = self.center().filter(|_| overhang > 0.0) else {
            return outline.bounds().on_earth();
        };
        let middle = sphere::unit(center);
        let angles =
            outline.corners().into_iter().map(|corner| sphere::unit(corner).distance(middle));
        let radius_m = angles.fold(0.0, f64::max) * crate::earth::wgs84::SEMI_MAJOR_M;
        Bounds::around(center, radius_m * (1.0 + overhang))
    }

    /// On the ellipsoid.
    pub fn area_m2(self) -> f64 {
        self.outline().area_m2()
    }

    /// Whether a point lies in it.
    pub fn holds(self, point: LonLat) -> bool {
        !self.grid.in_polar_cap(point) && self.grid_level().cell_at(point) == self
    }

    pub fn parent(self) -> Option<Self> {
        self.ancestor(self.level.checked_sub(1)?)
    }

    /// Its ancestor of a level, or itself at its own. `None` if the level is finer or is none.
    pub fn ancestor(self, level: u8) -> Option<Self> {
        (*self.grid.levels().start()..=self.level).contains(&level).then(|| {
            self.grid.from_key(level, self.grid.system().ancestor(self.level, self.key, level))
        })
    }

    /// In the order of their ids. A virtual tile is nobody's child.
    pub fn children(self) -> Vec<Self> {
        if self.level == *self.grid.levels().end() {
            return Vec::new();
        }
        let keys = self.grid.system().children(self.level, self.key);
        keys.into_iter().map(|key| self.grid.from_key(self.level + 1, key)).collect()
    }

    /// How many cells of a level, no coarser than its own, descend from it.
    pub fn descendant_count(self, level: u8) -> u64 {
        self.grid.system().descendant_count(self.level, self.key, level)
    }

    /// The cells that share an edge or a corner with it, each once.
    pub fn neighbors(self) -> Vec<Self> {
        let mut keys = Vec::with_capacity(8);
        for key in self.grid.system().neighbors(self.level, self.key) {
            if key != self.key && !keys.contains(&key) {
                keys.push(key);
            }
        }
        keys.into_iter().map(|key| Self { key, ..self }).collect()
    }

    /// Which of eight colours it has. No cell with which it shares an edge has the same.
    pub fn colour_index(self) -> usize {
        colours::of(self).into()
    }

    /// Every spelling of its id with its name, the usual one first.
    pub fn ids(self) -> Vec<(&'static str, String)> {
        let name = if self.grid.scheme().is_some() { IdKey::Zxy.name() } else { self.grid.name() };
        let others = self.grid.system().other_ids(self.level, self.key);
        std::iter::once((name, self.to_string())).chain(others).collect()
    }

    /// A tile's id of one kind, if it has that.
    pub fn id(self, key: IdKey) -> Option<String> {
        self.tile()?.id(key)
    }

    /// A tile's id of one kind, or else its usual one.
    pub fn label(self, key: IdKey) -> String {
        self.id(key).filter(|id| !id.is_empty()).unwrap_or_else(|| self.to_string())
    }

    /// The cell of another grid at its centre, of a like size.
    pub fn counterpart(self, grid: Grid) -> Option<Self> {
        let center = self.center()?;
        Some(grid.matching(self.grid_level(), center.lat_deg()).cell_at(center))
    }

    /// The cell of its level with the next id. Tiles are in no such order.
    pub fn successor(self) -> Option<Self> {
        let siblings = self.parent().map_or_else(|| self.grid.roots(), Self::children);
        let later = siblings.into_iter().find(|sibling| sibling.key > self.key);
        later.or_else(|| self.parent()?.successor()?.children().first().copied())
    }

    /// Of some cells, the one whose centre lies most nearly in a direction from its own, given as
    /// steps east and north.
    pub fn towards(self, (east, north): (i32, i32), others: Vec<Self>) -> Option<Self> {
        let center = self.center()?;
        let (up, eastward) =
            (sphere::unit(center), sphere::unit(LonLat::wrapped(center.lon_deg() + 90.0, 0.0)));
        let way = (eastward * f64::from(east) + up.cross(eastward) * f64::from(north)).normalize();
        let agreement = |other: &Self| {
            let offset = other.center().map_or(up, sphere::unit) - up;
            // The middle child of a hexagon lies in no direction.
            if offset.length() < 1e-12 { -1.0 } else { offset.normalize().dot(way) }
        };
        others.into_iter().max_by(|a, b| agreement(a).total_cmp(&agreement(b)))
    }

    /// How its id comes from a point in it, or with none, what the parts of its id mean. Tiles are
    /// worked out in `teach`.
    pub fn working(self, point: Option<LonLat>) -> Vec<WorkingStep> {
        self.grid.system().working(self.level, self.key, point)
    }

    /// What sets it apart from most cells, if anything.
    pub fn remark(self) -> Option<&'static str> {
        self.grid.system().remark(self.level, self.key)
    }
}

impl From<Tile> for Cell {
    #[inline]
    fn from(tile: Tile) -> Self {
        Self { grid: tile.scheme().into(), level: tile.z(), key: tiles::key(tile) }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.grid.system().id(self.level, self.key))
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{self}", self.grid)
    }
}
