//! `tileglobe diff`: what changed between two tilesets.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::{Value, json};

use super::progress::Progress;
use super::report;
use super::source::SourceFlags;
use crate::imagery::tileset::{Change, Difference, LayerChange};
use crate::support::units;
use crate::tiling::Tile;

const CHANGES_LISTED: usize = 10;

/// Show what changed between two tilesets, raster or vector
#[derive(Args)]
#[command(after_help = "Example:\n  tileglobe diff monday.mbtiles tuesday.pmtiles --list")]
pub struct Diff {
    /// The earlier tileset: a file, a folder, or the URL of PMTiles or of a small server
    old: PathBuf,
    /// The later one
    new: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print a line for each tile that differs, such as "added 4/4/11"
    #[arg(long, conflicts_with = "json")]
    list: bool,
    #[command(flatten)]
    flags: SourceFlags,
}

/// In the order of [`Change::ALL`].
type Counts = [u64; 4];

#[derive(Default)]
struct Outcome {
    total: Counts,
    levels: BTreeMap<u8, Counts>,
    /// The changed vector tiles whose layers grew or shrank most.
    largest: Vec<(Tile, Vec<LayerChange>)>,
}

impl Diff {
    pub fn run(&self) -> Result<()> {
        let (old, new) =
            (self.flags.open_tileset(&self.old, None)?, self.flags.open_tileset(&self.new, None)?);
        let mut progress = if self.list { Progress::beside_stdout() } else { Progress::new() };
        let mut out = BufWriter::new(io::stdout().lock());
        let (mut outcome, mut written) = (Outcome::default(), Ok(()));
        let warnings = new.compare(&old, |tile, difference| {
            if self.list && difference.change != Change::Same {
                written = writeln!(out, "{} {tile}", difference.change.name());
            }
            outcome.add(tile, difference);
            progress.show(|| format!("{} compared", units::tiles(outcome.total.iter().sum())));
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        progress.clear();
        written?;
        if self.json {
            writeln!(out, "{}", outcome.to_json(&warnings))?;
        } else {
            warnings.iter().for_each(|warning| report::tell(format_args!("warning: {warning}")));
            if !self.list {
                outcome.write_text(&mut out)?;
            }
        }
        Ok(out.flush()?)
    }
}

impl Outcome {
    fn add(&mut self, tile: Tile, Difference { change, layers, .. }: Difference) {
        self.total[change as usize] += 1;
        self.levels.entry(tile.z()).or_default()[change as usize] += 1;
        if !layers.is_empty() {
            self.largest.push((tile, layers));
            self.largest.sort_by_key(|(tile, layers)| {
                (
                    Reverse(layers.iter().map(LayerChange::moved_bytes).sum::<u64>()),
                    tile.z(),
                    tile.x(),
                    tile.y(),
                )
            });
            self.largest.truncate(CHANGES_LISTED);
        }
    }

    fn to_json(&self, warnings: &[String]) -> Value {
        let named = |counts: Counts| Change::ALL.map(Change::name).into_iter().zip(counts);
        let level = |(&z, &counts): (&u8, &Counts)| {
            Value::from_iter([("z", u64::from(z))].into_iter().chain(named(counts)))
        };
        let layer = |LayerChange { name, features, bytes }: &LayerChange| json!({"name": name, "old_features": features[0], "new_features": features[1], "old_bytes": bytes[0], "new_bytes": bytes[1]});
        let largest = self.largest.iter().map(|(tile, layers)| json!({"tile": tile.to_string(), "layers": Value::from_iter(layers.iter().map(layer))}));
        let mut object = Value::from_iter(named(self.total));
        object["levels"] = self.levels.iter().map(level).collect();
        object["largest_changes"] = largest.collect();
        object["warnings"] = json!(warnings);
        object
    }

    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let width = units::count(self.total.iter().sum::<u64>()).len().max(7);
        let mut row = |name: &str, cells: [String; 4]| {
            writeln!(out, "{name:>5}  {}", cells.map(|cell| format!("{cell:>width$}")).join("  "))
        };
        row("Level", ["Added", "Removed", "Changed", "Same"].map(String::from))?;
        for (z, counts) in &self.levels {
            row(&z.to_string(), counts.map(units::count))?;
        }
        row("All", self.total.map(units::count))?;
        if !self.largest.is_empty() {
            writeln!(out, "\nLargest changes")?;
        }
        for (tile, layers) in &self.largest {
            writeln!(out, "  {tile}")?;
            layers.iter().try_for_each(|layer| writeln!(out, "    {}", layer.describe()))?;
        }
        Ok(())
    }
}
