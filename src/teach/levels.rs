//! The table of a scheme's levels.

use crate::earth::wgs84;
use crate::tiling::Scheme;

const TILE_SIDE_PX: f64 = 256.0;

/// One level, at one latitude.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LevelRow {
    pub level: u8,
    /// The tiles on the Earth, without virtual ones.
    pub tile_count: u64,
    /// A tile's width along the parallel.
    pub width_m: f64,
    pub metres_per_pixel: f64,
}

/// Every level of a scheme, coarsest first.
pub fn level_table(scheme: Scheme, lat_deg: f64) -> impl Iterator<Item = LevelRow> {
    let parallel_m = wgs84::EQUATOR_M * lat_deg.to_radians().cos();
    (0..=scheme.max_level()).map(move |level| {
        let lattice = scheme.lattice(level);
        let width_m = parallel_m / f64::from(lattice.columns());
        let tile_count = u64::from(lattice.columns()) * u64::from(lattice.rows());
        LevelRow { level, tile_count, width_m, metres_per_pixel: width_m / TILE_SIDE_PX }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_have_the_published_counts_and_sizes() {
        let row = |scheme, lat_deg, level| level_table(scheme, lat_deg).nth(level).unwrap();
        assert!((row(Scheme::XYZ, 0.0, 0).metres_per_pixel - 156_543.03).abs() < 0.01);
        assert!((row(Scheme::XYZ, 60.0, 1).width_m - 10_018_754.17).abs() < 0.01);
        assert_eq!(row(Scheme::XYZ, 0.0, 30).tile_count, 1 << 60);
        assert_eq!([0, 1, 2].map(|level| row(Scheme::HERE, 0.0, level).tile_count), [1, 2, 8]);
        assert_eq!(row(Scheme::NDS, 0.0, 0).tile_count, 2);
        assert_eq!(level_table(Scheme::NDS, 0.0).count(), 16);
    }
}
