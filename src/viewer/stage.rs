//! The systems that turn a scene into meshes and shapes. The window and saved pictures both run
//! this one schedule, so a picture is what the window showed.

use std::sync::Arc;

use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;

use super::surface::{self, SurfaceTile, TileImage, TileMesh};
use super::{footprint, tile_source};
use crate::draw::{self, Content, GridPass, GridVertex, GroundVertex, Painting, View};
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
    /// Make the meshes and shapes.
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

/// What a saved picture was drawn in spite of.
#[derive(Resource, Default)]
pub struct Warnings(pub Vec<String>);

#[derive(Resource, Default)]
struct StagedGrids(Vec<(GridPass, draw::Mesh<GridVertex>)>);

#[derive(Resource, Default)]
struct StagedPainting(Painting);

/// Everything that one picture is drawn from.
pub struct Frame<'world> {
    pub view: &'world View,
    pub ground: Vec<(&'world draw::Mesh<GroundVertex>, Option<&'world Arc<Mipmaps>>)>,
    pub grids: &'world [(GridPass, draw::Mesh<GridVertex>)],
    pub painting: &'world Painting,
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
        .init_resource::<StagedGrids>()
        .init_resource::<StagedPainting>()
        .add_systems(Staging, (build_grids, paint_layers).in_set(Step::Build))
        .add_plugins((tile_source::plugin, footprint::plugin, surface::plugin));
}

/// Runs the systems for a view.
pub fn stage(world: &mut World, view: View) {
    world.insert_resource(StagedView(view));
    world.run_schedule(Staging);
}

/// What was last staged.
pub fn frame(world: &mut World) -> Frame<'_> {
    let mut tiles = world.query::<(&SurfaceTile, &TileMesh, &TileImage)>();
    let world = &*world;
    // A fixed order makes a picture independent of what was drawn before it.
    let mut ground: Vec<_> = tiles.iter(world).collect();
    ground.sort_by_key(|(tile, ..)| tile.0.patch);
    Frame {
        view: world.resource::<StagedView>(),
        ground: ground
            .into_iter()
            .map(|(_, mesh, image)| (&mesh.0, image.0.as_ref().map(|(image, _)| image)))
            .collect(),
        grids: &world.resource::<StagedGrids>().0,
        painting: &world.resource::<StagedPainting>().0,
    }
}

fn build_grids(view: Res<StagedView>, mut grids: ResMut<StagedGrids>) {
    grids.0 = GridPass::all(&view)
        .into_iter()
        .filter(|pass| !pass.has_curves() || pass.tint_opacity > 0.0)
        .map(|pass| (pass, pass.mesh(&view)))
        .collect();
}

fn paint_layers(
    view: Res<StagedView>,
    content: Res<StagedContent>,
    mut painting: ResMut<StagedPainting>,
) {
    painting.0 = draw::paint(&view, &content);
}
