//! Mapbox Vector Tiles, versions 1 and 2.
//!
//! They are read here, in place: libraries report no sizes, and build every feature to count it.

mod geojson;
mod geometry;
#[cfg(test)]
mod tests;
mod wire;

use std::borrow::Cow;

use anyhow::Result;
pub use geojson::{degrees, write_geojson};
pub use geometry::{Kind, Point, Shape};
use serde_json::Value;
use wire::{Field, Invalid, NOT_A_TILE, Reader};

use super::packing;
use crate::support::text;

const USUAL_EXTENT: u64 = 4096;
const MAX_LAYERS: usize = 1000;
const MAX_NAME_CHARS: usize = 100;

/// A tile that has been checked from end to end, so that reading it again cannot fail.
#[derive(Debug, Default)]
pub struct VectorTile {
    bytes: Vec<u8>,
    /// Heaviest first. Layers that share a name count as one.
    pub weights: Vec<LayerWeight>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayerWeight {
    pub name: String,
    pub features: u64,
    /// The length of its message, uncompressed.
    pub bytes: u64,
}

pub struct Layer<'a> {
    pub name: Cow<'a, str>,
    version: u64,
    extent: u64,
    message: &'a [u8],
    keys: Vec<&'a [u8]>,
    values: Vec<&'a [u8]>,
}

pub struct Feature<'a> {
    pub id: Option<u64>,
    /// `None` if the tile calls it unknown.
    kind: Option<Kind>,
    tags: &'a [u8],
    commands: &'a [u8],
}

impl VectorTile {
    /// Takes a tile as it is stored, compressed or not. An error does not name the tile.
    pub fn read(stored: &[u8]) -> Result<Self> {
        let bytes = packing::unpacked(stored)?.into_owned();
        let mut weights: Vec<LayerWeight> = Vec::new();
        for (index, message) in messages(&bytes, 3).enumerate() {
            anyhow::ensure!(index < MAX_LAYERS, "it has over {MAX_LAYERS} layers");
            // What does not even start with a layer was never a tile.
            let message = message.map_err(|why| if bytes[0] == 0x1a { why } else { NOT_A_TILE })?;
            let layer = Layer::read(message)?;
            let features = layer.check().map_err(|why| {
                anyhow::anyhow!("its layer {} is not valid: {why}", text::quoted(&layer.name))
            })?;
            let length = message.len() as u64;
            match weights.iter_mut().find(|weight| weight.name == layer.name) {
                Some(same) => {
                    (same.features, same.bytes) = (same.features + features, same.bytes + length)
                }
                None => {
                    weights.push(LayerWeight { name: layer.name.into(), features, bytes: length })
                }
            }
        }
        anyhow::ensure!(bytes.is_empty() || !weights.is_empty(), NOT_A_TILE);
        weights.sort_by(|one, other| (other.bytes, &one.name).cmp(&(one.bytes, &other.name)));
        Ok(Self { bytes, weights })
    }

    pub fn unpacked_bytes(&self) -> usize {
        self.bytes.len()
    }

    /// In the tile's own order.
    pub fn layers(&self) -> impl Iterator<Item = Layer<'_>> {
        messages(&self.bytes, 3).filter_map(|message| Layer::read(message.ok()?).ok())
    }
}

impl<'a> Layer<'a> {
    fn read(message: &'a [u8]) -> Result<Self, Invalid> {
        let (mut name, mut version, mut extent) = (None, 1, USUAL_EXTENT);
        let (mut keys, mut values, mut reader) = (Vec::new(), Vec::new(), Reader(message));
        while let Some(field) = reader.field()? {
            match field {
                (1, Field::Bytes(bytes)) => name = Some(String::from_utf8_lossy(bytes)),
                (3, Field::Bytes(bytes)) => keys.push(bytes),
                (4, Field::Bytes(bytes)) => values.push(bytes),
                (5, Field::Varint(number)) => extent = number,
                (15, Field::Varint(number)) => version = number,
                (1 | 3..=5 | 15, _) => return Err(NOT_A_TILE),
                _ => {}
            }
        }
        if extent == 0 {
            return Err(Invalid("a layer has an extent of 0"));
        }
        let name = name.ok_or(Invalid("a layer has no name"))?;
        Ok(Self { name, version, extent, message, keys, values })
    }

    /// Counts the features, if all are sound.
    fn check(&self) -> Result<u64, Invalid> {
        for value in &self.values {
            let mut reader = Reader(value);
            while reader.field()?.is_some() {}
        }
        let mut count = 0;
        for message in messages(self.message, 2) {
            let feature = Feature::read(message?)?;
            let mut tags = Reader(feature.tags);
            while !tags.0.is_empty() {
                self.property(&mut tags)?;
            }
            if feature.kind.is_some() {
                geometry::walk(feature.commands, |_| ())?;
            }
            count += 1;
        }
        Ok(count)
    }

    pub fn features(&self) -> impl Iterator<Item = Feature<'a>> + use<'a> {
        messages(self.message, 2).filter_map(|message| Feature::read(message.ok()?).ok())
    }

    /// `None` if it has no geometry of a known kind.
    pub fn shape(&self, feature: &Feature) -> Option<Shape> {
        Shape::read(feature.kind?, feature.commands, self.extent as f64, self.version < 2)
    }

    pub fn properties(&self, feature: &Feature<'a>) -> impl Iterator<Item = (Cow<'a, str>, Value)> {
        let mut tags = Reader(feature.tags);
        std::iter::from_fn(move || self.property(&mut tags).ok())
            .map(|(key, value)| (String::from_utf8_lossy(key), read_value(value)))
    }

    #[inline(always)]
    fn property(&self, tags: &mut Reader) -> Result<(&'a [u8], &'a [u8]), Invalid> {
        let mut next =
            |list: &[&'a [u8]]| list.get(usize::try_from(tags.varint().ok()?).ok()?).copied();
        next(&self.keys).zip(next(&self.values)).ok_or(Invalid("a property has no key or no value"))
    }
}

impl<'a> Feature<'a> {
    #[inline(always)]
    fn read(message: &'a [u8]) -> Result<Self, Invalid> {
        let mut feature = Self { id: None, kind: None, tags: &[], commands: &[] };
        let mut reader = Reader(message);
        while let Some(field) = reader.field()? {
            match field {
                (1, Field::Varint(id)) => feature.id = Some(id),
                (2, Field::Bytes(bytes)) => feature.tags = bytes,
                (3, Field::Varint(1)) => feature.kind = Some(Kind::Points),
                (3, Field::Varint(2)) => feature.kind = Some(Kind::Lines),
                (3, Field::Varint(3)) => feature.kind = Some(Kind::Polygons),
                (3, Field::Varint(_)) => feature.kind = None,
                (4, Field::Bytes(bytes)) => feature.commands = bytes,
                (1..=4, _) => return Err(Invalid("a feature has a field of the wrong type")),
                _ => {}
            }
        }
        Ok(feature)
    }
}

/// A layer's name as one short line that is safe to show.
pub fn shown_name(name: &str) -> String {
    text::on_one_line(name, MAX_NAME_CHARS)
}

/// The messages in the fields of one number. It ends after an error.
fn messages(bytes: &[u8], number: u64) -> impl Iterator<Item = Result<&[u8], Invalid>> {
    let mut reader = Reader(bytes);
    std::iter::from_fn(move || {
        let why = loop {
            match reader.field().transpose()? {
                Ok((own, Field::Bytes(message))) if own == number => return Some(Ok(message)),
                Ok((own, _)) if own == number => break NOT_A_TILE,
                Ok(_) => {}
                Err(why) => break why,
            }
        };
        reader = Reader::default();
        Some(Err(why))
    })
}

fn read_value(message: &[u8]) -> Value {
    match Reader(message).field() {
        Ok(Some((1, Field::Bytes(text)))) => String::from_utf8_lossy(text).into(),
        Ok(Some((2, Field::Fixed32(bytes)))) => f64::from(f32::from_le_bytes(bytes)).into(),
        Ok(Some((3, Field::Fixed64(bytes)))) => f64::from_le_bytes(bytes).into(),
        Ok(Some((4, Field::Varint(number)))) => number.cast_signed().into(),
        Ok(Some((5, Field::Varint(number)))) => number.into(),
        Ok(Some((6, Field::Varint(number)))) => wire::unzigzag(number).into(),
        Ok(Some((7, Field::Varint(number)))) => (number != 0).into(),
        _ => Value::Null,
    }
}

/// Reads any bytes as a tile, and then all that is in it.
#[cfg(any(test, fuzzing))]
pub fn fuzz_tile(bytes: &[u8]) {
    let Ok(content) = VectorTile::read(bytes) else { return };
    let counted: u64 = content.weights.iter().map(|weight| weight.features).sum();
    assert_eq!(counted, content.layers().map(|layer| layer.features().count() as u64).sum::<u64>());
    let tile = |z| crate::tiling::Tile::new(crate::tiling::Scheme::XYZ, z, 0, 0).unwrap();
    write_geojson(&mut std::io::sink(), &content, tile(0)).unwrap();
    for z in [0, 20] {
        super::vector::cut::to_tile(&content, tile(0), tile(z), &|_| true);
    }
}
