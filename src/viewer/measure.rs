//! Times frames for the benchmarks, which cannot see inside the program.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::Result;
use bevy::app::MainScheduleOrder;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;

use super::Studio;
use super::window::{self, Presenter, Session, SharedGpu, Waker};
use crate::scene::Scene;

/// The time that a frame took.
pub struct FrameCost {
    /// Until it had been painted and drawn.
    pub whole: Duration,
    /// In the main thread's systems.
    pub systems: Duration,
    /// The part of that for which the thread was ready, but another had its core.
    pub displaced: Duration,
}

#[derive(Resource)]
struct Stopwatch {
    displaced_before: Duration,
    started_at: Instant,
    systems: Duration,
    displaced: Duration,
}

impl Stopwatch {
    fn start() -> Self {
        let (displaced_before, zero) = (displaced_so_far(), Duration::ZERO);
        Self { displaced_before, started_at: Instant::now(), systems: zero, displaced: zero }
    }

    fn end_systems(&mut self) {
        self.displaced = displaced_so_far().saturating_sub(self.displaced_before);
        self.systems = self.started_at.elapsed();
    }

    fn cost(&self) -> FrameCost {
        FrameCost {
            whole: self.started_at.elapsed(),
            systems: self.systems,
            displaced: self.displaced,
        }
    }
}

/// Zero on a system that does not tell.
fn displaced_so_far() -> Duration {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    Duration::from_nanos(
        statistics.split(' ').nth(1).and_then(|nanos| nanos.parse().ok()).unwrap_or(0),
    )
}

/// Draws each scene with no window, and keeps no pixels.
pub fn measure_frames(
    studio: &mut Studio,
    scenes: impl Iterator<Item = Scene>,
) -> Result<Vec<FrameCost>> {
    let measure = |scene: Scene| {
        let mut stopwatch = Stopwatch::start();
        let frame = studio.stage(&scene)?;
        stopwatch.end_systems();
        let renderer = studio.renderer(&scene)?;
        let recording = renderer.record(&frame)?;
        renderer.draw(&recording, recording.whole());
        renderer.gpu().finish()?;
        Ok(stopwatch.cost())
    };
    scenes.map(measure).collect()
}

/// Runs before all of the main thread's other schedules.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Start;

/// Runs after them.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Stop;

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
        world.resource_mut::<Presenter>().easel.wait();
        drop(world.resource::<SharedGpu>().finish());
        if let Some(stopwatch) = world.get_resource::<Stopwatch>() {
            let _ = sender.send(stopwatch.cost());
        }
        match scenes.next() {
            Some(scene) => world.resource_mut::<Session>().scene = scene,
            None => drop(world.write_message(AppExit::Success)),
        }
        world.insert_resource(Stopwatch::start());
    };
    let stop = |world: &mut World| {
        world.resource_mut::<Stopwatch>().end_systems();
        world.resource::<Waker>().wake();
    };
    app.add_systems(Start, start).add_systems(Stop, stop);
    window::keep_to_one_thread(&mut app);
    window::run(app)?;
    Ok(costs.try_iter().collect())
}
