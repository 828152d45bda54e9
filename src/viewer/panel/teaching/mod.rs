//! The window's teaching parts: lessons, worked calculations, teaching layers and presenting.

mod author;
mod catalogue;
mod course;
mod layers;
mod lesson;
mod presenting;
mod task;
mod welcome;
pub mod working;

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers, Response, Ui};
pub use course::{open_lesson_file, start_lesson};
pub use presenting::{Presenting, stop_presenting};

use super::{Dialogs, widgets};
use crate::viewer::window::keys::Shortcut;
use crate::viewer::window::keys::Trigger::{Pressed, Typed};

pub const SHORTCUTS: &[Shortcut] = &[
    Shortcut {
        keys: "L",
        meaning: "Lessons",
        triggers: &[Typed("l")],
        action: |world, _| catalogue::reveal(world),
    },
    Shortcut {
        keys: "PgDn  PgUp",
        meaning: "Next or previous step",
        triggers: &[Pressed(Modifiers::NONE, Key::PageDown), Pressed(Modifiers::NONE, Key::PageUp)],
        action: |world, which| lesson::page(world, [1, -1][which]),
    },
    Shortcut {
        keys: "F5",
        meaning: "Present: no panel, large text",
        triggers: &[Pressed(Modifiers::NONE, Key::F5)],
        action: |world, _| world.resource_mut::<Presenting>().is_on ^= true,
    },
    Shortcut {
        keys: "F9",
        meaning: "Show or hide the panel",
        triggers: &[Pressed(Modifiers::NONE, Key::F9)],
        action: |world, _| world.resource_mut::<Dialogs>().hides_panel ^= true,
    },
];

pub fn plugin(app: &mut App) {
    app.init_resource::<author::Draft>()
        .init_resource::<catalogue::Catalogue>()
        .init_resource::<Presenting>()
        .init_resource::<working::Choice>()
        .insert_resource(welcome::Welcome::on_first_start())
        .add_systems(PostUpdate, course::fly_onward.run_if(resource_exists::<course::Course>));
}

/// The side panel's sections.
pub fn sections(ui: &mut Ui, world: &mut World) {
    widgets::section(ui, "Teaching layers", |ui| layers::show(ui, world));
    catalogue::section(ui, world);
}

/// What takes room from the globe. Call it before the side panel.
pub fn show_beside(ui: &mut Ui, world: &mut World) {
    presenting::apply(ui.ctx(), world);
    lesson::show(ui, world);
}

/// What floats over the globe.
pub fn show_over(canvas: &Response, world: &mut World) {
    working::remember_click(canvas, world);
    welcome::show(canvas, world);
}

/// A part that starts folded away inside a section or a lesson.
pub fn fold(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    egui::CollapsingHeader::new(title).show_unindented(ui, content);
}
