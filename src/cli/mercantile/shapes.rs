//! `shapes`: tiles as GeoJSON features, boxes or extents.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_4;
use std::io::{self, BufWriter, Seek, Write};

use anyhow::{Context, Result};
use clap::Args;
use tempfile::SpooledTempFile;

use super::pipe::{Described, Output, Source, invalid_json};
use crate::cli::progress::CountedStdout;
use crate::earth::wgs84::SEMI_MAJOR_M;
use crate::export::python_json::{Json, Style, push_float};
use crate::export::tile_list::push_number;
use crate::support::bad_input::bad_input;
use crate::tiling::Tile;

/// A collection's box comes before its features, so past this size they wait in a temporary file.
const SPOOLED_BYTES: usize = 8_000_000;
/// How deep a feature lies in a collection.
const COLLECTED_DEPTH: usize = 2;

/// Slots in a laid-out shape are bytes that JSON never holds: the four edges, the four numbers
/// of the box, the tile's indices, and a collection's features.
const FIRST_SLOT: u8 = 0xf0;
const BBOX_SLOT: u8 = FIRST_SLOT + 4;
const INDICES_SLOT: u8 = FIRST_SLOT + 8;
const FEATURES_SLOT: u8 = FIRST_SLOT + 9;

/// Print the shapes of tiles as GeoJSON
#[derive(Args)]
#[command(
    args_override_self = true,
    after_help = "A tile is [x, y, z], or {\"tile\": [x, y, z], \"id\": ..., \"properties\": {...}}.

Example:
  echo '[486, 332, 10]' | tileglobe shapes --precision 4 --bbox"
)]
pub struct Shapes {
    #[command(flatten)]
    source: Source,
    /// Round coordinates to this many decimals
    #[arg(long, allow_negative_numbers = true)]
    precision: Option<i64>,
    /// Indent the JSON by this many spaces
    #[arg(long, allow_negative_numbers = true, value_parser = clap::value_parser!(i64).range(..=100))]
    indent: Option<i64>,
    /// Leave out the spaces after commas and colons
    #[arg(long, overrides_with = "no_compact")]
    compact: bool,
    /// Keep those spaces (the default)
    #[arg(long)]
    no_compact: bool,
    /// Write degrees (the default)
    #[arg(long)]
    geographic: bool,
    /// Write Web Mercator metres
    #[arg(long, overrides_with = "geographic")]
    mercator: bool,
    /// Write an RS-delimited JSON sequence
    #[arg(long)]
    seq: bool,
    /// Write features (the default)
    #[arg(long)]
    feature: bool,
    /// Write [west, south, east, north]
    #[arg(long, overrides_with = "feature")]
    bbox: bool,
    /// Write one FeatureCollection
    #[arg(long)]
    collect: bool,
    /// Write west, south, east and north with spaces between them, as GDAL takes them
    #[arg(long, overrides_with = "no_extents")]
    extents: bool,
    /// Write JSON (the default)
    #[arg(long)]
    no_extents: bool,
    /// Move each edge outwards by this many degrees or metres
    #[arg(long, allow_hyphen_values = true, value_parser = finite)]
    buffer: Option<f64>,
}

fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("it must be a finite number")
}

impl Shapes {
    pub fn run(self) -> Result<()> {
        let plain = Layout::new(&self.lay_out(None)?);
        let mut output = Output::new(self.seq && !self.extents);
        let mut collection = self.collect.then(|| Collection::new(self.style()));
        let mut fields = Fields::default();
        self.source.for_each_record(&mut output, |record, output| {
            let (tile, described) = self.source.tile(record, output)?;
            if tile.is_virtual() {
                return Ok(());
            }
            let bbox = fields.fill(tile, self.edges(tile)?);
            let own = described.map(|described| self.lay_out(Some(&described))).transpose()?;
            let own = own.map(|text| Layout::new(&text));
            let layout = own.as_ref().unwrap_or(&plain);
            if let Some(collection) = &mut collection {
                return collection.add(bbox, |line| layout.push(&fields, line));
            }
            output.start_line();
            layout.push(&fields, &mut output.chunk);
            Ok(output.end_line()?)
        })?;
        collection.map_or(Ok(()), Collection::finish)
    }

    fn style(&self) -> Style {
        let indent = self.indent.filter(|&indent| indent != 0);
        Style { indent: indent.map(|indent| indent.max(0) as usize), is_compact: self.compact }
    }

    /// West, south, east and north, by mercantile's arithmetic so that the last digits agree.
    fn edges(&self, tile: Tile) -> Result<[f64; 4]> {
        let mut edges = tile.bounds().on_earth().to_array();
        if self.mercator {
            let [west, south, east, north] = edges.map(f64::to_radians);
            if edges[1] == -90.0 || edges[3] == 90.0 {
                return Err(bad_input(format!(
                    "{tile} reaches a pole, which Mercator cannot show"
                )));
            }
            let y = |lat: f64| (FRAC_PI_4 + 0.5 * lat).tan().ln();
            edges = [west, y(south), east, y(north)].map(|unit| SEMI_MAJOR_M * unit);
        }
        if let Some(buffer) = self.buffer {
            edges = [edges[0] - buffer, edges[1] - buffer, edges[2] + buffer, edges[3] + buffer];
        }
        // As in mercantile, 0 means no rounding. No float has more decimals than the upper end.
        if let Some(decimals @ 1..=1100) = self.precision {
            let decimals = decimals as usize;
            edges = edges.map(|edge| format!("{edge:.decimals$}").parse().unwrap_or(edge));
        }
        Ok(edges)
    }

    /// The text of a shape, with slots for what differs from tile to tile.
    fn lay_out(&self, described: Option<&Described>) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        let slots = |slots: &[u8]| {
            Json::Array(slots.iter().map(|&slot| Json::Verbatim(vec![slot])).collect())
        };
        let bbox_slots = [0, 1, 2, 3].map(|index| BBOX_SLOT + index);
        if self.extents && !self.collect {
            return Ok(bbox_slots.map(|slot| [slot]).join(&b' '));
        }
        if self.bbox && !self.collect {
            self.style().push(&slots(&bbox_slots), 0, &mut text);
            return Ok(text);
        }
        let [west, south, east, north] = [0, 1, 2, 3].map(|index| FIRST_SLOT + index);
        let ring = [[west, south], [west, north], [east, north], [east, south], [west, south]];
        let rings =
            Json::Array(vec![Json::Array(ring.iter().map(|corner| slots(corner)).collect())]);
        let named = |prefix: &str| {
            Json::Verbatim([b"\"", prefix.as_bytes(), b"(", &[INDICES_SLOT], b")\""].concat())
        };
        let title = named(&format!("{} tile ", self.source.scheme.title()));
        let mut properties = BTreeMap::from([("title".to_owned(), title)]);
        let read = |raw: Option<_>| raw.map(Json::read).transpose().map_err(invalid_json);
        match read(described.and_then(|described| described.properties))? {
            Some(Json::Object(members)) => properties.extend(members),
            Some(_) => return Err(bad_input("\"properties\" must be an object")),
            None => {}
        }
        let feature = Json::object([
            ("type", Json::string("Feature")),
            (
                "id",
                read(described.and_then(|described| described.id))?.unwrap_or_else(|| named("")),
            ),
            ("bbox", slots(&bbox_slots)),
            ("geometry", Json::object([("type", Json::string("Polygon")), ("coordinates", rings)])),
            ("properties", Json::Object(properties)),
        ]);
        self.style().push(&feature, if self.collect { COLLECTED_DEPTH } else { 0 }, &mut text);
        Ok(text)
    }
}

/// The texts that go into one tile's slots.
#[derive(Default)]
struct Fields {
    edges: [Option<f64>; 4],
    /// The edges, then the indices.
    texts: [Vec<u8>; 5],
    /// Which text each slot takes.
    by_slot: [usize; 9],
}

impl Fields {
    /// Returns the box, whose edges a negative buffer may have swapped.
    fn fill(&mut self, tile: Tile, edges: [f64; 4]) -> [f64; 4] {
        for (index, edge) in edges.into_iter().enumerate() {
            // The next tile of a list usually shares some edges with the last.
            if self.edges[index].replace(edge).map(f64::to_bits) != Some(edge.to_bits()) {
                self.texts[index].clear();
                push_float(edge, &mut self.texts[index]);
            }
        }
        let indices = &mut self.texts[4];
        indices.clear();
        for index in [tile.x(), tile.y(), tile.z().into()] {
            push_number(index, indices);
            indices.extend_from_slice(b", ");
        }
        indices.truncate(indices.len() - 2);
        let least = |a: usize, b: usize| if edges[b] < edges[a] { b } else { a };
        let most = |a: usize, b: usize| if edges[b] > edges[a] { b } else { a };
        let bbox = [least(0, 2), least(1, 3), most(0, 2), most(1, 3)];
        self.by_slot = [0, 1, 2, 3, bbox[0], bbox[1], bbox[2], bbox[3], 4];
        bbox.map(|index| edges[index])
    }
}

/// Fixed texts, each followed by a slot, and the text after the last.
struct Layout(Vec<(Vec<u8>, Option<usize>)>);

impl Layout {
    fn new(text: &[u8]) -> Self {
        let pieces = text.split_inclusive(|&byte| byte >= FIRST_SLOT).map(|piece| match piece {
            [fixed @ .., slot @ FIRST_SLOT..=u8::MAX] => {
                (fixed.into(), Some(usize::from(slot - FIRST_SLOT)))
            }
            fixed => (fixed.into(), None),
        });
        Self(pieces.collect())
    }

    fn push(&self, fields: &Fields, line: &mut Vec<u8>) {
        for (fixed, slot) in &self.0 {
            line.extend_from_slice(fixed);
            if let Some(slot) = *slot {
                line.extend_from_slice(&fields.texts[fields.by_slot[slot]]);
            }
        }
    }
}

/// The features of `--collect`, and the box round them.
struct Collection {
    style: Style,
    bbox: Option<[f64; 4]>,
    features: BufWriter<SpooledTempFile>,
    line: Vec<u8>,
}

impl Collection {
    fn new(style: Style) -> Self {
        let features = BufWriter::with_capacity(1 << 16, SpooledTempFile::new(SPOOLED_BYTES));
        Self { style, bbox: None, features, line: Vec::new() }
    }

    fn add(&mut self, bbox: [f64; 4], push_feature: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        self.line.clear();
        if self.bbox.is_some() {
            self.style.push_comma(COLLECTED_DEPTH, &mut self.line);
        }
        push_feature(&mut self.line);
        let [west, south, east, north] = self.bbox.unwrap_or(bbox);
        self.bbox =
            Some([west.min(bbox[0]), south.min(bbox[1]), east.max(bbox[2]), north.max(bbox[3])]);
        self.features.write_all(&self.line).context("cannot write a temporary file")
    }

    fn finish(self) -> Result<()> {
        let Some(bbox) = self.bbox else { return Ok(()) };
        let collection = Json::object([
            ("type", Json::string("FeatureCollection")),
            ("bbox", Json::Array(bbox.map(Json::float).into())),
            ("features", Json::Array(vec![Json::Verbatim(vec![FEATURES_SLOT])])),
        ]);
        let mut text = Vec::new();
        self.style.push(&collection, 0, &mut text);
        text.push(b'\n');
        let slot = text.iter().position(|&byte| byte == FEATURES_SLOT).unwrap_or_default();
        let mut features = self.features.into_inner().context("cannot write a temporary file")?;
        features.rewind()?;
        let mut stdout = CountedStdout::new();
        stdout.write_all(&text[..slot])?;
        io::copy(&mut features, &mut stdout)?;
        Ok(stdout.write_all(&text[slot + 1..])?)
    }
}
