//! The integration tests, in one binary so that Bevy is linked once.

mod cells;
mod cover;
mod earth;
mod explain;
mod info;
mod link;
mod machine;
mod mercantile;
mod program;
mod schemes;
mod structure;
mod tally;
mod tile_fixtures;
mod tile_properties;
mod tileset;
mod vector;

#[cfg(feature = "viewer")]
mod drawn;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod network;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
