//! What people type and drop: queries and geometry files.

pub mod query;
