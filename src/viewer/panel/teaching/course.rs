//! The lesson that is being played, and how it steers the window.

use std::path::Path;

use bevy::prelude::*;

use super::Presenting;
use super::author::Draft;
use crate::scene::{Pose, Scene};
use crate::teach::lesson::Lesson;
use crate::teach::player::Player;
use crate::tiling::Tile;
use crate::viewer::panel::Dialogs;
use crate::viewer::window::Session;

/// Present while a lesson is open.
#[derive(Resource)]
pub struct Course {
    pub player: Player,
    pub page: Page,
    /// The selection when it was last looked at. A change is the learner's answer.
    selected: Option<Tile>,
    /// The scene to fly to once the present flight has landed.
    onward: Option<Scene>,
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

/// Plays a lesson from its start. `file` is where steps will be added from now on.
pub fn start_lesson(world: &mut World, lesson: Lesson, file: Option<&Path>) {
    if let Some(file) = file {
        world.resource_mut::<Draft>().file = file.display().to_string();
    }
    let player = Player::new(lesson);
    world.insert_resource(Course { player, page: Page::default(), selected: None, onward: None });
    world.resource_mut::<Dialogs>().hides_panel = true;
    go_to_step(world, 0);
}

/// Plays a lesson file, or says what is wrong with it.
pub fn open_lesson_file(world: &mut World, path: &Path) {
    match Lesson::read(path) {
        Ok(lesson) => start_lesson(world, lesson, Some(path)),
        Err(error) => world.resource_mut::<Session>().complain(&error),
    }
}

/// Ends the lesson, and takes away the layers that only it had a reason for.
pub fn close(world: &mut World) {
    world.remove_resource::<Course>();
    world.resource_mut::<Dialogs>().hides_panel = world.resource::<Presenting>().is_on;
    let scene = &mut world.resource_mut::<Session>().into_inner().scene;
    scene.shown.clear();
    scene.hidden.clear();
    scene.highlights.clear();
}

pub fn go_to_step(world: &mut World, index: usize) {
    let mut course = world.resource_mut::<Course>();
    if course.player.go_to(index) {
        course.page = Page::default();
        fly_to_step(world);
    }
}

pub fn fly_to_step(world: &mut World) {
    world.resource_scope(|world, mut course: Mut<Course>| {
        let mut session = world.resource_mut::<Session>();
        let (now, scene) = (&session.scene, course.player.step().scene.clone());
        // One flat map cannot bend into another, so the way between them leads over the globe.
        if now.flat > 0.0 && now.scheme.projection() != scene.scheme.projection() {
            let globe = Scene { flat: 0.0, pose: Pose::default(), ..now.clone() };
            course.onward = Some(scene);
            session.fly_to(globe);
        } else {
            course.onward = None;
            session.fly_to(scene);
        }
        course.selected = session.scene.selected;
    });
}

/// Starts the second leg of a flight between two flat maps.
pub fn fly_onward(mut course: ResMut<Course>, mut session: ResMut<Session>) {
    if let Some(scene) = course.onward.take_if(|_| !session.is_flying()) {
        course.selected = scene.selected;
        session.fly_to(scene);
    }
}

/// Takes a newly selected tile as an answer, whether the mouse or the keyboard chose it.
pub fn check_selection(world: &mut World) {
    let selected = world.resource::<Session>().scene.selected;
    let course = world.resource_mut::<Course>().into_inner();
    let is_new = std::mem::replace(&mut course.selected, selected) != selected;
    if let Some(tile) = selected.filter(|_| is_new && course.onward.is_none()) {
        course.page.has_news |= course.player.click(tile);
    }
}
