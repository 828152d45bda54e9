//! Keeps the scene on disk while the window is open, so that it can be offered after a crash.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use bevy::prelude::*;

use crate::platform::session::SessionFile;
use crate::platform::threads::{self, Worker, lock};
use crate::scene::{self, Scene};
use crate::viewer::state::ShownScene;

/// A crash loses the changes of this long at most.
const SAVE_EVERY: Duration = Duration::from_secs(1);

/// Dropping it, as closing the window does, deletes what it kept.
#[derive(Resource)]
pub struct Autosave {
    pub path: Option<PathBuf>,
    file: Arc<Mutex<Option<SessionFile>>>,
    scenes: Worker<Scene>,
    sent: Scene,
    /// What an earlier window left.
    pub left_behind: Option<SessionFile>,
}

impl Autosave {
    /// `earlier` is the file of the process that this one continues.
    pub fn start(earlier: Option<PathBuf>) -> Self {
        let file = earlier.and_then(SessionFile::claim).or_else(SessionFile::new);
        let path = file.as_ref().map(|file| file.path().to_owned());
        let file = Arc::new(Mutex::new(file));
        let shared = Arc::clone(&file);
        let scenes = Worker::new(move |scene| {
            if let Some(file) = &*lock(&shared) {
                // A full disk must not disturb the window.
                let _ = scene::file::write(file.path(), scene);
            }
            threads::sleep(SAVE_EVERY);
        });
        Self { path, file, scenes, sent: default(), left_behind: SessionFile::left_behind() }
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        lock(&self.file).take();
    }
}

pub fn plugin(app: &mut App) {
    let is_due = resource_exists::<Autosave>.and_then(resource_changed::<ShownScene>);
    app.add_systems(Last, send_scene.run_if(is_due));
}

fn send_scene(shown: Res<ShownScene>, mut autosave: ResMut<Autosave>) {
    let scene = shown.destination();
    if autosave.sent != scene {
        autosave.sent = scene.clone();
        autosave.scenes.send(scene);
    }
}
