//! What the program asks of its machine: threads, the clock and files.
//!
//! Other code reaches them through here, so a build for another kind of host replaces this folder.

pub mod atomic_file;
pub mod clock;
pub mod console;
mod drafts;
pub mod files;
pub mod job;
pub mod paths;
pub mod process;
pub mod session;
pub mod threads;
