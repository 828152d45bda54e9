//! Files that the program writes: pictures, animations and handouts.

pub mod animation;
pub mod facts;
pub mod film;
mod format;
pub mod handout;
pub mod jpeg;
pub mod png;
pub mod python_json;
mod raster;
pub mod svg;
pub mod tally_list;
pub mod tile_list;

pub use format::Format;
pub use raster::Raster;
