//! The panel's list of lessons.

use std::sync::LazyLock;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use super::author;
use crate::teach::lesson::Lesson;
use crate::viewer::commands::{DialogCommand, Focus, LayoutCommand, LessonCommand, Outbox};
use crate::viewer::panel::widgets;
use crate::viewer::state::{Draft, Layout};

const TITLE: &str = "Lessons";

pub static SHIPPED: LazyLock<Vec<Lesson>> =
    LazyLock::new(|| Lesson::shipped().map(|(_, lesson)| lesson).collect());

#[derive(SystemParam)]
pub struct LessonsSection<'w, 's> {
    layout: Res<'w, Layout>,
    draft: ResMut<'w, Draft>,
    outbox: Outbox<'w, 's>,
}

impl LessonsSection<'_, '_> {
    pub fn show(&mut self, ui: &mut Ui) {
        let wants_focus = self.layout.focus == Some(Focus::Lessons);
        if wants_focus {
            widgets::unfold(ui.ctx(), TITLE);
        }
        widgets::section(ui, TITLE, |ui| self.show_list(ui, wants_focus));
    }

    fn show_list(&mut self, ui: &mut Ui, mut wants_focus: bool) {
        let outbox = &mut self.outbox;
        for lesson in SHIPPED.iter() {
            let size = egui::vec2(ui.available_width(), 26.0);
            let button = ui.add(egui::Button::new(&lesson.title).min_size(size));
            if std::mem::take(&mut wants_focus) {
                button.request_focus();
                button.scroll_to_me(Some(egui::Align::Center));
                outbox.send(LayoutCommand::Focus(None));
            }
            if button.clicked() {
                outbox.send(LessonCommand::Start(lesson.clone().into(), None));
            }
            ui.add_space(-4.0);
            widgets::note(ui, &lesson.summary);
        }
        ui.columns_const(|[left, right]| {
            if widgets::action(left, "Open a lesson…", "Or drop it on the window (Ctrl+O)") {
                outbox.send(DialogCommand::OpenFile);
            }
            let present = widgets::wide_button(right, "Present", self.layout.is_presenting);
            if present
                .on_hover_text(widgets::with_local_keys("Hide the panel and enlarge the text (F5)"))
                .clicked()
            {
                outbox.send(LayoutCommand::TogglePresenting);
            }
        });
        widgets::fold(ui, "Write a lesson", |ui| author::show(ui, &mut self.draft, outbox));
    }
}
