//! Pixels on their way to a file.

use anyhow::Result;

/// Rows of sRGB pixels: RGBA with straight alpha if it has any, and otherwise RGB.
#[derive(Clone, Debug, Default)]
pub struct Raster {
    pub width: u32,
    pub height: u32,
    pub has_alpha: bool,
    pub bytes: Vec<u8>,
}

impl Raster {
    pub fn new(width: u32, height: u32, has_alpha: bool) -> Self {
        let empty = Self { width, height, has_alpha, bytes: Vec::new() };
        Self { bytes: vec![0; width as usize * height as usize * empty.channels()], ..empty }
    }

    /// Stacks the bands that `draw` hands over.
    pub fn join(
        draw: impl FnOnce(&mut dyn FnMut(Self) -> Result<()>) -> Result<()>,
    ) -> Result<Self> {
        let mut whole = Self::default();
        draw(&mut |band| {
            if whole.height == 0 {
                whole = band;
            } else {
                whole.height += band.height;
                whole.bytes.extend(band.bytes);
            }
            Ok(())
        })?;
        Ok(whole)
    }

    /// Copies in a run of premultiplied RGBA. Dividing the alpha out keeps edges free of fringes.
    pub fn put_premultiplied(&mut self, x: usize, y: usize, run: &[u8]) {
        let start = (y * self.width as usize + x) * self.channels();
        let (pixels, target) = (run.as_chunks::<4>().0, &mut self.bytes[start..]);
        if !self.has_alpha {
            for (out, &[red, green, blue, _]) in
                target.as_chunks_mut::<3>().0.iter_mut().zip(pixels)
            {
                *out = [red, green, blue];
            }
            return;
        }
        for (out, &[red, green, blue, alpha]) in
            target.as_chunks_mut::<4>().0.iter_mut().zip(pixels)
        {
            let straight = |channel: u8| {
                (u16::from(channel) * 255 + u16::from(alpha / 2))
                    .checked_div(alpha.into())
                    .map_or(0, |value| value.min(255) as u8)
            };
            *out = [straight(red), straight(green), straight(blue), alpha];
        }
    }

    /// The pixels with four channels, whatever they have.
    pub fn into_rgba(self) -> Vec<u8> {
        if self.has_alpha {
            return self.bytes;
        }
        self.bytes
            .as_chunks::<3>()
            .0
            .iter()
            .flat_map(|&[red, green, blue]| [red, green, blue, 255])
            .collect()
    }

    fn channels(&self) -> usize {
        if self.has_alpha { 4 } else { 3 }
    }
}
