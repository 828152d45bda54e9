//! The host as a web page has it: one thread, which must never block.
//!
//! What only JavaScript can do is in `page/`, and `js.rs` declares it.

pub mod assets;
pub mod atomic_file;
pub mod clock;
pub(super) mod file_system;
pub mod js;
pub mod process;
pub(super) mod tasks;
pub mod transport;

/// Says in one line that a page cannot do something, such as `open a folder`.
pub fn needs_desktop(deed: &str) -> String {
    format!("a web page cannot {deed}: use the tileglobe desktop program")
}
