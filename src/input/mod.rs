//! What people type and drop: queries and geometry files.

mod extent;
pub mod geometry;
pub mod query;
pub mod records;
