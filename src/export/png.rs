//! PNG files, which carry the scene that they show.

use std::io::{Cursor, Write};

use anyhow::{Context, Result};

use super::Raster;
use crate::platform::files::InputFile;
use crate::scene::Scene;
use crate::support::bad_input::bad_input;

/// How every PNG starts.
pub const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The keyword of the `iTXt` chunk that holds the scene's TOML.
const SCENE_KEYWORD: &str = "tileglobe-scene";
const CHUNK_BYTES: usize = 1 << 18;

/// An encoder for a scene's picture.
pub(super) fn encoder<W: Write>(
    out: W,
    scene: &Scene,
    scene_text: Option<&str>,
) -> Result<png::Encoder<'static, W>> {
    let size_px = scene.size_px().as_uvec2();
    let mut encoder = png::Encoder::new(out, size_px.x, size_px.y);
    encoder.set_color(if scene.is_transparent() {
        png::ColorType::Rgba
    } else {
        png::ColorType::Rgb
    });
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    // Harder compression would take longer than all the drawing.
    encoder.set_compression(png::Compression::Fast);
    if let Some(text) = scene_text {
        encoder.add_itxt_chunk(SCENE_KEYWORD.to_owned(), text.to_owned())?;
    }
    Ok(encoder)
}

/// Writes the bands that `draw` hands over as they come, so a huge picture is never in memory.
pub fn write(
    out: impl Write,
    scene: &Scene,
    scene_text: &str,
    draw: impl FnOnce(&mut dyn FnMut(Raster) -> Result<()>) -> Result<()>,
) -> Result<()> {
    const FAILED: &str = "cannot write the PNG";
    let mut writer = encoder(out, scene, Some(scene_text))?.write_header().context(FAILED)?;
    let mut rows = writer.stream_writer_with_size(CHUNK_BYTES).context(FAILED)?;
    draw(&mut |band| rows.write_all(&band.bytes).context(FAILED))?;
    rows.finish().context(FAILED)?;
    writer.finish().context(FAILED)
}

/// The text of the scene in a PNG. Only the chunks before the pixels are read.
pub fn scene_text(file: InputFile) -> Result<String> {
    let damaged = |error: png::DecodingError| bad_input(format!("this PNG is damaged: {error}"));
    let reader = png::Decoder::new(Cursor::new(file.start())).read_info().map_err(damaged)?;
    let chunk = reader.info().utf8_text.iter().find(|chunk| chunk.keyword == SCENE_KEYWORD);
    let mut chunk = chunk.cloned().ok_or_else(|| bad_input("this PNG holds no scene: it was not saved by tileglobe, or an editor removed the scene"))?;
    // An editor may have compressed it. This unpacks no more than 2 MiB.
    chunk.decompress_text().and_then(|()| chunk.get_text()).map_err(damaged)
}
