//! Keeps a quick Ctrl+S from arriving as a bare S.
//!
//! bevy_egui gives every key of a frame the modifiers that are down at the frame's end. In a slow
//! frame, those may have been released already.

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::EguiInputSet;
use bevy_egui::input::ModifierKeysState;

pub fn plugin(app: &mut App) {
    let between =
        hold_modifiers.after(EguiInputSet::InitReading).before(EguiInputSet::FocusContext);
    app.add_systems(PreUpdate, between);
}

fn hold_modifiers(
    mut keys: MessageReader<KeyboardInput>,
    mut focus_losses: MessageReader<KeyboardFocusLost>,
    mut held: Local<ModifierKeysState>,
    mut told: ResMut<ModifierKeysState>,
) {
    if focus_losses.read().count() > 0 {
        *held = default();
    }
    let mut at_last_press = None;
    for key in keys.read() {
        let is_down = key.state.is_pressed();
        match key.logical_key {
            Key::Shift => held.shift = is_down,
            Key::Control => held.ctrl = is_down,
            Key::Alt => held.alt = is_down,
            Key::Super | Key::Meta => held.win = is_down,
            _ if is_down => at_last_press = Some(*held),
            _ => {}
        }
    }
    *told = at_last_press.unwrap_or(*held);
}
