//! What people type and drop: queries and geometry files.

pub mod crs;
mod extent;
pub mod geometry;
mod limits;
mod options;
pub mod query;
pub mod records;
mod shape;
#[cfg_attr(target_arch = "wasm32", path = "sqlite_absent.rs")]
pub mod sqlite;
pub mod table;
pub mod values;

/// The file to have ogr2ogr write, where advice names one. A page cannot read a GeoPackage.
const CONVERTED_FILE: &str = if crate::platform::IS_PAGE { "out.geojson" } else { "out.gpkg" };
