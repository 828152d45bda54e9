//! What needs a real window: a plugin a file.

mod display;
mod input;
mod modifiers;
mod orbit;
mod present;
mod render_thread;

use bevy::prelude::*;
pub use display::check_display;
pub use present::Presenter;

pub fn plugin(app: &mut App) {
    app.add_plugins((input::plugin, modifiers::plugin, orbit::plugin, present::plugin));
}
