//! An image with its successive halvings, so that it does not shimmer when drawn small.

use image::RgbaImage;

/// Premultiplied sRGB pixels, from full size down to one pixel on the shorter side.
#[derive(Debug)]
pub struct Mipmaps {
    levels: Vec<RgbaImage>,
}

impl Mipmaps {
    /// Takes an image whose colours are already multiplied by alpha.
    pub fn new(image: RgbaImage) -> Self {
        Self { levels: std::iter::successors(Some(image), halve).collect() }
    }

    /// The full image first.
    pub fn levels(&self) -> &[RgbaImage] {
        &self.levels
    }
}

fn halve(image: &RgbaImage) -> Option<RgbaImage> {
    let (width, height) = (image.width() / 2, image.height() / 2);
    if width == 0 || height == 0 {
        return None;
    }
    let mut halved = RgbaImage::new(width, height);
    let row_bytes = image.width() as usize * 4;
    let row_pairs = image.chunks_exact(2 * row_bytes).map(|pair| pair.split_at(row_bytes));
    for (row, (upper, lower)) in halved.chunks_exact_mut(width as usize * 4).zip(row_pairs) {
        let blocks = upper.as_chunks::<8>().0.iter().zip(lower.as_chunks::<8>().0);
        for (pixel, (upper, lower)) in row.as_chunks_mut::<4>().0.iter_mut().zip(blocks) {
            *pixel = average(u64::from_le_bytes(*upper), u64::from_le_bytes(*lower)).to_le_bytes();
        }
    }
    Some(halved)
}

/// The mean of two pairs of pixels, with alternate channels summed side by side in one word.
fn average(upper: u64, lower: u64) -> u32 {
    const ALTERNATE: u64 = 0x00ff_00ff_00ff_00ff;
    let mean = |shift: u32| {
        let columns = (upper >> shift & ALTERNATE) + (lower >> shift & ALTERNATE);
        (((columns + (columns >> 32) + 0x0002_0002) >> 2 & ALTERNATE) as u32) << shift
    };
    mean(0) | mean(8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_level_averages_four_pixels_of_the_last() {
        let pixels = [[0, 255, 10, 255], [4, 255, 20, 255], [8, 255, 30, 0], [12, 255, 41, 0]];
        let mipmaps = Mipmaps::new(RgbaImage::from_raw(2, 2, pixels.concat()).unwrap());
        assert_eq!(mipmaps.levels().len(), 2);
        assert_eq!(mipmaps.levels()[1].as_raw(), &[6, 255, 25, 128]);
    }
}
