//! Cuts the part of the surface that is in sight into patches, each of which becomes one mesh.

use glam::{DVec2, UVec2};

use super::appearance::Appearance;
use crate::earth::{Bounds, Projection};
use crate::scene::Camera;

/// The most segments along one edge of a patch. One that needs more is split.
pub const MAX_SEGMENTS: u32 = 20;
/// The walk starts with quarter turns, the largest that nine samples describe.
const ROOT_DEPTH: u8 = 2;
/// Millimetres on the ground.
const MAX_DEPTH: u8 = 36;

/// The part of the Earth that a patch divides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Zone {
    /// The projection's square, with rows evenly spaced on it.
    Map,
    /// The ground beyond a Mercator map, with rows evenly spaced in latitude.
    NorthCap,
    SouthCap,
}

/// Piece `index` of a length that has been halved `depth` times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Division {
    pub depth: u8,
    pub index: u64,
}

impl Division {
    /// The fraction of the whole length at a fraction of this piece.
    pub fn at(self, fraction: f64) -> f64 {
        (self.index as f64 + fraction) / (1_u64 << self.depth) as f64
    }

    fn pieces(self, is_split: bool) -> impl Iterator<Item = Self> {
        let shift = u8::from(is_split);
        (0..=u64::from(shift))
            .map(move |half| Self { depth: self.depth + shift, index: self.index << shift | half })
    }
}

/// A tile of the surface. Near a pole, where tiles of degrees are slivers, it is a run of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Patch {
    pub projection: Projection,
    pub zone: Zone,
    pub column: Division,
    pub row: Division,
}

impl Patch {
    /// The longitude at a fraction of the way east.
    pub fn lon_deg(&self, fraction: f64) -> f64 {
        self.column.at(fraction) * 360.0 - 180.0
    }

    /// The latitude at a fraction of the way north. Rows are even in the projection's Y, as the
    /// pixels of a tile's image are.
    pub fn lat_deg(&self, fraction: f64) -> f64 {
        let along = self.row.at(fraction);
        let cap_deg = || 90.0 - self.projection.max_lat_deg();
        let lat_deg = match self.zone {
            Zone::Map => self.projection.lat_from_fraction(along),
            Zone::NorthCap => 90.0 - cap_deg() * (1.0 - along),
            Zone::SouthCap => cap_deg() * along - 90.0,
        };
        lat_deg.clamp(-90.0, 90.0)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds {
            west: self.lon_deg(0.0),
            south: self.lat_deg(0.0),
            east: self.lon_deg(1.0),
            north: self.lat_deg(1.0),
        }
    }

    /// The patches that a walk starts from.
    pub fn roots(projection: Projection, zone: Zone) -> impl Iterator<Item = Self> {
        let (row_depth, rows) = match (zone, projection) {
            (Zone::Map, Projection::Degrees) => (ROOT_DEPTH, 2),
            (Zone::Map, _) => (ROOT_DEPTH, 4),
            (_, Projection::Degrees) => (0, 0),
            _ => (0, 1),
        };
        (0..rows * 4).map(move |index| Self {
            projection,
            zone,
            column: Division { depth: ROOT_DEPTH, index: index % 4 },
            row: Division { depth: row_depth, index: index / 4 },
        })
    }

    /// Four children, or two if it is long and thin. Mercator tiles never are.
    fn split(self, size_m: DVec2) -> impl Iterator<Item = Self> {
        let is_tile = self.zone == Zone::Map && self.projection != Projection::Degrees;
        let (across, along) =
            (is_tile || size_m.x * 4.0 >= size_m.y, is_tile || size_m.y * 4.0 >= size_m.x);
        self.row.pieces(along).flat_map(move |row| {
            self.column.pieces(across).map(move |column| Self { column, row, ..self })
        })
    }
}

/// A patch in sight, with how it looks from here.
#[derive(Clone, Copy, Debug)]
pub struct PlacedPatch {
    pub patch: Patch,
    pub appearance: Appearance,
}

/// Walks down from `roots` until each patch in sight is smooth enough for one mesh, is no larger
/// than about the picture, and is not `too_coarse` for the caller.
pub fn select(
    camera: &Camera,
    roots: impl IntoIterator<Item = Patch>,
    lift_m: f64,
    too_coarse: impl Fn(&PlacedPatch) -> bool,
) -> Vec<PlacedPatch> {
    let mut pending: Vec<Patch> = roots.into_iter().collect();
    let mut selected = Vec::new();
    // Far larger triangles would lose precision when they are clipped.
    let most_px = camera.size_px.max_element().max(camera.focal_px.min(4000.0)) * 1.5;
    while let Some(patch) = pending.pop() {
        let mut appearance = Appearance::new(camera, patch.bounds(), patch.lat_deg(0.5), lift_m);
        if !appearance.is_visible || appearance.size_m.min_element() == 0.0 {
            continue;
        }
        let needs_split = appearance.segments.max_element() > MAX_SEGMENTS
            || appearance.size_px.max_element() > most_px
            || too_coarse(&PlacedPatch { patch, appearance });
        if needs_split && patch.column.depth.max(patch.row.depth) < MAX_DEPTH {
            pending.extend(patch.split(appearance.size_m));
        } else {
            appearance.segments = appearance.segments.min(UVec2::splat(MAX_SEGMENTS));
            selected.push(PlacedPatch { patch, appearance });
        }
    }
    selected
}
