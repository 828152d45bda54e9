//! The box round a JSON value, found as it streams by.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

/// The most numbers that an array needs: a box with heights has six, and one more shows an excess.
const KEPT_NUMBERS: usize = 7;

/// West, south, east and north of the positions seen so far.
pub struct Extent(Option<[f64; 4]>);

/// What a JSON value turned out to be.
pub enum Node {
    Number(f64),
    /// An array of numbers: a position or a box.
    Numbers(Vec<f64>),
    /// A GeoJSON object, with its `bbox`.
    Object(Option<Vec<f64>>),
    Other,
}

impl Extent {
    /// The numbers of a bare point or box, an object's `bbox`, or else the box round its
    /// coordinates, if it has any.
    pub fn read<'de, D: Deserializer<'de>>(json: D) -> Result<Option<Vec<f64>>, D::Error> {
        let mut extent = Self(None);
        match extent.deserialize(json)? {
            Node::Numbers(numbers)
                if numbers.len() == 3 && numbers.iter().all(|number| number.fract() == 0.0) =>
            {
                Err(de::Error::custom("[x, y, z] is a tile: pass it through `shapes` first"))
            }
            Node::Numbers(numbers) | Node::Object(Some(numbers)) => Ok(Some(numbers)),
            Node::Object(None) | Node::Other => Ok(extent.0.map(Vec::from)),
            Node::Number(number) => {
                Err(de::Error::invalid_type(de::Unexpected::Float(number), &&mut extent))
            }
        }
    }

    /// Takes in a value from within the geometry, if it is a position.
    fn include<E: de::Error>(&mut self, node: &Node) -> Result<(), E> {
        let Node::Numbers(numbers) = node else { return Ok(()) };
        let [lon, lat, ..] = numbers[..] else {
            return Err(E::custom("a position needs a longitude and a latitude"));
        };
        let [west, south, east, north] = self.0.unwrap_or([lon, lat, lon, lat]);
        self.0 = Some([west.min(lon), south.min(lat), east.max(lon), north.max(lat)]);
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut Extent {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Node, D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Extent {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("[west, south, east, north], [longitude, latitude] or GeoJSON")
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(Node::Other)
    }

    fn visit_f64<E>(self, number: f64) -> Result<Node, E> {
        Ok(Node::Number(number))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Node, E> {
        Ok(Node::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Node, E> {
        Ok(Node::Number(number as f64))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        let mut numbers = Vec::new();
        while let Some(node) = items.next_element_seed(&mut *self)? {
            match node {
                Node::Number(number) if numbers.len() < KEPT_NUMBERS => numbers.push(number),
                Node::Other if numbers.len() == 1 => {
                    return Err(de::Error::invalid_length(1, &self));
                }
                _ => self.include(&node)?,
            }
        }
        Ok(if numbers.is_empty() { Node::Other } else { Node::Numbers(numbers) })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Node, A::Error> {
        let (mut bbox, mut is_geojson) = (None, false);
        while let Some(key) = members.next_key::<String>()? {
            match key.as_str() {
                "bbox" => bbox = members.next_value()?,
                "coordinates" | "geometry" | "geometries" | "features" => {
                    let node = members.next_value_seed(&mut *self)?;
                    self.include(&node)?;
                    is_geojson = true;
                }
                _ => drop(members.next_value::<IgnoredAny>()?),
            }
        }
        if !is_geojson && bbox.is_none() {
            return Err(de::Error::custom(
                "the object has no bbox, coordinates, geometry or features",
            ));
        }
        Ok(Node::Object(bbox))
    }
}
