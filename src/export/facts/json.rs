//! The facts as JSON and GeoJSON, for programs. Ids are strings, because 64-bit numbers do not
//! survive JavaScript.

use serde_json::{Value, json};

use super::Facts;
use crate::earth::Bounds;
use crate::imagery::basemap;
use crate::input::query::Reading;
use crate::places::{self, Nearby};
use crate::tiling::Tile;

impl Facts {
    pub fn to_json(self) -> Value {
        let (tile, bounds_m) = (self.tile, self.bounds_m());
        let urls = |is_exact: bool| -> Value {
            let links = self.links().filter(|link| link.is_exact == is_exact);
            links.map(|link| (link.server.key, link.url)).collect()
        };
        let mut object = json!({
            "scheme": tile.scheme().name(),
            "z": tile.z(),
            "x": tile.x(),
            "y": tile.y(),
            "ids": self.id_object(),
            "bounds": tile.bounds().to_array(),
            "center": tile.center_deg(),
            "virtual": tile.is_virtual(),
            "parent": tile.parent().map(|parent| parent.to_string()),
            "children": names(&tile.children()),
            "neighbors": names(&tile.neighbors()),
            "width_m": tile.width_m(),
            "height_m": tile.height_m(),
            "area_m2": tile.area_m2(),
            "metres_per_pixel": tile.metres_per_pixel(),
            "bounds_m": bounds_m.map(|(_, edges_m)| edges_m),
            "bounds_m_crs": bounds_m.map(|(crs, _)| crs),
            "same_as": self.twins().map(|twin| (twin.scheme().name(), twin.to_string())).collect::<Value>(),
            "urls": urls(true),
            "urls_at_center": urls(false),
            "notes": self.notes(),
            "on_land": self.spot().map(basemap::is_on_land),
        });
        object["near"] = self.spot().map(places::near).map(near_object).into();
        if let Some(point) = self.reading.and_then(Reading::point) {
            object["point"] = json!([point.lon_deg(), point.lat_deg()]);
            object["polar_cap"] = self.is_in_polar_cap().into();
        }
        if let Some(Reading::Place(place)) = self.reading {
            object["place"] = place.full_name().into();
        }
        if let Some(overlaps) = self.overlaps() {
            object["overlaps"] = json!({
                "scheme": overlaps.scheme.name(),
                "z": overlaps.level,
                "count": overlaps.count,
                "tiles": names(&overlaps.listed),
            });
        }
        object
    }

    /// A feature whose ring runs counter-clockwise, as RFC 7946 asks. A virtual tile has no geometry.
    pub fn to_geojson(self) -> Value {
        let tile = self.tile;
        let Bounds { west, south, east, north } = tile.bounds().on_earth();
        let ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
        let mut properties = self.id_object();
        properties["scheme"] = tile.scheme().name().into();
        json!({
            "type": "Feature",
            "id": tile.to_string(),
            "properties": properties,
            "geometry": (!tile.is_virtual()).then(|| json!({"type": "Polygon", "coordinates": [ring]})),
        })
    }

    fn id_object(&self) -> Value {
        self.ids().map(|(key, id)| (key.name(), id)).collect()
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

fn names(tiles: &[Tile]) -> Vec<String> {
    tiles.iter().map(Tile::to_string).collect()
}
