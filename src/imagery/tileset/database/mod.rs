//! Tiles in an SQLite table or view: MBTiles, whose rows count from the south, or a GeoPackage.

mod geopackage;

use std::sync::Mutex;

use anyhow::{Result, ensure};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension, Row};

use super::Metadata;
use super::placement::Convention;
use super::store::{Address, Found, Store, Visitor};
use crate::imagery::{decode, lock};
use crate::input::sqlite::{self, Database, plainly};
use crate::platform::files::InputFile;
use crate::support::text;
use crate::tiling::Scheme;

const AT_PLACE: &str = "WHERE zoom_level = ?1 AND tile_column = ?2 AND tile_row = ?3";
/// Enough for any credit with its markup, and for the thousands of keys that some writers leave.
const METADATA: &str =
    "SELECT substr(name, 1, 100), substr(value, 1, 100000) FROM metadata LIMIT 100000";

/// Copies the tiles' numbers into an indexed temporary table. A temporary view hides the file's
/// own `tiles`, so the queries stay the same and the file is not touched.
const TEMPORARY_INDEX: &str = "
    CREATE TEMP TABLE places (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, id INTEGER);
    INSERT INTO places SELECT zoom_level, tile_column, tile_row, rowid FROM main.tiles;
    CREATE INDEX temp.place ON places (zoom_level, tile_column, tile_row, id);
    CREATE TEMP VIEW tiles AS
        SELECT places.zoom_level, places.tile_column, places.tile_row, tile_data
        FROM places CROSS JOIN main.tiles AS stored ON stored.rowid = places.id;";

pub struct TileDatabase {
    database: Database,
    connection: Mutex<Connection>,
    /// As it stands in a query.
    table: String,
    /// The table's name, if this is a GeoPackage.
    layer: Option<String>,
}

/// Opens MBTiles or a GeoPackage.
pub fn open(file: &InputFile) -> Result<Box<dyn Store>> {
    Ok(Box::new(TileDatabase::open(file)?))
}

impl TileDatabase {
    pub fn open(file: &InputFile) -> Result<Self> {
        let database = Database::of(file)?;
        let connection = database.connect()?;
        let layer = geopackage::tile_tables(&connection)?.into_iter().next();
        ensure!(
            layer.is_some() || sqlite::has_table(&connection, "tiles")?,
            "it is an SQLite file, but not MBTiles or a GeoPackage of tiles: it has no `tiles` table"
        );
        let table = layer.as_deref().map_or("tiles".to_owned(), sqlite::identifier);
        let plan = sqlite::plan(&connection, &format!("SELECT tile_data FROM {table} {AT_PLACE}"))
            .map_err(|error| {
                error.context("it is an SQLite file, but not MBTiles that can be read")
            })?;
        if plan == ["SCAN tiles"] && layer.is_none() && connection.table_exists(None, "tiles")? {
            // Without the index, lookups are slow but still right.
            let _ = connection.execute_batch(TEMPORARY_INDEX);
        }
        Ok(Self { database, connection: Mutex::new(connection), table, layer })
    }

    fn look_up<T>(
        &self,
        columns: &str,
        Address { z, x, y }: Address,
        read: fn(&Row) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        let connection = lock(&self.connection);
        let mut query = connection
            .prepare_cached(&format!("SELECT {columns} FROM {} {AT_PLACE}", self.table))?;
        query.query_row((z, x, y), read).optional().map_err(plainly)
    }
}

impl Store for TileDatabase {
    fn kind(&self) -> &'static str {
        if self.layer.is_some() { "GeoPackage" } else { "MBTiles" }
    }

    fn read_metadata(&self, metadata: &mut Metadata) -> Result<()> {
        let connection = lock(&self.connection);
        if self.layer.is_some() || !sqlite::has_table(&connection, "metadata")? {
            return Ok(());
        }
        sqlite::plan(&connection, METADATA)?;
        let mut query = connection.prepare(METADATA)?;
        let mut rows = query.query([])?;
        while let Some(row) = rows.next()? {
            // SQLite turns text into UTF-8, whatever the file's own encoding.
            let [name, value] = [0, 1].map(|index| match row.get_ref(index) {
                Ok(ValueRef::Text(bytes) | ValueRef::Blob(bytes)) => text::decode(bytes),
                _ => "".into(),
            });
            metadata.add(&name, &value);
        }
        Ok(())
    }

    fn convention(&self, metadata: &Metadata) -> Result<Convention> {
        match &self.layer {
            Some(layer) => geopackage::convention(&lock(&self.connection), layer),
            // A `scheme` is often left over from the TileJSON that the metadata was copied from.
            None => Convention::from_metadata(metadata, Scheme::TMS, "as MBTiles has them"),
        }
    }

    fn size(&self, address: Address) -> Result<Option<u64>> {
        let size =
            self.look_up("octet_length(tile_data)", address, |row| row.get::<_, Option<u32>>(0))?;
        Ok(size.flatten().map(u64::from))
    }

    fn read(&self, address: Address) -> Result<Option<Vec<u8>>> {
        let Some(bytes) = self.size(address)? else { return Ok(None) };
        decode::check_size(bytes)?;
        self.look_up("CAST(tile_data AS BLOB)", address, |row| row.get(0))
    }

    fn list(&self, level: Option<u8>, visit: Visitor) -> Result<()> {
        let all = format!(
            "SELECT CAST(zoom_level AS INTEGER), CAST(tile_column AS INTEGER), \
             CAST(tile_row AS INTEGER), octet_length(tile_data) FROM {}",
            self.table
        );
        match level {
            Some(level) => visit_rows(
                &lock(&self.connection),
                &format!("{all} WHERE zoom_level = {level}"),
                visit,
            ),
            // A connection of its own, so that tiles keep loading meanwhile.
            None => visit_rows(&self.database.connect()?, &all, visit),
        }
        .map_err(plainly)
    }
}

fn visit_rows(connection: &Connection, query: &str, visit: Visitor) -> rusqlite::Result<()> {
    let mut query = connection.prepare(query)?;
    let mut rows = query.query([])?;
    while let Some(row) = rows.next()? {
        let found = match (row.get(0)?, row.get(1)?, row.get(2)?, row.get::<_, Option<u32>>(3)?) {
            (Some(z), Some(x), Some(y), Some(bytes)) => Found::numbered([z, x, y], bytes.into()),
            _ => Found::Fault("a row of `tiles` has a null in it".to_owned()),
        };
        if visit(found).is_break() {
            break;
        }
    }
    Ok(())
}
