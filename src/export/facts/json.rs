//! The facts as JSON and GeoJSON, for programs. Ids are strings, because 64-bit numbers do not
//! survive JavaScript.

use serde_json::{Value, json};

use super::Facts;
use crate::grid::Cell;
use crate::imagery::basemap;
use crate::input::query::Reading;
use crate::places::{self, Nearby};
use crate::tiling::Tile;

type Field = (&'static str, Value);

impl Facts {
    pub fn to_json(self) -> Value {
        let cell = self.cell;
        let counterparts =
            self.counterparts().map(|other| (other.grid().name(), other.to_string()));
        // Not by `json!`, which would copy each part: a long list of queries spends its time here.
        let mut fields: Vec<Field> = Vec::with_capacity(32);
        fields.extend([("scheme", cell.grid().name().into()), ("z", cell.level().into())]);
        if let Some(tile) = cell.tile() {
            fields.extend([("x", tile.x().into()), ("y", tile.y().into())]);
        }
        fields.extend([
            ("ids", self.id_object()),
            ("bounds", cell.bounds().to_array().into()),
            ("center", cell.center_deg().into()),
            ("virtual", cell.is_virtual().into()),
            ("parent", cell.parent().map(|parent| parent.to_string()).into()),
            ("children", names(&cell.children()).into()),
            ("neighbors", names(&cell.neighbors()).into()),
        ]);
        match cell.tile() {
            Some(tile) => fields.extend(self.tile_fields(tile)),
            None => fields.extend(self.shape_fields()),
        }
        fields.extend([
            ("notes", self.notes().into()),
            ("on_land", self.spot().map(basemap::is_on_land).into()),
            ("like_size", counterparts.collect()),
            ("near", self.spot().and_then(places::near).map(near_object).into()),
        ]);
        let mut object = Value::from_iter(fields);
        if let Some(point) = self.reading.and_then(Reading::point) {
            object["point"] = json!([point.lon_deg(), point.lat_deg()]);
            object["polar_cap"] = self.is_in_polar_cap().into();
        }
        if let Some(Reading::Place(place)) = self.reading {
            object["place"] = place.full_name().into();
        }
        if let Some((level, overlap)) = self.overlaps() {
            object["overlaps"] = json!({
                "scheme": level.grid().name(),
                "z": level.level(),
                "count": overlap.count,
                "tiles": names(&overlap.listed),
            });
            if !overlap.is_exact {
                object["overlaps"]["estimated"] = true.into();
            }
        }
        object
    }

    /// A feature whose ring runs counter-clockwise, as RFC 7946 asks. A virtual tile has no geometry.
    pub fn to_geojson(self) -> Value {
        let cell = self.cell;
        let size_m = cell.grid_level().size_m(0.0);
        let mut properties = self.id_object();
        properties["scheme"] = cell.grid().name().into();
        json!({
            "type": "Feature",
            "id": cell.to_string(),
            "properties": properties,
            "geometry": (!cell.is_virtual()).then(|| cell.outline().to_geojson(size_m)),
        })
    }

    fn id_object(&self) -> Value {
        self.cell.ids().into_iter().collect()
    }

    fn shape_fields(&self) -> [Field; 2] {
        let corners = self.cell.outline().corners().into_iter();
        let boundary: Vec<_> = corners.map(|corner| [corner.lon_deg(), corner.lat_deg()]).collect();
        [("boundary", boundary.into()), ("area_m2", self.cell.area_m2().into())]
    }

    fn tile_fields(&self, tile: Tile) -> [Field; 9] {
        let bounds_m = self.bounds_m();
        let urls = |is_exact: bool| -> Value {
            let links = self.links().filter(|link| link.is_exact == is_exact);
            links.map(|link| (link.server.key, link.url)).collect()
        };
        let twins = self.twins().map(|twin| (twin.scheme().name(), twin.to_string()));
        [
            ("width_m", tile.width_m().into()),
            ("height_m", tile.height_m().into()),
            ("area_m2", tile.area_m2().into()),
            ("metres_per_pixel", tile.metres_per_pixel().into()),
            ("bounds_m", bounds_m.map(|(_, edges_m)| edges_m).into()),
            ("bounds_m_crs", bounds_m.map(|(crs, _)| crs).into()),
            ("same_as", twins.collect()),
            ("urls", urls(true)),
            ("urls_at_center", urls(false)),
        ]
    }
}

fn near_object(nearby: Nearby) -> Value {
    json!({
        "name": nearby.place.name,
        "city": nearby.city.map(|city| city.name),
        "country": nearby.place.country_code,
        "distance_m": nearby.distance_m.round() as u32,
    })
}

fn names(cells: &[Cell]) -> Vec<String> {
    cells.iter().map(Cell::to_string).collect()
}
