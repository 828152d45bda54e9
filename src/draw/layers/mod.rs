//! The layers of a picture, a file each. A layer is a function of a [`super::Painter`].

pub mod coastlines;
pub mod compare;
pub mod cover;
pub mod no_ground;
pub mod places;
pub mod selection;
pub mod teaching;
pub mod tile_ids;
pub mod tile_source;
pub mod values;
pub mod vector_tiles;
