//! The Earth that comes with the program: NASA's Blue Marble.

use anyhow::{Context, Result};

use super::Mipmaps;
use crate::platform::assets::{Asset, asset};

/// By detail.
static COPIES: [Asset; 2] = [asset!("earth-overview.jpg"), asset!("earth.jpg")];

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
/// `None` while a page is fetching it.
pub fn decode(detail: Detail) -> Option<Result<Mipmaps>> {
    let image = COPIES[detail as usize].picture(detail.width_px(), detail.width_px() / 2)?;
    Some(image.map(Mipmaps::new).context("cannot decode the built-in Earth"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decoding_in_place_gives_the_same_pixels() {
        let jpeg = include_bytes!("../../assets/earth-overview.jpg");
        let expected = image::load_from_memory(jpeg).unwrap().into_rgba8();
        assert!(decode(Detail::Overview).unwrap().unwrap().levels()[0] == expected);
    }
}
