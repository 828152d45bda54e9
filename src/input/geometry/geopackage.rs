//! The feature tables of a GeoPackage.

use anyhow::Result;
use rusqlite::Connection;
use rusqlite::types::ValueRef;

use super::collector::Collector;
use super::{Options, Reading, Source, foreign, layers};
use crate::input::crs::Converter;
use crate::input::shape::wkb;
use crate::input::sqlite::{self, Database, identifier, plainly};
use crate::input::values;
use crate::platform::files::InputFile;
use crate::support::bad_input::bad_input;
use crate::support::text::quoted;

const LAYERS: &str = "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns";

struct Layer {
    table: String,
    column: String,
    srs_id: i64,
}

/// Whether an SQLite file holds geometry rather than tiles.
pub fn has_features(file: &InputFile) -> bool {
    let look = || -> Result<bool> {
        let connection = Database::of(file)?.connect()?;
        Ok(is_spatialite(&connection)? || !layers_of(&connection)?.is_empty())
    };
    file.start().starts_with(sqlite::MAGIC) && (!file.is_regular() || look().unwrap_or(false))
}

pub fn read_file(file: &InputFile, source: Source) -> Result<Reading> {
    Database::of(file).and_then(|database| read(&database.connect()?, source)).map_err(bad_input)
}

pub fn read_bytes(bytes: &[u8], source: Source) -> Result<Reading> {
    sqlite::in_memory(bytes).and_then(|connection| read(&connection, source)).map_err(bad_input)
}

fn read(connection: &Connection, source: Source) -> Result<Reading> {
    let found = layers_of(connection)?;
    if found.is_empty() {
        let has_tiles = sqlite::has_table(connection, "tiles")?
            || sqlite::has_table(connection, "gpkg_tile_matrix")?;
        return Err(match is_spatialite(connection)? {
            true => foreign::SPATIALITE.refusal(source.name),
            false if has_tiles => foreign::TILESET.refusal(source.name),
            false => bad_input("it is an SQLite file, but not a GeoPackage with features"),
        });
    }
    let mut reading = layers::empty();
    for layer in layers::choose(&found, |layer| &layer.table, source.options)? {
        layers::join(
            &mut reading,
            &format!("layer {}", quoted(&layer.table)),
            read_layer(connection, layer, source.options),
        )?;
    }
    Ok(reading)
}

fn is_spatialite(connection: &Connection) -> Result<bool> {
    sqlite::has_table(connection, "geometry_columns")
}

fn layers_of(connection: &Connection) -> Result<Vec<Layer>> {
    if !sqlite::has_table(connection, "gpkg_geometry_columns")? {
        return Ok(Vec::new());
    }
    sqlite::plan(connection, LAYERS)?;
    let layer = |row: &rusqlite::Row| {
        Ok(Layer { table: row.get(0)?, column: row.get(1)?, srs_id: row.get(2)? })
    };
    connection
        .prepare(LAYERS)
        .and_then(|mut query| query.query_map([], layer)?.collect())
        .map_err(plainly)
}

fn read_layer(connection: &Connection, layer: &Layer, options: &Options) -> Result<Reading> {
    let mut collector = Collector::new("", options);
    if let Some(system) = sqlite::spatial_reference(connection, layer.srs_id)? {
        let by_code = system.code.map(Converter::of);
        collector.declare_described(match by_code {
            Some(Err(refusal)) => Converter::of_wkt(&system.definition).or(Err(refusal)),
            Some(known) => known,
            None => Converter::of_wkt(&system.definition),
        })?;
    }
    let (table, column) = (identifier(&layer.table), identifier(&layer.column));
    sqlite::plan(connection, &format!("SELECT {column} FROM {table}"))?;
    let mut wanted = None;
    if collector.is_tallying() {
        let all = connection.prepare(&format!("SELECT * FROM {table}")).map_err(plainly)?;
        let names = all.column_names().filter(|&name| name != layer.column);
        let names: Vec<String> = names.map(str::to_owned).collect();
        wanted = collector
            .wanted_name()
            .and_then(|name| values::find_name(&names, name))
            .map(|at| names[at].clone());
        collector.summary().choices = names;
    }
    let value = wanted.as_deref().map_or("NULL".to_owned(), identifier);
    // A view has no ids for its rows.
    let select =
        |id: &str| connection.prepare(&format!("SELECT {id}, {column}, {value} FROM {table}"));
    let mut query = select("rowid").or_else(|_| select("NULL")).map_err(plainly)?;
    let mut rows = query.query([]).map_err(plainly)?;
    for number in 1.. {
        let Some(row) = rows.next().map_err(plainly)? else { break };
        collector.at.item("feature", row.get(0).unwrap_or(number));
        if let Some(name) = &wanted {
            let text = match row.get_ref(2).map_err(plainly)? {
                ValueRef::Null => String::new(),
                ValueRef::Integer(number) => number.to_string(),
                ValueRef::Real(number) => number.to_string(),
                ValueRef::Text(bytes) | ValueRef::Blob(bytes) => {
                    String::from_utf8_lossy(bytes).into_owned()
                }
            };
            if !collector.take_value(name, &text)? {
                continue;
            }
        }
        let shape = match row.get_ref(1).map_err(plainly)? {
            ValueRef::Null => continue,
            ValueRef::Blob(blob) => after_header(blob),
            _ => None,
        };
        match shape.ok_or_else(|| "its geometry is damaged".to_owned()).and_then(wkb::parse) {
            Ok(shape) => collector.add(shape.parts)?,
            Err(fault) => collector.bad_row(fault)?,
        }
    }
    Ok(collector.finish())
}

/// The WKB, which follows `GP`, a version, flags, an SRID and an envelope.
fn after_header(blob: &[u8]) -> Option<&[u8]> {
    let [b'G', b'P', _, flags, _, _, _, _, rest @ ..] = blob else { return None };
    rest.get(*[0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7))?..)
}
