//! The grid's shell above the ground, on which a shader tints the tiles and, but for the low
//! levels, finds their boundaries.
//!
//! Each vertex carries its position in tiles, so the cost does not depend on the level.

use bytemuck::{Pod, Zeroable};
use glam::DVec2;

use super::patch::{self, Patch, Zone};
use super::style::Colour;
use super::{Mesh, View};
use crate::scene::{Layer, Overlay};
use crate::tiling::{Cell, Lattice, Numbering};

/// Up to this many halvings of the map, tiles are larger than the shell's triangles. Those are
/// slivers near a pole, where the shader's lines would be ragged.
const LAST_LOW_DEPTH: u8 = 4;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct GridVertex {
    pub position: [f32; 3],
    /// Tile x and y, counted from a grid corner near the patch so that `f32` is enough.
    pub tile_xy: [f32; 2],
    /// The palette entry of the tile at (0, 0).
    pub first_colour: u32,
}

/// How a grid looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GridStyle {
    /// Each tile outlined and tinted in its palette colour.
    Palette,
    /// Dashes of ink, to lie over another grid.
    Dashed,
}

/// One grid to draw.
#[derive(Clone, Copy, Debug)]
pub struct GridPass {
    pub lattice: Lattice,
    pub style: GridStyle,
    /// How far a boundary reaches into each of its two tiles.
    pub half_width_px: f32,
    /// A rim beside the boundary, which sets it off from ground of its own colour.
    pub casing: Colour,
    pub line_opacity: f32,
    pub tint_opacity: f32,
}

impl GridPass {
    /// Tiles narrower on screen than the first size lose their boundaries, before they can turn
    /// to moiré; from the second size they have them in full.
    pub const FADE_PT: [f64; 2] = [2.0, 6.0];
    /// The length of a dash and its gap.
    pub const DASH_PERIOD_PT: f64 = 11.0;
    pub const DASH_SHARE: f32 = 0.6;
    pub const CASING_PT: f64 = 0.9;

    /// Whether the level has only a few hundred tiles.
    pub fn is_low(&self) -> bool {
        self.lattice.depth() <= LAST_LOW_DEPTH
    }

    /// Whether its boundaries are painted as curves, leaving the shader only the tint.
    pub fn has_curves(&self) -> bool {
        self.is_low() && self.style == GridStyle::Palette && self.line_opacity > 0.0
    }

    /// The grids of a view, lowest first.
    pub fn all(view: &View) -> Vec<Self> {
        let fading = view.fading;
        let pass = |lattice: Lattice, style: GridStyle, opacity: f32| {
            // Small tiles get thinner, quieter lines, which leaves room for the ground.
            let roominess = ((view.largest_tile_pt(lattice) / 8.0).log2() / 4.0).clamp(0.0, 1.0);
            let shown = |layer: Layer| if view.scene.draws(layer) { opacity } else { 0.0 };
            let is_palette = style == GridStyle::Palette;
            Self {
                lattice,
                style,
                half_width_px: view.px(if is_palette {
                    0.5 + 1.0 * roominess
                } else {
                    0.5 + 0.3 * roominess
                }),
                casing: view.style.halo.faded(if is_palette { 0.5 * roominess } else { 0.85 }),
                line_opacity: shown(Layer::Grid) * (0.6 + 0.4 * roominess as f32),
                // Where colour means something, a tint would falsify it.
                tint_opacity: if is_palette
                    && view.scene.coverage.is_none()
                    && !view.scene.shown.contains(&Overlay::Area)
                {
                    // On small tiles, the tints would join into diagonal stripes.
                    shown(Layer::Fill)
                        * view.style.tint_opacity
                        * (0.25 + 1.5 * roominess as f32).min(1.0)
                } else {
                    0.0
                },
            }
        };
        let old = fading
            .map(|(level, left)| pass(view.scene.scheme.lattice(level), GridStyle::Palette, left));
        let main =
            pass(view.lattice, GridStyle::Palette, 1.0 - fading.map_or(0.0, |(_, left)| left));
        let compared = view.compared.map(|lattice| pass(lattice, GridStyle::Dashed, 1.0));
        [old, Some(main), compared]
            .into_iter()
            .flatten()
            .filter(|pass| pass.line_opacity + pass.tint_opacity > 0.0)
            .collect()
    }

    pub fn mesh(&self, view: &View) -> Mesh<GridVertex> {
        let lattice = self.lattice;
        let roots = Patch::roots(lattice.scheme().projection(), Zone::Map);
        let mut mesh = Mesh::default();
        for placed in patch::select(&view.camera, roots, view.line_lift_m, |_| false) {
            let patch = placed.patch;
            let in_cells = |fraction: DVec2| {
                DVec2::new(patch.column.at(fraction.x), patch.row.at(fraction.y))
                    * f64::from(lattice.columns())
            };
            let middle = in_cells(DVec2::splat(0.5));
            let (cell, origin) = (middle.floor(), middle.round());
            let tile = lattice.tile(Cell { column: cell.x as u32, row: cell.y as u32 });
            let runs_south = lattice.scheme().definition().numbering == Numbering::FromNorthWest;
            let to_tile_xy = |cells: DVec2| {
                (cells - origin) * DVec2::new(1.0, if runs_south { -1.0 } else { 1.0 })
            };
            let steps_to_tile = to_tile_xy(cell + 0.5).floor().element_sum() as i32;
            let first_colour = (tile.x() + tile.y()).wrapping_add_signed(-steps_to_tile) % 8;
            mesh.add_patch(&view.camera, &placed, view.line_lift_m, |sample| GridVertex {
                position: sample.position,
                tile_xy: to_tile_xy(in_cells(sample.fraction)).as_vec2().into(),
                first_colour,
            });
        }
        mesh
    }
}
