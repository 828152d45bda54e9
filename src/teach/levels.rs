//! The table of a grid's levels.

use crate::earth::wgs84;
use crate::grid::{Grid, sphere};

const TILE_SIDE_PX: f64 = 256.0;

/// One level, at one latitude.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LevelRow {
    pub level: u8,
    /// The tiles on the Earth, without virtual ones.
    pub tile_count: u64,
    /// A tile's width along the parallel, or the usual distance across another cell.
    pub width_m: f64,
    /// Only tiles have pixels.
    pub metres_per_pixel: Option<f64>,
    pub mean_area_m2: f64,
}

/// Every level of a grid, coarsest first.
pub fn level_table(grid: impl Into<Grid>, lat_deg: f64) -> impl Iterator<Item = LevelRow> {
    let (grid, parallel_m) = (grid.into(), wgs84::EQUATOR_M * lat_deg.to_radians().cos());
    grid.levels().map(move |level| {
        let (cells, tile_count) = (grid.at(level), grid.at(level).cell_count());
        let tile_m = cells.lattice().map(|lattice| parallel_m / f64::from(lattice.columns()));
        LevelRow {
            level,
            tile_count,
            width_m: tile_m.unwrap_or_else(|| cells.size_m(lat_deg)),
            metres_per_pixel: tile_m.map(|width_m| width_m / TILE_SIDE_PX),
            mean_area_m2: sphere::EARTH_AREA_M2 / tile_count as f64,
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tiling::Scheme;

    #[test]
    fn rows_have_the_published_counts_and_sizes() {
        let row = |scheme, lat_deg, level| level_table(scheme, lat_deg).nth(level).unwrap();
        assert!((row(Scheme::XYZ, 0.0, 0).metres_per_pixel.unwrap() - 156_543.03).abs() < 0.01);
        assert!((row(Scheme::XYZ, 60.0, 1).width_m - 10_018_754.17).abs() < 0.01);
        assert_eq!(row(Scheme::XYZ, 0.0, 30).tile_count, 1 << 60);
        assert_eq!([0, 1, 2].map(|level| row(Scheme::HERE, 0.0, level).tile_count), [1, 2, 8]);
        assert_eq!(row(Scheme::NDS, 0.0, 0).tile_count, 2);
        assert_eq!(level_table(Scheme::NDS, 0.0).count(), 16);
    }
}
