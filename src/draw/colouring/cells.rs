//! Projects a long list of cells by going down through their ancestors, so that whole runs of them
//! are passed over where they are out of sight or too small to tell apart.

use glam::DVec2;

use crate::draw::appearance::Appearance;
use crate::draw::outlines::Outliner;
use crate::draw::shape::Paths;
use crate::draw::{View, trace};
use crate::grid::{Cell, GridLevel};
use crate::tiling::{Lattice, Tile};

/// Where cells are smaller, as towards the horizon, one of them lends its colour to an ancestor.
const LEAST_PT: f64 = 2.0;
/// Tiles up to so many levels below an ancestor share their meridians and parallels.
const BLOCK_DEPTH: u8 = 4;
/// So few cells are quicker to project than to judge.
const FEW_CELLS: usize = 16;

pub struct Walk<'a, C, K> {
    pub view: &'a View,
    pub level: GridLevel,
    /// By class.
    pub polygons: &'a mut [Paths],
    pub cell_of: C,
    pub class_of: K,
}

/// What to do with the cells that descend from one.
enum Verdict {
    Hidden,
    /// They are too small to tell apart.
    AsOne,
    Each,
    /// Each is a tile whose edges look straight.
    Block(Lattice, Tile),
    LookCloser,
}

impl<C, K> Walk<'_, C, K> {
    /// Takes the items by their ancestors of the level `coarser`.
    pub fn groups<T>(&mut self, mut items: &[T], coarser: u8)
    where
        C: Fn(&T) -> Cell,
        K: Fn(&T) -> usize,
    {
        while let Some(ancestor) =
            items.first().and_then(|item| (self.cell_of)(item).ancestor(coarser))
        {
            let is_within = |item: &T| {
                (self.cell_of)(item).ancestor(coarser).map(Cell::key) == Some(ancestor.key())
            };
            let group;
            (group, items) = items.split_at(items.partition_point(is_within).max(1));
            match self.judge(ancestor, group.len()) {
                Verdict::Hidden => {}
                Verdict::AsOne => self.add(ancestor, (self.class_of)(&group[group.len() / 2])),
                Verdict::Each => {
                    group
                        .iter()
                        .for_each(|item| self.add((self.cell_of)(item), (self.class_of)(item)));
                }
                Verdict::Block(lattice, tile) => self.add_block(lattice, tile, group),
                Verdict::LookCloser => self.groups(group, coarser + 1),
            }
        }
    }

    fn judge(&self, ancestor: Cell, count: usize) -> Verdict {
        let (view, levels_below) = (self.view, self.level.level() - ancestor.level());
        if levels_below == 0 {
            return Verdict::Each;
        }
        let Some((tile, lattice)) = ancestor.tile().zip(self.level.lattice()) else {
            let children = ancestor.grid().at(ancestor.level() + 1);
            return match count {
                ..=FEW_CELLS if levels_below == 1 => Verdict::Each,
                _ if view.may_show(ancestor, children, LEAST_PT) => Verdict::LookCloser,
                _ if view.may_show(ancestor, children, 0.0) => Verdict::AsOne,
                _ => Verdict::Hidden,
            };
        };
        // Nine samples say too little about a hemisphere.
        if tile.lattice().depth() < 2 {
            return Verdict::LookCloser;
        }
        let look = Appearance::of_box(&view.camera, tile.bounds().on_earth(), view.line_lift_m);
        let size_pt = look.size_px.max_element() * look.facing.max(0.01).sqrt() / view.scale;
        let across = 1_u32 << levels_below;
        match levels_below {
            _ if !look.is_visible => Verdict::Hidden,
            _ if size_pt < 2.0 * LEAST_PT => Verdict::AsOne,
            ..=BLOCK_DEPTH
                if size_pt >= LEAST_PT * f64::from(across)
                    && look.segments.max_element() <= across =>
            {
                Verdict::Block(lattice, tile)
            }
            _ => Verdict::LookCloser,
        }
    }

    fn add(&mut self, cell: Cell, class: usize) {
        let outliner = Outliner { camera: &self.view.camera, lift_m: self.view.line_lift_m };
        outliner.area(&cell.outline(), &mut self.polygons[class]);
    }

    fn add_block<T>(&mut self, lattice: Lattice, block: Tile, items: &[T])
    where
        C: Fn(&T) -> Cell,
        K: Fn(&T) -> usize,
    {
        let (camera, lift_m) = (&self.view.camera, self.view.line_lift_m);
        let (surface, shift) = (&camera.surface, lattice.level() - block.z());
        let (west, south) = (block.cell().column << shift, block.cell().row << shift);
        let steps = || 0..=1_u32 << shift;
        let meridians: Vec<_> =
            steps().map(|step| surface.meridian(lattice.west_deg(west + step))).collect();
        let parallels: Vec<_> =
            steps().map(|step| surface.parallel(lattice.south_deg(south + step))).collect();
        for item in items {
            let Some(slot) = (self.cell_of)(item).tile().map(Tile::cell) else { continue };
            let (column, row) = ((slot.column - west) as usize, (slot.row - south) as usize);
            let corners = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(east, north)| {
                camera.see(parallels[row + north].at(meridians[column + east], lift_m))
            });
            let pixels = corners.map(|seen| camera.pixel(seen));
            let is_inside =
                |pixel: &DVec2| pixel.cmpge(DVec2::ZERO).all() && pixel.cmple(camera.size_px).all();
            let polygons = &mut self.polygons[(self.class_of)(item)];
            if corners.iter().all(|seen| seen.z > 0.0 && seen.w > 0.0)
                && pixels.iter().all(is_inside)
            {
                polygons.add(pixels.map(|pixel| pixel.as_vec2()));
            } else {
                polygons.add(trace::clip_polygon(camera, &corners));
            }
        }
    }
}
