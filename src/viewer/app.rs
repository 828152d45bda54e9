//! Puts the plugins together, and makes the program's own app of them.

use std::path::PathBuf;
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
    let WindowOptions {
        mut view,
        consent,
        mut lesson,
        is_level_free,
        mut is_presenting,
        is_verbose,
    } = options;
    window::check_display()?;
    let mut shows_welcome = files::mark_first_start();
    let received = Handover::received();
    if let Some(handover) = &received {
        (view, lesson) = (handover.view(&consent)?, None);
        (is_presenting, shows_welcome) = (handover.is_presenting, handover.shows_welcome);
    }
    let handover = received.unwrap_or_default();
    if let Some((lesson, _)) = &lesson {
        view.scene = lesson.steps[0].scene.clone();
    }
    let earth = EarthImage::new([Detail::Overview, Detail::Full]);
    let gpu = Gpu::open_preferring(handover.adapter.as_deref())?;
    let only_on_events = UpdateMode::reactive_low_power(Duration::from_secs(3600));
    let mut app = App::new();
    app.add_plugins(engine(&gpu, is_verbose))
        .insert_resource(WinitSettings {
            focused_mode: only_on_events,
            unfocused_mode: only_on_events,
        })
        .insert_resource(Graphics { gpu, earth })
        .insert_resource(Layout { shows_welcome, ..default() });
    add_globe(&mut app, view, consent);
    app.insert_resource(Autosave::start(handover.session_file.clone()))
        .add_plugins((window::fit::plugin, window::restart::plugin(handover.clone())));
    app.world_mut().resource_mut::<ShownScene>().is_level_set = !is_level_free;
    // With it, a frame's time is the end of the last one. After a rest, a click would then seem to
    // last as long as the rest, and be taken for a drag.
    app.world_mut().remove_resource::<TimeReceiver>();
    if let Some((lesson, file)) = lesson {
        app.world_mut().trigger(LessonCommand::Start(lesson.into(), file));
    }
    if is_presenting {
        app.world_mut().trigger(LayoutCommand::TogglePresenting);
    }
    handover.resume(app.world_mut());
    app.world_mut().flush();
    Ok(app)
}

/// Runs an app from [`build`] until its window closes.
pub fn run(mut app: App) -> Result<()> {
    // The systems are few and short, so handing them to other threads costs more than they do.
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
    if ![AppExit::Success, AppExit::from_code(INTERRUPTED_STATUS)].contains(&app.run()) {
        bail!("the window closed because of an error; run with --verbose to see it");
    }
    Ok(())
}

fn engine(gpu: &Gpu, is_verbose: bool) -> impl PluginGroup {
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
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), ..default() })
        .set(RenderPlugin {
            render_creation: gpu.render_creation(),
            synchronous_pipeline_compilation: true,
            ..default()
        })
        // It shows each frame one update late, and an idle window has no next update.
        .disable::<PipelinedRenderingPlugin>();
    if is_verbose { plugins } else { plugins.disable::<LogPlugin>() }
}
