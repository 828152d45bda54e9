//! PNG files, which carry the scene that they show.

use std::io::{self, BufReader, Read, Write};

use anyhow::{Context, Result};
use flate2::read::ZlibDecoder;

use super::Raster;
use crate::platform::files::InputFile;
use crate::scene::Scene;
use crate::support::bad_input::bad_input;
use crate::support::{text, toml_file};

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

/// The text of the scene in a PNG. Other programs move it to a chunk of another kind, compress it, or
/// put it after the pixels, so the chunks are walked here and the pixels are never decoded.
pub fn scene_text(file: InputFile) -> Result<String> {
    match find_scene(BufReader::new(file.into_reader())) {
        Ok(Some(bytes)) => Ok(text::decode(&bytes).into_owned()),
        Ok(None) => Err(bad_input(
            "this PNG holds no scene: it was not saved by tileglobe, or an editor removed the scene",
        )),
        Err(_) => Err(bad_input("this PNG is cut short or damaged")),
    }
}

/// At most one byte more than a scene may have.
fn find_scene(mut png: impl Read) -> io::Result<Option<Vec<u8>>> {
    const MOST_BYTES: u64 = toml_file::MAX_BYTES as u64 + 1;
    png.read_exact(&mut [0; SIGNATURE.len()])?;
    loop {
        let (mut length, mut kind, mut checksum) = ([0; 4], [0; 4], [0; 4]);
        png.read_exact(&mut length)?;
        png.read_exact(&mut kind)?;
        if kind == *b"IEND" {
            return Ok(None);
        }
        let (mut chunk, mut data) =
            ((&mut png).take(u32::from_be_bytes(length).into()), Vec::new());
        if kind.ends_with(b"Xt") {
            (&mut chunk).take(2 * MOST_BYTES).read_to_end(&mut data)?;
        }
        io::copy(&mut chunk, &mut io::sink())?;
        png.read_exact(&mut checksum)?;
        let Some([0, rest @ ..]) = data.strip_prefix(SCENE_KEYWORD.as_bytes()) else { continue };
        let mut crc = flate2::Crc::new();
        crc.update(&kind);
        crc.update(&data);
        let (is_packed, stored) = match (&kind, rest) {
            _ if crc.sum() != u32::from_be_bytes(checksum) => {
                return Err(io::ErrorKind::InvalidData.into());
            }
            (b"zTXt", [_, packed @ ..]) => (true, packed),
            // A language and a translated keyword come before the text.
            (b"iTXt", [flag, _, rest @ ..]) => {
                (*flag != 0, rest.splitn(3, |&byte| byte == 0).nth(2).unwrap_or_default())
            }
            _ => (false, rest),
        };
        let mut text = Vec::new();
        match is_packed {
            true => ZlibDecoder::new(stored).take(MOST_BYTES).read_to_end(&mut text)?,
            false => stored.take(MOST_BYTES).read_to_end(&mut text)?,
        };
        return Ok(Some(text));
    }
}

#[cfg(test)]
mod tests {
    use png::text_metadata::{EncodableTextChunk, ITXtChunk, TEXtChunk, ZTXtChunk};

    use super::*;

    const SCENE: &str = "version = 1\ntitle = \"Zürich\"\n";

    /// With two megabytes of pixels that do not compress.
    fn png_with(chunk: &impl EncodableTextChunk, is_after_pixels: bool) -> Vec<u8> {
        let (mut bytes, mut random) = (Vec::new(), fastrand::Rng::with_seed(1));
        let mut encoder = png::Encoder::new(&mut bytes, 2000, 1000);
        encoder.set_compression(png::Compression::NoCompression);
        let mut writer = encoder.write_header().unwrap();
        if !is_after_pixels {
            writer.write_text_chunk(chunk).unwrap();
        }
        let mut pixels = vec![0; 2_000_000];
        random.fill(&mut pixels);
        writer.write_image_data(&pixels).unwrap();
        if is_after_pixels {
            writer.write_text_chunk(chunk).unwrap();
        }
        writer.finish().unwrap();
        bytes
    }

    fn read(png: &[u8]) -> Result<String> {
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(&file, png)?;
        scene_text(InputFile::open(file.path())?)
    }

    #[test]
    fn the_scene_is_found_in_any_kind_of_text_chunk_before_or_after_the_pixels() {
        let mut packed = ITXtChunk::new(SCENE_KEYWORD, SCENE);
        packed.compressed = true;
        for png in [
            png_with(&ITXtChunk::new(SCENE_KEYWORD, SCENE), true),
            png_with(&packed, false),
            png_with(&TEXtChunk::new(SCENE_KEYWORD, SCENE), false),
            png_with(&ZTXtChunk::new(SCENE_KEYWORD, SCENE), true),
        ] {
            assert_eq!(read(&png).unwrap(), SCENE);
        }
        let other = png_with(&TEXtChunk::new("Comment", SCENE), true);
        assert!(read(&other).unwrap_err().to_string().contains("holds no scene"));
        assert!(read(&other[..1000]).unwrap_err().to_string().contains("cut short"));
    }
}
