//! The Earth that is compiled into the program: NASA's Blue Marble.

use std::io::Cursor;

use anyhow::{Context, Result};
use image::codecs::jpeg::JpegDecoder;
use image::{ImageDecoder, ImageResult, RgbaImage};

use super::Mipmaps;

/// Which copy of the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// A quarter of the pixels, which is enough for a whole globe some 1,000 pixels wide.
    Overview,
    Full,
}

impl Detail {
    /// The pixels round the equator.
    pub fn width_px(self) -> u32 {
        match self {
            Self::Overview => 2700,
            Self::Full => 5400,
        }
    }
}

/// Decodes the image, which spans the world in unprojected degrees with north at the top.
pub fn decode(detail: Detail) -> Result<Mipmaps> {
    let jpeg: &[u8] = match detail {
        Detail::Overview => include_bytes!("../../assets/earth-overview.jpg"),
        Detail::Full => include_bytes!("../../assets/earth.jpg"),
    };
    let mut image = RgbaImage::new(detail.width_px(), detail.width_px() / 2);
    decode_into(jpeg, &mut image).context("cannot decode the built-in Earth")?;
    Ok(Mipmaps::new(image))
}

/// Decodes into the front of the image and spreads it out from the back, to need no second copy.
fn decode_into(jpeg: &[u8], image: &mut RgbaImage) -> ImageResult<()> {
    let (width, height) = (image.width() as usize, image.height() as usize);
    let bytes: &mut [u8] = image;
    JpegDecoder::new(Cursor::new(jpeg))?.read_image(&mut bytes[..3 * width * height])?;
    // A spare byte lets the last pixel be read as four, like the others.
    let mut row = vec![0; 3 * width + 1];
    for y in (0..height).rev() {
        row[..3 * width].copy_from_slice(&bytes[3 * width * y..][..3 * width]);
        let pixels = bytes[4 * width * y..][..4 * width].as_chunks_mut::<4>().0;
        for (x, pixel) in pixels.iter_mut().enumerate() {
            pixel.copy_from_slice(&row[3 * x..3 * x + 4]);
            pixel[3] = u8::MAX;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decoding_in_place_gives_the_same_pixels() {
        let jpeg = include_bytes!("../../assets/earth-overview.jpg");
        let expected = image::load_from_memory(jpeg).unwrap().into_rgba8();
        assert!(decode(Detail::Overview).unwrap().levels()[0] == expected);
    }
}
