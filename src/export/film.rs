//! Files of many frames. Each frame is written as it comes, so memory does not grow with them.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::Raster;
use super::animation::Animation;
use crate::scene::Scene;

/// The quantiser looks at one pixel in this many.
const GIF_SAMPLING: i32 = 12;

/// Writes a looping GIF.
pub fn write_gif(
    out: impl Write,
    scene: &Scene,
    frames_per_s: f64,
    frames: impl Iterator<Item = Result<Raster>>,
) -> Result<()> {
    let size_px = scene.size_px().as_u16vec2();
    let mut encoder = gif::Encoder::new(out, size_px.x, size_px.y, &[])?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    // GIF counts hundredths of a second. Rounding each frame's start keeps the total right.
    let start_cs = |number: u32| (f64::from(number) * 100.0 / frames_per_s).round();
    for (number, raster) in (0..).zip(frames) {
        let mut pixels = raster?.into_rgba();
        // GIF has no partial transparency.
        for pixel in pixels.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| pixel[3] < 128) {
            *pixel = [0; 4];
        }
        let frame = gif::Frame::from_rgba_speed(size_px.x, size_px.y, &mut pixels, GIF_SAMPLING);
        let delay = (start_cs(number + 1) - start_cs(number)) as u16;
        encoder.write_frame(&gif::Frame {
            delay,
            dispose: gif::DisposalMethod::Background,
            ..frame
        })?;
    }
    encoder.into_inner()?;
    Ok(())
}

/// Writes a looping APNG.
pub fn write_apng(
    out: impl Write,
    scene: &Scene,
    scene_text: &str,
    animation: &Animation,
    frames: impl Iterator<Item = Result<Raster>>,
) -> Result<()> {
    let mut encoder = super::png::encoder(out, scene, Some(scene_text))?;
    encoder.set_animated(animation.frame_count(), 0)?;
    encoder.set_frame_delay(100, (animation.frames_per_s * 100.0).round() as u16)?;
    let mut writer = encoder.write_header()?;
    for raster in frames {
        writer.write_image_data(&raster?.bytes)?;
    }
    Ok(writer.finish()?)
}

/// A file name with a place for a frame's number, as ffmpeg writes it: `frame-%04d.png`.
pub struct NumberedFrames {
    folder: PathBuf,
    before: String,
    digits: usize,
    after: String,
}

impl NumberedFrames {
    pub fn in_name(path: &Path) -> Option<Self> {
        let (before, rest) = path.file_name()?.to_str()?.rsplit_once('%')?;
        let (width, after) = rest.split_once('d')?;
        let digits = if width.is_empty() { 1 } else { width.parse::<u8>().ok()?.min(12) };
        Some(Self {
            folder: path.parent()?.to_owned(),
            before: before.to_owned(),
            digits: digits.into(),
            after: after.to_owned(),
        })
    }

    /// Frames count from 0.
    pub fn path(&self, number: usize) -> PathBuf {
        self.folder.join(format!(
            "{}{number:0digits$}{}",
            self.before,
            self.after,
            digits = self.digits
        ))
    }
}
