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
use crate::export::{Raster, jpeg, png};

const GLOW_BANDS: u32 = 16;
const SHADE_STOPS: u32 = 24;

/// A JPEG, or a PNG if it has transparency.
pub fn data_url(view: &View, raster: &Raster) -> Result<String> {
    let mut bytes = Vec::new();
    if raster.has_alpha {
        png::encoder(&mut bytes, &view.scene, None)?
            .write_header()?
            .write_image_data(&raster.bytes)?;
    } else {
        jpeg::write(&mut bytes, raster)?;
    }
    Ok(format!(
        "data:image/{};base64,{}",
        if raster.has_alpha { "png" } else { "jpeg" },
        BASE64_STANDARD.encode(bytes)
    ))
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
