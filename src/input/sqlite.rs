//! Opens users' SQLite files, such as GeoPackages and MBTiles, without ever writing to them.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use rusqlite::{Connection, ErrorCode, MAIN_DB, OpenFlags, OptionalExtension};
use url::Url;

use super::crs::Crs;
use crate::platform::files::{self, InputFile};

pub const MAGIC: &[u8] = b"SQLite format 3\0";
/// The byte of the file's header that is 2 in write-ahead mode.
const JOURNAL_MODE_OFFSET: usize = 18;
/// Where the header has the page size, in which 1 stands for 65,536.
const PAGE_SIZE_OFFSET: usize = 16;
const DAMAGED: &str = "it is cut short or damaged";

/// A database file, to which any number of connections can be made.
pub struct Database {
    address: String,
}

impl Database {
    pub fn of(file: &InputFile) -> Result<Self> {
        check_length(file.start(), file.size_bytes())?;
        let path = files::real_path(file.path())?;
        let mut address =
            address(&Url::from_file_path(&path).ok().context("its path is unusable")?);
        // Even to read in write-ahead mode, SQLite makes files beside the database. With no log
        // there, nobody is writing, and it can be told not to.
        let mut log = path.into_os_string();
        log.push("-wal");
        if file.start().get(JOURNAL_MODE_OFFSET) == Some(&2) && !files::exists(Path::new(&log)) {
            address += "?immutable=1";
        }
        Ok(Self { address })
    }

    pub fn connect(&self) -> Result<Connection> {
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY
            | OpenFlags::SQLITE_OPEN_URI
            | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        Connection::open_with_flags(&self.address, flags).map_err(plainly)
    }
}

/// A database that came from a pipe or an archive.
pub fn in_memory(bytes: &[u8]) -> Result<Connection> {
    check_length(bytes, bytes.len() as u64)?;
    // SQLite cannot read memory in write-ahead mode, which only two bytes of the header select.
    let (start, rest) = bytes.split_at(JOURNAL_MODE_OFFSET);
    let as_plain = start.chain(&[1, 1][..]).chain(&rest[2..]);
    let mut connection = Connection::open_in_memory()?;
    connection.deserialize_read_exact(MAIN_DB, as_plain, bytes.len(), true).map_err(plainly)?;
    Ok(connection)
}

/// A coordinate system as a GeoPackage lists it.
pub struct SpatialReference {
    pub code: Option<Crs>,
    /// Well-known text.
    pub definition: String,
}

/// `None` if the GeoPackage says that it is not known.
pub fn spatial_reference(connection: &Connection, srs_id: i64) -> Result<Option<SpatialReference>> {
    const QUERY: &str = "SELECT upper(organization), organization_coordsys_id, definition \
        FROM gpkg_spatial_ref_sys WHERE srs_id = ?";
    if srs_id <= 0 {
        return Ok(None);
    }
    plan(connection, QUERY)?;
    let read = |row: &rusqlite::Row| {
        let is_epsg = row.get::<_, String>(0)? == "EPSG";
        let code = row.get(1).ok().filter(|_| is_epsg).map(Crs::from_code);
        Ok(SpatialReference { code, definition: row.get(2)? })
    };
    let system = connection.query_row(QUERY, [srs_id], read).optional().map_err(plainly)?;
    let system =
        system.with_context(|| format!("its coordinate system {srs_id} is not defined"))?;
    // GDAL marks a layer that has no system with a local one of this name.
    Ok(Some(system).filter(|system| !system.definition.contains("\"Undefined SRS\"")))
}

/// SQLite itself would read the missing end of a last page as zeros.
fn check_length(start: &[u8], length: u64) -> Result<()> {
    let page_bytes = match start.get(PAGE_SIZE_OFFSET..).and_then(<[u8]>::first_chunk) {
        Some([0, 1]) | None => 1 << 16,
        Some(&size) => u16::from_be_bytes(size).into(),
    };
    ensure!(page_bytes >= 512 && length.is_multiple_of(page_bytes), DAMAGED);
    Ok(())
}

/// SQLite refuses a host in a URI, but takes a Windows share as a path that starts with `//`.
fn address(url: &Url) -> String {
    match url.host_str() {
        Some(host) => format!("file:////{host}{}", url.path()),
        None => url.to_string(),
    }
}

/// Whether there is a table or a view of this name.
pub fn has_table(connection: &Connection, name: &str) -> Result<bool> {
    let query = "SELECT 1 FROM sqlite_master WHERE type IN ('table', 'view') AND lower(name) = ?";
    connection.prepare(query).and_then(|mut query| query.exists([name])).map_err(plainly)
}

/// How SQLite would answer a query, a step a line. A recursive view is refused.
pub fn plan(connection: &Connection, query: &str) -> Result<Vec<String>> {
    let explain = || -> rusqlite::Result<Vec<String>> {
        let mut query = connection.prepare(&format!("EXPLAIN QUERY PLAN {query}"))?;
        query.raw_query().mapped(|step| step.get("detail")).collect()
    };
    let steps = explain().map_err(plainly)?;
    ensure!(
        !steps.iter().any(|step| step == "RECURSIVE STEP"),
        "a view in it is recursive, and might never end"
    );
    Ok(steps)
}

/// A name from the file, made safe to stand in a query.
pub fn identifier(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

/// SQLite's message in plain words, without its numeric code as a second cause.
pub fn plainly(error: rusqlite::Error) -> anyhow::Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => anyhow!(DAMAGED),
        Some(ErrorCode::DatabaseBusy) => anyhow!("another program has locked it"),
        _ => anyhow!(
            "{}",
            error.to_string().replace('\n', " ").chars().take(200).collect::<String>()
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_is_addressed_as_a_path_with_no_host() {
        let of = |url| address(&Url::parse(url).unwrap());
        assert_eq!(of("file://server/maps/a%20b.mbtiles"), "file:////server/maps/a%20b.mbtiles");
        assert_eq!(of("file:///maps/a.mbtiles"), "file:///maps/a.mbtiles");
    }
}
