//! What the program asks of its host: threads, the clock, files, built-in data and the network.
//!
//! `desktop/` and `browser/` offer the same names, and other code reaches them only through here.

#[cfg(target_arch = "wasm32")]
mod browser;
pub mod console;
#[cfg(not(target_arch = "wasm32"))]
mod desktop;
pub mod files;
pub mod job;
pub mod network;
pub mod paths;
pub mod session;
pub mod threads;

#[cfg(target_arch = "wasm32")]
pub use browser::*;
#[cfg(not(target_arch = "wasm32"))]
pub use desktop::*;

/// Whether the program runs in a web page.
pub const IS_PAGE: bool = cfg!(target_arch = "wasm32");
