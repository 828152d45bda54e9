//! Small services that every layer may use. Nothing here knows about tiles.

pub mod bad_input;
pub mod compression;
pub mod fence;
pub mod markup;
pub mod packed;
pub mod text;
pub mod toml_file;
pub mod units;
pub mod worked;
pub mod xml;
