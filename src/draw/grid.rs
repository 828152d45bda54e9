//! The grid's shell above the ground, on which a shader tints the tiles and, but for the low
//! levels, finds their boundaries.
//!
//! Each vertex carries its position in tiles, so the cost does not depend on the level.

use bytemuck::{Pod, Zeroable};
use glam::DVec2;

use super::patch::{self, Patch, Zone};
use super::style::Colour;
use super::{Mesh, View};
use crate::grid::GridLevel;
use crate::scene::flight::ease;
use crate::scene::{GridColour, Layer, Overlay};
use crate::tiling::{Lattice, Numbering, Slot};

/// Up to this many halvings of the map, tiles are larger than the shell's triangles. Those are
/// slivers near a pole, where the shader's lines would be ragged.
const LAST_LOW_DEPTH: u8 = 4;
/// A level of no more cells than this is low, and bold too.
const MOST_LOW_CELLS: u64 = 1024;

/// Up to this level, the grid is the subject of the picture and is drawn boldly. Finer ones lie
/// over a map that must stay readable.
const LAST_BOLD_LEVEL: u8 = 3;
/// Between these sizes of tile, the lines take on their colours, and the tiles their tints. Among
/// smaller tiles, the eight colours would join into diagonal bands.
const COLOUR_PT: [f64; 2] = [40.0, 110.0];
const TINT_PT: [f64; 2] = [50.0, 110.0];
const OVER_AREA: Colour = Colour([0x14, 0x1c, 0x28, 255]);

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
    pub level: GridLevel,
    pub style: GridStyle,
    /// How far a boundary reaches into each of its two tiles.
    pub half_width_px: f32,
    /// A rim beside the boundary, which sets it off from ground of its own colour.
    pub casing: Colour,
    pub palette: [Colour; 8],
    /// Stands in for the palette where tiles are too thin to tell apart.
    pub neutral: Colour,
    /// Tiles narrower on screen than the first size lose their boundaries, before they can turn to
    /// moiré; from the second size they have them in full. So a grid thins out towards the horizon.
    pub fade_pt: [f64; 2],
    pub line_opacity: f32,
    pub tint_opacity: f32,
}

impl GridPass {
    /// The length of a dash and its gap.
    pub const DASH_PERIOD_PT: f64 = 11.0;
    pub const DASH_SHARE: f32 = 0.6;
    pub const CASING_PT: f64 = 0.9;

    /// Whether the level has only a few hundred tiles.
    pub fn is_low(&self) -> bool {
        let is_low = |lattice: Lattice| lattice.depth() <= LAST_LOW_DEPTH;
        self.level.lattice().map_or(self.level.cell_count() <= MOST_LOW_CELLS, is_low)
    }

    /// Whether its boundaries are painted as curves, leaving the shader only the tint.
    pub fn has_curves(&self) -> bool {
        self.is_low() && self.style == GridStyle::Palette && self.line_opacity > 0.0
    }

    fn new(view: &View, level: GridLevel, style: GridStyle, opacity: f32) -> Self {
        let (scene, tile_pt) = (&view.scene, view.largest_tile_pt(level));
        let roominess = ((tile_pt / 8.0).log2() / 4.0).clamp(0.0, 1.0);
        let is_bold = match level.lattice() {
            Some(lattice) => lattice.level() <= LAST_BOLD_LEVEL,
            None => level.cell_count() <= MOST_LOW_CELLS,
        };
        let grown = |[least_pt, full_pt]: [f64; 2]| {
            if is_bold { 1.0 } else { ease((tile_pt - least_pt) / (full_pt - least_pt)) }
        };
        let (half_width_pt, casing, line_opacity): (_, _, f64) = match style {
            GridStyle::Dashed => (0.5 + 0.3 * roominess, 0.85, 0.3 + 0.7 * roominess),
            GridStyle::Palette if is_bold => {
                (0.5 + roominess, 0.5 * roominess, 0.6 + 0.4 * roominess)
            }
            GridStyle::Palette => {
                let boldness = roominess * roominess;
                (0.4 + 0.6 * boldness * boldness, 0.35 * grown(COLOUR_PT), 0.24 + 0.66 * boldness)
            }
        };
        let is_checker = scene.grid_colour == GridColour::Checker;
        // The ground-area layer is about the tiles, and colours the whole globe brightly.
        let shows_area = is_checker && scene.shown.contains(&Overlay::Area);
        let (neutral, line_opacity) = match (shows_area, is_checker) {
            (true, _) => (OVER_AREA, line_opacity.max(0.45)),
            (_, true) => (view.style.neutral, line_opacity),
            _ => (view.grid_palette()[0], line_opacity),
        };
        // Where colour means something, a tint would falsify it.
        let is_tinted = style == GridStyle::Palette
            && is_checker
            && !scene.is_coloured()
            && !scene.shown.contains(&Overlay::Area);
        // Land and water must still be told apart under it.
        let tint = grown(TINT_PT) * (1.0 - 0.7 * view.map_share) * f64::from(is_tinted);
        // Coloured lines would compete with a ramp.
        let colourfulness = if scene.has_values() || shows_area { 0.0 } else { grown(COLOUR_PT) };
        let shown = |layer: Layer| if scene.draws(layer) { opacity } else { 0.0 };
        Self {
            level,
            style,
            half_width_px: view.px(half_width_pt),
            casing: view.style.halo.faded(casing),
            palette: view.grid_palette().map(|colour| neutral.towards(colour, colourfulness)),
            neutral,
            fade_pt: [2.0, (0.4 * tile_pt).clamp(6.0, if is_bold { 6.0 } else { 60.0 })],
            line_opacity: shown(Layer::Grid) * line_opacity as f32,
            tint_opacity: shown(Layer::Fill) * view.style.tint_opacity * tint as f32,
        }
    }

    /// The grids of a view, lowest first.
    pub fn all(view: &View) -> Vec<Self> {
        let fading = view.fading;
        let old = fading.map(|(level, left)| {
            Self::new(view, view.scene.grid.at(level), GridStyle::Palette, left)
        });
        let main = Self::new(
            view,
            view.grid,
            GridStyle::Palette,
            1.0 - fading.map_or(0.0, |(_, left)| left),
        );
        let compared = view.compared.map(|level| Self::new(view, level, GridStyle::Dashed, 1.0));
        [old, Some(main), compared]
            .into_iter()
            .flatten()
            .filter(|pass| pass.line_opacity + pass.tint_opacity > 0.0)
            .collect()
    }

    /// Those that the shader draws. [`super::cell_grid`] has the rest.
    pub fn of_tiles(view: &View) -> Vec<Self> {
        Self::all(view).into_iter().filter(|pass| pass.level.lattice().is_some()).collect()
    }

    pub fn mesh(&self, view: &View) -> Mesh<GridVertex> {
        let Some(lattice) = self.level.lattice() else { return Mesh::default() };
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
            let tile = lattice.tile(Slot { column: cell.x as u32, row: cell.y as u32 });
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
