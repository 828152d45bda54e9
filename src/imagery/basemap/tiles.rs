//! Land and water, cut to XYZ tiles.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use anyhow::Result;

use super::{LineKind, is_on_land, land, lines};
use crate::earth::{Bounds, LonLat, mercator, wgs84};
use crate::imagery::vector::{self, Blur, Layer, SIDE_PX};
use crate::imagery::{Credit, Levels, Mipmaps, TileImage, TileSource};
use crate::tiling::Tile;

/// Detail smaller than this is left out.
const DETAIL_PX: f64 = 1.0 / 3.0;
/// Closer than this, a sharp coast would pass a kilometre's guess off as exact.
const LAST_SHARP_LEVEL: u8 = 10;
/// The standard deviation of the blur on the ground, at each level after that one.
const BLURS_M: [f64; 3] = [90.0, 180.0, 320.0];

/// Opaque tiles in two colours. One that is all land or all water is a single shared pixel.
pub struct LandTiles {
    land: [u8; 3],
    water: [u8; 3],
    all_land: Arc<Mipmaps>,
    all_water: Arc<Mipmaps>,
}

impl LandTiles {
    /// The last level. Its soft coast can be enlarged without end.
    pub const MAX_LEVEL: u8 = LAST_SHARP_LEVEL + BLURS_M.len() as u8;

    pub fn new(land: [u8; 3], water: [u8; 3]) -> Self {
        Self { land, water, all_land: vector::plain(land), all_water: vector::plain(water) }
    }

    fn draw(&self, tile: Tile) -> Arc<Mipmaps> {
        let frame = Frame::new(tile);
        let blur = frame.blur();
        let bounds = frame.bounds(blur.as_ref().map_or(0.0, Blur::reach));
        if lines(LineKind::Coast, &[bounds]).next().is_none() {
            let middle = LonLat::wrapped(frame.lon_deg(0.5), frame.lat_deg(0.5));
            return Arc::clone(if is_on_land(middle) { &self.all_land } else { &self.all_water });
        }
        // A piece of coast has the same tolerance in each tile that shows it, so none has a seam.
        let rings = land::rings(bounds, &|line| {
            let Bounds { south, north, .. } = line.bounds();
            let lat_deg = south.abs().max(north.abs()).min(mercator::MAX_LAT_DEG);
            DETAIL_PX * frame.width_m(lat_deg) / f64::from(SIDE_PX)
        });
        // West of the first column, the bounds start a turn of the Earth further east.
        let turn_deg = if bounds.west > frame.lon_deg(0.5) { 360.0 } else { 0.0 };
        let place = |[lon, lat]: [f64; 2]| frame.place(lon - turn_deg, lat);
        let rings = rings.into_iter().map(|ring| ring.into_iter().map(place).collect()).collect();
        vector::draw(self.water, &[Layer { rings, colour: self.land, blur }])
    }
}

impl TileSource for LandTiles {
    fn credit(&self) -> Credit {
        Credit { text: "Natural Earth".to_owned(), link: None }
    }

    fn levels(&self) -> Levels {
        (0..=Self::MAX_LEVEL).collect()
    }

    fn side_px(&self) -> Option<u32> {
        Some(SIDE_PX)
    }

    fn load(&self, tile: Tile, _: &dyn Fn() -> bool) -> Result<Option<TileImage>> {
        let is_drawn = tile.z() <= Self::MAX_LEVEL;
        Ok(is_drawn.then(|| TileImage { mipmaps: self.draw(tile), stored_bytes: 0 }))
    }
}

/// A tile's own coordinates, from 0 to 1 east and south.
#[derive(Clone, Copy)]
struct Frame {
    tile: Tile,
    columns: f64,
}

impl Frame {
    fn new(tile: Tile) -> Self {
        Self { tile, columns: f64::from(tile.lattice().columns()) }
    }

    fn lon_deg(self, x: f64) -> f64 {
        (f64::from(self.tile.x()) + x) / self.columns * 360.0 - 180.0
    }

    fn lat_deg(self, y: f64) -> f64 {
        mercator::lat_from_y(PI - (f64::from(self.tile.y()) + y) / self.columns * TAU)
    }

    fn place(self, lon_deg: f64, lat_deg: f64) -> [f32; 2] {
        let x = (lon_deg + 180.0) / 360.0 * self.columns - f64::from(self.tile.x());
        let y = (PI - mercator::y_from_lat(lat_deg)) / TAU * self.columns;
        [x as f32, (y - f64::from(self.tile.y())) as f32]
    }

    /// The tile and a margin round it.
    fn bounds(self, margin: f64) -> Bounds {
        let [north_west, south_east] =
            [-margin, 1.0 + margin].map(|at| LonLat::wrapped(self.lon_deg(at), self.lat_deg(at)));
        Bounds {
            west: north_west.lon_deg(),
            south: south_east.lat_deg(),
            east: south_east.lon_deg(),
            north: north_west.lat_deg(),
        }
    }

    fn width_m(self, lat_deg: f64) -> f64 {
        wgs84::EQUATOR_M / self.columns * lat_deg.to_radians().cos()
    }

    fn blur(self) -> Option<Blur> {
        let step = self.tile.z().checked_sub(LAST_SHARP_LEVEL + 1)?;
        let sigma_m = BLURS_M.get(usize::from(step))?;
        Some(Blur::new(SIDE_PX >> step, |y| sigma_m / self.width_m(self.lat_deg(y))))
    }
}
