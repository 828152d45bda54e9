//! How a lesson steers the window.

use std::path::PathBuf;

use anyhow::Result;
use bevy::prelude::*;

use crate::scene::{Pose, Scene};
use crate::teach::lesson::{self, Lesson};
use crate::teach::player::Player;
use crate::viewer::commands::{LessonCommand, Outbox, SceneCommand};
use crate::viewer::state::{Course, Draft, Layout, OpenLesson, Page, Steering};

pub fn plugin(app: &mut App) {
    app.add_observer(steer).add_systems(Last, follow_learner);
}

fn steer(
    command: On<LessonCommand>,
    mut open: ResMut<OpenLesson>,
    mut draft: ResMut<Draft>,
    mut layout: ResMut<Layout>,
    mut shown: Steering,
    mut outbox: Outbox,
) {
    let mut start = |open: &mut OpenLesson, lesson: Lesson, file: Option<PathBuf>| {
        if let Some(file) = file {
            draft.file = file.display().to_string();
        }
        shown.is_level_set = true;
        let player = Player::new(lesson);
        open.0 = Some(Course { player, page: Page::default(), selected: None, onward: None });
        (layout.hides_panel, layout.shows_welcome) = (true, false);
    };
    match (command.clone(), &mut open.0) {
        (LessonCommand::Start(lesson, file), _) => {
            start(&mut open, *lesson, file);
            outbox.send(LessonCommand::GoToStep(0));
        }
        (LessonCommand::Resume { lesson, file, step, scene }, course) => {
            if course.as_ref().is_none_or(|course| *course.player.lesson() != *lesson) {
                start(&mut open, *lesson, file);
            }
            let Some(course) = &mut open.0 else { return };
            course.player.go_to(step);
            (course.page, course.selected, course.onward) = (default(), scene.selected, None);
            if shown.destination() != *scene {
                shown.fly_to(*scene);
            }
        }
        (LessonCommand::PlayDraft, _) => match Lesson::read(&draft.path()) {
            Ok(lesson) => outbox.send(LessonCommand::Start(lesson.into(), Some(draft.path()))),
            Err(error) => outbox.complain(&error),
        },
        (LessonCommand::AddStep, _) => outbox.report(add_step(&mut draft, &shown.destination())),
        (LessonCommand::GoToStep(index), Some(course)) => {
            if course.player.go_to(index) {
                course.page = Page::default();
                fly_to_step(course, &mut shown);
            }
        }
        (LessonCommand::Page(direction), Some(course)) => {
            if course.page.has_more(direction) {
                course.page.scroll_by = direction;
            } else if let Some(index) = course.player.index().checked_add_signed(direction.into()) {
                outbox.send(LessonCommand::GoToStep(index));
            }
        }
        (LessonCommand::FlyToStep, Some(course)) => fly_to_step(course, &mut shown),
        (LessonCommand::Close, Some(_)) => {
            (open.0, layout.hides_panel) = (None, layout.prefers_no_panel());
            outbox.send(SceneCommand::ResetLayers);
        }
        (_, None) => {}
    }
}

fn add_step(draft: &mut Draft, scene: &Scene) -> Result<String> {
    let path = draft.path();
    let lesson = lesson::append_step(&path, &draft.title, &draft.text, scene)?;
    (draft.title, draft.text) = default();
    let path = std::path::absolute(&path).unwrap_or(path);
    Ok(format!("Added step {} to {}", lesson.steps.len(), path.display()))
}

fn fly_to_step(course: &mut Course, shown: &mut Steering) {
    let (now, scene) = (shown.scene.clone(), course.player.step().scene.clone());
    // One flat map cannot bend into another, so the way between them leads over the globe.
    if now.flat > 0.0 && now.grid.projection() != scene.grid.projection() {
        course.onward = Some(scene);
        shown.fly_to(Scene { flat: 0.0, pose: Pose::default(), ..now });
    } else {
        course.onward = None;
        shown.fly_to(scene);
    }
    course.selected = shown.scene.selected;
}

/// Starts the second leg of a flight between two flat maps, and takes a newly selected tile as an
/// answer, whether the mouse or the keyboard chose it.
fn follow_learner(mut open: ResMut<OpenLesson>, mut shown: Steering, outbox: Outbox) {
    let Some(course) = &mut open.0 else { return };
    if let Some(scene) = course.onward.take_if(|_| !shown.is_flying()) {
        course.selected = scene.selected;
        shown.fly_to(scene);
        outbox.waker.wake();
    }
    let selected = shown.scene.selected;
    let is_new = std::mem::replace(&mut course.selected, selected) != selected;
    if let Some(cell) = selected.filter(|_| is_new && course.onward.is_none()) {
        course.page.has_news |= course.player.click(cell);
        outbox.waker.wake();
    }
}
