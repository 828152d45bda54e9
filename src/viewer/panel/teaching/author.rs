//! Adds the current view to a lesson file.

use bevy_egui::egui::{TextEdit, Ui};

use crate::viewer::commands::{LessonCommand, Outbox};
use crate::viewer::panel::widgets;
use crate::viewer::state::Draft;

pub fn show(ui: &mut Ui, draft: &mut Draft, outbox: &mut Outbox) {
    widgets::field(ui, "File", TextEdit::singleline(&mut draft.file));
    widgets::field(ui, "Step title", TextEdit::singleline(&mut draft.title));
    let text = TextEdit::multiline(&mut draft.text).hint_text("What to say about this view");
    ui.add(text.desired_rows(3).desired_width(f32::INFINITY));
    ui.columns_const(|[left, right]| {
        let hint = "As the last step. A file that does not exist yet is made";
        if widgets::action(left, "Add this view", hint) {
            outbox.send(LessonCommand::AddStep);
        }
        if widgets::action(right, "Play", "Read the file again, and play it") {
            outbox.send(LessonCommand::PlayDraft);
        }
    });
}
