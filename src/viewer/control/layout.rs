//! Opens and closes the window's own parts, and its messages.

use bevy::prelude::*;

use super::files::Opening;
use crate::viewer::commands::{Focus, LayoutCommand, NoticeCommand, Outbox, SceneCommand};
use crate::viewer::state::{Layout, Notice, OpenLesson, ShownNotice};

pub fn plugin(app: &mut App) {
    app.add_observer(change_layout).add_observer(change_notice);
}

fn change_layout(
    command: On<LayoutCommand>,
    mut layout: ResMut<Layout>,
    mut opening: ResMut<Opening>,
    lesson: Res<OpenLesson>,
    notice: Res<ShownNotice>,
    mut outbox: Outbox,
) {
    match *command {
        LayoutCommand::ToggleKeys => layout.shows_keys ^= true,
        LayoutCommand::TogglePanel => layout.hides_panel ^= true,
        LayoutCommand::TogglePresenting => {
            layout.is_presenting ^= true;
            layout.hides_panel = layout.prefers_no_panel() || lesson.0.is_some();
            if layout.is_presenting {
                layout.shows_welcome = false;
                outbox.tell("Presenting. Press Esc to stop.");
            }
        }
        LayoutCommand::ShowExport(is_shown) => layout.shows_export = is_shown,
        LayoutCommand::HideWelcome => layout.shows_welcome = false,
        LayoutCommand::Focus(focus) => {
            layout.focus = focus;
            layout.hides_panel &= focus.is_none();
            layout.shows_welcome &= focus != Some(Focus::Lessons);
        }
        LayoutCommand::Dismiss if opening.cancel() => outbox.tell("Cancelled"),
        LayoutCommand::Dismiss if layout.shows_keys => layout.shows_keys = false,
        LayoutCommand::Dismiss if layout.is_presenting => {
            outbox.send(LayoutCommand::TogglePresenting);
        }
        LayoutCommand::Dismiss if notice.0.is_some() => outbox.send(NoticeCommand::Dismiss),
        LayoutCommand::Dismiss => outbox.send(SceneCommand::Deselect),
    }
    layout.is_bare &= layout.hides_panel;
}

fn change_notice(command: On<NoticeCommand>, mut notice: ResMut<ShownNotice>) {
    notice.0 = match command.clone() {
        NoticeCommand::Tell(text) => Some(Notice { text, is_error: false, shown_at: None }),
        NoticeCommand::Complain(text) => Some(Notice { text, is_error: true, shown_at: None }),
        NoticeCommand::Dismiss => None,
    };
}
