//! MBTiles: an SQLite file with a `tiles` table or view, whose rows count from the south.

use std::path::Path;
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, bail, ensure};
use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension, Row};
use url::Url;

use super::Metadata;
use super::store::{Found, Store, Visitor};
use crate::imagery::{decode, lock};
use crate::tiling::{Scheme, Tile};

pub const MAGIC: &[u8] = b"SQLite format 3\0";
/// The byte of the file's header that is 2 in write-ahead mode.
const JOURNAL_MODE_OFFSET: usize = 18;
/// Where the header has the page size, in which 1 stands for 65,536.
const PAGE_SIZE_OFFSET: usize = 16;
const AT_PLACE: &str = "WHERE zoom_level = ?1 AND tile_column = ?2 AND tile_row = ?3";

/// Copies the tiles' numbers into an indexed temporary table. A temporary view hides the file's
/// own `tiles`, so the queries stay the same and the file is not touched.
const TEMPORARY_INDEX: &str = "
    CREATE TEMP TABLE places (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, id INTEGER);
    INSERT INTO places SELECT zoom_level, tile_column, tile_row, rowid FROM main.tiles;
    CREATE INDEX temp.place ON places (zoom_level, tile_column, tile_row, id);
    CREATE TEMP VIEW tiles AS
        SELECT places.zoom_level, places.tile_column, places.tile_row, tile_data
        FROM places CROSS JOIN main.tiles AS stored ON stored.rowid = places.id;";

pub struct Mbtiles {
    address: Url,
    connection: Mutex<Connection>,
}

impl Mbtiles {
    /// `head` is the start of the file.
    pub fn open(path: &Path, head: &[u8]) -> Result<Self> {
        // SQLite itself would read the missing end of a last page as zeros.
        let page_bytes = match head.get(PAGE_SIZE_OFFSET..).and_then(<[u8]>::first_chunk) {
            Some([0, 1]) | None => 1 << 16,
            Some(&size) => u16::from_be_bytes(size).into(),
        };
        ensure!(path.metadata()?.len().is_multiple_of(page_bytes), "it is cut short or damaged");
        let path = path.canonicalize()?;
        let mut address = Url::from_file_path(&path).ok().context("its path cannot be opened")?;
        // Even to read in write-ahead mode, SQLite makes files beside the archive. With no log
        // there, nobody is writing, and it can be told not to.
        let mut log = path.into_os_string();
        log.push("-wal");
        if head.get(JOURNAL_MODE_OFFSET) == Some(&2) && !Path::new(&log).exists() {
            address.set_query(Some("immutable=1"));
        }
        let connection = connect(&address)?;
        let plan = lookup_plan(&connection).map_err(|error| match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
                anyhow!("it is cut short or damaged")
            }
            Some(ErrorCode::DatabaseBusy) => anyhow!("another program has locked it"),
            _ => anyhow!("it is an SQLite file, but not MBTiles: it has no usable `tiles` table"),
        })?;
        if plan.iter().any(|step| step == "RECURSIVE STEP") {
            bail!("its `tiles` view is recursive, and might never end");
        }
        if plan == ["SCAN tiles"] && connection.table_exists(None, "tiles")? {
            // Without the index, lookups are slow but still right.
            let _ = connection.execute_batch(TEMPORARY_INDEX);
        }
        Ok(Self { address, connection: Mutex::new(connection) })
    }

    fn look_up<T>(
        &self,
        columns: &str,
        tile: Tile,
        read: fn(&Row) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        let connection = lock(&self.connection);
        let mut query =
            connection.prepare_cached(&format!("SELECT {columns} FROM tiles {AT_PLACE}"))?;
        query.query_row((tile.z(), tile.x(), tile.cell().row), read).optional().map_err(plainly)
    }
}

impl Store for Mbtiles {
    fn kind(&self) -> &'static str {
        "MBTiles"
    }

    fn read_metadata(&self, metadata: &mut Metadata) -> Result<()> {
        let connection = lock(&self.connection);
        if !connection.table_exists(None, "metadata")? {
            return Ok(());
        }
        let mut query = connection.prepare(
            "SELECT CAST(substr(name, 1, 100) AS BLOB), CAST(substr(value, 1, 10000) AS BLOB) FROM metadata LIMIT 1000",
        )?;
        let mut rows = query.query([])?;
        while let Some(row) = rows.next()? {
            let text = |index| row.get::<_, Option<Vec<u8>>>(index).map(Option::unwrap_or_default);
            metadata.add(&String::from_utf8_lossy(&text(0)?), &String::from_utf8_lossy(&text(1)?));
        }
        Ok(())
    }

    fn size(&self, tile: Tile) -> Result<Option<u64>> {
        let size =
            self.look_up("octet_length(tile_data)", tile, |row| row.get::<_, Option<u32>>(0))?;
        Ok(size.flatten().map(u64::from))
    }

    fn read(&self, tile: Tile) -> Result<Option<Vec<u8>>> {
        let Some(bytes) = self.size(tile)? else { return Ok(None) };
        decode::check_size(bytes)?;
        self.look_up("CAST(tile_data AS BLOB)", tile, |row| row.get(0))
    }

    fn list(&self, level: Option<u8>, visit: Visitor) -> Result<()> {
        const ALL: &str = "SELECT CAST(zoom_level AS INTEGER), CAST(tile_column AS INTEGER), \
            CAST(tile_row AS INTEGER), octet_length(tile_data) FROM tiles";
        match level {
            Some(level) => visit_rows(
                &lock(&self.connection),
                &format!("{ALL} WHERE zoom_level = {level}"),
                visit,
            ),
            // A connection of its own, so that tiles keep loading meanwhile.
            None => visit_rows(&connect(&self.address)?, ALL, visit),
        }
        .map_err(plainly)
    }
}

fn connect(address: &Url) -> rusqlite::Result<Connection> {
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY
        | OpenFlags::SQLITE_OPEN_URI
        | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    Connection::open_with_flags(address.as_str(), flags)
}

/// How SQLite would find one tile, a step a line.
fn lookup_plan(connection: &Connection) -> rusqlite::Result<Vec<String>> {
    let mut query = connection
        .prepare(&format!("EXPLAIN QUERY PLAN SELECT tile_data FROM tiles {AT_PLACE}"))?;
    query.query_map((0, 0, 0), |step| step.get("detail"))?.collect()
}

fn visit_rows(connection: &Connection, query: &str, visit: Visitor) -> rusqlite::Result<()> {
    let mut query = connection.prepare(query)?;
    let mut rows = query.query([])?;
    while let Some(row) = rows.next()? {
        let found = match (row.get(0)?, row.get(1)?, row.get(2)?, row.get::<_, Option<u32>>(3)?) {
            (Some(z), Some(x), Some(y), Some(bytes)) => {
                Found::numbered(Scheme::TMS, [z, x, y], bytes.into())
            }
            _ => Found::Fault("a row of `tiles` has a null in it".to_owned()),
        };
        if visit(found).is_break() {
            break;
        }
    }
    Ok(())
}

/// SQLite's message, without its numeric code as a second cause.
fn plainly(error: rusqlite::Error) -> anyhow::Error {
    anyhow!("{error}")
}
