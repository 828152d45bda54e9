//! The panel's list of lessons.

use std::sync::LazyLock;

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use super::welcome::Welcome;
use super::{Presenting, author, fold, start_lesson};
use crate::teach::lesson::Lesson;
use crate::viewer::panel::{Dialogs, widgets};
use crate::viewer::window::files;

const TITLE: &str = "Lessons";

pub static SHIPPED: LazyLock<Vec<Lesson>> =
    LazyLock::new(|| Lesson::shipped().map(|(_, lesson)| lesson).collect());

#[derive(Resource, Default)]
pub struct Catalogue {
    wants_focus: bool,
}

/// Brings the list into sight, with the keyboard on its first lesson.
pub fn reveal(world: &mut World) {
    world.resource_mut::<Dialogs>().hides_panel = false;
    world.resource_mut::<Welcome>().is_shown = false;
    world.resource_mut::<Catalogue>().wants_focus = true;
}

pub fn section(ui: &mut Ui, world: &mut World) {
    if world.resource::<Catalogue>().wants_focus {
        widgets::unfold(ui.ctx(), TITLE);
    }
    widgets::section(ui, TITLE, |ui| show(ui, world));
}

fn show(ui: &mut Ui, world: &mut World) {
    for lesson in SHIPPED.iter() {
        let button = ui
            .add(egui::Button::new(&lesson.title).min_size(egui::vec2(ui.available_width(), 26.0)));
        if std::mem::take(&mut world.resource_mut::<Catalogue>().wants_focus) {
            button.request_focus();
            button.scroll_to_me(Some(egui::Align::Center));
        }
        if button.clicked() {
            start_lesson(world, lesson.clone(), None);
        }
        ui.add_space(-4.0);
        widgets::note(ui, &lesson.summary);
    }
    ui.columns_const(|[left, right]| {
        if widgets::wide_button(left, "Open a lesson…", false)
            .on_hover_text("Or drop it on the window (Ctrl+O)")
            .clicked()
        {
            files::ask_to_open(world);
        }
        let mut presenting = world.resource_mut::<Presenting>();
        let button = widgets::wide_button(right, "Present", presenting.is_on);
        presenting.is_on ^=
            button.on_hover_text("Hide the panel and enlarge the text (F5)").clicked();
    });
    fold(ui, "Write a lesson", |ui| author::show(ui, world));
}
