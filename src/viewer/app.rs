//! Puts the plugins together, and makes the program's own app of them.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail};
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::time::TimeReceiver;
use bevy::window::WindowResizeConstraints;
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::EguiPlugin;

use super::commands::{LayoutCommand, LessonCommand};
use super::control::{self, Autosave, Graphics};
use super::gpu::{EarthImage, Gpu};
use super::stage::{self, LoadMode, NetworkConsent, UseSources};
use super::state::{self, Layout, ShownScene};
use super::waker::Waker;
use super::window::Handover;
use super::{panel, window};
use crate::imagery::Consent;
use crate::imagery::builtin::Detail;
use crate::open::OpenedView;
use crate::platform::files;
use crate::teach::lesson::Lesson;

/// How Bevy ends an app at Ctrl+C in its terminal.
const INTERRUPTED_STATUS: u8 = 130;

/// How the program's window starts.
#[derive(Default)]
pub struct WindowOptions {
    pub view: OpenedView,
    pub consent: Consent,
    /// A lesson to play in place of the view, with its file unless it is a shipped one.
    pub lesson: Option<(Lesson, Option<PathBuf>)>,
    /// Whether the level is only the default, or one that suits a place.
    pub is_level_free: bool,
    pub is_presenting: bool,
    pub is_verbose: bool,
}

/// Opens the window, and returns when it is closed.
pub fn open_window(options: WindowOptions) -> Result<()> {
    run(build(options)?)
}

/// The scene, its staging, the commands and the panel. None of that needs a window.
pub fn add_controls(app: &mut App, view: OpenedView, consent: Consent) {
    let waker = Waker::of(app);
    app.insert_resource(LoadMode::Background(waker.clone()))
        .insert_resource(waker)
        .insert_resource(NetworkConsent(consent))
        .insert_resource(ShownScene::new(view.scene.clone()))
        .add_plugins((stage::plugin, state::plugin, control::plugin, panel::plugin));
    app.world_mut().trigger(UseSources(view));
}

/// The whole globe, for an app that has Bevy's default plugins and will have [`Graphics`].
pub fn add_globe(app: &mut App, view: OpenedView, consent: Consent) {
    if !app.is_plugin_added::<EguiPlugin>() {
        app.add_plugins(EguiPlugin { bindless_mode_array_size: None, ..default() });
    }
    add_controls(app, view, consent);
    app.add_plugins(window::plugin);
}

/// The program's app, ready to run.
pub fn build(options: WindowOptions) -> Result<App> {
    window::check_display()?;
    let earth = EarthImage::new([Detail::Overview, Detail::Full]);
    let handover = Handover::received().unwrap_or_default();
    let gpu = Gpu::open_preferring(handover.adapter.as_deref())?;
    let window = Window {
        resolution: (1280, 800).into(),
        resize_constraints: WindowResizeConstraints {
            min_width: 560.0,
            min_height: 360.0,
            ..default()
        },
        ..default()
    };
    let (window, render) = display_plugins(&gpu, window);
    let plugins = DefaultPlugins.set(window).set(render);
    // It shows each frame one update late, and an idle window has no next update.
    #[cfg(not(target_arch = "wasm32"))]
    let plugins = plugins.disable::<bevy::render::pipelined_rendering::PipelinedRenderingPlugin>();
    let mut app = App::new();
    app.add_plugins(if options.is_verbose { plugins } else { plugins.disable::<LogPlugin>() })
        .insert_resource(Graphics { gpu, earth });
    furnish(&mut app, options)?;
    app.insert_resource(Autosave::start(handover.session_file)).add_plugins(window::fit::plugin);
    Ok(app)
}

/// Adds the globe to an app that has Bevy's plugins and [`Graphics`], and lets it sleep between
/// events. If this process continues another, the globe is as that left it.
pub fn furnish(app: &mut App, options: WindowOptions) -> Result<()> {
    let WindowOptions { mut view, consent, mut lesson, is_level_free, mut is_presenting, .. } =
        options;
    let mut shows_welcome = !view.is_bare && files::mark_first_start();
    let received = Handover::received();
    if let Some(handover) = &received {
        (view, lesson) = (handover.view(&consent)?, None);
        (is_presenting, shows_welcome) = (handover.is_presenting, handover.shows_welcome);
    }
    let handover = received.unwrap_or_default();
    if let Some((lesson, _)) = &lesson {
        view.scene = lesson.steps[0].scene.clone();
    }
    let (is_bare, resume) =
        (view.is_bare, view.lesson.and_then(|at| LessonCommand::of_link(at, &view.scene)));
    let only_on_events = UpdateMode::reactive_low_power(Duration::from_secs(3600));
    app.insert_resource(WinitSettings {
        focused_mode: only_on_events,
        unfocused_mode: only_on_events,
    })
    .insert_resource(Layout { shows_welcome, is_bare, hides_panel: is_bare, ..default() });
    // With it, a frame's time is the end of the last one. After a rest, a click would then seem to
    // last as long as the rest, and be taken for a drag.
    app.world_mut().remove_resource::<TimeReceiver>();
    add_globe(app, view, consent);
    app.add_plugins(window::restart::plugin(handover.clone()));
    app.world_mut().resource_mut::<ShownScene>().is_level_set = !is_level_free;
    let start = lesson.map(|(lesson, file)| LessonCommand::Start(lesson.into(), file));
    if let Some(command) = start.or(resume) {
        app.world_mut().trigger(command);
    }
    if is_presenting {
        app.world_mut().trigger(LayoutCommand::TogglePresenting);
    }
    handover.resume(app.world_mut());
    app.world_mut().flush();
    Ok(())
}

/// The systems are few and short, so handing them to other threads costs more than they do.
fn keep_to_one_thread(app: &mut App) {
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}

/// Runs an app from [`build`] until its window closes.
pub fn run(mut app: App) -> Result<()> {
    keep_to_one_thread(&mut app);
    if ![AppExit::Success, AppExit::from_code(INTERRUPTED_STATUS)].contains(&app.run()) {
        bail!("the window closed because of an error; run with --verbose to see it");
    }
    Ok(())
}

/// Bevy's plugins for one window, and for drawing with a device that is open.
pub fn display_plugins(gpu: &Gpu, window: Window) -> (WindowPlugin, RenderPlugin) {
    let window = Window { title: "tileglobe".into(), name: Some("tileglobe".into()), ..window };
    let render_creation = gpu.render_creation();
    (
        WindowPlugin { primary_window: Some(window), ..default() },
        RenderPlugin { render_creation, synchronous_pipeline_compilation: true, ..default() },
    )
}
