//! Natural Earth's coastlines and borders, simplified on demand.
//!
//! The file is a run of lines. Each is a byte (1 for a border), a byte with its number of points,
//! and the points: longitude and latitude as little-endian `u16` fractions of their range, and a
//! rank, 8·log2 of the tolerance in metres at which simplification drops the point.

use std::sync::LazyLock;

use crate::earth::Bounds;

type PackedPoint = [u8; 5];

/// A stretch of coast or border. None crosses the antimeridian.
pub struct Outline {
    pub is_border: bool,
    pub bounds: Bounds,
    points: &'static [PackedPoint],
}

/// Every line.
pub static OUTLINES: LazyLock<Vec<Outline>> = LazyLock::new(|| {
    let mut rest: &[u8] = include_bytes!("../../assets/outlines.bin");
    std::iter::from_fn(|| {
        let (&[kind, count], after) = rest.split_first_chunk()?;
        let (points, after) =
            after.split_at_checked(usize::from(count) * size_of::<PackedPoint>())?;
        rest = after;
        Some(Outline::new(kind == 1, points.as_chunks().0))
    })
    .collect()
});

impl Outline {
    fn new(is_border: bool, points: &'static [PackedPoint]) -> Self {
        let empty = Bounds { west: 180.0, south: 90.0, east: -180.0, north: -90.0 };
        let bounds = points.iter().map(unpack).fold(empty, |bounds, [lon, lat]| {
            bounds.hull(Bounds { west: lon, south: lat, east: lon, north: lat })
        });
        Self { is_border, bounds, points }
    }

    /// Whether the line ends where it began, as round an island.
    pub fn is_ring(&self) -> bool {
        self.points.first() == self.points.last()
    }

    /// Longitude and latitude of the points that matter at a tolerance.
    pub fn simplified(&self, tolerance_m: f64) -> impl Iterator<Item = [f64; 2]> + use<> {
        let least_rank = (8.0 * tolerance_m.log2()) as u8;
        self.points.iter().filter(move |point| point[4] >= least_rank).map(unpack)
    }
}

fn unpack(point: &PackedPoint) -> [f64; 2] {
    let fraction =
        |at: usize| f64::from(u16::from_le_bytes([point[at], point[at + 1]])) / f64::from(u16::MAX);
    [fraction(0) * 360.0 - 180.0, fraction(2) * 180.0 - 90.0]
}
