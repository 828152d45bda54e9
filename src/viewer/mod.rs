//! The window and the renderer: the only part of the program that names Bevy, egui or wgpu.

mod gpu;
mod lesson;
mod open;
mod panel;
mod save;
mod stage;
mod studio;
mod surface;
mod window;

pub use gpu::silence_driver;
pub use lesson::play_lesson;
pub use open::open_file;
pub use studio::Studio;
pub use window::open_window;
