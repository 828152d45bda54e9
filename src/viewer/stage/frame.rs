//! What staging produces.

use std::sync::{Arc, Mutex};

use bevy::prelude::*;

use super::ground::{GroundTile, TileImages, TileMesh};
use super::inputs::{StagedView, Staging, StagingSet};
use super::layers::{Layers, LazyMarks};
use crate::draw::{self, GroundVertex, Painting, Room, View};
use crate::imagery::Mipmaps;
use crate::platform::threads;

/// A tile's mesh, and the images that lie over the built-in image of the Earth there.
#[derive(Clone)]
pub struct GroundPiece {
    pub mesh: Arc<draw::Mesh<GroundVertex>>,
    pub map: Option<Arc<Mipmaps>>,
    pub imagery: Option<Arc<Mipmaps>>,
}

/// The room that the title, the legend and their like took in the last frame that was painted.
#[derive(Resource, Clone, Default)]
pub struct FurnitureRooms(Arc<Mutex<Vec<Room>>>);

impl FurnitureRooms {
    pub fn get(&self) -> Vec<Room> {
        threads::lock(&self.0).clone()
    }
}

/// Everything that one picture is drawn from. It can go to another thread.
#[derive(Clone)]
pub struct Frame {
    pub view: Arc<View>,
    pub ground: Vec<GroundPiece>,
    pub layers: Vec<Arc<LazyMarks>>,
    rooms: FurnitureRooms,
}

impl Frame {
    /// The flat shapes of all layers, with labels and furniture in their places.
    pub fn painting(&self) -> Painting {
        let painting = Painting::compose(&self.view, self.layers.iter().map(|marks| &***marks));
        threads::lock(&self.rooms.0).clone_from(&painting.furniture);
        painting
    }
}

/// The frame of the last staging, until it is taken.
#[derive(Resource, Default)]
pub struct StagedFrame(pub Option<Frame>);

pub fn plugin(app: &mut App) {
    app.init_resource::<FurnitureRooms>()
        .init_resource::<StagedFrame>()
        .add_systems(Staging, assemble.in_set(StagingSet::Assemble));
}

fn assemble(
    view: Res<StagedView>,
    layers: Res<Layers>,
    rooms: Res<FurnitureRooms>,
    tiles: Query<(&GroundTile, &TileMesh, &TileImages)>,
    mut frame: ResMut<StagedFrame>,
) {
    // A fixed order makes a picture independent of what was drawn before it.
    let mut tiles: Vec<_> = tiles.iter().collect();
    tiles.sort_by_key(|(tile, ..)| tile.0.patch);
    let ground = tiles.into_iter().map(|(_, mesh, images)| {
        let [map, imagery] =
            [&images.map, &images.imagery].map(|cutout| Some(Arc::clone(&cutout.as_ref()?.0)));
        GroundPiece { mesh: Arc::clone(&mesh.0), map, imagery }
    });
    frame.0 = Some(Frame {
        view: Arc::clone(&view.0),
        ground: ground.collect(),
        layers: layers.0.values().cloned().collect(),
        rooms: rooms.clone(),
    });
}
