//! From a tile's bytes to its pixels, within limits.

use std::io::{Cursor, Read};
use std::sync::Arc;

use anyhow::{Result, anyhow, bail, ensure};
use image::{ImageError, ImageFormat, ImageReader, Rgba, RgbaImage};

use super::Mipmaps;
use super::packing::unpacked;
use crate::support::units;

/// The most that a tile, a directory or metadata may hold, packed or unpacked.
pub const MAX_BYTES: u64 = crate::platform::network::MAX_BODY_BYTES;
/// The longest side of a tile's image.
const MAX_SIDE_PX: u32 = 2048;

/// How a tile is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Format {
    Png,
    Jpeg,
    Webp,
    Avif,
    Vector,
    /// MapLibre Tiles, which only metadata can tell.
    Mlt,
    Unknown,
}

impl Format {
    /// Recognises a tile by its first bytes.
    pub fn of(bytes: &[u8]) -> Self {
        unpacked(bytes).map_or(Self::Unknown, |bytes| Self::of_unpacked(&bytes))
    }

    pub(super) fn of_unpacked(bytes: &[u8]) -> Self {
        match image::guess_format(bytes) {
            Ok(ImageFormat::Png) => Self::Png,
            Ok(ImageFormat::Jpeg) => Self::Jpeg,
            Ok(ImageFormat::WebP) => Self::Webp,
            Ok(ImageFormat::Avif) => Self::Avif,
            // A vector tile is a list of layers, and this is the protobuf tag of a layer.
            _ if bytes.first() == Some(&0x1a) => Self::Vector,
            _ => Self::Unknown,
        }
    }

    /// Reads a name from metadata: an extension or a media type.
    pub fn named(name: &str) -> Self {
        let name = name.trim().to_ascii_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        match () {
            () if has(&["png"]) => Self::Png,
            () if has(&["jpg", "jpeg"]) => Self::Jpeg,
            () if has(&["webp"]) => Self::Webp,
            () if has(&["avif"]) => Self::Avif,
            () if has(&["mlt", "maplibre"]) => Self::Mlt,
            () if has(&["pbf", "mvt", "protobuf", "vector"]) => Self::Vector,
            () => Self::Unknown,
        }
    }

    /// The name that MBTiles uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Jpeg => "jpg",
            Self::Webp => "webp",
            Self::Avif => "avif",
            Self::Vector => "pbf",
            Self::Mlt => "mlt",
            Self::Unknown => "unknown",
        }
    }

    /// Why tiles of this format are not drawn, if they are not.
    pub fn why_not_drawn(self) -> Option<&'static str> {
        match self {
            Self::Png | Self::Jpeg | Self::Webp | Self::Vector => None,
            Self::Mlt => Some("MapLibre Tiles (MLT) are not decoded"),
            Self::Avif | Self::Unknown => {
                Some("only PNG, JPEG and WebP images and vector tiles are drawn")
            }
        }
    }
}

/// A decoded tile.
#[derive(Debug)]
pub struct TileImage {
    /// From the north-west corner.
    pub mipmaps: Arc<Mipmaps>,
    /// The size of the tile as it was stored or sent.
    pub stored_bytes: u64,
}

impl TileImage {
    /// Takes a premultiplied image.
    pub fn new(image: RgbaImage, stored_bytes: usize) -> Self {
        Self { mipmaps: Arc::new(Mipmaps::new(image)), stored_bytes: stored_bytes as u64 }
    }

    /// Decodes PNG, JPEG or WebP. An empty tile is how some writers mark a gap.
    pub fn decode(stored: &[u8]) -> Result<Option<Self>> {
        Ok(pixels(stored)?.map(|image| Self::new(image, stored.len())))
    }

    /// The image at its full size, premultiplied.
    pub fn pixels(&self) -> &RgbaImage {
        &self.mipmaps.levels()[0]
    }

    pub fn memory_bytes(&self) -> usize {
        self.mipmaps.levels().iter().map(|level| level.len()).sum()
    }
}

/// As [`TileImage::decode`], for the premultiplied pixels alone.
pub fn pixels(stored: &[u8]) -> Result<Option<RgbaImage>> {
    if stored.is_empty() {
        return Ok(None);
    }
    let bytes = unpacked(stored)?;
    if bytes.trim_ascii_start().starts_with(b"<") {
        bail!("a web page came in place of an image");
    }
    let format = Format::of_unpacked(&bytes);
    ensure!(format != Format::Vector, "a vector tile came in place of an image");
    if let Some(reason) = format.why_not_drawn() {
        bail!(reason);
    }
    let image = reader(&bytes)?.decode().map_err(|error| match error {
        ImageError::Limits(_) => anyhow!("the image is over {MAX_SIDE_PX} pixels a side"),
        _ => anyhow!("the image is damaged"),
    })?;
    ensure!(image.width() > 0 && image.height() > 0, "the image has no pixels");
    Ok(Some(premultiplied(image.into_rgba8())))
}

/// Filtering straight alpha would bleed the hidden colour of clear pixels into their neighbours.
fn premultiplied(mut image: RgbaImage) -> RgbaImage {
    for Rgba([colour @ .., alpha]) in image.pixels_mut().filter(|pixel| pixel[3] < u8::MAX) {
        *colour = colour.map(|value| ((u16::from(value) * u16::from(*alpha) + 127) / 255) as u8);
    }
    image
}

/// The width of an image, from its header alone.
pub fn width_px(stored: &[u8]) -> Option<u32> {
    Some(reader(&unpacked(stored).ok()?).ok()?.into_dimensions().ok()?.0)
}

fn reader(bytes: &[u8]) -> Result<ImageReader<Cursor<&[u8]>>> {
    let mut limits = image::Limits::default();
    limits.max_image_width = Some(MAX_SIDE_PX);
    limits.max_image_height = Some(MAX_SIDE_PX);
    limits.max_alloc = Some(2 * MAX_BYTES);
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    reader.limits(limits);
    Ok(reader)
}

/// Reads at most one byte more than [`check_size`] allows.
pub fn read_to_limit(source: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Refuses more than [`MAX_BYTES`].
pub fn check_size(byte_count: u64) -> Result<()> {
    ensure!(byte_count <= MAX_BYTES, "it is over the limit of {}", units::bytes(MAX_BYTES as f64));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::imagery::fixtures::{encode, gzip, plain_png};

    fn refusal(bytes: &[u8]) -> String {
        TileImage::decode(bytes).unwrap_err().to_string()
    }

    #[test]
    fn png_jpeg_and_webp_decode_with_their_transparency() {
        let picture = RgbaImage::from_pixel(512, 512, image::Rgba([200, 100, 50, 128]));
        for (encoding, format, premultiplied) in [
            (ImageFormat::Png, Format::Png, [100, 50, 25, 128]),
            (ImageFormat::Jpeg, Format::Jpeg, [200, 100, 50, 255]),
            (ImageFormat::WebP, Format::Webp, [100, 50, 25, 128]),
        ] {
            let bytes = encode(&picture, encoding);
            assert_eq!((Format::of(&bytes), width_px(&bytes)), (format, Some(512)));
            let pixel = TileImage::decode(&gzip(&bytes)).unwrap().unwrap().pixels()[(300, 9)].0;
            let errors = pixel.iter().zip(premultiplied).map(|(a, b)| a.abs_diff(b));
            assert!(errors.max() <= Some(2), "{format:?} gave {pixel:?}");
        }
    }

    #[test]
    fn what_is_not_a_sound_small_image_is_refused_with_its_reason() {
        assert!(refusal(b"\n<!DOCTYPE html>").contains("web page"));
        assert!(refusal(&plain_png([1, 2, 3, 255])[..60]).contains("damaged"));
        assert!(refusal(&gzip(b"\x1a\x00")).contains("vector"));
        assert!(refusal(&gzip(&vec![0; MAX_BYTES as usize + 1])).contains("limit of 32 MB"));
        for encoding in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::WebP] {
            assert!(refusal(&encode(&RgbaImage::new(2049, 1), encoding)).contains("2048 pixels"));
        }
    }
}
