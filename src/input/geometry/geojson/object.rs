//! One GeoJSON feature or geometry, and its parts.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::syntax::{Items, first_value};
use crate::input::crs::{Crs, Xy};
use crate::input::limits::{MAX_NESTING, too_deep};
use crate::input::shape::Part;
use crate::input::table::Remark;
use crate::support::text::quoted;

/// Any GeoJSON object.
#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
pub struct Object<'a> {
    #[serde(rename = "type", borrow)]
    kind: Option<&'a RawValue>,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
    /// The inner `None` is `null`.
    #[serde(default, deserialize_with = "present")]
    geometry: Option<Option<Box<Object<'a>>>>,
    #[serde(borrow)]
    pub features: Option<&'a RawValue>,
    #[serde(borrow)]
    geometries: Option<&'a RawValue>,
    #[serde(borrow)]
    crs: Option<&'a RawValue>,
    #[serde(borrow)]
    pub properties: Option<&'a RawValue>,
}

fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(from: D) -> Result<Option<T>, D::Error> {
    T::deserialize(from).map(Some)
}

impl<'a> Object<'a> {
    /// The system that it names, in any of the forms that GeoJSON had before RFC 7946.
    pub fn crs(&self) -> Result<Option<Crs>, Remark<'a>> {
        let Some(json) = self.crs.map(RawValue::get) else { return Ok(None) };
        let (crs, _) = first_value::<serde_json::Value>(json)?;
        let members = ["name", "code", "href", "urn"].map(|name| &crs["properties"][name]);
        let name = match members.into_iter().find(|member| !member.is_null()).unwrap_or(&crs) {
            serde_json::Value::String(name) => name.clone(),
            other => other.to_string(),
        };
        // A link goes on after the code, as in `…/ref/epsg/2056/proj4/`.
        let without_format = name.trim_end_matches(|c: char| c == '/' || c.is_ascii_alphabetic());
        let linked = || Crs::named(without_format.trim_end_matches("/proj4"));
        Crs::named(&name).or_else(linked).map(Some).ok_or_else(|| {
            Remark::new(
                json,
                format!("the coordinate system {} is not known: name it as EPSG:N", quoted(&name)),
            )
        })
    }
}

/// What one feature holds.
#[derive(Default)]
pub struct Gathered<'a> {
    pub parts: Vec<Part>,
    /// The texts that the parts' positions came from.
    pub coordinates: Vec<&'a str>,
    pub crs: Option<Crs>,
    pub lacks_geometry: bool,
}

impl<'a> Gathered<'a> {
    /// A fault that has no place of its own is at an empty text.
    pub fn add(&mut self, object: &Object<'a>, depth: usize) -> Result<(), Remark<'a>> {
        self.crs = object.crs()?.or(self.crs);
        if let Some(geometry) = &object.geometry {
            return geometry.as_deref().map_or(Ok(()), |geometry| self.add(geometry, depth + 1));
        }
        if let Some(list) = object.geometries.map(RawValue::get) {
            if depth >= MAX_NESTING {
                return Err(Remark::new(list, too_deep()));
            }
            let mut items = Items::of(list)?;
            while let Some(item) = items.peek() {
                let (member, length) = first_value::<Option<Object>>(item)?;
                member.map_or(Ok(()), |member| self.add(&member, depth + 1))?;
                items.skip(length);
            }
            return Ok(());
        }
        let written = object
            .kind
            .ok_or_else(|| Remark::new("", "this JSON is not GeoJSON: it has no \"type\""))?;
        let (kind, _) = first_value::<Cow<str>>(written.get())?;
        self.coordinates.extend(object.coordinates.map(RawValue::get));
        match (&*kind, object.coordinates.map(RawValue::get)) {
            ("Feature", _) => self.lacks_geometry = true,
            ("Point", Some(json)) if json.trim_matches(['[', ']']).trim().is_empty() => {}
            ("Point", Some(json)) => {
                self.parts.push(Part::Point(first_value::<Position>(json)?.0.0))
            }
            ("MultiPoint", Some(json)) => {
                self.parts.extend(path(first_value(json)?.0).into_iter().map(Part::Point))
            }
            ("LineString", Some(json)) => self.parts.push(Part::Line(path(first_value(json)?.0))),
            ("MultiLineString", Some(json)) => {
                self.parts.extend(paths(first_value(json)?.0).into_iter().map(Part::Line))
            }
            ("Polygon", Some(json)) => self.parts.push(Part::Polygon(paths(first_value(json)?.0))),
            ("MultiPolygon", Some(json)) => {
                let (polygons, _) = first_value::<Vec<_>>(json)?;
                self.parts.extend(polygons.into_iter().map(|rings| Part::Polygon(paths(rings))));
            }
            _ => {
                let kind = quoted(&kind);
                let fault = format!(
                    "an object of type {kind} is not GeoJSON, or lacks its coordinates or parts"
                );
                return Err(Remark::new(written.get(), fault));
            }
        }
        Ok(())
    }
}

fn path(positions: Vec<Position>) -> Vec<Xy> {
    positions.into_iter().map(|Position(position)| position).collect()
}

fn paths(lists: Vec<Vec<Position>>) -> Vec<Vec<Xy>> {
    lists.into_iter().map(path).collect()
}

/// A position. Its height and anything after that are ignored.
struct Position(Xy);

impl<'de> Deserialize<'de> for Position {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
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
        let x = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        let y = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(1, &self))?;
        while numbers.next_element::<IgnoredAny>()?.is_some() {}
        Ok(Position([x, y]))
    }
}
