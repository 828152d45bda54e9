//! `tileglobe tileset`: what an archive or tile folder holds.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use super::progress;
use super::source::SourceFlags;
use crate::earth::Bounds;
use crate::imagery::tileset::{LayerReport, LayerSummary, Totals};
use crate::imagery::{Summary, mvt};
use crate::scene::options::{RowOrder, Value as _};
use crate::support::units;
use crate::tiling::Tile;

/// Show what an archive or tile folder holds
#[derive(Args)]
#[command(after_help = "Example:\n  tileglobe tileset world.mbtiles --json")]
pub struct Arguments {
    /// An MBTiles, PMTiles or GeoPackage file, a folder of tiles, or the URL of PMTiles or of a small server
    #[arg(value_name = "SOURCE")]
    path: PathBuf,
    /// Read every vector tile, and show what each layer holds and weighs
    #[arg(long)]
    layers: bool,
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
    #[command(flatten)]
    source: SourceFlags,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let tileset = arguments.source.open_tileset(&arguments.path, arguments.imagery_scheme.0)?;
    if arguments.layers {
        tileset.check_is_vector()?;
    }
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
    let mut summary = summary?;
    let weigh = || {
        let bar = progress::bar(summary.tiles());
        tileset.weigh_layers(|tiles| {
            bar.inc(tiles);
            ControlFlow::Continue(())
        })
    };
    let report = arguments.layers.then(weigh).transpose()?;
    summary.warnings.extend(report.iter().flat_map(|report| report.faults.lines()));
    let out = &mut io::stdout().lock();
    if arguments.json {
        let mut object = to_json(&summary);
        if let Some(report) = report {
            object["layers"] = report.layers.iter().map(layer_json).collect();
            object["invalid_tiles"] = report.faults.count.into();
        }
        writeln!(out, "{object}")?;
    } else {
        write_text(out, &summary, report.as_ref())?;
    }
    Ok(())
}

fn sizes_json(tiles: &[(Tile, u64)]) -> Value {
    tiles.iter().map(|(tile, bytes)| json!({"tile": tile.to_string(), "bytes": bytes})).collect()
}

fn layer_json(layer: &LayerSummary) -> Value {
    let level = |(z, totals): (&u8, &Totals)| json!({"z": z, "tiles": totals.tiles, "features": totals.features, "bytes": totals.bytes});
    json!({
        "name": layer.name,
        "tiles": layer.total.tiles,
        "features": layer.total.features,
        "bytes": layer.total.bytes,
        "levels": Value::from_iter(layer.levels.iter().map(level)),
        "largest": sizes_json(&layer.heaviest),
    })
}

fn write_layers(out: &mut impl Write, layers: &[LayerSummary]) -> io::Result<()> {
    let names: Vec<String> = layers.iter().map(|layer| mvt::shown_name(&layer.name)).collect();
    let width = names.iter().map(|name| name.chars().count()).fold(5, usize::max);
    let all_bytes: f64 = layers.iter().map(|layer| layer.total.bytes as f64).sum();
    writeln!(
        out,
        "\n{:width$}  {:>9}  {:>11}  {:>9}  Share  Heaviest in",
        "Layer", "Tiles", "Features", "Unpacked"
    )?;
    for (name, LayerSummary { total, heaviest, .. }) in names.iter().zip(layers) {
        let [tiles, features] = [total.tiles, total.features].map(units::count);
        let (bytes, share) =
            (units::bytes(total.bytes as f64), 100.0 * total.bytes as f64 / all_bytes);
        let worst = heaviest
            .first()
            .map(|(tile, bytes)| format!("{tile} ({})", units::bytes(*bytes as f64)));
        writeln!(
            out,
            "{name:width$}  {tiles:>9}  {features:>11}  {bytes:>9}  {share:>4.0}%  {}",
            worst.unwrap_or_default()
        )?;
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
    json!({
        "format": summary.format.name(),
        "tiles": summary.tiles(),
        "bytes": summary.bytes(),
        "bounds": summary.bounds().map(Bounds::to_array),
        "levels": Value::from_iter(levels),
        "largest": sizes_json(&summary.largest),
        "warnings": summary.warnings,
        "note": summary.format.why_not_drawn(),
        "container": summary.kind.to_lowercase(),
        "scheme": summary.rows.name(),
        "placement": summary.placement,
        "tile_pixels": summary.side_px,
        "metadata": Value::from_iter(summary.metadata.iter().cloned()),
    })
}

fn write_text(
    out: &mut impl Write,
    summary: &Summary,
    report: Option<&LayerReport>,
) -> io::Result<()> {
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
    if let Some(report) = report {
        write_layers(out, &report.layers)?;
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
