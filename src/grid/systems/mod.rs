//! The grids, a module each. To add one, implement `System` and list it in `Grid::OF_CELLS`.

pub mod geohash;
pub mod h3;
pub mod s2;
pub mod tiles;
