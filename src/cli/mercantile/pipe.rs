//! What the commands share: records in, lines out, in constant memory.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::spool::Spool;
use crate::cli::report::tell;
use crate::earth::Bounds;
use crate::export::tile_list::{CHUNK_BYTES, push_number};
use crate::input::geometry::json_fault;
use crate::input::records::{Record, Records};
use crate::support::bad_input::{BadInput, bad_input};
use crate::support::text::quoted;
use crate::tiling::{IdKey, Scheme, Tile, TileError};

#[derive(Args)]
pub struct Source {
    /// A file, or the input itself
    #[arg(default_value = "-", allow_negative_numbers = true, value_parser = |text: &str| io::Result::Ok(PathBuf::from(text)))]
    pub input: PathBuf,
    /// xyz, here, tms, nds, crs84 or epsg3395
    #[arg(long, default_value = "xyz")]
    pub scheme: Scheme,
}

/// The flags that choose between lines and an RS-delimited sequence. The last one given holds.
#[derive(Args)]
pub struct Delimiter {
    /// Write an RS-delimited JSON sequence
    #[arg(long, overrides_with = "lf")]
    pub seq: bool,
    /// Write one value a line (the default)
    #[arg(long)]
    lf: bool,
}

/// `[x, y, z]`, or `{"tile": [x, y, z]}` with what `shapes` copies into its feature.
#[derive(Deserialize)]
pub struct Described<'a> {
    #[serde(borrow)]
    tile: &'a RawValue,
    #[serde(borrow)]
    pub id: Option<&'a RawValue>,
    #[serde(borrow)]
    pub properties: Option<&'a RawValue>,
}

impl Source {
    /// Answers each record. What was answered before a bad one is still written.
    pub fn for_each_record(
        &self,
        output: &mut Output,
        mut answer: impl FnMut(&Record, &mut Output) -> Result<()>,
    ) -> Result<()> {
        self.for_each(output, Records::next_record, |record, output| answer(&record, output))
    }

    /// Answers each tile.
    pub fn for_each_tile(&self, answer: impl Fn(Tile, &mut Output) -> Result<()>) -> Result<()> {
        self.for_each_record(&mut Output::new(false), |record, output| {
            answer(self.tile(record, output)?.0, output)
        })
    }

    /// Answers the box of each point, box or GeoJSON object that has coordinates.
    pub fn for_each_box(
        &self,
        delimiter: &Delimiter,
        answer: impl Fn(Bounds, &mut Output) -> Result<()>,
    ) -> Result<()> {
        self.for_each(&mut Output::new(delimiter.seq), Records::next_box, |bounds, output| {
            bounds.map_or(Ok(()), |bounds| answer(bounds, output))
        })
    }

    fn for_each<T>(
        &self,
        output: &mut Output,
        next: impl Fn(&mut Records<Box<dyn Read>>) -> Result<Option<T>>,
        mut answer: impl FnMut(T, &mut Output) -> Result<()>,
    ) -> Result<()> {
        let mut records = Records::new(self.open()?);
        let mut answer_all = || {
            while let Some(record) = next(&mut records)? {
                answer(record, output).map_err(|error| {
                    let is_bad_input = error.is::<BadInput>() || error.is::<TileError>();
                    if is_bad_input { records.error(error) } else { error }
                })?;
                if records.would_wait() {
                    output.flush()?;
                }
            }
            Ok(())
        };
        let outcome = answer_all();
        output.flush()?;
        outcome
    }

    fn open(&self) -> Result<Box<dyn Read>> {
        let text = self.input.to_string_lossy();
        let unreadable =
            |reason: &dyn std::fmt::Display| bad_input(format!("cannot read {text}: {reason}"));
        let is_literal = text.trim_start().trim_start_matches('\'').starts_with(['[', '{', '\x1e'])
            || !text.contains(char::is_alphabetic);
        match File::open(&self.input) {
            _ if text == "-" => Ok(Box::new(io::stdin().lock())),
            Ok(file) if !self.input.is_dir() => Ok(Box::new(file)),
            // The empty quadkey cannot be a line, since blank lines are skipped.
            _ if text.is_empty() => Ok(Box::new(&b"\"\""[..])),
            _ if is_literal => Ok(Box::new(Cursor::new(text.into_owned()))),
            Ok(_) => Err(unreadable(&"it is a folder")),
            Err(error) => Err(unreadable(&error)),
        }
    }

    /// The tile that a record names, and the object round it, if there is one.
    #[inline]
    pub fn tile<'a>(
        &self,
        record: &'a Record,
        output: &mut Output,
    ) -> Result<(Tile, Option<Described<'a>>)> {
        let from_indices = |[x, y, z]: [i64; 3]| Tile::from_signed(self.scheme, z, x, y);
        let (tile, described) = match record {
            Record::Indices(indices) => (from_indices(*indices)?, None),
            Record::Json(json) if json.starts_with('[') => (from_indices(indices(json)?)?, None),
            Record::Json(json) => {
                let described: Described = serde_json::from_str(json).map_err(invalid_json)?;
                (from_indices(indices(described.tile.get())?)?, Some(described))
            }
            Record::Word(word) if word.contains('/') => {
                (Tile::from_id(self.scheme, IdKey::Zxy, word)?, None)
            }
            Record::Word(word) => return Err(not_a_tile(word)),
        };
        output.warn_if_virtual(tile);
        Ok((tile, described))
    }
}

pub fn invalid_json(error: serde_json::Error) -> anyhow::Error {
    bad_input(json_fault(&error))
}

fn not_a_tile(text: &str) -> anyhow::Error {
    bad_input(format!("{} is not a tile: expected three whole numbers, [x, y, z]", quoted(text)))
}

/// The first three items of an array. mercantile ignores any more.
fn indices(json: &str) -> Result<[i64; 3]> {
    let items: Vec<serde_json::Value> = serde_json::from_str(json).map_err(invalid_json)?;
    let whole = |index: usize| {
        let number = items.get(index)?.as_f64().filter(|number| number.fract() == 0.0)?;
        Some(number as i64)
    };
    match [0, 1, 2].map(whole) {
        [Some(x), Some(y), Some(z)] => Ok([x, y, z]),
        _ => Err(not_a_tile(json)),
    }
}

/// Lines for standard output.
pub struct Output {
    /// Append a line here, between [`Self::start_line`] and [`Self::end_line`].
    pub chunk: Vec<u8>,
    spool: Spool,
    is_sequence: bool,
    has_warned: bool,
}

impl Output {
    pub fn new(is_sequence: bool) -> Self {
        let chunk = Vec::with_capacity(2 * CHUNK_BYTES);
        Self { chunk, spool: Spool::new(), is_sequence, has_warned: false }
    }

    pub fn start_line(&mut self) {
        if self.is_sequence {
            self.chunk.extend_from_slice(b"\x1e\n");
        }
    }

    #[inline]
    pub fn end_line(&mut self) -> io::Result<()> {
        self.chunk.push(b'\n');
        if self.chunk.len() >= CHUNK_BYTES { self.spool.send(&mut self.chunk) } else { Ok(()) }
    }

    /// Writes `[x, y, z]`.
    #[inline]
    pub fn tile(&mut self, tile: Tile) -> Result<()> {
        self.start_line();
        self.chunk.push(b'[');
        push_number(tile.x(), &mut self.chunk);
        self.chunk.extend_from_slice(b", ");
        push_number(tile.y(), &mut self.chunk);
        self.chunk.extend_from_slice(b", ");
        push_number(tile.z().into(), &mut self.chunk);
        self.chunk.push(b']');
        Ok(self.end_line()?)
    }

    /// Gives a run's first warning only, since a stream could repeat it without end.
    pub fn warn_once(&mut self, warning: impl std::fmt::Display) {
        if !std::mem::replace(&mut self.has_warned, true) {
            tell(format_args!("warning: {warning}"));
        }
    }

    pub fn warn_if_virtual(&mut self, tile: Tile) {
        if tile.is_virtual() {
            self.warn_once(format_args!(
                "{tile} is virtual: such tiles lie beyond the North Pole, and have no shape, \
                 children or neighbours"
            ));
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.spool.send(&mut self.chunk).and_then(|()| self.spool.wait())
    }
}
