//! The window and the renderer: the only part of the program that names Bevy, egui or wgpu.

mod footprint;
mod gpu;
mod lesson;
mod measure;
mod open;
mod panel;
mod save;
mod stage;
mod studio;
mod surface;
mod tile_source;
mod window;

pub use gpu::silence_driver;
pub use lesson::play_lesson;
pub use measure::{FrameCost, measure_frames, measure_window};
pub use open::{open_files, scene_in};
pub use studio::Studio;
pub use window::open_window;
