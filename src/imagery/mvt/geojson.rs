//! A tile's features in longitude and latitude.

use std::f64::consts::{PI, TAU};
use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Kind, Point, Shape, VectorTile};
use crate::earth::mercator;
use crate::tiling::Tile;

/// The longitude and latitude of a point of an XYZ tile. Past the antimeridian it is not wrapped.
pub fn degrees(tile: Tile, [x, y]: Point) -> [f64; 2] {
    let columns = f64::from(1_u32 << tile.z());
    [
        (f64::from(tile.x()) + x) / columns * 360.0 - 180.0,
        mercator::lat_from_y(PI - (f64::from(tile.y()) + y) / columns * TAU),
    ]
}

/// One FeatureCollection, with a feature on each line.
pub fn write_geojson(out: &mut impl Write, content: &VectorTile, tile: Tile) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
    let mut separator = "";
    for layer in content.layers() {
        for feature in layer.features() {
            let mut object = json!({"type": "Feature", "layer": layer.name});
            if let Some(id) = feature.id {
                object["id"] = id.into();
            }
            object["properties"] = Value::from_iter(layer.properties(&feature));
            object["geometry"] = layer.shape(&feature).map(|shape| geometry(&shape, tile)).into();
            write!(out, "{}\n{object}", std::mem::replace(&mut separator, ","))?;
        }
    }
    writeln!(out, "\n]}}")
}

fn geometry(shape: &Shape, tile: Tile) -> Value {
    let position = |&point: &Point| json!(degrees(tile, point));
    let line = |points: &Vec<Point>| points.iter().map(position).collect::<Value>();
    let (name, mut members): (_, Vec<Value>) = match shape.kind {
        Kind::Points => ("Point", shape.parts.iter().flatten().map(position).collect()),
        Kind::Lines => ("LineString", shape.parts.iter().map(line).collect()),
        Kind::Polygons => (
            "Polygon",
            shape.polygons().map(|rings| rings.iter().map(line).collect::<Value>()).collect(),
        ),
    };
    let is_single = members.len() == 1;
    let mut object =
        json!({"type": if is_single { name.to_owned() } else { format!("Multi{name}") }});
    object["coordinates"] = if is_single { members.remove(0) } else { members.into() };
    object
}
