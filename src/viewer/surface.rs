//! The ground as entities: one for each tile in sight, with a mesh of its own.

use std::collections::HashMap;
use std::sync::Arc;

use bevy::prelude::*;

use super::stage::{StagedView, Staging, Step};
use super::tile_source::StagedTiles;
use crate::draw::{self, GroundVertex, ImageWindow, Patch, PlacedPatch};
use crate::imagery::Mipmaps;

/// A tile of the ground.
#[derive(Component)]
#[require(TileMesh, TileImage)]
pub struct SurfaceTile(pub PlacedPatch);

#[derive(Component, Default)]
pub struct TileMesh(pub Arc<draw::Mesh<GroundVertex>>);

/// An image to lay over the built-in Earth, and the part of it that this tile shows.
#[derive(Component, Default)]
pub struct TileImage(pub Option<(Arc<Mipmaps>, ImageWindow)>);

pub fn plugin(app: &mut App) {
    app.add_systems(Staging, (cut_surface.in_set(Step::Cut), build_meshes.in_set(Step::Build)));
}

fn cut_surface(
    view: Res<StagedView>,
    imagery: Res<StagedTiles>,
    mut tiles: Query<(Entity, &mut SurfaceTile)>,
    mut commands: Commands,
) {
    let patches = match &imagery.0 {
        Some(ground) => ground.patches.clone(),
        None => draw::ground_patches(&view, view.scene.scheme.projection(), |_| false),
    };
    let mut wanted: HashMap<Patch, PlacedPatch> =
        patches.into_iter().map(|placed| (placed.patch, placed)).collect();
    for (entity, mut tile) in &mut tiles {
        match wanted.remove(&tile.0.patch) {
            Some(placed) => tile.0 = placed,
            None => commands.entity(entity).despawn(),
        }
    }
    commands.spawn_batch(wanted.into_values().map(SurfaceTile));
}

fn build_meshes(
    view: Res<StagedView>,
    mut tiles: Query<(&SurfaceTile, &TileImage, &mut TileMesh)>,
) {
    for (tile, image, mut mesh) in &mut tiles {
        let window = image.0.as_ref().map_or(ImageWindow::WHOLE, |(_, window)| *window);
        mesh.0 = Arc::new(draw::ground_mesh(&view, &tile.0, window));
    }
}
