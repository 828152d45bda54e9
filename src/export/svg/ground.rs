//! The sky and the ground of an SVG: an embedded image, or paths when there is no imagery.

use std::io::{self, Write};

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{DVec2, Vec2};

use super::{outline, paint, write_path};
use crate::draw::shape::Paths;
use crate::draw::style::Colour;
use crate::draw::{Light, View, sky, trace};
use crate::earth::Bounds;
use crate::export::{Raster, jpeg};

/// libxml2, and so rsvg-convert, refuses an attribute of over 10 MB. Base64 adds a third.
const MOST_IMAGE_BYTES: usize = 4_000_000;
/// It also refuses to hold 10 MB at once, and lets go of what it has read only when one of its
/// 4 kB reads ends outside a tag. This much space after a band makes sure of that.
const BREATHER_BYTES: usize = 8192;
/// Bands overlap by this much, so that no seam shows when the picture is scaled.
const OVERLAP_PX: u32 = 8;
const GLOW_BANDS: u32 = 16;
const SHADE_STOPS: u32 = 24;

/// The `image` elements for a picture: one, or bands of it if that would be too large.
pub fn images(raster: &Raster) -> Result<String> {
    let whole = encode(raster)?;
    if whole.len() <= MOST_IMAGE_BYTES {
        return Ok(image(raster, 0, &whole));
    }
    // By their raw size, so that even noise fits.
    let row_bytes = raster.bytes.len() / raster.height as usize;
    let rows = (MOST_IMAGE_BYTES / row_bytes).max(1);
    let mut elements = String::new();
    for top_px in (0..raster.height).step_by(rows) {
        let height = (rows as u32 + OVERLAP_PX).min(raster.height - top_px);
        let mut bytes =
            raster.bytes[top_px as usize * row_bytes..][..height as usize * row_bytes].to_vec();
        if let Some(overlap) = bytes.get_mut(rows * row_bytes..).filter(|_| raster.has_alpha) {
            // What is translucent would be stronger for being drawn twice.
            let pixels = overlap.as_chunks_mut::<4>().0.iter_mut();
            pixels.filter(|pixel| pixel[3] < u8::MAX).for_each(|pixel| pixel[3] = 0);
        }
        let band = Raster { height, bytes, ..*raster };
        elements += &image(&band, top_px, &encode(&band)?);
        elements.extend(std::iter::repeat_n(' ', BREATHER_BYTES));
    }
    Ok(elements)
}

/// A JPEG, or a PNG if it has transparency.
fn encode(raster: &Raster) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if raster.has_alpha {
        let mut encoder = png::Encoder::new(&mut bytes, raster.width, raster.height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_compression(png::Compression::Fast);
        encoder.write_header()?.write_image_data(&raster.bytes)?;
    } else {
        jpeg::write(&mut bytes, raster)?;
    }
    Ok(bytes)
}

fn image(raster: &Raster, top_px: u32, encoded: &[u8]) -> String {
    let (Raster { width, height, .. }, data) = (raster, BASE64_STANDARD.encode(encoded));
    let kind = if raster.has_alpha { "png" } else { "jpeg" };
    let place = if top_px == 0 { String::new() } else { format!(r#" y="{top_px}""#) };
    format!(
        "<image{place} width=\"{width}\" height=\"{height}\" xlink:href=\"data:image/{kind};base64,{data}\"/>\n"
    )
}

pub fn write(out: &mut dyn Write, view: &View) -> io::Result<()> {
    let camera = &view.camera;
    if !view.scene.is_transparent() {
        write_path(
            out,
            &Paths::rectangle(Vec2::ZERO, camera.size_px.as_vec2()),
            &paint("fill", view.background()),
        )?;
    }
    // Discs from the widest in, each adding what the glow has gained since the last.
    let disc = |lift_rad: f64| {
        Paths::of(trace::clip_polygon(camera, &sky::ring(view, lift_rad).collect::<Vec<_>>()))
    };
    for pair in sky::glow(view, GLOW_BANDS).windows(2).rev() {
        let [inner, outer] = [pair[0].1, pair[1].1].map(|colour| f64::from(colour.to_unit()[3]));
        let [red, green, blue, _] = pair[0].1.0;
        let gain = Colour([red, green, blue, 255]).faded((inner - outer) / (1.0 - outer));
        write_path(out, &disc(pair[0].0.midpoint(pair[1].0)), &paint("fill", gain))?;
    }
    let mut cells = Paths::default();
    trace::area(camera, Bounds::WORLD, 0.0, &mut cells);
    write_shading(out, view)?;
    write_path(out, &outline::of_union(&cells), r#"fill="url(#shading)""#)
}

/// A radial gradient with the ground's own colours along the line away from the light.
fn write_shading(out: &mut dyn Write, view: &View) -> io::Result<()> {
    let (camera, light) = (&view.camera, Light::new(view));
    let middle_px = camera.size_px / 2.0;
    let limb = camera.surface.limb(camera.eye_m, 0.0);
    let radius_px = (limb.half_angle.tan() * camera.focal_px).min(middle_px.length());
    let away = DVec2::ONE.normalize();
    let (bright_px, dark_px) =
        (middle_px - away * radius_px * 0.45, middle_px + away * radius_px * 0.998);
    writeln!(
        out,
        r#"<radialGradient id="shading" gradientUnits="userSpaceOnUse" cx="{}" cy="{}" r="{radius_px:.2}" fx="{:.2}" fy="{:.2}">"#,
        middle_px.x, middle_px.y, bright_px.x, bright_px.y
    )?;
    for offset in (0..=SHADE_STOPS).map(|stop| (f64::from(stop) / f64::from(SHADE_STOPS)).sqrt()) {
        let point_deg =
            camera.surface.hit(camera.eye_m, camera.ray(bright_px.lerp(dark_px, offset)));
        let brightness =
            point_deg.map_or(1.0, |point_deg| light.on(camera.surface.spot(point_deg, 0.0).normal));
        let [red, green, blue, _] =
            view.style.ground.0.map(|channel| (f64::from(channel) * brightness).round() as u8);
        writeln!(
            out,
            r##"<stop offset="{offset:.3}" stop-color="#{red:02x}{green:02x}{blue:02x}"/>"##
        )?;
    }
    writeln!(out, "</radialGradient>")
}
