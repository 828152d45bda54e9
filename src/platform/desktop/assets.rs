//! The large files of `assets/`, compiled into the program.

use std::io::Cursor;

use image::codecs::jpeg::JpegDecoder;
use image::{ImageDecoder, ImageResult, RgbaImage};

/// A file of `assets/`. In a page, each way to read it gives `None` until it has been fetched.
pub struct Asset<T: ?Sized + 'static = [u8]>(pub &'static T);

/// The [`Asset`] of bytes with this name, or after `text`, of text.
macro_rules! asset {
    ($name:literal) => {
        Asset(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/", $name)))
    };
    (text $name:literal) => {
        Asset(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/", $name)))
    };
}
pub(crate) use asset;

impl<T: ?Sized> Asset<T> {
    pub fn get(&self) -> Option<&'static T> {
        Some(self.0)
    }
}

impl Asset {
    /// The pixels of a JPEG of this size.
    pub fn picture(&self, width_px: u32, height_px: u32) -> Option<anyhow::Result<RgbaImage>> {
        let mut image = RgbaImage::new(width_px, height_px);
        Some(decode_into(self.0, &mut image).map(|()| image).map_err(Into::into))
    }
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

/// Has a page drawn again, now that something made from an asset is ready. A window has waited.
pub fn report_ready() {}
