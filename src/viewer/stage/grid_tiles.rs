//! The grid as entities: one for each tile that is drawn as a curve or labelled.
//!
//! Finer grids have no entities for their lines: a shader draws those. Cells of H3, S2 and geohash
//! have entities for their labels alone, as how their edges are traced depends on the camera.

use std::collections::HashMap;

use bevy::prelude::*;

use super::inputs::{StagedView, Staging, StagingSet};
use super::layers::{LayerOrder, LayerWriter};
use crate::draw::boundaries::{self, BoundaryStyle, TileBoundary};
use crate::draw::layers::tile_ids;
use crate::draw::{self, GridPass, VisibleParts};
use crate::grid::Cell;

#[derive(Component)]
#[require(Boundary, Label)]
pub struct GridTile {
    pub tile: Cell,
    /// `None` if the shader draws its lines, or they are hidden.
    style: Option<BoundaryStyle>,
}

/// The tile's outline in longitude and latitude, with its colour. It outlasts the camera's moves.
#[derive(Component, Default)]
pub struct Boundary(pub Option<TileBoundary>);

/// The tile's id and where it stands, if it has room.
#[derive(Component, Default, PartialEq)]
pub struct Label(pub Option<draw::Label>);

/// The tiles in a fixed order, so that a picture does not depend on what was drawn before it.
#[derive(Resource, Default)]
struct DrawingOrder(Vec<Entity>);

pub fn plugin(app: &mut App) {
    let systems = (
        spawn_tiles.in_set(StagingSet::Spawn),
        (trace_boundaries, place_labels).in_set(StagingSet::Fill),
        (paint_boundaries, paint_labels).in_set(StagingSet::Paint),
    );
    app.init_resource::<DrawingOrder>()
        .add_systems(Staging, systems.distributive_run_if(resource_changed::<StagedView>));
}

fn spawn_tiles(
    view: Res<StagedView>,
    mut tiles: Query<(Entity, &mut GridTile)>,
    mut order: ResMut<DrawingOrder>,
    mut commands: Commands,
) {
    let curved: Vec<_> =
        GridPass::of_tiles(&view).into_iter().filter(GridPass::has_curves).collect();
    let mut wanted = Vec::new();
    for pass in &curved {
        let style = Some(BoundaryStyle::of(&view, pass));
        wanted.extend(view.visible_cells(pass.level, 0.0).into_iter().map(|tile| (tile, style)));
    }
    if curved.iter().all(|pass| pass.level != view.grid) {
        wanted.extend(tile_ids::candidates(&view).into_iter().map(|tile| (tile, None)));
    }

    let mut spare: HashMap<Cell, _> =
        tiles.iter_mut().map(|(entity, grid_tile)| (grid_tile.tile, (entity, grid_tile))).collect();
    let keep_or_spawn = |(tile, style)| match spare.remove(&tile) {
        Some((entity, grid_tile)) => {
            grid_tile.map_unchanged(|grid_tile| &mut grid_tile.style).set_if_neq(style);
            entity
        }
        None => commands.spawn(GridTile { tile, style }).id(),
    };
    order.0 = wanted.into_iter().map(keep_or_spawn).collect();
    for (entity, _) in spare.into_values() {
        commands.entity(entity).despawn();
    }
}

/// Samples each edge, 20 times for a large tile, and picks the tile's colour of the eight.
fn trace_boundaries(mut tiles: Query<(&GridTile, &mut Boundary), Changed<GridTile>>) {
    for (&GridTile { tile, style }, mut boundary) in &mut tiles {
        boundary.0 = tile.tile().zip(style).map(|(tile, style)| TileBoundary::new(tile, style));
    }
}

fn place_labels(view: Res<StagedView>, mut tiles: Query<(&GridTile, &mut Label)>) {
    let parts = VisibleParts::new(&view);
    for (grid_tile, mut label) in &mut tiles {
        label.set_if_neq(Label(tile_ids::label(&view, &parts, grid_tile.tile)));
    }
}

/// The layer lifts the outlines to the height of the grid, and projects them.
fn paint_boundaries(order: Res<DrawingOrder>, tiles: Query<&Boundary>, mut layers: LayerWriter) {
    let traced: Vec<_> = tiles.iter_many(&order.0).filter_map(|traced| traced.0.clone()).collect();
    layers.paint(LayerOrder::Boundaries, move |painter| boundaries::paint(painter, &traced));
}

fn paint_labels(order: Res<DrawingOrder>, tiles: Query<&Label>, mut layers: LayerWriter) {
    let labels: Vec<_> = tiles.iter_many(&order.0).filter_map(|label| label.0.clone()).collect();
    layers.paint(LayerOrder::TileIds, move |painter| tile_ids::paint(painter, labels));
}
