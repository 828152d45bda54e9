//! The host as Linux, Windows and macOS have it. Work has threads, and may block.

pub mod assets;
pub mod atomic_file;
pub mod clock;
mod drafts;
pub(super) mod file_system;
pub mod process;
pub(super) mod tasks;
pub mod transport;
