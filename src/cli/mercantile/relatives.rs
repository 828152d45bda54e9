//! `children`, `parent` and `neighbors`.

use anyhow::Result;
use clap::Args;

use super::pipe::{Output, Source};
use crate::support::bad_input::bad_input;
use crate::tiling::{Direction, Numbering, Tile};

/// Print the children of tiles
#[derive(Args)]
#[command(
    args_override_self = true,
    after_help = "Example:
  echo '[486, 332, 10]' | tileglobe children --depth 2"
)]
pub struct Children {
    #[command(flatten)]
    source: Source,
    /// How many levels to go down
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=30), allow_negative_numbers = true)]
    depth: u8,
}

impl Children {
    pub fn run(self) -> Result<()> {
        self.source.for_each_tile(|tile, output| {
            tile.scheme().check_level((tile.z() + self.depth).into())?;
            descend(tile, self.depth, output)
        })
    }
}

fn descend(tile: Tile, depth: u8, output: &mut Output) -> Result<()> {
    if tile.is_virtual() {
        return Ok(());
    }
    if depth == 0 {
        return output.tile(tile);
    }
    // mercantile goes round the four, where a quadkey zigzags.
    let mut children = tile.children();
    if children.len() == 4 {
        children.swap(2, 3);
    }
    children.into_iter().try_for_each(|child| descend(child, depth - 1, output))
}

/// Print the parents of tiles
#[derive(Args)]
#[command(
    args_override_self = true,
    after_help = "Example:
  echo '[486, 332, 10]' | tileglobe parent"
)]
pub struct Parent {
    #[command(flatten)]
    source: Source,
    /// How many levels to go up
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=30), allow_negative_numbers = true)]
    depth: u8,
}

impl Parent {
    pub fn run(self) -> Result<()> {
        self.source.for_each_tile(|tile, output| {
            let level = tile.z().checked_sub(self.depth);
            output.tile(level.and_then(|level| tile.ancestor(level)).ok_or_else(|| {
                let level = i16::from(tile.z()) - i16::from(self.depth);
                bad_input(format!("{tile} has no parent at level {level}: the coarsest is 0"))
            })?)
        })
    }
}

/// Print the neighbours of tiles
#[derive(Args)]
#[command(
    args_override_self = true,
    after_help = "Example:
  echo '[486, 332, 10]' | tileglobe neighbors"
)]
pub struct Neighbors {
    #[command(flatten)]
    source: Source,
}

impl Neighbors {
    pub fn run(self) -> Result<()> {
        // mercantile's order: by the step in x, then by the step in y.
        let rows_run_south = self.source.scheme.definition().numbering == Numbering::FromNorthWest;
        let mut directions = Direction::ALL;
        directions.sort_by_key(|direction| {
            let (east, north) = direction.steps();
            (east, if rows_run_south { -north } else { north })
        });
        self.source.for_each_tile(|tile, output| {
            // With two columns, the other one lies on both sides. It is listed where it does not wrap.
            let wrapping_step = if tile.x() == 0 { -1 } else { 1 };
            let columns = tile.lattice().columns();
            let is_repeat = |east: i32| columns == 2 && east == wrapping_step;
            (directions.iter().filter(|direction| !is_repeat(direction.steps().0)))
                .filter_map(|&direction| tile.neighbor(direction))
                .try_for_each(|neighbor| output.tile(neighbor))
        })
    }
}
