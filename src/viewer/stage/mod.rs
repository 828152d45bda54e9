//! The systems that turn a scene into a [`Frame`]. The window and saved pictures both run this one
//! schedule, so a picture is what the window showed.

mod frame;
mod geometry;
mod grid_tiles;
mod ground;
mod imagery;
mod inputs;
mod land;
mod layers;
mod measures;
mod selection;
#[cfg(test)]
mod tests;
mod values;
mod vector;

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
pub use frame::{Frame, FurnitureRooms, GroundPiece, StagedFrame};
pub use geometry::OpenGeometry;
pub use imagery::{NetworkConsent, OpenImagery, selected_tile};
use inputs::StagingSet;
pub use inputs::{Hovered, LoadMode, Problems, StagedView, Staging, UseSources, Warnings};
use layers::{LayerOrder, Layers, ViewLayer};
pub use measures::Measured;
pub use values::{OpenValues, Tallies};
pub use vector::{PickFeature, VectorsInSight};

use crate::draw::cell_grid;
use crate::draw::layers::{coastlines, compare, no_ground, places, teaching};

/// The app must also have a [`LoadMode`].
pub fn plugin(app: &mut App) {
    use StagingSet::{Assemble, Fill, Load, Paint, Spawn};

    let mut schedule = Schedule::new(Staging);
    // The systems are short and mostly form a chain, so more threads would only add waiting.
    schedule.set_executor(SingleThreadedExecutor::new());
    schedule.configure_sets((Load, Spawn, Fill, Paint, Assemble).chain());
    app.add_schedule(schedule)
        .init_resource::<StagedView>()
        .init_resource::<Hovered>()
        .init_resource::<Layers>()
        .init_resource::<Problems>()
        .init_resource::<Warnings>()
        .add_plugins((
            imagery::plugin,
            measures::plugin,
            vector::plugin,
            land::plugin,
            ground::plugin,
            grid_tiles::plugin,
            frame::plugin,
        ))
        .add_plugins((
            values::plugin,
            geometry::plugin,
            selection::plugin,
            ViewLayer(LayerOrder::Coastlines, coastlines::paint),
            ViewLayer(LayerOrder::NoGround, no_ground::paint),
            ViewLayer(LayerOrder::Places, places::paint),
            ViewLayer(LayerOrder::CellGrid, cell_grid::paint),
            ViewLayer(LayerOrder::Compare, compare::paint),
            ViewLayer(LayerOrder::Teaching, teaching::paint),
        ));
}
