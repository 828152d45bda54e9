//! Starts the program again, where it was, when its graphics device is lost or cannot draw to the
//! window.
//!
//! Everything that Bevy, egui and the globe keep on a device goes with it, and wgpu panics at the
//! next use. A new process needs none of them to cope with that.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::Result;
use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::render::error_handler::{RenderError, RenderErrorHandler, RenderErrorPolicy};
use bevy::window::PrimaryWindow;
use bevy::winit::WINIT_WINDOWS;
use serde::{Deserialize, Serialize};

use crate::imagery::{Consent, ImagerySource};
use crate::open::OpenedView;
use crate::platform::clock::{self, Instant};
use crate::platform::threads::lock;
use crate::platform::{IS_PAGE, process};
use crate::scene::{self, Scene};
use crate::teach::lesson::Lesson;
use crate::viewer::commands::{LessonCommand, NoticeCommand};
use crate::viewer::control::{Autosave, Graphics};
use crate::viewer::stage::NetworkConsent;
use crate::viewer::state::{Draft, Layout, OpenLesson, ShownScene};

/// The handover holds a server's key, so it goes through the environment and not through a file.
pub const VARIABLE: &str = "TILEGLOBE_HANDOVER";
/// A device that is lost this often, each time within `SETTLING_TIME` of the start, is given up.
const MOST_QUICK_LOSSES: u32 = 3;
const SETTLING_TIME: Duration = Duration::from_secs(60);

/// What one process tells the next.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Handover {
    /// As in a scene file, which would lose a server's key.
    scene: String,
    server: Option<String>,
    is_server_allowed: bool,
    headers_origin: Option<String>,
    /// Its title and step, and the file that it may be from.
    lesson: Option<(String, usize, String)>,
    pub is_presenting: bool,
    pub shows_welcome: bool,
    is_bare: bool,
    pub adapter: Option<String>,
    pub session_file: Option<PathBuf>,
    loss: Option<String>,
    quick_losses: u32,
}

impl Handover {
    /// `None` unless this process continues another.
    pub fn received() -> Option<Self> {
        serde_json::from_str(&process::variable(VARIABLE)?).ok()
    }

    /// The view to go on with. `consent` gets back what it had allowed.
    pub fn view(&self, consent: &Consent) -> Result<OpenedView> {
        let mut scene = scene::file::from_text(&self.scene, Path::new(""))?;
        if let Some(server) = &self.server {
            scene.imagery = ImagerySource::Server(server.clone());
        }
        self.headers_origin.iter().for_each(|origin| consent.tie_headers_to(origin));
        let (is_imagery_chosen, is_bare) = (self.is_server_allowed, self.is_bare);
        Ok(OpenedView { scene, is_imagery_chosen, is_bare, ..default() })
    }

    /// The lesson that was open, with its file unless it is shipped, and its step.
    pub fn lesson(&self) -> Option<(Lesson, Option<PathBuf>, usize)> {
        let (title, step, file) = self.lesson.as_ref()?;
        let own = Lesson::read(Path::new(file)).ok().map(|lesson| (lesson, Some(file.into())));
        let mut known = own.into_iter().chain(Lesson::shipped().map(|(_, lesson)| (lesson, None)));
        let (lesson, file) = known.find(|(lesson, _)| lesson.title == *title)?;
        Some((lesson, file, *step))
    }

    /// Takes up the lesson again, and says what happened.
    pub fn resume(&self, world: &mut World) {
        if let Some((lesson, file, step)) = self.lesson() {
            let scene = world.resource::<ShownScene>().scene.clone().into();
            world.trigger(LessonCommand::Resume { lesson: lesson.into(), file, step, scene });
        }
        if let Some(loss) = &self.loss {
            world.trigger(NoticeCommand::Complain(format!(
                "The window was opened again, because {loss}. Any export that was under way has stopped"
            )));
        }
    }
}

/// The window's state, where any thread can get at it.
#[derive(Resource, Clone)]
pub struct Latest(Arc<Mutex<(Handover, Scene)>>);

impl Latest {
    /// What to tell the next process after the device was lost, unless that keeps happening.
    pub fn after_loss(&self, loss: &str, started_at: Instant) -> Option<String> {
        let is_quick = started_at.elapsed() < SETTLING_TIME;
        let quick_losses = if is_quick { lock(&self.0).0.quick_losses + 1 } else { 0 };
        let note = |handover: &mut Handover| {
            (handover.loss, handover.quick_losses) = (Some(loss.to_owned()), quick_losses);
        };
        (quick_losses < MOST_QUICK_LOSSES).then(|| self.text(note))
    }

    fn text(&self, change: impl FnOnce(&mut Handover)) -> String {
        let (mut handover, mut scene) = lock(&self.0).clone();
        handover.server = scene.imagery.server().map(str::to_owned);
        if handover.server.is_some() {
            scene.imagery = default();
        }
        handover.scene = scene::file::to_text(&scene, Path::new(""));
        change(&mut handover);
        // Only a path that is not UTF-8 cannot be written.
        handover.session_file.take_if(|path| path.to_str().is_none());
        serde_json::to_string(&handover).unwrap_or_default()
    }
}

/// `cause` is for the case that this fails.
fn start_again(cause: &str, handover: &str) -> ! {
    let error = process::start_again(VARIABLE, handover);
    process::fail(&format!("{cause}, and the program could not start again: {error}"))
}

/// `earlier` is what this process was told.
pub fn plugin(earlier: Handover) -> impl Fn(&mut App) {
    move |app| {
        app.insert_resource(Latest(Arc::new(Mutex::new((earlier.clone(), default())))))
            .insert_resource(RenderErrorHandler(tell_and_go_on))
            .add_systems(
                Startup,
                (keep_latest, (check_adapter, watch_for_loss).chain().run_if(|| !IS_PAGE)).chain(),
            )
            .add_systems(Last, keep_latest);
    }
}

fn keep_latest(
    latest: Res<Latest>,
    shown: Res<ShownScene>,
    consent: Res<NetworkConsent>,
    (open, draft, layout): (Res<OpenLesson>, Res<Draft>, Res<Layout>),
    autosave: Option<Res<Autosave>>,
) {
    let (handover, scene) = &mut *lock(&latest.0);
    if shown.is_changed() {
        *scene = shown.destination();
    }
    handover.is_server_allowed = !consent.is_lacking(&scene.imagery);
    handover.headers_origin = consent.headers_origin().map(str::to_owned);
    handover.lesson = open.0.as_ref().map(|course| {
        (course.player.lesson().title.clone(), course.player.index(), draft.file.clone())
    });
    (handover.is_presenting, handover.shows_welcome) = (layout.is_presenting, layout.shows_welcome);
    handover.is_bare = layout.is_bare;
    handover.session_file = autosave.and_then(|autosave| autosave.path.clone());
}

/// Bevy needs its device before there is a window to try it on.
fn check_adapter(
    window: Single<Entity, With<PrimaryWindow>>,
    graphics: Res<Graphics>,
    latest: Res<Latest>,
    _: NonSendMarker,
) {
    const CAUSE: &str = "the graphics device cannot draw to this display";
    let better = WINIT_WINDOWS.with_borrow(|windows| {
        windows.get_window(*window).map_or(Ok(None), |window| graphics.gpu.better_for(window))
    });
    let tried = lock(&latest.0).0.adapter.clone();
    match better {
        Ok(None) => {}
        Ok(better) if better == tried => process::fail(CAUSE),
        Ok(better) => start_again(CAUSE, &latest.text(|handover| handover.adapter = better)),
        Err(error) => process::fail(&format!("{error:#}")),
    }
}

/// Not before startup, when Bevy would replace the callback with its own.
fn watch_for_loss(graphics: Res<Graphics>, latest: Res<Latest>) {
    let (latest, started_at) = (latest.clone(), clock::now());
    graphics.gpu.on_loss(move |loss| match latest.after_loss(&loss, started_at) {
        Some(handover) => start_again(&loss, &handover),
        None => process::fail(&format!(
            "{loss} again and again: update its driver, or set WGPU_ADAPTER_NAME to another adapter from `tileglobe doctor`"
        )),
    });
}

/// By default, Bevy closes the window at any error.
fn tell_and_go_on(error: &RenderError, world: &mut World, _: &mut World) -> RenderErrorPolicy {
    let kind = error.ty;
    world.trigger(NoticeCommand::Complain(format!(
        "A frame could not be drawn ({kind:?} error): --verbose shows why"
    )));
    RenderErrorPolicy::Ignore
}
