//! The graphics device, and the one render pass that draws a staged scene with it.
//!
//! The pass is the program's own rather than Bevy's materials: it is complete when it returns, so
//! a picture is never half drawn, and its few small shaders compile in a fraction of the time.

mod adapter;
mod blit;
mod device;
mod earth;
mod pipelines;
mod renderer;
mod textures;
mod uniforms;

pub use adapter::report as report_adapters;
pub use blit::Blit;
pub use device::{Gpu, silence_driver};
pub use earth::EarthImage;
pub use renderer::{Recording, Renderer};
pub use uniforms::Block;
