//! Tile schemes, tiles and their ids.
//!
//! A point's tile is the tile whose reported bounds contain it, by the scheme's edge ownership,
//! for every `f64` at every level.
//!
//! ```
//! use tileglobe::earth::LonLat;
//! use tileglobe::tiling::{IdKey, Scheme};
//!
//! let berlin = LonLat::new(13.36937, 52.52507)?;
//! let tile = Scheme::HERE.tile_at(berlin, 14)?;
//! assert_eq!(tile.to_string(), "14/8800/6486");
//! assert_eq!(tile.id(IdKey::Here).as_deref(), Some("377894440"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod bits;
pub(crate) mod cover;
mod error;
mod ids;
mod lattice;
mod overlap;
mod relatives;
mod scheme;
mod schemes;
mod tile;

pub use error::TileError;
pub use ids::IdKey;
pub(crate) use lattice::{Lattice, Slot};
pub(crate) use overlap::Overlap;
pub use relatives::Direction;
pub use scheme::Scheme;
pub(crate) use scheme::{Edge, Numbering};
pub use tile::Tile;
