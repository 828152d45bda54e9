//! What people type and drop: queries and geometry files.

pub mod crs;
mod extent;
pub mod geometry;
mod limits;
mod options;
pub mod query;
pub mod records;
mod shape;
pub mod sqlite;
pub mod table;
pub mod values;
