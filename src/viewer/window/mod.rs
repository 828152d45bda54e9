//! The desktop window: a plugin a file.

mod chords;
mod easel;
pub mod files;
mod history;
mod job;
pub mod keys;
mod orbit;
pub mod pointer;
mod present;
mod session;
mod waker;

use std::time::Duration;

use anyhow::{Result, bail};
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::time::TimeReceiver;
use bevy::window::WindowResizeConstraints;
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::EguiPlugin;
pub use history::History;
pub use job::Job;
pub use present::Presenter;
pub use session::{Session, aim_at_whole_map};
pub use waker::Waker;

use super::gpu::Gpu;
use super::{panel, stage};
use crate::scene::Scene;

/// The graphics device, for pictures that are saved from the window.
#[derive(Resource, Deref)]
pub struct SharedGpu(Gpu);

/// Opens the window on a scene, and returns when it is closed.
pub fn open_window(scene: Scene, is_verbose: bool) -> Result<()> {
    run(build(scene, is_verbose)?)
}

/// The window's app, ready to run.
pub(super) fn build(scene: Scene, is_verbose: bool) -> Result<App> {
    check_display()?;
    let gpu = Gpu::open(scene.has_imagery())?;
    let window = Window {
        title: "tileglobe".to_owned(),
        name: Some("tileglobe".to_owned()),
        resolution: (1280, 800).into(),
        resize_constraints: WindowResizeConstraints {
            min_width: 560.0,
            min_height: 360.0,
            ..default()
        },
        ..default()
    };
    let mut engine = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), ..default() })
        .set(RenderPlugin {
            render_creation: gpu.render_creation(),
            synchronous_pipeline_compilation: true,
            ..default()
        })
        // It shows each frame one update late, and an idle window has no next update.
        .disable::<PipelinedRenderingPlugin>();
    if !is_verbose {
        engine = engine.disable::<LogPlugin>();
    }
    let only_on_events = UpdateMode::reactive_low_power(Duration::from_secs(3600));
    let mut app = App::new();
    app.add_plugins((engine, EguiPlugin { bindless_mode_array_size: None, ..default() }))
        .insert_resource(WinitSettings {
            focused_mode: only_on_events,
            unfocused_mode: only_on_events,
        })
        .insert_resource(SharedGpu(gpu))
        .insert_resource(Session::new(scene))
        .add_plugins((
            waker::plugin,
            stage::plugin,
            session::plugin,
            history::plugin,
            orbit::plugin,
        ))
        .add_plugins((chords::plugin, files::plugin, panel::plugin, present::plugin));
    // With it, a frame's time is the end of the last one. After a rest, a click would then seem to
    // last as long as the rest, and be taken for a drag.
    app.world_mut().remove_resource::<TimeReceiver>();
    keep_to_one_thread(&mut app);
    Ok(app)
}

/// The systems are few and short, so handing them to other threads costs more than they do.
pub(super) fn keep_to_one_thread(app: &mut App) {
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}

/// Runs an app from [`build`] until its window closes.
pub(super) fn run(mut app: App) -> Result<()> {
    if app.run().is_error() {
        bail!("the window closed because of an error; run with --verbose to see it");
    }
    Ok(())
}

/// The windowing library panics when it has no display, so this looks first.
#[cfg(all(unix, not(target_os = "macos")))]
fn check_display() -> Result<()> {
    const ADVICE: &str = "run it on a desktop with X11 or XWayland, or save a picture with `tileglobe shot globe.png`";
    let display = std::env::var("DISPLAY").unwrap_or_default();
    if display.is_empty() {
        bail!("there is no display (DISPLAY is not set): {ADVICE}");
    }
    if let Err(error) = x11rb::connect(None) {
        bail!("cannot open display {display:?} ({error}): {ADVICE}");
    }
    if x11_dl::xlib_xcb::Xlib_xcb::open().is_err()
        || x11_dl::xcursor::Xcursor::open().is_err()
        || x11_dl::xinput2::XInput2::open().is_err()
        || xkbcommon_dl::x11::xkbcommon_x11_option().is_none()
    {
        bail!(
            "a window needs X11 libraries that are missing: `sudo apt-get install libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0`"
        );
    }
    Ok(())
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
fn check_display() -> Result<()> {
    Ok(())
}
