//! The staging schedule, what goes into it, and the complaints that come out.

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;

use crate::draw::View;
use crate::grid::Cell;
use crate::imagery::Wake;
use crate::open::OpenedView;
use crate::platform::job::Job;
use crate::scene::Scene;
use crate::viewer::waker::Waker;

/// Runs once for each picture.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Staging;

/// The parts of [`Staging`], in order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StagingSet {
    /// Open what the scene names.
    Load,
    /// Spawn and despawn tiles.
    Spawn,
    /// Fill in their images, meshes, boundaries and labels.
    Fill,
    /// Replace the layers whose inputs have changed.
    Paint,
    /// Gather it all into a frame.
    Assemble,
}

/// The scene being staged, with its camera. Most systems run only when it has changed.
#[derive(Resource, Deref)]
pub struct StagedView(pub Arc<View>);

impl Default for StagedView {
    fn default() -> Self {
        Self(Arc::new(View::new(Scene::default())))
    }
}

/// The tile or cell under the pointer.
#[derive(Resource, Default, PartialEq)]
pub struct Hovered(pub Option<Cell>);

/// What systems do about things that take time to load.
#[derive(Resource, Clone)]
pub enum LoadMode {
    /// For the window: show what there is, and stage again when more arrives.
    Background(Waker),
    /// For a saved picture: wait until it is complete.
    Complete { allows_missing_tiles: bool },
}

impl LoadMode {
    pub fn waits(&self) -> bool {
        matches!(self, Self::Complete { .. })
    }

    /// For a loader to call when it has news.
    pub fn wake(&self) -> Wake {
        match self.clone() {
            Self::Background(waker) => Arc::new(move || waker.redraw_globe()),
            Self::Complete { .. } => Arc::new(|| ()),
        }
    }

    /// Starts work, whose result is ready at once if this mode waits.
    pub fn job<T: Send + 'static>(
        &self,
        mut work: impl FnMut() -> Result<T> + Send + 'static,
    ) -> Job<T> {
        let wake = self.wake();
        let mut job = Job::start(move |_| work(), move || wake());
        if self.waits() {
            job.wait();
        }
        job
    }
}

/// Hands over what was read in making a scene, so that staging it reads nothing again.
#[derive(Event)]
pub struct UseSources(pub OpenedView);

/// What went wrong while staging. It fails a saved picture, and is a message in the window.
#[derive(Resource, Default)]
pub struct Problems(pub Vec<anyhow::Error>);

/// What a saved picture was drawn in spite of. Each frame of an animation may have the same to say.
#[derive(Resource, Default)]
pub struct Warnings(pub BTreeSet<String>);
