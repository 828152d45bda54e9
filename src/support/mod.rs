//! Small services that every layer may use. Nothing here knows about tiles.

pub mod atomic_file;
pub mod bad_input;
pub mod markup;
pub mod paths;
pub mod text;
pub mod toml_file;
pub mod units;
