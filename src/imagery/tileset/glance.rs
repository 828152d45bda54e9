//! The first few entries of each level, which are all that opening a tileset looks at.

use std::ops::ControlFlow;

use anyhow::Result;

use super::extent::Extent;
use super::grid::{Grid, Square};
use super::store::{Block, Found, Store};
use crate::earth::Bounds;
use crate::tiling::Scheme;

/// How many entries of each level are listed. More frames a region more tightly, and slows the
/// first picture.
const ENTRIES: usize = 512;
/// A first view wider than this many tiles of the coarsest level would be too high to show them.
const FRAMED_TILES: u32 = 12;

pub struct Glance {
    /// As the store numbers it.
    pub level: u8,
    pub blocks: Vec<Block>,
    /// Whether the level has no more.
    pub is_whole: bool,
}

impl Glance {
    /// One for each level that has entries, from the coarsest.
    pub fn at_each_level(store: &dyn Store) -> Result<Vec<Self>> {
        let mut glances = Vec::new();
        for level in 0..=Scheme::XYZ.max_level() {
            let (mut blocks, mut seen) = (Vec::new(), 0);
            store.list(Some(level), &mut |found| {
                if let Found::Tiles(block) = found {
                    blocks.push(block);
                }
                seen += 1;
                if seen < ENTRIES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
            glances.extend((seen > 0).then_some(Self { level, blocks, is_whole: seen < ENTRIES }));
        }
        Ok(glances)
    }

    /// The blocks that lie within a grid.
    pub fn squares<'a>(&self, grid: &'a Grid) -> impl Iterator<Item = Square<'a>> {
        self.blocks.iter().filter_map(|&block| grid.place(block))
    }

    pub fn bounds(&self, grid: &Grid) -> Option<Bounds> {
        let mut extent = Extent::new(*grid.matrix(self.level)?);
        self.squares(grid).for_each(|square| extent.add(square));
        extent.bounds()
    }
}

/// The box round the finest level that was seen whole.
pub fn whole_bounds(glances: &[Glance], grid: &Grid) -> Option<Bounds> {
    glances.iter().rev().filter(|glance| glance.is_whole).find_map(|glance| glance.bounds(grid))
}

/// What a first view should show. If the tiles would be too small to draw from a view of them all,
/// it is the surroundings of one tile of the coarsest level.
pub fn frame(glances: &[Glance], grid: &Grid) -> Option<Bounds> {
    let mut levels = glances.iter().map(|glance| glance.squares(grid).collect::<Vec<_>>());
    let coarsest = levels.find(|squares| !squares.is_empty())?;
    let middle = coarsest[coarsest.len() / 2].tile()?;
    let lattice = middle.lattice();
    let shows_tiles = |bounds: &Bounds| {
        let rows = lattice.fractional_row(bounds.north) - lattice.fractional_row(bounds.south);
        rows.max(lattice.fractional_column(bounds.width_deg() - 180.0)) <= f64::from(FRAMED_TILES)
    };
    let whole = whole_bounds(glances, grid).filter(shows_tiles);
    let bounds = whole.or_else(|| Some(middle.parent()?.parent()?.bounds()))?;
    (bounds.width_deg() < 180.0).then_some(bounds)
}
