//! The systems that turn a scene into a [`Frame`]. The window and saved pictures both run
//! this one schedule, so a picture is what the window showed.

use std::collections::BTreeSet;
use std::sync::Arc;

use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;

use super::surface::{self, SurfaceTile, TileImage, TileMesh};
use super::{footprint, tile_source};
use crate::draw::{self, Content, GroundVertex, View};
use crate::imagery::Mipmaps;
use crate::scene::Scene;

/// Runs once for each picture.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Staging;

/// The parts of [`Staging`], in order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Open what the scene names, and put it in [`StagedContent`].
    Load,
    /// Spawn and despawn the [`SurfaceTile`]s.
    Cut,
    /// Give them their [`TileImage`]s.
    Dress,
    /// Make their meshes.
    Build,
}

/// The scene being staged, with its camera.
#[derive(Resource, Deref)]
pub struct StagedView(pub View);

/// What the layers draw besides the scene.
#[derive(Resource, Default, Deref, DerefMut)]
pub struct StagedContent(pub Content);

/// What went wrong while staging. It fails a saved picture, and is a message in the window.
#[derive(Resource, Default)]
pub struct Problems(pub Vec<anyhow::Error>);

/// What a saved picture was drawn in spite of. Each frame of an animation may have the same to say.
#[derive(Resource, Default)]
pub struct Warnings(pub BTreeSet<String>);

/// A tile's mesh, and any image that lies over the built-in Earth there.
pub type GroundPiece = (Arc<draw::Mesh<GroundVertex>>, Option<Arc<Mipmaps>>);

/// Everything that one picture is drawn from. It can go to another thread.
pub struct Frame {
    pub view: View,
    pub ground: Vec<GroundPiece>,
    pub content: Content,
}

pub fn plugin(app: &mut App) {
    let mut schedule = Schedule::new(Staging);
    // The systems form a chain, so more threads would only add waiting.
    schedule.set_executor(SingleThreadedExecutor::new());
    schedule.configure_sets((Step::Load, Step::Cut, Step::Dress, Step::Build).chain());
    app.add_schedule(schedule)
        .insert_resource(StagedView(View::new(Scene::default())))
        .init_resource::<StagedContent>()
        .init_resource::<Problems>()
        .init_resource::<Warnings>()
        .add_plugins((tile_source::plugin, footprint::plugin, surface::plugin));
}

/// Runs the systems for a view.
pub fn stage(world: &mut World, view: View) -> Frame {
    world.insert_resource(StagedView(view.clone()));
    world.run_schedule(Staging);
    let mut tiles = world.query::<(&SurfaceTile, &TileMesh, &TileImage)>();
    // A fixed order makes a picture independent of what was drawn before it.
    let mut tiles: Vec<_> = tiles.iter(world).collect();
    tiles.sort_by_key(|(tile, ..)| tile.0.patch);
    let ground = tiles.into_iter().map(|(_, mesh, image)| {
        (Arc::clone(&mesh.0), image.0.as_ref().map(|(image, _)| Arc::clone(image)))
    });
    Frame { view, ground: ground.collect(), content: world.resource::<StagedContent>().0.clone() }
}
