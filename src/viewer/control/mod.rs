//! The observers that carry out commands, and the systems that finish what those start.

mod autosave;
mod camera;
mod clipboard;
mod export;
mod files;
mod layout;
mod lesson;
mod scene;
mod tile_list;

pub use autosave::Autosave;
use bevy::prelude::*;
pub use export::Graphics;
pub use files::Opening;
pub use tile_list::ListExport;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        autosave::plugin,
        scene::plugin,
        camera::plugin,
        layout::plugin,
        lesson::plugin,
    ))
    .add_plugins((files::plugin, export::plugin, tile_list::plugin, clipboard::plugin));
}
