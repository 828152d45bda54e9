//! What needs a real window: a plugin a file.

mod display;
pub mod fit;
mod input;
mod modifiers;
mod orbit;
pub mod present;
mod render_thread;
pub mod restart;
mod surface;
mod wheel;

use bevy::prelude::*;
pub use display::{check_display, prepare_process};
pub use present::Presenter;
pub use restart::Handover;

pub fn plugin(app: &mut App) {
    app.add_plugins((input::plugin, modifiers::plugin, orbit::plugin, present::plugin))
        .add_plugins((surface::plugin, wheel::plugin));
}
