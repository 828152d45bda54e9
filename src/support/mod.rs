//! Small services that every layer may use. Nothing here knows about tiles.

pub mod atomic_file;
pub mod bad_input;
pub mod text;
pub mod units;
