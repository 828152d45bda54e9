//! The window, opened on a lesson.

use std::path::Path;

use anyhow::Result;

use super::panel::teaching::{Presenting, start_lesson};
use super::window;
use crate::teach::lesson::Lesson;

/// Plays a lesson, which came from `file` unless it is a shipped one, until the window is closed.
pub fn play_lesson(
    lesson: Lesson,
    file: Option<&Path>,
    is_presenting: bool,
    is_verbose: bool,
) -> Result<()> {
    let mut app = window::build(lesson.steps[0].scene.clone(), is_verbose)?;
    app.insert_resource(Presenting::new(is_presenting));
    start_lesson(app.world_mut(), lesson, file);
    window::run(app)
}
