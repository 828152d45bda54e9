//! Where a store's tiles lie on the Earth.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use anyhow::{Result, anyhow, ensure};

use super::store::{Address, Block};
use crate::earth::wgs84::SEMI_MAJOR_M;
use crate::earth::{Bounds, LonLat, Projection};
use crate::input::crs::Crs;
use crate::support::text::quoted;
use crate::tiling::{Scheme, Tile};

pub const WEB_MERCATOR: &str = "Web Mercator";
const LEVELS: Range<u8> = 0..31;
/// Files give their sizes to ten digits or so.
const SAME_WITHIN: f64 = 1e-7;

#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    /// By the store's own numbers for its levels.
    matrices: Vec<Option<Matrix>>,
    /// XYZ if rows count from the north, and TMS if from the south.
    pub rows: Scheme,
    /// Whether the store has the row where the column should be.
    pub is_transposed: bool,
    /// For people.
    pub name: &'static str,
}

/// The tiles of one level. Eastings and northings are in equatorial radii.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix {
    pub projection: Projection,
    /// The north-western corner.
    pub corner: [f64; 2],
    /// Of one tile.
    pub size: [f64; 2],
    /// Columns and rows.
    pub counts: [u32; 2],
}

/// A square of a matrix, by its north-western tile's column and row from the north.
#[derive(Clone, Copy, Debug)]
pub struct Square<'a> {
    pub matrix: &'a Matrix,
    pub first: [u32; 2],
    pub side: u32,
}

impl Grid {
    /// The square world of XYZ, or of EPSG:3395.
    pub fn mercator(projection: Projection, rows: Scheme) -> Self {
        let name = if projection == Projection::WebMercator { WEB_MERCATOR } else { "EPSG:3395" };
        Self::halving(name, rows, |z| Matrix::of_square(projection, PI, z))
    }

    /// The grids in degrees, which differ in their level 0: OGC's has two tiles, and others have
    /// one that reaches past the North Pole, as gdal2tiles has it, or past the South Pole.
    pub fn geodetic(rows: Scheme) -> Vec<Self> {
        let square =
            |north_deg: f64, z| Matrix::of_square(Projection::Degrees, north_deg.to_radians(), z);
        let two_roots = |z: u8| Matrix { counts: [2 << z, 1 << z], ..square(90.0, z + 1) };
        let mut grids = vec![
            Self::halving("degrees, with two tiles at level 0", rows, two_roots),
            Self::halving("degrees, with one tile at level 0", rows, |z| square(270.0, z)),
        ];
        if rows == Scheme::XYZ {
            grids.push(Self::halving("degrees, with one tile at level 0", rows, |z| {
                square(90.0, z)
            }));
        }
        grids
    }

    /// A grid that a file describes level by level.
    pub fn stated(rows: Scheme, levels: impl IntoIterator<Item = (i64, Matrix)>) -> Result<Self> {
        let mut matrices = vec![None; LEVELS.len()];
        for (level, matrix) in levels {
            let is_sound = matrix.corner.iter().all(|edge| edge.is_finite())
                && matrix.size.iter().all(|size| (1e-12..1e3).contains(size));
            ensure!(is_sound, "the size or the corner of its level {level} makes no sense");
            if let Some(slot) =
                usize::try_from(level).ok().and_then(|level| matrices.get_mut(level))
            {
                *slot = Some(matrix);
            }
        }
        let name = match matrices.iter().flatten().next().map(|matrix| matrix.projection) {
            _ if matrices.iter().flatten().all(|matrix| matrix.xyz_level().is_some()) => {
                WEB_MERCATOR
            }
            Some(Projection::Degrees) => "degrees, in a grid of its own",
            _ => "Mercator, in a grid of its own",
        };
        Ok(Self { matrices, rows, is_transposed: false, name })
    }

    fn halving(name: &'static str, rows: Scheme, matrix: impl Fn(u8) -> Matrix) -> Self {
        Self { matrices: LEVELS.map(matrix).map(Some).collect(), rows, is_transposed: false, name }
    }

    /// The same with its rows the other way round.
    pub fn flipped(&self) -> Self {
        let rows = if self.rows == Scheme::XYZ { Scheme::TMS } else { Scheme::XYZ };
        Self { rows, ..self.clone() }
    }

    pub fn transposed(&self) -> Self {
        Self { is_transposed: true, ..self.clone() }
    }

    pub fn has_same_matrices(&self, other: &Self) -> bool {
        self.matrices == other.matrices
    }

    pub fn matrix(&self, level: u8) -> Option<&Matrix> {
        self.matrices.get(usize::from(level))?.as_ref()
    }

    /// `None` if the block is not within the grid.
    pub fn place(&self, block: Block) -> Option<Square<'_>> {
        let Block { first: Address { z, x, y }, side, .. } = block;
        let matrix = self.matrix(z)?;
        let [column, row] = if self.is_transposed { [y, x] } else { [x, y] };
        matrix.counts[0].checked_sub(column)?.checked_sub(side)?;
        let rows_beyond = matrix.counts[1].checked_sub(row)?.checked_sub(side)?;
        let first = [column, if self.rows == Scheme::TMS { rows_beyond } else { row }];
        Some(Square { matrix, first, side })
    }

    /// Of a column, and a row from the north.
    pub fn address(&self, z: u8, [column, row]: [u32; 2]) -> Option<Address> {
        let counts = self.matrix(z)?.counts;
        let from_south =
            counts[1].checked_sub(row)?.checked_sub(1).filter(|_| column < counts[0])?;
        let row = if self.rows == Scheme::TMS { from_south } else { row };
        let [x, y] = if self.is_transposed { [row, column] } else { [column, row] };
        Some(Address { z, x, y })
    }
}

/// The flat map of a coordinate system, and the equatorial radii in one of its units.
pub fn flat_map(crs: Option<Crs>, name: &str) -> Result<(Projection, f64)> {
    match crs.and_then(Crs::projection) {
        Some(Projection::Degrees) => Ok((Projection::Degrees, 1_f64.to_radians())),
        Some(mercator) => Ok((mercator, SEMI_MAJOR_M.recip())),
        None => Err(anyhow!(
            "its tiles are in {}, and only Mercator and degrees are drawn: cut the source again \
             with `gdal2tiles.py SOURCE tiles`",
            crs.map_or_else(|| quoted(name), |crs| crs.to_string())
        )),
    }
}

impl Matrix {
    fn of_square(projection: Projection, north: f64, z: u8) -> Self {
        let count = 1_u32 << z;
        Self {
            projection,
            corner: [-PI, north],
            size: [TAU / f64::from(count); 2],
            counts: [count; 2],
        }
    }

    /// The XYZ level whose tiles these are, if they are any's.
    pub fn xyz_level(&self) -> Option<u8> {
        let z = self.nearest_level();
        let xyz = Self::of_square(Projection::WebMercator, PI, z);
        let is_same = |own: [f64; 2], other: [f64; 2]| {
            (0..2).all(|at| (own[at] / other[at] - 1.0).abs() < SAME_WITHIN)
        };
        (self.projection == xyz.projection
            && is_same(self.corner, xyz.corner)
            && is_same(self.size, xyz.size))
        .then_some(z)
    }

    /// The coarsest XYZ level whose tiles are hardly wider than these.
    pub fn nearest_level(&self) -> u8 {
        (((TAU / self.size[0]).log2() - 0.2).ceil() as u8).min(Scheme::XYZ.max_level())
    }

    /// Whether its columns go once round the Earth.
    pub fn is_round(&self) -> bool {
        (self.size[0] * f64::from(self.counts[0]) / TAU - 1.0).abs() < SAME_WITHIN
            && (self.corner[0] + PI).abs() < SAME_WITHIN
    }

    /// From the western and northern edges of one tile to those of another.
    pub fn bounds(
        &self,
        [first_column, first_row]: [u32; 2],
        [end_column, end_row]: [u32; 2],
    ) -> Bounds {
        if let Some(lattice) = self.xyz_level().map(|z| Scheme::XYZ.lattice(z)) {
            let [west, east] = [first_column, end_column]
                .map(|column| lattice.west_deg(column.min(lattice.columns())));
            let [north, south] = [first_row, end_row]
                .map(|row| lattice.south_deg(lattice.rows().saturating_sub(row)));
            return Bounds { west, south, east, north };
        }
        // Rounding to a millimetre takes off what the trip through radians has added.
        let rounded = |degrees: f64| (degrees * 1e8).round() / 1e8;
        let lon_deg =
            |column: u32| rounded((self.corner[0] + self.size[0] * f64::from(column)).to_degrees());
        let lat_deg = |row: u32| {
            rounded(self.projection.lat_from_y(self.corner[1] - self.size[1] * f64::from(row)))
        };
        let [west, east] = match [first_column, end_column].map(lon_deg) {
            [west, east] if east - west >= 360.0 => [-180.0, 180.0],
            edges => edges.map(|edge| LonLat::wrapped(edge, 0.0).lon_deg()),
        };
        Bounds { west, south: lat_deg(end_row), east, north: lat_deg(first_row) }.on_earth()
    }

    /// How many tiles from the western edge a longitude lies. A matrix may run past 180°.
    pub fn column_of(&self, lon_deg: f64) -> f64 {
        let eastward = lon_deg.to_radians() - self.corner[0];
        let is_a_turn_on =
            eastward < 0.0 && eastward + TAU < self.size[0] * f64::from(self.counts[0]);
        (eastward + if is_a_turn_on { TAU } else { 0.0 }) / self.size[0]
    }

    /// How many tiles from the northern edge a latitude lies.
    pub fn row_of(&self, lat_deg: f64) -> f64 {
        (self.corner[1] - self.projection.y_from_lat(lat_deg)) / self.size[1]
    }
}

impl Square<'_> {
    pub fn bounds(self) -> Bounds {
        self.matrix.bounds(self.first, self.first.map(|index| index + self.side))
    }

    /// Its north-western tile as an XYZ tile, or in another grid, the XYZ tile at that one's centre.
    pub fn tile(self) -> Option<Tile> {
        if let Some(z) = self.matrix.xyz_level() {
            return Tile::new(Scheme::XYZ, z, self.first[0], self.first[1]).ok();
        }
        let bounds = Self { side: 1, ..self }.bounds();
        let centre = LonLat::wrapped(
            bounds.west + bounds.width_deg() / 2.0,
            bounds.south.midpoint(bounds.north),
        );
        Scheme::XYZ.tile_at(centre, self.matrix.nearest_level()).ok()
    }
}
