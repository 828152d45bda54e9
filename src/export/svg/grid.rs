//! A grid as paths: what its shader draws, tile by tile.

use std::collections::BTreeMap;
use std::io::{self, Write};

use glam::DVec2;

use super::{outline, paint, stroke, write_path};
use crate::draw::shape::{Paths, sideways};
use crate::draw::style::Colour;
use crate::draw::{GridPass, GridStyle, View, trace};
use crate::earth::Bounds;
use crate::tiling::Tile;

/// Thinner tiles are left out. It keeps the file finite where meridians meet at a pole.
const LEAST_TILE_PT: f64 = 0.75;
/// Fading has this many steps, so that few paths are needed.
const FADE_STEPS: f64 = 4.0;

pub fn write(out: &mut dyn Write, view: &View, pass: &GridPass) -> io::Result<()> {
    let (camera, lift_m) = (&view.camera, view.line_lift_m);
    let mut tints: BTreeMap<Colour, Paths> = BTreeMap::new();
    let mut lines: BTreeMap<Colour, Paths> = BTreeMap::new();
    for tile in view.visible_tiles(pass.lattice, LEAST_TILE_PT) {
        let bounds = tile.bounds().on_earth();
        let strength = strength(view, tile);
        let colour = match pass.style {
            GridStyle::Dashed => view.style.ink,
            GridStyle::Palette if strength.min_element() < 0.5 => view.style.neutral,
            GridStyle::Palette => view.style.palette[((tile.x() + tile.y()) % 8) as usize],
        };
        if pass.tint_opacity > 0.0 {
            trace::area(
                camera,
                bounds,
                lift_m,
                tints.entry(colour.faded(pass.tint_opacity.into())).or_default(),
            );
        }
        let Bounds { west, south, east, north } = bounds;
        let ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
        let is_whole = strength.x == strength.y && pass.style == GridStyle::Palette;
        // Dashes are drawn once, by the tile to the north or east, or they would fill each other in.
        let is_drawn = |edge: usize| {
            pass.style == GridStyle::Palette
                || edge == 0
                || edge == 3
                || (edge == 2 && tile.cell().row + 1 == pass.lattice.rows())
        };
        let edges = (0..4)
            .filter(|&edge| !is_whole && is_drawn(edge))
            .map(|edge| (&ring[edge..edge + 2], strength[1 - edge % 2]));
        for (points, strength) in edges.chain(is_whole.then_some((&ring[..], strength.x))) {
            let opacity = strength * f64::from(pass.line_opacity);
            if opacity > 0.0 {
                trace::line(
                    camera,
                    points.iter().copied(),
                    lift_m,
                    lines.entry(colour.faded(opacity)).or_default(),
                );
            }
        }
    }

    for (colour, cells) in &tints {
        write_path(out, &outline::of_union(cells), &paint("fill", *colour))?;
    }
    let cased_px = pass.half_width_px + view.px(GridPass::CASING_PT);
    for (colour, paths) in &lines {
        write_lines(
            out,
            view,
            pass,
            paths,
            pass.casing.faded(colour.to_unit()[3].into()),
            cased_px,
        )?;
    }
    lines.iter().try_for_each(|(colour, paths)| {
        write_lines(out, view, pass, paths, *colour, pass.half_width_px)
    })
}

fn write_lines(
    out: &mut dyn Write,
    view: &View,
    pass: &GridPass,
    paths: &Paths,
    colour: Colour,
    reach_px: f32,
) -> io::Result<()> {
    if colour.0[3] == 0 {
        return Ok(());
    }
    if pass.style == GridStyle::Dashed {
        let [dash_px, gap_px] = [GridPass::DASH_SHARE, 1.0 - GridPass::DASH_SHARE]
            .map(|share| share * view.px(GridPass::DASH_PERIOD_PT));
        return write_path(
            out,
            paths,
            &format!(
                r#"{} stroke-dasharray="{dash_px:.2} {gap_px:.2}""#,
                stroke(colour, 2.0 * reach_px)
            ),
        );
    }
    // A tile draws the half of the boundary that lies inside it, on the left as its ring runs.
    let mut inside = Paths::default();
    for run in paths.iter() {
        inside.add(
            run.iter().zip(sideways(run)).map(|(&point, right)| point - right * reach_px / 2.0),
        );
    }
    write_path(out, &inside, &format!(r#"{} stroke-linejoin="miter""#, stroke(colour, reach_px)))
}

/// How strongly a tile's meridians and parallels are drawn, from how far apart they are on screen.
fn strength(view: &View, tile: Tile) -> DVec2 {
    let [least_pt, full_pt] = GridPass::FADE_PT;
    let Some([across, along]) = view.tile_sides_pt(tile) else { return DVec2::ONE };
    let area = across.perp_dot(along);
    // A large tile bends round the globe, so that its corners say nothing of its size.
    if tile.lattice().depth() <= 4 {
        return DVec2::ONE;
    }
    let gaps_pt = area.abs() / DVec2::new(along.length(), across.length());
    gaps_pt.map(|gap_pt| {
        (((gap_pt - least_pt) / (full_pt - least_pt)).clamp(0.0, 1.0) * FADE_STEPS).round()
            / FADE_STEPS
    })
}
