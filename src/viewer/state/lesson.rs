//! The lesson that is being played, and the one that is being written.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use crate::grid::Cell;
use crate::platform::paths;
use crate::scene::Scene;
use crate::teach::player::Player;

/// Less hidden text than about a line is not worth a key press.
const LEAST_HIDDEN_PT: f32 = 14.5;

#[derive(Resource, Default)]
pub struct OpenLesson(pub Option<Course>);

impl OpenLesson {
    /// The name and the step, if it is a shipped lesson.
    pub fn place(&self) -> Option<(&'static str, usize)> {
        let player = &self.0.as_ref()?.player;
        Some((player.lesson().name?, player.index()))
    }
}

pub struct Course {
    pub player: Player,
    pub page: Page,
    /// The selection when it was last looked at. A change is the learner's answer.
    pub selected: Option<Cell>,
    /// The scene to fly to once the present flight has landed.
    pub onward: Option<Scene>,
}

/// What is forgotten when the step changes.
#[derive(Default)]
pub struct Page {
    pub is_drawn: bool,
    pub typed: String,
    pub shows_answer: bool,
    /// Whether the verdict has changed, and so must be scrolled into sight.
    pub has_news: bool,
    /// How much of the text is out of sight above, and below.
    pub hidden_pt: [f32; 2],
    /// Screenfuls to scroll down.
    pub scroll_by: i8,
}

impl Page {
    /// Whether there is more to read below, or for a negative direction, above.
    pub fn has_more(&self, direction: i8) -> bool {
        self.hidden_pt[usize::from(direction > 0)] > LEAST_HIDDEN_PT
    }
}

/// The step that is being written.
#[derive(Resource)]
pub struct Draft {
    pub file: String,
    pub title: String,
    pub text: String,
}

impl Default for Draft {
    fn default() -> Self {
        Self { file: "lesson.toml".to_owned(), title: String::new(), text: String::new() }
    }
}

impl Draft {
    pub fn path(&self) -> PathBuf {
        paths::resolve(Path::new(self.file.trim()), Path::new(""))
    }
}
