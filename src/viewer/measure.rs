//! Times frames for the benchmarks, which cannot see inside the program.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::Result;
use bevy::app::MainScheduleOrder;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;

use super::Studio;
use super::gpu::Block;
use super::window::{self, Session, SharedGpu, Waker};
use crate::scene::Scene;

/// The time that each part of a frame took.
pub struct FrameCost {
    /// On the main thread.
    pub systems: Duration,
    /// From then until the device had drawn it.
    pub device: Duration,
}

/// Draws each scene with no window, and keeps no pixels.
pub fn measure_frames(
    studio: &mut Studio,
    scenes: impl Iterator<Item = Scene>,
) -> Result<Vec<FrameCost>> {
    let measure = |scene: Scene| {
        let started_at = Instant::now();
        studio.stage(&scene)?;
        let (renderer, frame) = studio.renderer()?;
        let recording = renderer.record(&frame)?;
        let systems = started_at.elapsed();
        renderer.draw(
            &recording,
            Block { corner_px: UVec2::ZERO, size_px: scene.size_px().as_uvec2() },
        );
        renderer.gpu().finish()?;
        Ok(FrameCost { systems, device: started_at.elapsed() - systems })
    };
    scenes.map(measure).collect()
}

/// Runs before all of the main thread's other schedules.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Start;

/// Runs after them.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Stop;

#[derive(Resource)]
struct StartedAt(Instant);

/// Shows each scene in the window, with its panel, and then closes it.
pub fn measure_window(
    first: Scene,
    mut scenes: impl Iterator<Item = Scene> + Send + Sync + 'static,
) -> Result<Vec<FrameCost>> {
    let mut app = window::build(first, false)?;
    let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
    order.insert_before(First, Start);
    order.insert_after(Last, Stop);

    let start = move |world: &mut World| {
        // A software renderer would take the cores from the systems that are being timed.
        drop(world.resource::<SharedGpu>().finish());
        match scenes.next() {
            Some(scene) => world.resource_mut::<Session>().scene = scene,
            None => drop(world.write_message(AppExit::Success)),
        }
        world.insert_resource(StartedAt(Instant::now()));
    };
    let (sender, costs) = mpsc::channel();
    let stop = move |started_at: Res<StartedAt>, gpu: Res<SharedGpu>, waker: Res<Waker>| {
        let systems = started_at.0.elapsed();
        drop(gpu.finish());
        let _ = sender.send(FrameCost { systems, device: started_at.0.elapsed() - systems });
        waker.wake();
    };
    app.add_systems(Start, start).add_systems(Stop, stop);
    window::run(app)?;
    Ok(costs.try_iter().collect())
}
