//! The ground as entities: one for each tile in sight, with an image and a mesh of its own.

use std::collections::HashMap;
use std::sync::Arc;

use bevy::prelude::*;

use super::imagery::{ChosenTiles, OpenImagery};
use super::inputs::{StagedView, Staging, StagingSet};
use super::land::Land;
use crate::draw::{self, GroundVertex, ImageWindow, Patch, PlacedPatch};
use crate::imagery::Mipmaps;

/// A tile of the ground, and how it looks from the camera.
#[derive(Component)]
#[require(TileMesh, TileImages)]
pub struct GroundTile(pub PlacedPatch);

#[derive(Component, Default)]
pub struct TileMesh(pub Arc<draw::Mesh<GroundVertex>>);

/// An image, and the part of it that a tile shows.
type Cutout = (Arc<Mipmaps>, ImageWindow);

/// What lies over the built-in image of the Earth.
#[derive(Component, Default)]
pub struct TileImages {
    pub map: Option<Cutout>,
    /// The user's own.
    pub imagery: Option<Cutout>,
}

impl TileImages {
    fn both(&self) -> [Option<&Cutout>; 2] {
        [self.imagery.as_ref(), self.map.as_ref()]
    }
}

impl PartialEq for TileImages {
    fn eq(&self, other: &Self) -> bool {
        let identity =
            |cutout: Option<&Cutout>| cutout.map(|(image, part)| (Arc::as_ptr(image), *part));
        self.both().map(identity) == other.both().map(identity)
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
    land: Res<Land>,
    mut tiles: Query<(Entity, &mut GroundTile)>,
    mut commands: Commands,
) {
    let patches = match (&chosen.0, &land.chosen) {
        (Some(imagery), Some(map)) => imagery.patches_with(map, &view),
        (Some(only), None) | (None, Some(only)) => only.patches.clone(),
        (None, None) => draw::ground_patches(&view, view.scene.grid.projection(), |_| false),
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
    land: Res<Land>,
    mut tiles: Query<(&GroundTile, &mut TileImages)>,
) {
    let source = chosen.0.as_ref().zip(open.loader());
    for (&GroundTile(PlacedPatch { patch, .. }), mut images) in &mut tiles {
        let imagery = source.and_then(|(chosen, loader)| chosen.image_for(patch, loader));
        images.set_if_neq(TileImages { map: land.image_for(patch), imagery });
    }
}

type OutOfDate = Or<(Changed<GroundTile>, Changed<TileImages>)>;

/// Vertices are relative to the camera, so a mesh lasts until that moves or its image changes.
fn build_meshes(
    view: Res<StagedView>,
    mut tiles: Query<(&GroundTile, &TileImages, &mut TileMesh), OutOfDate>,
) {
    for (tile, images, mut mesh) in &mut tiles {
        let windows =
            images.both().map(|cutout| cutout.map_or(ImageWindow::WHOLE, |cutout| cutout.1));
        mesh.0 = Arc::new(draw::ground_mesh(&view, &tile.0, windows));
    }
}
