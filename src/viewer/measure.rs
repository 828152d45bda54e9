//! Times frames for the benchmarks, which cannot see inside the program.

use std::sync::mpsc;
use std::time::Duration;

use anyhow::Result;
use bevy::app::MainScheduleOrder;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;

use super::app::{self, WindowOptions};
use super::commands::{Outbox, SceneCommand};
use super::control::Graphics;
use super::headless::HeadlessRenderer;
use super::waker::Waker;
use super::window::Presenter;
use crate::open::OpenedView;
use crate::platform::clock::{self, Instant};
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
        let (displaced_before, zero) = (clock::displaced_so_far(), Duration::ZERO);
        Self { displaced_before, started_at: clock::now(), systems: zero, displaced: zero }
    }

    fn end_systems(&mut self) {
        self.displaced = clock::displaced_so_far().saturating_sub(self.displaced_before);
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

/// Draws each scene with no window, and keeps no pixels.
pub fn measure_frames(
    headless: &mut HeadlessRenderer,
    scenes: impl Iterator<Item = Scene>,
) -> Result<Vec<FrameCost>> {
    let measure = |scene: Scene| {
        let mut stopwatch = Stopwatch::start();
        let frame = headless.stage(&scene)?;
        stopwatch.end_systems();
        let renderer = headless.renderer(&scene)?;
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
    view: OpenedView,
    mut scenes: impl Iterator<Item = Scene> + Send + Sync + 'static,
) -> Result<Vec<FrameCost>> {
    let mut app = app::build(WindowOptions { view, ..default() })?;
    let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
    order.insert_before(First, Start);
    order.insert_after(Last, Stop);

    let (sender, costs) = mpsc::channel();
    let start = move |mut presenter: ResMut<Presenter>,
                      graphics: Res<Graphics>,
                      stopwatch: Option<Res<Stopwatch>>,
                      mut outbox: Outbox,
                      mut commands: Commands| {
        // A software renderer would take the cores from the systems that are being timed.
        presenter.wait();
        drop(graphics.gpu.finish());
        if let Some(stopwatch) = stopwatch {
            let _ = sender.send(stopwatch.cost());
        }
        match scenes.next() {
            Some(scene) => outbox.send(SceneCommand::Replace(scene.into())),
            None => _ = commands.write_message(AppExit::Success),
        }
        commands.insert_resource(Stopwatch::start());
    };
    let stop = |mut stopwatch: ResMut<Stopwatch>, waker: Res<Waker>| {
        stopwatch.end_systems();
        waker.wake();
    };
    app.add_systems(Start, start).add_systems(Stop, stop);
    app::run(app)?;
    Ok(costs.try_iter().collect())
}
