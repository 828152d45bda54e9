//! Geohash: longitude and latitude are halved in turn, and five halvings make a character. The
//! key is those bits.
//!
//! A cell owns its western and southern edges. Latitude 90 and longitude 180 go to the last row
//! and column.

mod working;

use std::ops::RangeInclusive;

use crate::earth::wgs84::EQUATOR_M;
use crate::earth::{Bounds, LonLat};
use crate::grid::system::System;
use crate::grid::{Curve, GridError, Naming, Outline};
use crate::support::worked::WorkingStep;
use crate::tiling::{Direction, bits};

/// The digits and letters, without a, i, l and o.
const ALPHABET: &[u8; 32] = b"0123456789bcdefghjkmnpqrstuvwxyz";
const BITS_A_CHARACTER: u8 = 5;
const MAX_LEVEL: u8 = 12;

pub struct Geohash;

/// One of a level's two directions.
#[derive(Clone, Copy)]
struct Axis {
    count: u32,
    /// It runs this far either side of zero.
    limit_deg: f64,
}

impl Axis {
    /// Longitude, and latitude. The first has the odd bit.
    fn both(level: u8) -> [Self; 2] {
        let bit_count = BITS_A_CHARACTER * level;
        [
            Self { count: 1 << bit_count.div_ceil(2), limit_deg: 180.0 },
            Self { count: 1 << (bit_count / 2), limit_deg: 90.0 },
        ]
    }

    /// Exact, as it has few enough bits.
    fn edge_deg(self, index: u32) -> f64 {
        (f64::from(index) / f64::from(self.count) * 2.0 - 1.0) * self.limit_deg
    }

    fn index_at(self, degrees: f64) -> u32 {
        let share = (degrees / self.limit_deg + 1.0) / 2.0;
        let index = ((share * f64::from(self.count)) as u32).min(self.count - 1);
        // Rounding can carry a point that lies just short of an edge onto it.
        index - u32::from(self.edge_deg(index) > degrees)
    }
}

/// The last bit is one of longitude at odd levels, and of latitude at even ones.
fn key(level: u8, column: u32, row: u32) -> u64 {
    if level % 2 == 1 { bits::morton(column, row) } else { bits::morton(row, column) }
}

fn column_and_row(level: u8, key: u64) -> (u32, u32) {
    let (last, other) = bits::from_morton(key);
    if level % 2 == 1 { (last, other) } else { (other, last) }
}

fn bounds(level: u8, key: u64) -> Bounds {
    let ([across, along], (column, row)) = (Axis::both(level), column_and_row(level, key));
    Bounds {
        west: across.edge_deg(column),
        south: along.edge_deg(row),
        east: across.edge_deg(column + 1),
        north: along.edge_deg(row + 1),
    }
}

impl System for Geohash {
    fn naming(&self) -> Naming {
        let summary = "Boxes of degrees, 32 to a parent, named by a character a level";
        Naming { name: "geohash", title: "Geohash", summary }
    }

    fn levels(&self) -> RangeInclusive<u8> {
        1..=MAX_LEVEL
    }

    fn cell_count(&self, level: u8) -> u64 {
        1 << (BITS_A_CHARACTER * level)
    }

    /// The side of a square of its area, or less for the slivers round the poles.
    fn size_m(&self, level: u8, lat_deg: f64) -> f64 {
        let [across, along] = Axis::both(level).map(|axis| EQUATOR_M / f64::from(axis.count));
        let (width_m, height_m) = (across * lat_deg.to_radians().cos(), along / 2.0);
        (width_m * height_m).sqrt().min(3.0 * width_m)
    }

    fn roots(&self) -> Vec<u64> {
        self.children(0, 0)
    }

    fn key_at(&self, point: LonLat, level: u8) -> u64 {
        let [across, along] = Axis::both(level);
        key(level, across.index_at(point.lon_deg()), along.index_at(point.lat_deg()))
    }

    fn center(&self, level: u8, key: u64) -> [f64; 2] {
        let Bounds { west, south, east, north } = bounds(level, key);
        [west.midpoint(east), south.midpoint(north)]
    }

    fn outline(&self, level: u8, key: u64) -> Outline {
        Outline::Box(bounds(level, key))
    }

    fn ancestor(&self, level: u8, key: u64, coarser: u8) -> u64 {
        key >> (BITS_A_CHARACTER * (level - coarser))
    }

    fn children(&self, _: u8, key: u64) -> Vec<u64> {
        (0..32).map(|character| key << BITS_A_CHARACTER | character).collect()
    }

    fn neighbors(&self, level: u8, own: u64) -> Vec<u64> {
        let ([across, along], (column, row)) = (Axis::both(level), column_and_row(level, own));
        let step = |(east, north): (i32, i32)| {
            let row = row.checked_add_signed(north).filter(|&row| row < along.count)?;
            Some(key(level, column.wrapping_add_signed(east) % across.count, row))
        };
        Direction::ALL.map(Direction::steps).into_iter().filter_map(step).collect()
    }

    fn wanted_colour(&self, level: u8, key: u64) -> u8 {
        let (column, row) = column_and_row(level, key);
        ((column % 8 + 3 * (row % 8)) % 8) as u8
    }

    fn id(&self, level: u8, key: u64) -> String {
        let character = |at: u8| ALPHABET[(key >> (BITS_A_CHARACTER * at) & 31) as usize];
        (0..level).rev().map(character).map(char::from).collect()
    }

    fn parse(&self, text: &str) -> Result<(u8, u64), GridError> {
        let mut key = 0;
        for (place, character) in (1..).zip(text.chars()).take(MAX_LEVEL.into()) {
            let is_it = |&known: &u8| char::from(known) == character.to_ascii_lowercase();
            let value = ALPHABET.iter().position(is_it).ok_or_else(|| {
                let allowed = "a geohash has digits, and letters but for a, i, l and o";
                self.invalid(text, format!("its character {place} is {character:?}, but {allowed}"))
            })?;
            key = key << BITS_A_CHARACTER | value as u64;
        }
        let count = text.chars().count();
        match u8::try_from(count).ok().filter(|level| self.levels().contains(level)) {
            Some(level) => Ok((level, key)),
            None => {
                Err(self.invalid(text, format!("it has {count} characters, but needs 1 to 12")))
            }
        }
    }

    fn working(&self, level: u8, key: u64, point: Option<LonLat>) -> Vec<WorkingStep> {
        working::steps(level, key, point)
    }

    fn curve(&self) -> Option<Curve> {
        Some(Curve::ZOrder)
    }
}
