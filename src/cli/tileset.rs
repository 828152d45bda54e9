//! `tileglobe tileset`: what an archive or tile folder holds.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use crate::earth::Bounds;
use crate::imagery::{self, ImagerySource, Summary, Tileset};
use crate::scene::options::{RowOrder, Value as _};
use crate::support::bad_input::bad_input;
use crate::support::units;

/// Show what an archive or tile folder holds
#[derive(Args)]
#[command(after_help = "Example:\n  tileglobe tileset world.mbtiles --json")]
pub struct Arguments {
    /// An MBTiles, PMTiles or GeoPackage file, or a folder of tiles
    path: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// The order of its rows [default: auto, from what the tileset shows]
    #[arg(
        long,
        visible_alias = "scheme",
        value_name = "S",
        default_value = "auto",
        hide_default_value = true
    )]
    #[arg(value_parser = PossibleValuesParser::new(["xyz", "tms", "auto"]).try_map(|name| RowOrder::read(&name)))]
    imagery_scheme: RowOrder,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let text = arguments.path.to_string_lossy();
    if ImagerySource::from(&*text).server().is_some() && !arguments.path.exists() {
        let server = imagery::redact(&text);
        return Err(bad_input(format!(
            "{server} is a server: give an MBTiles or PMTiles file, or a folder"
        )));
    }
    let tileset = Tileset::open(&arguments.path, arguments.imagery_scheme.0)?;
    let progress = ProgressBar::no_length()
        .with_style(ProgressStyle::with_template("{human_pos} entries counted")?);
    let mut entries = 0_u64;
    let summary = tileset.summarise(|| {
        entries += 1;
        if entries.is_multiple_of(20_000) {
            progress.set_position(entries);
        }
        ControlFlow::Continue(())
    });
    progress.finish_and_clear();
    let out = &mut io::stdout().lock();
    if arguments.json {
        writeln!(out, "{}", to_json(&summary?))?;
    } else {
        write_text(out, &summary?)?;
    }
    Ok(())
}

fn to_json(summary: &Summary) -> Value {
    let levels = summary.levels.iter().map(|level| {
        json!({
            "z": level.z,
            "tiles": level.tiles,
            "bytes": level.bytes,
            "largest_bytes": level.largest_bytes,
            "bounds": level.bounds.to_array(),
        })
    });
    let largest = summary
        .largest
        .iter()
        .map(|(tile, bytes)| json!({"tile": tile.to_string(), "bytes": bytes}));
    json!({
        "format": summary.format.name(),
        "tiles": summary.tiles(),
        "bytes": summary.bytes(),
        "bounds": summary.bounds().map(Bounds::to_array),
        "levels": Value::from_iter(levels),
        "largest": Value::from_iter(largest),
        "warnings": summary.warnings,
        "note": summary.format.why_not_drawn(),
        "container": summary.kind.to_lowercase(),
        "scheme": summary.rows.name(),
        "placement": summary.placement,
        "tile_pixels": summary.side_px,
        "metadata": Value::from_iter(summary.metadata.iter().cloned()),
    })
}

fn write_text(out: &mut impl Write, summary: &Summary) -> io::Result<()> {
    let size = |bytes: u64| units::bytes(bytes as f64);
    writeln!(out, "Format  {}", summary.description())?;
    if let Some(reason) = summary.format.why_not_drawn() {
        writeln!(out, "Note    {reason}")?;
    }
    writeln!(out, "Grid    {}", summary.placement)?;
    writeln!(out, "Tiles   {} ({})", units::count(summary.tiles()), size(summary.bytes()))?;
    writeln!(out, "Bounds  {}", summary.bounds_text())?;
    if !summary.levels.is_empty() {
        let width = units::count(summary.tiles()).len().max(7);
        writeln!(out, "\nLevel  {:>width$}  {:>9}  {:>9}", "Tiles", "Bytes", "Largest")?;
        for level in &summary.levels {
            let (tiles, bytes, largest) =
                (units::count(level.tiles), size(level.bytes), size(level.largest_bytes));
            writeln!(out, "{:>5}  {tiles:>width$}  {bytes:>9}  {largest:>9}", level.z)?;
        }
    }
    let largest =
        summary.largest.iter().map(|&(tile, bytes)| format!("{:>9}  {tile}", size(bytes)));
    write_section(out, "Largest tiles (XYZ)", largest)?;
    write_section(
        out,
        "Metadata",
        summary.metadata.iter().map(|(name, value)| format!("{name}: {value}")),
    )?;
    write_section(out, "Warnings", summary.warnings.iter().cloned())
}

fn write_section(
    out: &mut impl Write,
    title: &str,
    mut lines: impl ExactSizeIterator<Item = String>,
) -> io::Result<()> {
    if lines.len() > 0 {
        writeln!(out, "\n{title}")?;
    }
    lines.try_for_each(|line| writeln!(out, "  {line}"))
}
