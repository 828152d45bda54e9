//! `tileglobe info`: everything about a tile.

use std::io::{self, BufRead, Write};

use anyhow::Result;
use clap::Args;
use serde_json::json;

use super::report;
use crate::export::facts::{Facts, Row};
use crate::grid::{Cell, Grid};
use crate::input::query::{self, MAX_QUERY_BYTES, Reading};
use crate::scene::Compare;
use crate::scene::options::Value;
use crate::support::bad_input::bad_input;
use crate::support::text;

/// Wide enough for the longest label.
const LABEL_WIDTH: usize = 24;
const TILES_A_LINE: usize = 4;

const EXAMPLES: &str = "Examples:
  tileglobe info here:377894440
  tileglobe info \"52.52507, 13.36937\" --zoom 14 --compare here
  tileglobe info h3:891f1d48813ffff
  tileglobe info - --json < queries.txt";

/// Print everything about a tile or a cell: ids, bounds, size, nearest town, URLs and relatives
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Info {
    /// A position, z/x/y, an id such as here:377894440, a tile URL or a town; - reads one a line
    #[arg(allow_hyphen_values = true)]
    query: String,
    /// The rest of a query that was typed without quotes
    #[arg(hide = true, allow_negative_numbers = true)]
    more_words: Vec<String>,
    /// The grid: xyz, here, tms, nds, crs84, epsg3395, h3, s2 or geohash
    #[arg(long, default_value = "xyz")]
    scheme: Grid,
    /// The level for a point or a place [default: 14 for a point, 10 for a city]
    #[arg(long, value_name = "Z", allow_negative_numbers = true)]
    zoom: Option<i64>,
    /// Also list the tiles of another grid that the tile overlaps
    #[arg(long, value_name = "SCHEME[:Z]", value_parser = Compare::read)]
    compare: Option<Compare>,
    /// Print one JSON object a query
    #[arg(long)]
    json: bool,
    /// Print the tile as a GeoJSON feature
    #[arg(long, conflicts_with = "json")]
    geojson: bool,
}

impl Info {
    pub fn run(&self) -> Result<()> {
        let level = self.zoom.map(|zoom| self.scheme.check_level(zoom)).transpose()?;
        let out = &mut io::stdout().lock();
        if self.query == "-" && self.more_words.is_empty() {
            return self.answer_lines(level, out);
        }
        let text = [std::slice::from_ref(&self.query), &self.more_words].concat().join(" ");
        Ok(out.write_all(self.answer(&text, level)?.as_bytes())?)
    }

    /// Answers each line of stdin as it arrives. A bad line does not stop the rest.
    fn answer_lines(&self, level: Option<u8>, out: &mut impl Write) -> Result<()> {
        let is_json = self.json || self.geojson;
        let (mut query_count, mut bad_count) = (0_u64, 0_u64);
        for (line_number, line) in (1_u64..).zip(lines(text::Stream::new(io::stdin().lock()))) {
            let line = line?;
            if line.trim().is_empty() {
                continue;
            }
            query_count += 1;
            let answer = self.answer(&line, level).inspect_err(|_| bad_count += 1);
            match answer {
                Ok(answer) if is_json => out.write_all(answer.as_bytes())?,
                Ok(answer) => writeln!(out, "{answer}")?,
                Err(error) if is_json => writeln!(out, "{}", json!({"error": error.to_string()}))?,
                Err(error) => report::tell(format_args!("error: line {line_number}: {error}")),
            }
        }
        if bad_count > 0 {
            return Err(bad_input(format!(
                "{bad_count} of {query_count} queries could not be read"
            )));
        }
        Ok(())
    }

    fn answer(&self, text: &str, level: Option<u8>) -> Result<String> {
        let reading = query::resolve(text, self.scheme)?;
        let cell = reading.cell(self.scheme, level)?;
        let facts = Facts { cell, reading: Some(reading), compare: self.compare };
        let namesakes = match reading {
            Reading::Place(_) => query::namesakes(text).into_iter().map(Reading::query).collect(),
            _ => Vec::new(),
        };
        Ok(if self.geojson {
            format!("{}\n", facts.to_geojson())
        } else if self.json {
            let mut object = facts.to_json();
            if !namesakes.is_empty() {
                object["namesakes"] = namesakes.into();
            }
            serde_json::to_string(&object)? + "\n"
        } else {
            plain_text(facts, &namesakes)
        })
    }
}

/// Lines that end in LF, CRLF or CR. Of one that is too long for a query, only enough is kept for it
/// to be refused.
fn lines(input: impl BufRead) -> impl Iterator<Item = io::Result<String>> {
    let (mut bytes, mut previous) = (input.bytes(), 0);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        loop {
            let byte = match bytes.next() {
                Some(Ok(byte)) => byte,
                Some(Err(error)) => return Some(Err(error)),
                None if line.is_empty() => return None,
                None => b'\n',
            };
            match (std::mem::replace(&mut previous, byte), byte) {
                (b'\r', b'\n') => {}
                (_, b'\r' | b'\n') => return Some(Ok(text::decode(&line).into_owned())),
                _ if line.len() <= MAX_QUERY_BYTES => line.push(byte),
                _ => {}
            }
        }
    })
}

fn plain_text(facts: Facts, namesakes: &[String]) -> String {
    let cell = facts.cell;
    let level = cell.tile().map_or(format!(", level {}", cell.level()), |_| String::new());
    let mut lines = vec![format!("{} {cell}{level}", cell.grid().title())];
    lines.extend(facts.notes());
    lines.extend(row_lines(facts.query_rows()));
    lines.extend(list_lines("Others of this name", namesakes, 1));
    lines.extend(row_lines(facts.place_rows()));
    lines.extend(row_lines(facts.id_rows()));
    lines.extend(row_lines(facts.degree_rows()));
    lines.extend(row_lines(facts.corner_rows()));
    if let Some((crs, mut rows)) = facts.metre_rows() {
        for row in &mut rows {
            row.label = format!("{} ({crs})", row.label);
        }
        lines.extend(row_lines(rows));
    }
    lines.extend(row_lines(facts.size_rows()));
    lines.extend(row_lines(facts.link_rows()));
    lines.extend(row_lines(facts.counterpart_rows()));
    lines.extend(cell_lines("Parent", cell.parent().as_slice()));
    lines.extend(cell_lines("Children", &cell.children()));
    lines.extend(cell_lines("Neighbours", &cell.neighbors()));
    if let Some((level, overlaps)) = facts.overlaps() {
        lines.push(line("Overlaps", &format!("{} of {level}", overlaps.count_text())));
        lines.extend(cell_lines("", &overlaps.listed));
        if overlaps.count > overlaps.listed.len() as u64 {
            lines.push(line("", "… (tileglobe cover lists them all)"));
        }
    }
    lines.join("\n") + "\n"
}

fn line(label: &str, value: &str) -> String {
    format!("  {label:LABEL_WIDTH$} {value}").trim_end().to_owned()
}

fn row_lines(rows: Vec<Row>) -> impl Iterator<Item = String> {
    rows.into_iter().map(|row| line(&row.label, &row.shown))
}

fn cell_lines(label: &str, cells: &[Cell]) -> Vec<String> {
    list_lines(label, &cells.iter().map(Cell::to_string).collect::<Vec<_>>(), TILES_A_LINE)
}

fn list_lines(label: &str, items: &[String], per_line: usize) -> Vec<String> {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    items
        .chunks(per_line)
        .zip(labels)
        .map(|(items, label)| line(label, &items.join("  ")))
        .collect()
}
