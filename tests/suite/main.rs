//! The integration tests, in one binary so that Bevy is linked once.

mod cover;
mod mercantile;
mod explain;
mod program;
mod tile_fixtures;
mod tileset;
