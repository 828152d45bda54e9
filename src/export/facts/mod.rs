//! Everything that can be said about a tile. `info` and the inspector show the same facts.

mod json;
mod rows;

pub use rows::Row;

use crate::earth::{LonLat, Projection, wgs84};
use crate::input::query::Reading;
use crate::scene::Compare;
use crate::tiling::{IdKey, Overlap, Scheme, Tile};

/// No more overlapped tiles than this are listed. All are counted.
const MAX_LISTED_OVERLAPS: usize = 256;

/// A tile server whose address is given for every tile. It is never contacted here.
struct Server {
    key: &'static str,
    title: &'static str,
    folder: &'static str,
    max_level: u8,
}

const SERVERS: [Server; 2] = [
    Server {
        key: "osm",
        title: "OpenStreetMap",
        folder: "https://tile.openstreetmap.org",
        max_level: 19,
    },
    Server {
        key: "gsi",
        title: "GSI",
        folder: "https://cyberjapandata.gsi.go.jp/xyz/std",
        max_level: 18,
    },
];

/// A tile, and the circumstances in which it is asked about.
#[derive(Clone, Copy)]
pub struct Facts {
    pub tile: Tile,
    /// The query that led to the tile.
    pub reading: Option<Reading>,
    pub compare: Option<Compare>,
}

/// The tiles of the compared grid that a tile overlaps.
pub struct Overlaps {
    pub scheme: Scheme,
    pub level: u8,
    pub count: u64,
    /// The first of them.
    pub listed: Vec<Tile>,
}

/// A tile's address on a server.
struct Link {
    server: &'static Server,
    url: String,
    /// If not, it is the server's tile at this tile's centre.
    is_exact: bool,
}

impl Facts {
    /// What the numbers alone would leave unsaid.
    pub fn notes(&self) -> Vec<String> {
        let (tile, scheme) = (self.tile, self.tile.scheme());
        let mut notes = Vec::new();
        if tile.is_virtual() {
            notes.push(
                "This tile is virtual: a valid id with no ground. HEREtile's root square runs to \
                 latitude 270, and this tile lies in the half beyond the North Pole."
                    .to_owned(),
            );
        } else if tile.bounds().north > 90.0 {
            notes.push(
                "The root's northern half is virtual. Its centre and size are those of the Earth."
                    .to_owned(),
            );
        }
        if self.is_in_polar_cap() {
            notes.push(format!(
                "The point lies in a polar cap, beyond ±{:.8}°, where {} has no tiles. This is the \
                 nearest tile.",
                scheme.projection().max_lat_deg(),
                scheme.title()
            ));
        }
        if matches!(self.reading, Some(Reading::Place(place)) if place.area_km2.is_some()) {
            notes.push("A country is placed at a point near its middle.".to_owned());
        }
        notes
    }

    pub fn overlaps(&self) -> Option<Overlaps> {
        let lattice = self.compare?.lattice_for(self.tile);
        let overlap = Overlap::find(self.tile, lattice);
        Some(Overlaps {
            scheme: lattice.scheme(),
            level: lattice.level(),
            count: overlap.as_ref().map_or(0, Overlap::count),
            listed: overlap.iter().flat_map(Overlap::tiles).take(MAX_LISTED_OVERLAPS).collect(),
        })
    }

    /// The point that was asked for, or else the tile's centre. A virtual tile has none.
    fn spot(&self) -> Option<LonLat> {
        self.reading.and_then(Reading::point).or_else(|| self.tile.center())
    }

    fn is_in_polar_cap(&self) -> bool {
        let point = self.reading.and_then(Reading::point);
        point.is_some_and(|point| self.tile.scheme().in_polar_cap(point))
    }

    fn ids(&self) -> impl Iterator<Item = (IdKey, String)> {
        let tile = self.tile;
        tile.scheme().id_keys().iter().filter_map(move |&key| Some((key, tile.id(key)?)))
    }

    /// The tiles of other schemes that have the same bounds.
    fn twins(&self) -> impl Iterator<Item = Tile> {
        let others = Scheme::ALL.iter().filter(|&&scheme| scheme != self.tile.scheme());
        others.filter_map(|&scheme| self.tile.in_scheme(scheme))
    }

    /// West, south, east and north in Mercator metres, and the name of that Mercator. `None` for a
    /// tile that reaches a pole, which is infinitely far up the map.
    fn bounds_m(&self) -> Option<(&'static str, [f64; 4])> {
        let (lattice, cell, bounds) = (self.tile.lattice(), self.tile.cell(), self.tile.bounds());
        // From the index, a Mercator tile's edges are exact fractions of the equator.
        let edge_m =
            |index: u32| (f64::from(index) / f64::from(lattice.columns()) - 0.5) * wgs84::EQUATOR_M;
        let web_m =
            |lat_deg: f64| Projection::WebMercator.y_from_lat(lat_deg) * wgs84::SEMI_MAJOR_M;
        let (crs, south_m, north_m) = match self.tile.scheme().projection() {
            Projection::WebMercator => ("EPSG:3857", edge_m(cell.row), edge_m(cell.row + 1)),
            Projection::StrictMercator => ("EPSG:3395", edge_m(cell.row), edge_m(cell.row + 1)),
            Projection::Degrees if bounds.south <= -90.0 || bounds.north >= 90.0 => return None,
            Projection::Degrees => ("EPSG:3857", web_m(bounds.south), web_m(bounds.north)),
        };
        Some((crs, [edge_m(cell.column), south_m, edge_m(cell.column + 1), north_m]))
    }

    fn links(&self) -> impl Iterator<Item = Link> {
        let tile = self.tile;
        let center = tile.center().filter(|&center| !Scheme::XYZ.in_polar_cap(center));
        SERVERS.iter().filter_map(move |server| {
            let level = Scheme::XYZ.level_matching(tile.scheme(), tile.z()).min(server.max_level);
            let served = Scheme::XYZ.tile_at(center?, level).ok()?;
            let is_exact = tile.in_scheme(Scheme::XYZ) == Some(served);
            Some(Link { server, url: format!("{}/{served}.png", server.folder), is_exact })
        })
    }
}
