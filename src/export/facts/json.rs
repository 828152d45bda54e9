//! The facts as JSON and GeoJSON, for programs. Ids are strings, because 64-bit numbers do not
//! survive JavaScript.

use serde_json::{Value, json};

use super::Facts;
use crate::grid::Cell;
use crate::imagery::basemap;
use crate::input::query::Reading;
use crate::places::{self, Nearby};
use crate::tiling::Tile;

impl Facts {
    pub fn to_json(self) -> Value {
        let cell = self.cell;
        let counterparts =
            self.counterparts().map(|other| (other.grid().name(), other.to_string()));
        let mut object = json!({"scheme": cell.grid().name(), "z": cell.level()});
        if let Some(tile) = cell.tile() {
            (object["x"], object["y"]) = (tile.x().into(), tile.y().into());
        }
        let shared = json!({
            "ids": self.id_object(),
            "bounds": cell.bounds().to_array(),
            "center": cell.center_deg(),
            "virtual": cell.is_virtual(),
            "parent": cell.parent().map(|parent| parent.to_string()),
            "children": names(&cell.children()),
            "neighbors": names(&cell.neighbors()),
        });
        let shape = cell.tile().map_or_else(|| self.shape_object(), |tile| self.tile_object(tile));
        let rest = json!({
            "notes": self.notes(),
            "on_land": self.spot().map(basemap::is_on_land),
            "like_size": counterparts.collect::<Value>(),
        });
        for part in [shared, shape, rest] {
            if let (Some(fields), Value::Object(more)) = (object.as_object_mut(), part) {
                fields.extend(more);
            }
        }
        object["near"] = self.spot().map(places::near).map(near_object).into();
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

    fn shape_object(&self) -> Value {
        let corners = self.cell.outline().corners().into_iter();
        let boundary: Vec<_> = corners.map(|corner| [corner.lon_deg(), corner.lat_deg()]).collect();
        json!({"boundary": boundary, "area_m2": self.cell.area_m2()})
    }

    fn tile_object(&self, tile: Tile) -> Value {
        let bounds_m = self.bounds_m();
        let urls = |is_exact: bool| -> Value {
            let links = self.links().filter(|link| link.is_exact == is_exact);
            links.map(|link| (link.server.key, link.url)).collect()
        };
        json!({
            "width_m": tile.width_m(),
            "height_m": tile.height_m(),
            "area_m2": tile.area_m2(),
            "metres_per_pixel": tile.metres_per_pixel(),
            "bounds_m": bounds_m.map(|(_, edges_m)| edges_m),
            "bounds_m_crs": bounds_m.map(|(crs, _)| crs),
            "same_as": self.twins().map(|twin| (twin.scheme().name(), twin.to_string())).collect::<Value>(),
            "urls": urls(true),
            "urls_at_center": urls(false),
        })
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
