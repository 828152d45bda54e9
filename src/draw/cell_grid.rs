//! The grids that have no rows and columns for the shader to find: each cell in sight is traced.

use std::collections::BTreeMap;

use glam::DVec2;

use super::outlines::Outliner;
use super::shape::Paths;
use super::style::Colour;
use super::{GridPass, GridStyle, Painter, Plane, View, boundaries, trace};
use crate::grid::{GridLevel, Outline};

/// Smaller cells, as towards the horizon, are left out. From the second size they may be whole.
const FADE_PT: [f64; 2] = [5.0, 8.0];
/// Of the two cells along an edge, the one that runs this way draws it. Edges hardly ever lie
/// square to it, where rounding would decide.
const OWNED_WAY: DVec2 = DVec2::new(1.0, 0.014_142_135_6);

pub fn paint(painter: &mut Painter) {
    for pass in GridPass::all(painter.view).iter().filter(|pass| pass.level.lattice().is_none()) {
        paint_pass(painter, pass);
    }
}

fn paint_pass(painter: &mut Painter, pass: &GridPass) {
    let view = painter.view;
    let outliner = Outliner { camera: &view.camera, lift_m: view.line_lift_m };
    let is_dashed = pass.style == GridStyle::Dashed;
    let has_colours = !is_dashed && pass.palette.iter().any(|&colour| colour != pass.palette[0]);
    let (mut lines, mut tints) =
        (BTreeMap::<Colour, Paths>::new(), BTreeMap::<Colour, Paths>::new());
    for cell in view.visible_cells(pass.level, if pass.is_low() { 0.0 } else { FADE_PT[0] }) {
        let outline = cell.outline();
        let strength = if pass.is_low() { 1.0 } else { strength(view, pass, &outline) };
        if strength == 0.0 {
            continue;
        }
        let colour = match (is_dashed, has_colours) {
            (true, _) => view.style.ink,
            (_, true) if strength >= 0.5 => pass.palette[cell.colour_index()],
            (_, true) => pass.neutral,
            _ => pass.palette[0],
        };
        if pass.tint_opacity > 0.0 {
            let tint = colour.faded(strength * f64::from(pass.tint_opacity));
            outliner.area(&outline, tints.entry(tint).or_default());
        }
        if pass.line_opacity == 0.0 {
            continue;
        }
        let paths = lines.entry(colour.faded(strength * f64::from(pass.line_opacity))).or_default();
        for line in outliner.lines(&outline) {
            let is_drawn = |from: &[f64; 2], to: &[f64; 2]| {
                has_colours || (DVec2::from(*to) - DVec2::from(*from)).dot(OWNED_WAY) > 0.0
            };
            for run in line.chunk_by(is_drawn).filter(|run| run.len() > 1) {
                trace::line(&view.camera, run.iter().copied(), view.line_lift_m, paths);
            }
        }
    }
    for (colour, polygons) in tints {
        painter.fill_pixels(Plane::UnderGrid, colour, polygons);
    }
    if is_dashed {
        let period_px = view.px(GridPass::DASH_PERIOD_PT);
        lines.values_mut().for_each(|paths| *paths = paths.dashed(period_px, GridPass::DASH_SHARE));
    }
    let plane = if is_dashed { Plane::OverGrid } else { Plane::UnderGrid };
    for shape in boundaries::cased(view, pass, &lines, has_colours) {
        painter.add(plane, shape);
    }
}

/// How strongly a cell is drawn, by its size on screen.
fn strength(view: &View, pass: &GridPass, outline: &Outline) -> f64 {
    let corner_deg = match outline {
        Outline::Box(bounds) => [bounds.west, bounds.south.midpoint(bounds.north)],
        Outline::Arcs(corners) => [corners[0].lon_deg(), corners[0].lat_deg()],
    };
    let fade_pt = [FADE_PT[0], pass.fade_pt[1].max(FADE_PT[1])];
    boundaries::fade(size_pt(view, pass.level, corner_deg), fade_pt)
}

/// The side of a square that takes as much of the picture as a cell at a point might.
fn size_pt(view: &View, level: GridLevel, point_deg: [f64; 2]) -> f64 {
    let (camera, size_m) = (&view.camera, view.drawn_size_m(level, point_deg[1]));
    let spot = camera.surface.spot(point_deg, view.line_lift_m);
    let distance_m = spot.position_m.distance(camera.eye_m);
    // Part of a large cell may be much nearer than this point, and face the camera better.
    let longest_m = view.drawn_size_m(level, 0.0).max(size_m);
    let nearest_m = (distance_m - 1.5 * longest_m).max(camera.altitude_m - view.line_lift_m);
    let height_m = camera.see(spot).w + longest_m * distance_m / camera.surface.radius_m();
    size_m * camera.focal_px / nearest_m * (height_m / nearest_m).clamp(0.0, 1.0).sqrt()
        / view.scale
}
