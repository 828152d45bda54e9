//! A step's task: the question, the place to answer, and the verdict.

use bevy_egui::egui::{self, Color32, RichText, TextEdit, Ui};

use super::working;
use crate::teach::task::{Goal, Task, Verdict};
use crate::viewer::panel::theme::{self, prose};
use crate::viewer::panel::widgets;
use crate::viewer::state::Course;

const RIGHT: Color32 = Color32::from_rgb(0x6f, 0xe0, 0xb0);
const MAX_ANSWER_CHARS: usize = 80;

pub fn show(ui: &mut Ui, course: &mut Course) {
    let Some(task) = course.player.step().task.clone() else { return };
    let frame = egui::Frame::NONE
        .stroke((1.0, theme::ACCENT.gamma_multiply(0.5)))
        .corner_radius(8)
        .inner_margin(12);
    let card = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(prose(&task.ask).color(theme::ACCENT));
        let is_solved = course.player.verdict() == Some(&Verdict::Right);
        if let Some(answer) = (!is_solved).then(|| ask(ui, &task.goal, course)).flatten() {
            course.player.answer(&answer);
            (course.page.typed, course.page.has_news) = (answer, true);
        }
        show_verdict(ui, &task, course);
    });
    if std::mem::take(&mut course.page.has_news) {
        card.response.scroll_to_me(None);
    }
}

/// The answer that was given in this frame.
fn ask(ui: &mut Ui, goal: &Goal, course: &mut Course) -> Option<String> {
    let page = &mut course.page;
    match goal {
        Goal::Click(_) | Goal::Cell { is_clicked: true, .. } => {
            widgets::note(
                ui,
                "By keyboard: the arrows move the map, and Enter picks what is in the middle.",
            );
            None
        }
        Goal::Choose { choices, .. } => {
            let mut chosen = None;
            for (index, choice) in choices.iter().enumerate() {
                let number = (index + 1).to_string();
                if ui.radio(page.typed == number, choice).clicked() {
                    chosen = Some(number);
                }
            }
            chosen
        }
        Goal::Type(_) | Goal::Cell { .. } | Goal::Number { .. } => {
            let row = ui.horizontal(|ui| {
                let edit = TextEdit::singleline(&mut page.typed)
                    .hint_text("Your answer")
                    .char_limit(MAX_ANSWER_CHARS);
                let field = ui.add(
                    edit.margin(egui::Margin::symmetric(8, 5))
                        .desired_width(ui.available_width() - 92.0),
                );
                let is_entered = widgets::is_entered(&field);
                let is_given = ui.button("Check").on_hover_text("Enter").clicked() || is_entered;
                // Without the focus, typed digits would be shortcuts that change the level.
                if is_given || !page.is_drawn {
                    field.request_focus();
                }
                is_given
            });
            (row.inner && !page.typed.trim().is_empty()).then(|| page.typed.clone())
        }
    }
}

fn show_verdict(ui: &mut Ui, task: &Task, course: &mut Course) {
    let (page, answer) = (&mut course.page, task.answer());
    match course.player.verdict() {
        None => return,
        Some(Verdict::Right) => {
            _ = ui.label(RichText::new(format!("✓ Right: {answer}")).color(RIGHT))
        }
        Some(Verdict::Wrong(_)) if page.shows_answer => {
            _ = ui.label(format!("The answer: {answer}"))
        }
        Some(Verdict::Wrong(hint)) => {
            ui.label(prose(&format!("Not yet. {hint}")).color(theme::WARNING));
            page.shows_answer = ui.button("Show the answer").clicked();
            page.has_news |= page.shows_answer;
            return;
        }
    }
    if !task.because.is_empty() {
        ui.label(prose(&task.because));
    }
    if let Some(calculation) = task.working() {
        widgets::fold(ui, "Worked calculation", |ui| working::show(ui, &calculation));
    }
}
