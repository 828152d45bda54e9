//! What the grid's shader draws, as paths.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::write_shape;
use crate::draw::shape::{Paths, Shape};
use crate::draw::style::Colour;
use crate::draw::{GridPass, GridStyle, View, boundaries, trace};

pub fn write(out: &mut dyn Write, view: &View, pass: &GridPass) -> io::Result<()> {
    let tiles = boundaries::in_sight(view, pass);
    let mut tints: BTreeMap<Colour, Paths> = BTreeMap::new();
    for shown in tiles.iter().filter(|_| pass.tint_opacity > 0.0) {
        let cells = tints.entry(shown.colour.faded(pass.tint_opacity.into())).or_default();
        trace::area(&view.camera, shown.tile.bounds().on_earth(), view.line_lift_m, cells);
    }
    for (colour, polygons) in tints {
        write_shape(out, &Shape::Fill { polygons, colour })?;
    }
    if pass.has_curves() || pass.line_opacity == 0.0 {
        return Ok(());
    }
    if pass.style == GridStyle::Dashed {
        let [dash_px, gap_px] = [GridPass::DASH_SHARE, 1.0 - GridPass::DASH_SHARE]
            .map(|share| share * view.px(GridPass::DASH_PERIOD_PT));
        writeln!(out, r#"<g stroke-dasharray="{dash_px:.2} {gap_px:.2}">"#)?;
    } else {
        writeln!(out, "<g>")?;
    }
    boundaries::strokes(view, pass, &tiles)
        .iter()
        .try_for_each(|stroke| write_shape(out, stroke))?;
    writeln!(out, "</g>")
}
