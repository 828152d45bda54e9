//! GeoJSON, and arrays that are points, boxes or tiles, in any number and layout.
//!
//! Properties are skipped without being built, and coordinates stay slices of the text until
//! their type is known, which also tells their line.

use std::fmt;

use anyhow::Result;
use serde::Deserialize;
use serde::de::{self, IgnoredAny, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::boxes::{box_from_numbers, position};
use super::{Collector, json_fault, quoted};
use crate::tiling::Tile;
use crate::tiling::cover::Vertex;

/// Any GeoJSON object.
#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Object<'a> {
    #[serde(rename = "type", borrow)]
    kind: Option<&'a RawValue>,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
    geometry: Option<Box<Object<'a>>>,
    #[serde(alias = "geometries")]
    features: Option<Vec<Option<Object<'a>>>>,
    #[serde(borrow)]
    crs: Option<&'a RawValue>,
}

pub fn read(collector: &mut Collector) -> Result<()> {
    let mut rest = collector.text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || "\x1e\u{feff},".contains(c));
        let inside = rest.strip_prefix('[').map(str::trim_start);
        let length = match inside.and_then(|inside| inside.chars().next()) {
            _ if rest.is_empty() => return Ok(()),
            None => {
                let (object, length) = parse::<Option<Object>>(collector, rest)?;
                object.iter().try_for_each(|object| add_object(collector, object))?;
                length
            }
            Some('{') => {
                let (objects, length) = parse::<Vec<Object>>(collector, rest)?;
                objects.iter().try_for_each(|object| add_object(collector, object))?;
                length
            }
            Some('[' | ']') => {
                let (arrays, length) = parse::<Vec<&RawValue>>(collector, rest)?;
                arrays.iter().try_for_each(|array| add_array(collector, array.get()).map(drop))?;
                length
            }
            Some(_) => add_array(collector, rest)?,
        };
        rest = &rest[length..];
    }
}

/// The value at the start of a slice of the text, and its length. Leaves the collector there.
fn parse<'a, T: Deserialize<'a>>(collector: &mut Collector, json: &'a str) -> Result<(T, usize)> {
    collector.move_to(json);
    let mut values = serde_json::Deserializer::from_str(json).into_iter();
    match values.next() {
        Some(Ok(value)) => Ok((value, values.byte_offset())),
        Some(Err(error)) => {
            let lines_before = json.split_inclusive('\n').take(error.line().saturating_sub(1));
            collector.offset +=
                lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            Err(collector.error(json_fault(&error)))
        }
        None => Err(collector.error("the JSON is cut short")),
    }
}

/// Adds `[x, y, z]`, a position or a box, and returns its length.
fn add_array(collector: &mut Collector, json: &str) -> Result<usize> {
    let (numbers, length) = parse::<Vec<f64>>(collector, json)?;
    let added = match numbers[..] {
        [x, y, z] if x.fract() == 0.0 && y.fract() == 0.0 && z.fract() == 0.0 => {
            Tile::from_signed(collector.options.tile_scheme(), z as i64, x as i64, y as i64)
                .map_err(|error| error.to_string())
                .map(|tile| collector.add_tile(tile))
        }
        [lon, lat] | [lon, lat, _] => position(lon, lat).map(|point| collector.add_point(point)),
        _ => box_from_numbers(&numbers).map(|bounds| collector.add_box(bounds)),
    };
    added.unwrap_or_else(|fault| collector.bad_row(fault))?;
    Ok(length)
}

fn add_object(collector: &mut Collector, object: &Object) -> Result<()> {
    if let Some(crs) = object.crs {
        let (crs, _) = parse::<serde_json::Value>(collector, crs.get())?;
        collector.check_reference_system(crs["properties"]["name"].as_str().unwrap_or_default());
    }
    let mut parts = object.features.iter().flatten().flatten().chain(object.geometry.as_deref());
    parts.try_for_each(|part| add_object(collector, part))?;
    let kind = match object.kind {
        Some(kind) => parse::<String>(collector, kind.get())?.0,
        None if object.features.is_some() || object.geometry.is_some() => return Ok(()),
        None => return Err(collector.error("this JSON is not GeoJSON: it has no \"type\"")),
    };
    match (kind.as_str(), object.coordinates.map(RawValue::get)) {
        ("Feature", _) => Ok(()),
        ("FeatureCollection" | "GeometryCollection", _) if object.features.is_some() => Ok(()),
        ("Point", Some(json)) if json.trim_matches(['[', ']']).trim().is_empty() => Ok(()),
        ("Point", Some(json)) => {
            let (Position(point), _) = parse(collector, json)?;
            collector.add_point(point)
        }
        ("MultiPoint", Some(json)) => {
            let points = path(parse(collector, json)?.0);
            points.into_iter().try_for_each(|point| collector.add_point(point))
        }
        ("LineString", Some(json)) => {
            let line = path(parse(collector, json)?.0);
            collector.add_line(line)
        }
        ("MultiLineString", Some(json)) => {
            let lines = paths(parse(collector, json)?.0);
            lines.into_iter().try_for_each(|line| collector.add_line(line))
        }
        ("Polygon", Some(json)) => {
            let rings = paths(parse(collector, json)?.0);
            collector.add_polygon(rings)
        }
        ("MultiPolygon", Some(json)) => {
            let (polygons, _) = parse::<Vec<_>>(collector, json)?;
            polygons.into_iter().try_for_each(|rings| collector.add_polygon(paths(rings)))
        }
        _ => Err(collector.error(format!(
            "an object of type {} is not GeoJSON, or lacks its coordinates or parts",
            quoted(&kind)
        ))),
    }
}

fn path(positions: Vec<Position>) -> Vec<Vertex> {
    positions.into_iter().map(|Position(vertex)| vertex).collect()
}

fn paths(lists: Vec<Vec<Position>>) -> Vec<Vec<Vertex>> {
    lists.into_iter().map(path).collect()
}

/// A checked position. Its height and anything after that are ignored.
struct Position(Vertex);

impl<'de> Deserialize<'de> for Position {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(PositionVisitor)
    }
}

struct PositionVisitor;

impl<'de> Visitor<'de> for PositionVisitor {
    type Value = Position;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a position, [longitude, latitude]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<Position, A::Error> {
        let lon = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        let lat = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(1, &self))?;
        let vertex = position(lon, lat).map_err(de::Error::custom)?;
        while numbers.next_element::<IgnoredAny>()?.is_some() {}
        Ok(Position(vertex))
    }
}
