//! The integration tests, in one binary so that Bevy is linked once.

mod cover;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod desktop;
mod earth;
mod explain;
mod info;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod inspector;
mod mercantile;
mod program;
mod schemes;
mod tile_fixtures;
mod tile_properties;
mod tileset;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
