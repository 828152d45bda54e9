//! The window and the renderer: the only part of the program that names Bevy, egui or wgpu.
//!
//! Start at [`app`], which adds every plugin. Each module here imports only those before it:
//!
//! | Module | Job |
//! |---|---|
//! | [`waker`] | Wakes a sleeping window from any thread |
//! | [`stage`] | The systems that turn a scene into tiles, meshes, boundaries, labels and layers |
//! | [`gpu`] | The render pass |
//! | [`headless`], [`save`] | Pictures and files with no window |
//! | [`state`] | The window's resources |
//! | [`commands`] | What the panel and the keys can ask for |
//! | [`control`] | The observers that carry those out |
//! | [`panel`] | Everything that egui draws |
//! | [`window`] | What needs a real window |
//! | [`app`], [`embed`], [`measure`] | Assembly: as the program, in another's app, and timed |
//! | `page` | Assembly as a web page, in a build for the browser |

mod app;
mod commands;
mod control;
mod embed;
mod gpu;
mod headless;
mod measure;
#[cfg(target_arch = "wasm32")]
mod page;
mod panel;
mod save;
mod stage;
mod state;
mod waker;
mod window;

pub use app::{WindowOptions, open_window};
pub use embed::{Globe, GlobePlugin};
pub use gpu::{report_adapters, silence_driver};
pub use headless::HeadlessRenderer;
pub use measure::{FrameCost, measure_frames, measure_window};
pub use window::{Handover, check_display, prepare_process};
