//! The ground as entities: one for each tile in sight, with an image and a mesh of its own.

use std::collections::HashMap;
use std::sync::Arc;

use bevy::prelude::*;

use super::imagery::{ChosenTiles, OpenImagery};
use super::inputs::{StagedView, Staging, StagingSet};
use crate::draw::{self, GroundVertex, ImageWindow, Patch, PlacedPatch};
use crate::imagery::Mipmaps;

/// A tile of the ground, and how it looks from the camera.
#[derive(Component)]
#[require(TileMesh, TileImage)]
pub struct GroundTile(pub PlacedPatch);

#[derive(Component, Default)]
pub struct TileMesh(pub Arc<draw::Mesh<GroundVertex>>);

/// An image to lay over the built-in Earth, and the part of it that this tile shows.
#[derive(Component, Default)]
pub struct TileImage(pub Option<(Arc<Mipmaps>, ImageWindow)>);

impl PartialEq for TileImage {
    fn eq(&self, other: &Self) -> bool {
        let identity =
            |image: &Self| image.0.as_ref().map(|(pixels, window)| (Arc::as_ptr(pixels), *window));
        identity(self) == identity(other)
    }
}

pub fn plugin(app: &mut App) {
    let has_changed = resource_changed::<StagedView>.or_eager(resource_changed::<ChosenTiles>);
    app.add_systems(
        Staging,
        (
            spawn_tiles.run_if(has_changed).in_set(StagingSet::Spawn),
            (choose_images, build_meshes).chain().in_set(StagingSet::Fill),
        ),
    );
}

fn spawn_tiles(
    view: Res<StagedView>,
    chosen: Res<ChosenTiles>,
    mut tiles: Query<(Entity, &mut GroundTile)>,
    mut commands: Commands,
) {
    let patches = match &chosen.0 {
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
    commands.spawn_batch(wanted.into_values().map(GroundTile));
}

/// Gives each tile the best image that has loaded so far.
fn choose_images(
    open: Res<OpenImagery>,
    chosen: Res<ChosenTiles>,
    mut tiles: Query<(&GroundTile, &mut TileImage)>,
) {
    for (GroundTile(placed), mut image) in &mut tiles {
        let best = || open.loader()?.best(chosen.0.as_ref()?.tile_for(placed.patch)?);
        image.set_if_neq(TileImage(
            best().map(|(tile, best)| {
                (Arc::clone(&best.mipmaps), ImageWindow::of(placed.patch, tile))
            }),
        ));
    }
}

type OutOfDate = Or<(Changed<GroundTile>, Changed<TileImage>)>;

/// Vertices are relative to the camera, so a mesh lasts until that moves or its image changes.
fn build_meshes(
    view: Res<StagedView>,
    mut tiles: Query<(&GroundTile, &TileImage, &mut TileMesh), OutOfDate>,
) {
    for (tile, image, mut mesh) in &mut tiles {
        let window = image.0.as_ref().map_or(ImageWindow::WHOLE, |(_, window)| *window);
        mesh.0 = Arc::new(draw::ground_mesh(&view, &tile.0, window));
    }
}
