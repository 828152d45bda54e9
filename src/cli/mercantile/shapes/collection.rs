//! `shapes --collect` in constant memory.

use std::io::{self, BufWriter, Seek, Write};

use anyhow::{Context, Result};
use tempfile::SpooledTempFile;

use super::layout::FIRST_SLOT;
use crate::cli::progress::CountedStdout;
use crate::export::python_json::{Json, Style};

/// A collection's box comes before its features, so past this size they wait in a temporary file.
const SPOOLED_BYTES: usize = 8_000_000;
/// How deep a feature lies in a collection.
pub const COLLECTED_DEPTH: usize = 2;

/// The features of `--collect`, and the box round them.
pub struct Collection {
    style: Style,
    bbox: Option<[f64; 4]>,
    features: BufWriter<SpooledTempFile>,
    line: Vec<u8>,
}

impl Collection {
    pub fn new(style: Style) -> Self {
        let features = BufWriter::with_capacity(1 << 16, SpooledTempFile::new(SPOOLED_BYTES));
        Self { style, bbox: None, features, line: Vec::new() }
    }

    pub fn add(&mut self, bbox: [f64; 4], push_feature: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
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

    pub fn finish(self) -> Result<()> {
        let Some(bbox) = self.bbox else { return Ok(()) };
        let collection = Json::object([
            ("type", Json::string("FeatureCollection")),
            ("bbox", Json::Array(bbox.map(Json::float).into())),
            ("features", Json::Array(vec![Json::Verbatim(vec![FIRST_SLOT])])),
        ]);
        let mut text = Vec::new();
        self.style.push(&collection, 0, &mut text);
        text.push(b'\n');
        let slot = text.iter().position(|&byte| byte == FIRST_SLOT).unwrap_or_default();
        let mut features = self.features.into_inner().context("cannot write a temporary file")?;
        features.rewind()?;
        let mut stdout = CountedStdout::new();
        stdout.write_all(&text[..slot])?;
        io::copy(&mut features, &mut stdout)?;
        Ok(stdout.write_all(&text[slot + 1..])?)
    }
}
