//! Every tile scheme, seen as a grid.

use std::ops::RangeInclusive;

use crate::earth::LonLat;
use crate::earth::wgs84::EQUATOR_M;
use crate::grid::system::System;
use crate::grid::{GridError, Naming, Outline};
use crate::tiling::{IdKey, Scheme, Tile};

#[inline]
pub fn key(tile: Tile) -> u64 {
    u64::from(tile.x()) << 32 | u64::from(tile.y())
}

#[inline]
pub fn tile(scheme: Scheme, level: u8, key: u64) -> Tile {
    Tile::from_valid(scheme, level, (key >> 32) as u32, key as u32)
}

impl System for Scheme {
    fn naming(&self) -> Naming {
        let definition = self.definition();
        Naming { name: definition.name, title: definition.title, summary: definition.summary }
    }

    fn levels(&self) -> RangeInclusive<u8> {
        0..=self.max_level()
    }

    fn cell_count(&self, level: u8) -> u64 {
        let lattice = self.lattice(level);
        u64::from(lattice.columns()) * u64::from(lattice.rows())
    }

    fn size_m(&self, level: u8, lat_deg: f64) -> f64 {
        let projection = self.projection();
        let stretch = projection.stretch(lat_deg.abs().min(projection.max_lat_deg()));
        EQUATOR_M / f64::from(self.lattice(level).columns()) / stretch
    }

    fn roots(&self) -> Vec<u64> {
        (0..2).filter_map(|x| Tile::new(*self, 0, x, 0).ok()).map(key).collect()
    }

    fn key_at(&self, point: LonLat, level: u8) -> u64 {
        let lattice = self.lattice(level);
        key(lattice.tile(lattice.cell_at(point)))
    }

    fn center(&self, level: u8, key: u64) -> [f64; 2] {
        tile(*self, level, key).center_deg()
    }

    fn outline(&self, level: u8, key: u64) -> Outline {
        Outline::Box(tile(*self, level, key).bounds())
    }

    fn ancestor(&self, level: u8, own: u64, coarser: u8) -> u64 {
        tile(*self, level, own).ancestor(coarser).map_or(own, key)
    }

    fn children(&self, level: u8, own: u64) -> Vec<u64> {
        tile(*self, level, own).children().into_iter().map(key).collect()
    }

    fn neighbors(&self, level: u8, own: u64) -> Vec<u64> {
        tile(*self, level, own).neighbors().into_iter().map(key).collect()
    }

    fn wanted_colour(&self, level: u8, key: u64) -> u8 {
        let tile = tile(*self, level, key);
        ((tile.x() + tile.y()) % 8) as u8
    }

    fn id(&self, level: u8, key: u64) -> String {
        tile(*self, level, key).to_string()
    }

    fn other_ids(&self, level: u8, key: u64) -> Vec<(&'static str, String)> {
        let tile = tile(*self, level, key);
        let kinds = self.id_keys().iter().filter(|&&kind| kind != IdKey::Zxy);
        kinds.filter_map(|&kind| Some((kind.name(), tile.id(kind)?))).collect()
    }

    fn parse(&self, text: &str) -> Result<(u8, u64), GridError> {
        let tile = Tile::from_id(*self, IdKey::Zxy, text)?;
        Ok((tile.z(), key(tile)))
    }
}
