//! The Earth that is compiled into the program: NASA's Blue Marble.

use anyhow::{Context, Result};
use image::ImageFormat;

use super::Mipmaps;

/// Decodes the image, which spans the world in unprojected degrees with north at the top.
pub fn decode() -> Result<Mipmaps> {
    let jpeg = include_bytes!("../../assets/earth.jpg");
    let image = image::load_from_memory_with_format(jpeg, ImageFormat::Jpeg)
        .context("cannot decode the built-in Earth")?;
    Ok(Mipmaps::new(image.into_rgba8()))
}
