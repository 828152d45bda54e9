//! Reads geometry to cover, keeping only one point of each cell, so that a long table needs little
//! memory.

use std::ops::RangeInclusive;

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::{Input, Options, Reading, Watch, read_in_parts};
use crate::earth::LonLat;
use crate::grid::Grid;
use crate::input::limits;
use crate::support::bad_input::bad_input;
use crate::tiling::cover::Vertex;

/// Geometry that has the same cover as the input's, at these levels.
pub fn read_thinned(
    input: Input,
    options: &Options,
    grid: Grid,
    levels: &RangeInclusive<u8>,
    watch: Watch,
) -> Result<Reading> {
    let finest = Some(grid.at(*levels.end())).filter(|_| grid.nests() || levels.len() == 1);
    let max_lat_deg = grid.projection().max_lat_deg();
    // A point in a polar cap is always kept, as the cover warns of it.
    let key_of = |&Vertex { lon_deg, lat_deg, .. }: &Vertex| {
        let level = finest.filter(|_| lat_deg.abs() <= max_lat_deg)?;
        Some(level.cell_at(LonLat::wrapped(lon_deg, lat_deg)).key())
    };
    let digest = |part: &mut Reading| {
        let points = std::mem::take(&mut part.geometry.points);
        (points.iter().map(key_of).collect::<Vec<_>>(), points)
    };
    let (mut seen, mut kept) = (FxHashSet::default(), Vec::new());
    let mut reading = read_in_parts(input, options, watch, digest, |(keys, points)| {
        let is_new = |(key, _): &(Option<u64>, Vertex)| key.is_none_or(|key| seen.insert(key));
        kept.extend(keys.into_iter().zip(points).filter(is_new).map(|(_, point)| point));
        limits::check_positions(kept.len()).map_err(bad_input)
    })?;
    reading.geometry.points = kept;
    Ok(reading)
}
