//! `shapes`: tiles as GeoJSON features, boxes or extents.

mod collection;
mod layout;

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_4;

use anyhow::Result;
use clap::Args;
use collection::{COLLECTED_DEPTH, Collection};
use layout::{BBOX_SLOT, FIRST_SLOT, Fields, INDICES_SLOT, Layout};

use super::pipe::{Described, Output, Source, invalid_json};
use crate::earth::wgs84::SEMI_MAJOR_M;
use crate::export::python_json::{Json, Style};
use crate::support::bad_input::bad_input;
use crate::tiling::Tile;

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
        let mut fields = Fields::new();
        self.source.for_each_record(&mut output, |record, output| {
            let (tile, described) = self.source.tile(record, output)?;
            if tile.is_virtual() {
                return Ok(());
            }
            let bbox = fields.fill(tile, |side| self.edge(tile, side))?;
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

    /// West (0), south, east or north, by mercantile's arithmetic so that the last digits agree.
    fn edge(&self, tile: Tile, side: usize) -> Result<f64> {
        let (lattice, cell) = (tile.lattice(), tile.cell());
        let (is_latitude, is_far) = (side % 2 == 1, side >= 2);
        let mut edge = if is_latitude {
            lattice.south_deg(cell.row + u32::from(is_far)).min(90.0)
        } else {
            lattice.west_deg(cell.column + u32::from(is_far))
        };
        if self.mercator && is_latitude {
            if edge.abs() == 90.0 {
                return Err(bad_input(format!(
                    "{tile} reaches a pole, which Mercator cannot show"
                )));
            }
            edge = SEMI_MAJOR_M * (FRAC_PI_4 + 0.5 * edge.to_radians()).tan().ln();
        } else if self.mercator {
            edge = SEMI_MAJOR_M * edge.to_radians();
        }
        if let Some(buffer) = self.buffer {
            edge += if is_far { buffer } else { -buffer };
        }
        // As in mercantile, 0 means no rounding. No float has more decimals than the upper end.
        if let Some(decimals @ 1..=1100) = self.precision {
            edge = format!("{edge:.0$}", decimals as usize).parse().unwrap_or(edge);
        }
        Ok(edge)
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
