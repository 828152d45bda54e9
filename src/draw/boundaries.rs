//! Tile boundaries as curves. They serve the low levels, and every level in an SVG.
//!
//! A tile draws the half of a boundary that lies inside it, so both colours show where two meet.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DVec2;

use super::shape::{Paths, Shape, sideways};
use super::style::Colour;
use super::trace::Horizon;
use super::{GridPass, GridStyle, Painter, Plane, View, trace};
use crate::grid::Cell;
use crate::tiling::Tile;

/// The segments of an edge. The painter adds more where these would stray from the true curve.
pub const EDGE_SEGMENTS: u32 = 20;
/// Smaller tiles look the same with only the segments that their curve calls for.
const ROOMY_TILE_PT: f64 = 160.0;
/// Thinner tiles are left out, which keeps their number finite where meridians meet at a pole.
const LEAST_TILE_PT: f64 = 0.75;
/// Fading has this many steps, so that few shapes are needed.
const FADE_STEPS: f64 = 4.0;

/// What decides a tile's boundary, apart from the tile.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BoundaryStyle {
    edge_segments: u32,
    palette: [Colour; 8],
}

impl BoundaryStyle {
    pub fn of(view: &View, pass: &GridPass) -> Self {
        let is_roomy = pass.is_low() && view.largest_tile_pt(pass.level) >= ROOMY_TILE_PT;
        let palette = match pass.style {
            GridStyle::Dashed => [view.style.ink; 8],
            GridStyle::Palette => pass.palette,
        };
        Self { edge_segments: if is_roomy { EDGE_SEGMENTS } else { 1 }, palette }
    }
}

/// A tile's outline, and how it is drawn.
#[derive(Clone, Debug)]
pub struct TileBoundary {
    pub tile: Tile,
    pub ring_deg: Arc<[[f64; 2]]>,
    pub colour: Colour,
    /// How strongly its meridians and its parallels are drawn.
    strength: DVec2,
}

impl TileBoundary {
    pub fn new(tile: Tile, style: BoundaryStyle) -> Self {
        let colour = style.palette[((tile.x() + tile.y()) % 8) as usize];
        Self {
            tile,
            ring_deg: ring(tile, style.edge_segments).into(),
            colour,
            strength: DVec2::ONE,
        }
    }
}

/// The boundaries of all the tiles in sight, faded as the shader fades them.
pub fn in_sight(view: &View, pass: &GridPass) -> Vec<TileBoundary> {
    let style = BoundaryStyle::of(view, pass);
    let trace = |tile: Tile| {
        let mut boundary = TileBoundary::new(tile, style);
        if !pass.is_low() {
            boundary.strength = strength(view, pass, tile);
        }
        if pass.style == GridStyle::Palette && boundary.strength.min_element() < 0.5 {
            boundary.colour = pass.neutral;
        }
        boundary
    };
    let least_pt = if pass.is_low() { 0.0 } else { LEAST_TILE_PT };
    view.visible_cells(pass.level, least_pt).into_iter().filter_map(Cell::tile).map(trace).collect()
}

/// The layer of the levels that are drawn as curves.
pub fn paint(painter: &mut Painter, boundaries: &[TileBoundary]) {
    let view = painter.view;
    for pass in GridPass::of_tiles(view).iter().filter(|pass| pass.has_curves()) {
        for stroke in strokes(view, pass, boundaries) {
            painter.add(Plane::UnderGrid, stroke);
        }
    }
}

/// The casings of the boundaries that belong to a grid, and then their lines.
pub fn strokes(view: &View, pass: &GridPass, boundaries: &[TileBoundary]) -> Vec<Shape> {
    let is_palette = pass.style == GridStyle::Palette;
    let horizon = if pass.has_curves() { Horizon::OfGround } else { Horizon::OfShell };
    let mut lines: BTreeMap<Colour, Paths> = BTreeMap::new();
    for &TileBoundary { tile, ring_deg: ref ring, colour, strength } in
        boundaries.iter().filter(|boundary| pass.level == boundary.tile.lattice().into())
    {
        let segments = ring.len() / 4;
        let is_whole = is_palette && strength.x == strength.y;
        // Dashes are drawn once, by the tile to the north or east, or they would fill each other in.
        let is_last_row = tile.cell().row + 1 == tile.lattice().rows();
        let edges = (0..4)
            .filter(|&edge| !is_whole && (is_palette || [true, false, is_last_row, true][edge]));
        let edges =
            edges.map(|edge| (&ring[edge * segments..][..=segments], strength[1 - edge % 2]));
        for (points, strength) in edges
            .chain(is_whole.then_some((&ring[..], strength.x)))
            .filter(|(_, strength)| *strength > 0.0)
        {
            let paths =
                lines.entry(colour.faded(strength * f64::from(pass.line_opacity))).or_default();
            trace::line_until(
                &view.camera,
                points.iter().copied(),
                view.line_lift_m,
                horizon,
                paths,
            );
        }
    }
    cased(view, pass, &lines, is_palette)
}

/// The casings of lines, and then the lines. If `is_halved`, each has only its left half.
pub fn cased(
    view: &View,
    pass: &GridPass,
    lines: &BTreeMap<Colour, Paths>,
    is_halved: bool,
) -> Vec<Shape> {
    let stroke = |paths: &Paths, colour: Colour, reach_px: f32| {
        if !is_halved {
            return Shape::Stroke { paths: paths.clone(), width_px: 2.0 * reach_px, colour };
        }
        // A ring runs anticlockwise, so the tile is on its left.
        let mut inside = Paths::default();
        for run in paths.iter() {
            inside.add(
                run.iter()
                    .zip(sideways(run))
                    .map(|(&point, right)| point - right * (reach_px - SEAM_PX) / 2.0),
            );
        }
        Shape::Stroke { paths: inside, width_px: reach_px + SEAM_PX, colour }
    };
    let cased_px = pass.half_width_px + view.px(GridPass::CASING_PT);
    let casings = lines.iter().filter(|_| pass.casing.0[3] > 0).map(|(colour, paths)| {
        stroke(paths, pass.casing.faded(colour.to_unit()[3].into()), cased_px)
    });
    casings
        .chain(lines.iter().map(|(colour, paths)| stroke(paths, *colour, pass.half_width_px)))
        .collect()
}

/// Each half reaches this far over the middle, or the ground would show between their soft edges.
const SEAM_PX: f32 = 0.15;

/// The closed boundary, anticlockwise from the south-west, with rows even on the scheme's map.
pub fn ring(tile: Tile, segments: u32) -> Vec<[f64; 2]> {
    let (bounds, projection) = (tile.bounds().on_earth(), tile.scheme().projection());
    let [south, north] =
        [bounds.south, bounds.north].map(|lat_deg| projection.fraction_from_lat(lat_deg));
    let shares = (0..=segments).map(|step| f64::from(step) / f64::from(segments));
    let lons_deg: Vec<f64> =
        shares.clone().map(|share| bounds.west + bounds.width_deg() * share).collect();
    let lats_deg: Vec<f64> =
        shares.map(|share| projection.lat_from_fraction(south + (north - south) * share)).collect();
    let last = segments as usize;
    let corner = |step: usize| match (step / last % 4, step % last) {
        (0, along) => [lons_deg[along], bounds.south],
        (1, along) => [bounds.east, lats_deg[along]],
        (2, along) => [lons_deg[last - along], bounds.north],
        (_, along) => [bounds.west, lats_deg[last - along]],
    };
    (0..=4 * last).map(corner).collect()
}

/// As the shader fades them: by how far apart a tile's meridians and parallels are on screen.
fn strength(view: &View, pass: &GridPass, tile: Tile) -> DVec2 {
    let Some([across, along]) = view.sides_pt(tile.bounds()) else { return DVec2::ONE };
    let gaps_pt = across.perp_dot(along).abs() / DVec2::new(along.length(), across.length());
    gaps_pt.map(|gap_pt| fade(gap_pt, pass.fade_pt))
}

/// From 0 at the first size to 1 at the second, in a few steps.
pub fn fade(size_pt: f64, [least_pt, full_pt]: [f64; 2]) -> f64 {
    (((size_pt - least_pt) / (full_pt - least_pt)).clamp(0.0, 1.0) * FADE_STEPS).round()
        / FADE_STEPS
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tiling::Scheme;

    #[test]
    fn a_boundary_has_twenty_segments_an_edge_spaced_in_mercator_y() {
        let ring = ring(Tile::new(Scheme::XYZ, 1, 1, 0).unwrap(), EDGE_SEGMENTS);
        assert_eq!((ring.len(), ring[0], ring[80]), (81, [0.0, 0.0], [0.0, 0.0]));
        assert_eq!(ring[5], [45.0, 0.0]);
        // Halfway up is Y = π/2, the edge between rows 0 and 1 of level 2.
        assert!((ring[30][1] - 66.513_260_443_111_86).abs() < 1e-12);
    }
}
