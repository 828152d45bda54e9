//! Adds the current view to a lesson file.

use std::path::{Path, PathBuf};

use anyhow::Result;
use bevy::prelude::*;
use bevy_egui::egui::{TextEdit, Ui};

use super::open_lesson_file;
use crate::support::paths;
use crate::teach::lesson;
use crate::viewer::panel::widgets;
use crate::viewer::window::Session;

/// The step that is being written.
#[derive(Resource)]
pub struct Draft {
    pub file: String,
    title: String,
    text: String,
}

impl Default for Draft {
    fn default() -> Self {
        Self { file: "lesson.toml".to_owned(), title: String::new(), text: String::new() }
    }
}

impl Draft {
    fn path(&self) -> PathBuf {
        paths::resolve(Path::new(self.file.trim()), Path::new(""))
    }
}

pub fn show(ui: &mut Ui, world: &mut World) {
    let draft = world.resource_mut::<Draft>().into_inner();
    for (name, text) in [("File", &mut draft.file), ("Step title", &mut draft.title)] {
        widgets::row(ui, name, |ui| {
            ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY))
        });
    }
    let text = TextEdit::multiline(&mut draft.text).hint_text("What to say about this view");
    ui.add(text.desired_rows(3).desired_width(f32::INFINITY));
    let path = draft.path();
    ui.columns_const(|[left, right]| {
        let add = widgets::wide_button(left, "Add this view", false);
        if add.on_hover_text("As the last step. A file that does not exist yet is made").clicked() {
            let outcome = add_step(world, &path);
            let mut session = world.resource_mut::<Session>();
            match outcome {
                Ok(message) => session.tell(message),
                Err(error) => session.complain(&error),
            }
        }
        if widgets::wide_button(right, "Play", false)
            .on_hover_text("Read the file again, and play it")
            .clicked()
        {
            open_lesson_file(world, &path);
        }
    });
}

fn add_step(world: &mut World, path: &Path) -> Result<String> {
    let scene = world.resource::<Session>().destination();
    let draft = world.resource_mut::<Draft>().into_inner();
    let lesson = lesson::append_step(path, &draft.title, &draft.text, &scene)?;
    draft.title.clear();
    draft.text.clear();
    Ok(format!("Added step {} to {}", lesson.steps.len(), std::path::absolute(path)?.display()))
}
