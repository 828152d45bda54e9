//! What a GeoPackage says about its raster tiles.

use anyhow::{Context, Result};
use rusqlite::Connection;

use crate::imagery::tileset::grid::{self, Grid, Matrix};
use crate::imagery::tileset::placement::Convention;
use crate::input::crs::Crs;
use crate::input::sqlite::{self, plainly};
use crate::support::text::quoted;
use crate::tiling::Scheme;

const TABLES: &str = "SELECT table_name FROM gpkg_tile_matrix_set";
const SET: &str = "SELECT srs_id, min_x, max_y FROM gpkg_tile_matrix_set WHERE table_name = ?";
const LEVELS: &str = "SELECT zoom_level, matrix_width, matrix_height, tile_width * pixel_x_size, \
    tile_height * pixel_y_size FROM gpkg_tile_matrix WHERE table_name = ?";

/// The names of its tables of tiles. Any other SQLite file has none.
pub fn tile_tables(connection: &Connection) -> Result<Vec<String>> {
    if !sqlite::has_table(connection, "gpkg_tile_matrix_set")? {
        return Ok(Vec::new());
    }
    sqlite::plan(connection, TABLES)?;
    connection
        .prepare(TABLES)
        .and_then(|mut query| query.query_map([], |row| row.get(0))?.collect())
        .map_err(plainly)
}

pub fn convention(connection: &Connection, table: &str) -> Result<Convention> {
    let set = |row: &rusqlite::Row| Ok((row.get(0)?, [row.get::<_, f64>(1)?, row.get(2)?]));
    let (srs_id, corner) = connection.query_row(SET, [table], set).map_err(plainly)?;
    let system = sqlite::spatial_reference(connection, srs_id)?
        .context("it does not say where its tiles lie")?;
    let crs = system.code.or_else(|| Crs::of_text(&system.definition));
    let (projection, unit) =
        grid::flat_map(crs, system.definition.split('"').nth(1).unwrap_or_default())?;
    let level = |row: &rusqlite::Row| {
        let (counts, size) = ([row.get(1)?, row.get(2)?], [row.get::<_, f64>(3)?, row.get(4)?]);
        let [corner, size] = [corner, size].map(|pair| pair.map(|length| length * unit));
        Ok((row.get(0)?, Matrix { projection, corner, size, counts }))
    };
    sqlite::plan(connection, LEVELS)?;
    let levels: Vec<_> = connection
        .prepare(LEVELS)
        .and_then(|mut query| query.query_map([table], level)?.collect())
        .map_err(plainly)?;
    let count = tile_tables(connection)?.len();
    Ok(Convention {
        warning: (count > 1)
            .then(|| format!("of its {count} tables of tiles, only {} is read", quoted(table))),
        ..Convention::defined(Grid::stated(Scheme::XYZ, levels)?, "as in every GeoPackage")
    })
}
