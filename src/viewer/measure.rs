//! Times frames for the benchmarks, which cannot see inside the program.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::Result;
use bevy::app::MainScheduleOrder;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;

use super::Studio;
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
        renderer.draw(&recording, recording.whole());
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
struct Stopwatch {
started_at: Instant,
systems: Duration,
}

/// Shows each scene in the window, with its panel, and then closes it.
pub fn measure_window(
    first: Scene,
    mut scenes: impl Iterator<Item = Scene> + Send + Sync + 'static,
) -> Result<Vec<FrameCost>> {
    let mut app = window::build(first, false)?;
    let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
    order.insert_before(First, Start);
    order.insert_after(Last, Stop);

    let (sender, costs) = mpsc::channel();
    let start = move |world: &mut World| {
        // A software renderer would take the cores from the systems that are being timed.
        drop(world.resource::<SharedGpu>().finish());
        if let Some(&Stopwatch { started_at, systems }) = world.get_resource() {
            let _ = sender.send(FrameCost { systems, device: started_at.elapsed() - systems });
        }
        match scenes.next() {
            Some(scene) => world.resource_mut::<Session>().scene = scene,
            None => drop(world.write_message(AppExit::Success)),
        }
        world.insert_resource(Stopwatch { started_at: Instant::now(), systems: Duration::ZERO });
    };
    let stop = |mut stopwatch: ResMut<Stopwatch>, waker: Res<Waker>| {
        stopwatch.systems = stopwatch.started_at.elapsed();
        waker.wake();
    };
    app.add_systems(Start, start).add_systems(Stop, stop);
    window::run(app)?;
    Ok(costs.try_iter().collect())
}
