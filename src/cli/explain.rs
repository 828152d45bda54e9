//! `tileglobe explain`: a worked calculation in the terminal.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use clap::builder::styling::{AnsiColor, Style};

use crate::grid::Grid;
use crate::input::query;
use crate::teach::working::{Ink, InkedText, Line, Working};

const WIDTH_CHARS: usize = 76;
const INDENT: &str = "    ";

/// Show the calculation from a point to its ids, or from an id to its bounds, step by step
#[derive(Args)]
#[command(after_help = "Examples:
  tileglobe explain \"52.52507, 13.36937\" --scheme here --zoom 14
  tileglobe explain here:377894440
  tileglobe explain Berlin --scheme s2")]
pub struct Explain {
    /// A position, a city, z/x/y, a tile URL, or an id such as quadkey:0212
    #[arg(allow_hyphen_values = true)]
    query: String,
    /// The grid: xyz, here, tms, nds, crs84, epsg3395, h3, s2 or geohash
    #[arg(long, default_value = "xyz")]
    scheme: Grid,
    /// The level for a position or a place [default: one that suits its size]
    #[arg(long, value_name = "Z", allow_negative_numbers = true)]
    zoom: Option<i64>,
}

impl Explain {
    pub fn run(self) -> Result<()> {
        let level = self.zoom.map(|level| self.scheme.check_level(level)).transpose()?;
        let reading = query::resolve(&self.query, self.scheme)?;
        let working = Working::of_query(reading, self.scheme, level)?;
        // This stream drops the colours unless a terminal wants them.
        Ok(write(&mut anstream::stdout().lock(), &working)?)
    }
}

fn write(out: &mut impl Write, working: &Working) -> io::Result<()> {
    let bold = Style::new().bold();
    writeln!(out, "{bold}{}{bold:#}", working.title)?;
    for (index, step) in working.steps.iter().enumerate() {
        writeln!(out, "\n{bold}{:>2}. {}{bold:#}", index + 1, step.title)?;
        for line in &step.lines {
            match line {
                Line::Sum(span) => write_spans(out, std::slice::from_ref(span))?,
                Line::Note(note) => write_prose(out, note, Style::new().dimmed())?,
                Line::Rule(rule) => write_prose(out, &format!("Edge rule: {rule}"), bold)?,
                Line::Bits(table) => {
                    for spans in table.lines(WIDTH_CHARS) {
                        write_spans(out, &spans)?;
                    }
                }
            }
        }
    }
    Ok(())
}

fn write_spans(out: &mut impl Write, spans: &[InkedText]) -> io::Result<()> {
    write!(out, "{INDENT}")?;
    for InkedText { ink, text } in spans {
        let style = match ink {
            Ink::Plain => Style::new(),
            Ink::X => AnsiColor::Yellow.on_default(),
            Ink::Y => AnsiColor::Cyan.on_default(),
            Ink::Answer => Style::new().bold(),
        };
        write!(out, "{style}{text}{style:#}")?;
    }
    writeln!(out)
}

fn write_prose(out: &mut impl Write, prose: &str, style: Style) -> io::Result<()> {
    let mut lines: Vec<String> = Vec::new();
    for word in prose.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH_CHARS => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().try_for_each(|line| writeln!(out, "{INDENT}{style}{line}{style:#}"))
}
