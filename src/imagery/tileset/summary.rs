//! What a tileset holds, counted from the tiles themselves.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use anyhow::Result;

use super::extent::Extent;
use super::grid::Square;
use super::store::{Block, Found, outside_the_grid};
use super::{Tileset, claims};
use crate::earth::Bounds;
use crate::imagery::Format;
use crate::support::bad_input::bad_input;
use crate::support::units;
use crate::tiling::{Scheme, Tile};

const LARGEST_LISTED: usize = 5;

#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    /// `MBTiles`, `PMTiles`, `GeoPackage` or `folder`.
    pub kind: &'static str,
    /// XYZ or TMS.
    pub rows: Scheme,
    /// Its grid and its row order in words, with the evidence.
    pub placement: String,
    pub format: Format,
    pub side_px: Option<u32>,
    /// From the coarsest, as the tileset numbers them. A level with no tiles is left out.
    pub levels: Vec<LevelSummary>,
    /// XYZ tiles with their sizes, the largest first.
    pub largest: Vec<(Tile, u64)>,
    /// Where the metadata disagrees with the tiles, and what could not be counted.
    pub warnings: Vec<String>,
    /// Names and values, as plain text.
    pub metadata: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LevelSummary {
    pub z: u8,
    pub tiles: u64,
    /// Content that several tiles share counts for each.
    pub bytes: u64,
    pub largest_bytes: u64,
    pub bounds: Bounds,
}

impl Summary {
    pub fn tiles(&self) -> u64 {
        self.levels.iter().map(|level| level.tiles).sum()
    }

    pub fn bytes(&self) -> u64 {
        self.levels.iter().fold(0, |sum, level| sum.saturating_add(level.bytes))
    }

    /// The box round the finest level. Coarser tiles overhang it: at z0, any tileset is the world.
    pub fn bounds(&self) -> Option<Bounds> {
        self.levels.last().map(|level| level.bounds)
    }

    /// West, south, east and north, to a millionth of a degree.
    pub fn bounds_text(&self) -> String {
        let rounded = |degrees: f64| ((degrees * 1e6).round() / 1e6).to_string();
        self.bounds().map_or("none".to_owned(), |bounds| bounds.to_array().map(rounded).join(", "))
    }

    /// Such as `PMTiles, webp, 512 px`.
    pub fn description(&self) -> String {
        let side = self.side_px.map(|side_px| format!(", {side_px} px")).unwrap_or_default();
        format!("{}, {}{side}", self.kind, self.format.name())
    }
}

struct Tally {
    tiles: u64,
    bytes: u64,
    largest_bytes: u64,
    extent: Extent,
}

impl Tileset {
    /// Counts every tile, in constant memory. `go_on` is asked at each; if it stops the count, the
    /// summary is of the tiles so far.
    pub fn summarise(&self, mut go_on: impl FnMut() -> ControlFlow<()>) -> Result<Summary> {
        let mut tallies = BTreeMap::new();
        let mut largest = Vec::new();
        let (mut first_fault, mut fault_count) = (None, 0_u64);
        let listed = self.store.list(None, &mut |found| {
            let fault = match found {
                Found::Tiles(block) => match self.placement.grid.place(block) {
                    Some(square) => {
                        let extent = || Extent::new(*square.matrix);
                        let empty =
                            || Tally { tiles: 0, bytes: 0, largest_bytes: 0, extent: extent() };
                        tallies.entry(block.first.z).or_insert_with(empty).add(block, square);
                        keep_if_large(&mut largest, block.bytes_each, square);
                        None
                    }
                    None => Some(outside_the_grid(block.first)),
                },
                Found::Fault(fault) => Some(fault),
            };
            if let Some(fault) = fault {
                first_fault.get_or_insert(fault);
                fault_count += 1;
            }
            go_on()
        });
        listed.map_err(|error| {
            bad_input(format!("cannot read {}: {error:#}", self.path.display()))
        })?;

        let level = |(z, Tally { tiles, bytes, largest_bytes, extent })| {
            Some(LevelSummary { z, tiles, bytes, largest_bytes, bounds: extent.bounds()? })
        };
        let mut summary = Summary {
            kind: self.store.kind(),
            rows: self.rows(),
            placement: self.placement(),
            format: self.format(),
            side_px: self.side_px,
            levels: tallies.into_iter().filter_map(level).collect(),
            largest,
            warnings: Vec::new(),
            metadata: self.metadata.0.clone(),
        };
        summary.warnings = claims::disagreements(self, &summary);
        summary.warnings.extend(first_fault.map(|fault| match fault_count {
            1 => format!("1 entry was not counted: {fault}"),
            _ => format!(
                "{} entries were not counted; the first: {fault}",
                units::count(fault_count)
            ),
        }));
        Ok(summary)
    }
}

impl Tally {
    fn add(&mut self, block: Block, square: Square) {
        self.tiles += block.count();
        self.bytes = self.bytes.saturating_add(block.count().saturating_mul(block.bytes_each));
        self.largest_bytes = self.largest_bytes.max(block.bytes_each);
        self.extent.add(square);
    }
}

/// Ties go by `z/x/y`, so that the list does not depend on the order of storage.
fn keep_if_large(largest: &mut Vec<(Tile, u64)>, bytes: u64, square: Square) {
    if largest.get(LARGEST_LISTED - 1).is_some_and(|last| bytes < last.1) {
        return;
    }
    let rank =
        |&(tile, bytes): &(Tile, u64)| (std::cmp::Reverse(bytes), tile.z(), tile.x(), tile.y());
    let Some(candidate) = square.tile().map(|tile| (tile, bytes)) else { return };
    if largest.get(LARGEST_LISTED - 1).is_none_or(|last| rank(&candidate) < rank(last)) {
        largest.push(candidate);
        largest.sort_by_key(rank);
        largest.truncate(LARGEST_LISTED);
    }
}
