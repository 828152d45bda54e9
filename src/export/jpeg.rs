//! JPEG files.

use std::io::Write;

use anyhow::{Context, Result};
use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;

use super::Raster;

/// High enough that thin lines and text do not ring.
const QUALITY: u8 = 93;

/// Writes an opaque picture.
pub fn write(out: impl Write, raster: &Raster) -> Result<()> {
    JpegEncoder::new_with_quality(out, QUALITY)
        .encode(&raster.bytes, raster.width, raster.height, ExtendedColorType::Rgb8)
        .context("cannot write the JPEG")
}
