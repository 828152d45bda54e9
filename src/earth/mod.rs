//! The Earth itself: positions, boxes, the WGS84 ellipsoid and the Mercator projections.
//!
//! ```
//! use tileglobe::earth::{LonLat, mercator};
//!
//! let [x_m, _] = mercator::to_metres(LonLat::new(180.0, 0.0)?);
//! assert_eq!(x_m.round(), 20_037_508.0);
//! # Ok::<(), tileglobe::earth::CoordinateError>(())
//! ```

mod bounds;
mod lonlat;
pub mod mercator;
mod projection;
pub mod wgs84;

pub use bounds::Bounds;
pub use lonlat::{CoordinateError, LonLat};
pub(crate) use projection::Projection;
