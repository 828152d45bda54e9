//! Opens files and imagery, on another thread.

use std::sync::Arc;

use bevy::prelude::*;

use crate::imagery::DiskCache;
use crate::open::{self, Opened};
use crate::platform::job::Job;
use crate::scene::Scene;
use crate::tally::{Progress, ProgressGuard};
use crate::viewer::commands::{CameraCommand, LessonCommand, NoticeCommand, OpenCommand, Outbox};
use crate::viewer::stage::{NetworkConsent, OpenGeometry, OpenImagery, OpenValues, UseSources};
use crate::viewer::state::CurrentView;

/// The files that are being read.
#[derive(Resource, Default)]
pub struct Opening {
    job: Option<Job<Opened>>,
    progress: ProgressGuard,
}

impl Opening {
    /// Gives up on them, and says whether there were any.
    pub fn cancel(&mut self) -> bool {
        std::mem::take(self).job.is_some()
    }

    /// That of the values among them.
    pub fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|_| &*self.progress.0)
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Opening>().add_observer(start_opening).add_systems(Update, finish_opening);
}

fn start_opening(
    command: On<OpenCommand>,
    current: CurrentView,
    imagery: Res<OpenImagery>,
    mut consent: ResMut<NetworkConsent>,
    mut opening: ResMut<Opening>,
    mut outbox: Outbox,
) {
    match command.clone() {
        OpenCommand::Files(paths, options) => {
            let scene = Scene { size: current.on_screen().size, ..current.destination() };
            opening.progress = ProgressGuard::default();
            let progress = Arc::clone(&opening.progress.0);
            let read = move || open::files(scene.clone(), &paths, (*options).clone(), &progress);
            opening.job = Some(outbox.waker.job(move |_| read()));
            outbox.tell("Opening… Esc cancels");
        }
        OpenCommand::AllowServer(source) => {
            consent.allow(&source);
            outbox.waker.redraw_globe();
        }
        OpenCommand::RetryTiles => {
            imagery.loader().into_iter().for_each(|loader| loader.retry());
            outbox.waker.redraw_globe();
        }
        OpenCommand::ClearCache => {
            let cleared = DiskCache::of_user().and_then(|cache| cache.clear());
            outbox.report(cleared.map(|usage| format!("Deleted {usage} from the cache")));
        }
    }
}

fn finish_opening(
    mut opening: ResMut<Opening>,
    mut imagery: ResMut<OpenImagery>,
    mut geometry: ResMut<OpenGeometry>,
    mut values: ResMut<OpenValues>,
    mut outbox: Outbox,
) {
    let opened = match Job::take_result(&mut opening.job) {
        None => return,
        Some(Err(error)) => return outbox.complain(&error),
        Some(Ok(opened)) => opened,
    };
    outbox.send(NoticeCommand::Dismiss);
    match opened {
        Opened::Lesson(lesson, path) => {
            outbox.send(LessonCommand::Start(lesson.into(), Some(path)))
        }
        Opened::View(mut view) => {
            let notes = view.tileset.as_ref().map(|tileset| tileset.notes()).unwrap_or_default();
            if !notes.is_empty() {
                outbox.tell(notes.join("\n"));
            }
            let has_tileset = view.scene.imagery.path().is_some();
            view.scene.coverage.take_if(|_| !has_tileset);
            // That leaves a scene file. What it names may have new content under the same name.
            if !view.is_imagery_chosen && view.geometry.is_none() && view.values.is_none() {
                imagery.close();
                geometry.close();
                values.close();
            }
            match view.lesson.and_then(|at| LessonCommand::of_link(at, &view.scene)) {
                Some(resume) => outbox.send(resume),
                None => outbox.send(CameraCommand::FlyTo(view.scene.clone().into())),
            }
            outbox.send(UseSources(*view));
            outbox.waker.redraw_globe();
        }
    }
}
