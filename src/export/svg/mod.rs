//! SVG files: the same shapes as the PNG, as paths and real text.

mod grid;
mod ground;
mod outline;

use std::io::{self, Write};

use anyhow::{Context, Result};
use base64::prelude::{BASE64_STANDARD, Engine};

use super::Raster;
use crate::draw::shape::{Anchor, Paths, Shape, Text};
use crate::draw::style::Colour;
use crate::draw::{GridPass, Painting, View, font};
use crate::support::markup::escape;

/// Writes a picture. `ground` is the sky and the imagery; without it they are drawn as paths.
pub fn write(
    mut out: impl Write,
    view: &View,
    painting: &Painting,
    ground: Option<&Raster>,
) -> Result<()> {
    let image = ground.map(ground::images).transpose()?;
    write_document(&mut out, view, painting, image.as_deref()).context("cannot write the SVG")
}

fn write_document(
    out: &mut dyn Write,
    view: &View,
    painting: &Painting,
    images: Option<&str>,
) -> io::Result<()> {
    let [width, height] = view.camera.size_px.to_array();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}" fill="none" stroke-linejoin="round" font-family="Inter, 'Helvetica Neue', Arial, sans-serif" font-weight="500">"#
    )?;
    if !view.scene.title.is_empty() {
        writeln!(out, "<title>{}</title>", escape(&view.scene.title))?;
    }
    let typeface = BASE64_STANDARD.encode(font::TYPEFACE);
    writeln!(
        out,
        "<style>@font-face{{font-family:Inter;font-weight:500;src:url(data:font/ttf;base64,{typeface})}}</style>"
    )?;
    group(out, "ground", |out| match images {
        Some(images) => out.write_all(images.as_bytes()),
        None => ground::write(out, view),
    })?;
    group(out, "under-grid", |out| {
        painting.under_grid.iter().try_for_each(|shape| write_shape(out, shape))
    })?;
    group(out, "grid", |out| {
        GridPass::of_tiles(view).iter().try_for_each(|pass| grid::write(out, view, pass))
    })?;
    group(out, "over-grid", |out| {
        painting.over_grid.iter().try_for_each(|shape| write_shape(out, shape))
    })?;
    writeln!(out, "</svg>")
}

fn group(
    out: &mut dyn Write,
    id: &str,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(out, r#"<g id="{id}">"#)?;
    content(out)?;
    writeln!(out, "</g>")
}

fn write_shape(out: &mut dyn Write, shape: &Shape) -> io::Result<()> {
    match shape {
        Shape::Stroke { paths, width_px, colour } => {
            write_path(out, paths, &stroke(*colour, *width_px))
        }
        Shape::Fill { polygons, colour } => {
            write_path(out, &outline::of_union(polygons), &paint("fill", *colour))
        }
        Shape::Text(text) => write_text(out, text),
    }
}

fn write_path(out: &mut dyn Write, paths: &Paths, attributes: &str) -> io::Result<()> {
    if paths.is_empty() {
        return Ok(());
    }
    write!(out, r#"<path {attributes} d=""#)?;
    for run in paths.iter() {
        let is_closed = run.first() == run.last();
        for (index, point) in run[..run.len() - usize::from(is_closed)].iter().enumerate() {
            let [x, y] = point.to_array().map(|value| (value * 100.0).round() / 100.0);
            write!(out, "{}{x} {y}", if index == 0 { 'M' } else { ' ' })?;
        }
        // Short lines keep XML parsers and editors happy.
        writeln!(out, "{}", if is_closed { "Z" } else { "" })?;
    }
    writeln!(out, r#""/>"#)
}

fn write_text(out: &mut dyn Write, text: &Text) -> io::Result<()> {
    // Our anchors are left and right, and those of SVG follow the direction of reading.
    let is_right_to_left = font::shape(&text.text).is_right_to_left;
    let anchor = match (text.anchor, is_right_to_left) {
        (Anchor::Start, false) | (Anchor::End, true) => "start",
        (Anchor::Middle, _) => "middle",
        (Anchor::End, false) | (Anchor::Start, true) => "end",
    };
    let direction = if is_right_to_left { r#" direction="rtl""# } else { "" };
    writeln!(
        out,
        r#"<text x="{:.2}" y="{}" font-size="{}" text-anchor="{anchor}"{direction} {} {} paint-order="stroke">{}</text>"#,
        text.baseline_px.x,
        text.baseline_px.y.round(),
        text.size_px,
        paint("fill", text.colour),
        stroke(text.halo, 2.0 * font::halo_px(text.size_px)),
        escape(&text.text),
    )
}

fn stroke(colour: Colour, width_px: f32) -> String {
    format!(r#"{} stroke-width="{width_px:.2}""#, paint("stroke", colour))
}

/// A colour and its opacity, for `fill` or `stroke`.
fn paint(property: &str, colour: Colour) -> String {
    let [red, green, blue, alpha] = colour.0;
    let opacity = if alpha == 255 {
        String::new()
    } else {
        format!(r#" {property}-opacity="{:.3}""#, f32::from(alpha) / 255.0)
    };
    format!(r##"{property}="#{red:02x}{green:02x}{blue:02x}"{opacity}"##)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_starts_at_the_left_ends_there_if_it_is_read_from_the_right() {
        for (words, attributes) in [
            ("Map of ירושלים", r#"text-anchor="start" fill"#),
            ("14 מפה של Berlin", r#"text-anchor="end" direction="rtl" fill"#),
        ] {
            let text = Text {
                text: words.to_owned(),
                baseline_px: glam::Vec2::ZERO,
                anchor: Anchor::Start,
                size_px: 10.0,
                colour: Colour([0; 4]),
                halo: Colour([0; 4]),
            };
            let mut svg = Vec::new();
            write_text(&mut svg, &text).unwrap();
            let svg = String::from_utf8(svg).unwrap();
            assert!(svg.contains(attributes) && svg.contains(words), "{svg}");
        }
    }
}
