//! What staging produces.

use std::sync::Arc;

use bevy::prelude::*;

use super::ground::{GroundTile, TileImage, TileMesh};
use super::inputs::{StagedView, Staging, StagingSet};
use super::layers::{Layers, LazyMarks};
use crate::draw::{self, GroundVertex, Painting, View};
use crate::imagery::Mipmaps;

/// A tile's mesh, and any image that lies over the built-in Earth there.
pub type GroundPiece = (Arc<draw::Mesh<GroundVertex>>, Option<Arc<Mipmaps>>);

/// Everything that one picture is drawn from. It can go to another thread.
#[derive(Clone)]
pub struct Frame {
    pub view: Arc<View>,
    pub ground: Vec<GroundPiece>,
    pub layers: Vec<Arc<LazyMarks>>,
}

impl Frame {
    /// The flat shapes of all layers, with labels and furniture in their places.
    pub fn painting(&self) -> Painting {
        Painting::compose(&self.view, self.layers.iter().map(|marks| &***marks))
    }
}

/// The frame of the last staging, until it is taken.
#[derive(Resource, Default)]
pub struct StagedFrame(pub Option<Frame>);

pub fn plugin(app: &mut App) {
    app.init_resource::<StagedFrame>().add_systems(Staging, assemble.in_set(StagingSet::Assemble));
}

fn assemble(
    view: Res<StagedView>,
    layers: Res<Layers>,
    tiles: Query<(&GroundTile, &TileMesh, &TileImage)>,
    mut frame: ResMut<StagedFrame>,
) {
    // A fixed order makes a picture independent of what was drawn before it.
    let mut tiles: Vec<_> = tiles.iter().collect();
    tiles.sort_by_key(|(tile, ..)| tile.0.patch);
    let ground = tiles.into_iter().map(|(_, mesh, image)| {
        (Arc::clone(&mesh.0), image.0.as_ref().map(|(image, _)| Arc::clone(image)))
    });
    frame.0 = Some(Frame {
        view: Arc::clone(&view.0),
        ground: ground.collect(),
        layers: layers.0.values().cloned().collect(),
    });
}
