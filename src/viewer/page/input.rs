//! The page's size and keyboard.

use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_egui::{EguiInput, EguiOutput, EguiPreUpdateSet};

use crate::platform::js;
use crate::viewer::state::{Layout, OpenLesson};

/// In a narrower or lower page, the panel would leave too little of the globe.
const LEAST_FOR_PANEL_PT: Vec2 = Vec2::new(640.0, 450.0);

pub fn plugin(app: &mut App) {
    let between =
        keep_focus.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, (between, fold_panel)).add_systems(Last, offer_keyboard);
}

fn fold_panel(
    window: Single<&Window, With<PrimaryWindow>>,
    lesson: Res<OpenLesson>,
    mut layout: ResMut<Layout>,
) {
    let is_small = window.size().cmplt(LEAST_FOR_PANEL_PT).any();
    if std::mem::replace(&mut layout.is_small, is_small) != is_small {
        layout.hides_panel = layout.prefers_no_panel() || lesson.0.is_some();
    }
}

/// While text is typed, a hidden field has the browser's focus, and passes its keys on.
fn keep_focus(mut input: Single<&mut EguiInput>) {
    input.focused = true;
}

fn offer_keyboard(output: Single<&EguiOutput>) {
    let output = &output.platform_output;
    js::set_typing(output.ime.is_some(), output.mutable_text_under_cursor);
}
