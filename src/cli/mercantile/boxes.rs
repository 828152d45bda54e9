//! `tiles` and `bounding-tile`, which go by the box round their input.

use std::convert::Infallible;

use anyhow::Result;
use clap::Args;

use super::pipe::{Delimiter, Output, Source};
use crate::earth::Bounds;
use crate::support::bad_input::bad_input;
use crate::tiling::cover::{Cover, Geometry, IndexRange};
use crate::tiling::{Lattice, Slot};

/// mercantile looks no deeper for a bounding tile.
const FINEST_BOUNDING_LEVEL: u8 = 28;

/// Print the tiles that overlap a point, a box, or the box round GeoJSON
#[derive(Args)]
#[command(
    args_override_self = true,
    after_help = "Example:
  echo '[-105.05, 39.95, -105, 40]' | tileglobe tiles 12"
)]
pub struct Tiles {
    /// The level
    #[arg(allow_negative_numbers = true)]
    zoom: i64,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    delimiter: Delimiter,
}

impl Tiles {
    pub fn run(self) -> Result<()> {
        let scheme = self.source.scheme;
        let lattice = scheme.lattice(scheme.check_level(self.zoom)?);
        self.source.for_each_box(&self.delimiter, |bounds, output| {
            let (columns, rows) = cells(lattice, bounds, output);
            let xs = numbered(&columns, lattice.columns(), |column| lattice.renumber(column, 0).0);
            let ys = numbered(&[rows], lattice.rows(), |row| lattice.renumber(0, row).1);
            for x in xs.into_iter().flatten() {
                for y in ys.iter().cloned().flatten() {
                    let (column, row) = lattice.renumber(x, y);
                    output.tile(lattice.tile(Slot { column, row }))?;
                }
            }
            Ok(())
        })
    }
}

/// Print the smallest tile that holds a point, a box or GeoJSON
#[derive(Args)]
#[command(
    args_override_self = true,
    after_help = "Example:
  echo '[-105.05, 39.95, -105, 40]' | tileglobe bounding-tile"
)]
pub struct BoundingTile {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    delimiter: Delimiter,
}

impl BoundingTile {
    pub fn run(self) -> Result<()> {
        let scheme = self.source.scheme;
        let lattice = scheme.lattice(FINEST_BOUNDING_LEVEL);
        self.source.for_each_box(&self.delimiter, |bounds, output| {
            let (columns, rows) = cells(lattice, bounds, output);
            let (Some(west), Some(east)) = (columns.first(), columns.last()) else { return Ok(()) };
            let first = lattice.tile(Slot { column: west.start, row: rows.start });
            let last = lattice.tile(Slot { column: east.end - 1, row: rows.end - 1 });
            let shared = (0..=lattice.level()).rev().find_map(|level| {
                first.ancestor(level).filter(|&tile| Some(tile) == last.ancestor(level))
            });
            output.tile(shared.ok_or_else(|| {
                bad_input(format!("no {scheme} tile holds a box that lies in both its roots"))
            })?)
        })
    }
}

/// The columns and rows that a box covers.
fn cells(lattice: Lattice, bounds: Bounds, output: &mut Output) -> (Vec<IndexRange>, IndexRange) {
    let cover = Cover::new(&Geometry::from_box(bounds), lattice.scheme());
    if let Some(warning) = cover.polar_cap_warning() {
        output.warn_once(warning);
    }
    let (mut columns, mut rows) = (Vec::new(), 0..0);
    let Ok(()) = cover.bands::<Infallible>(lattice.level(), |band| {
        rows = band.rows.start..rows.end.max(band.rows.end);
        band.columns.clone_into(&mut columns);
        Ok(())
    });
    (columns, rows)
}

/// Spans of columns or rows as rising spans of x or y. A numbering may jump in the middle.
fn numbered(spans: &[IndexRange], count: u32, number: impl Fn(u32) -> u32) -> Vec<IndexRange> {
    let middle = count / 2;
    let halves =
        |span: &IndexRange| [span.start..span.end.min(middle), span.start.max(middle)..span.end];
    let mut numbered: Vec<IndexRange> = (spans.iter().flat_map(halves))
        .filter(|half| !half.is_empty())
        .map(|half| (number(half.start), number(half.end - 1)))
        .map(|(first, last)| first.min(last)..first.max(last) + 1)
        .collect();
    numbered.sort_unstable_by_key(|span| span.start);
    numbered
}
