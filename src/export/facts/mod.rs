//! Everything that can be said about a tile or a cell. `info` and the inspector show the same facts.

mod json;
mod rows;

pub use rows::Row;

use crate::earth::{LonLat, Projection, wgs84};
use crate::grid::{Cell, Grid, GridLevel, Overlap};
use crate::input::query::Reading;
use crate::scene::Compare;
use crate::tiling::{Scheme, Tile};

/// No more overlapped tiles than this are listed. All are counted.
const MAX_LISTED_OVERLAPS: usize = 256;

/// The grids in which a place's id is given. The other schemes share their tiles with the first two.
const MAIN_GRIDS: [Grid; 2] = [Grid::XYZ, Grid::HERE];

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

/// A tile or a cell, and the circumstances in which it is asked about.
#[derive(Clone, Copy)]
pub struct Facts {
    pub cell: Cell,
    /// The query that led to it.
    pub reading: Option<Reading>,
    pub compare: Option<Compare>,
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
        let (cell, grid) = (self.cell, self.cell.grid());
        let mut notes = Vec::new();
        if cell.is_virtual() {
            notes.push(
                "This tile is virtual: a valid id with no ground. HEREtile's root square runs to \
                 latitude 270, and this tile lies in the half beyond the North Pole."
                    .to_owned(),
            );
        } else if cell.bounds().north > 90.0 {
            notes.push(
                "The root's northern half is virtual. Its centre and size are those of the Earth."
                    .to_owned(),
            );
        }
        if self.is_in_polar_cap() {
            notes.push(format!(
                "The point lies in a polar cap, beyond ±{:.8}°, where {} has no tiles. This is the \
                 nearest tile.",
                grid.projection().max_lat_deg(),
                grid.title()
            ));
        }
        notes.extend(cell.remark().map(str::to_owned));
        notes.extend(self.misfit());
        if matches!(self.reading, Some(Reading::Place(place)) if place.area_km2.is_some()) {
            notes.push("A country is placed at a point near its middle.".to_owned());
        }
        notes
    }

    /// The level of the compared grid, and what the cell overlaps of it.
    pub fn overlaps(&self) -> Option<(GridLevel, Overlap)> {
        let level = self.compare?.level_for(self.cell);
        Some((level, Overlap::find(self.cell, level, MAX_LISTED_OVERLAPS)))
    }

    /// That children do not fill their parent, and what comes of it for this point.
    fn misfit(&self) -> Option<String> {
        let (cell, grid) = (self.cell, self.cell.grid());
        let parent = cell.parent().zip(self.reading.and_then(Reading::point));
        let own = parent.filter(|&(parent, point)| !parent.holds(point));
        let outcome = own.map(|(parent, point)| {
            format!(
                " This point lies outside the parent, in {}.",
                parent.grid_level().cell_at(point)
            )
        });
        let rule = "children do not fill their parent exactly: they stick out, and leave gaps.";
        (!grid.nests())
            .then(|| format!("In {}, {rule}{}", grid.title(), outcome.unwrap_or_default()))
    }

    /// The cells of a like size at the same spot, in the grids that do not have this very one.
    fn counterparts(&self) -> impl Iterator<Item = Cell> {
        let (cell, spot) = (self.cell, self.spot());
        let has_twin = move |grid: Grid| cell.tile()?.in_scheme(grid.scheme()?);
        let grids = MAIN_GRIDS.into_iter().chain(Grid::OF_CELLS);
        grids.filter(move |&grid| grid != cell.grid() && has_twin(grid).is_none()).filter_map(
            move |grid| {
                let spot = spot.filter(|&spot| !grid.in_polar_cap(spot))?;
                Some(grid.matching(cell.grid_level(), spot.lat_deg()).cell_at(spot))
            },
        )
    }

    /// The point that was asked for, or else the tile's centre. A virtual tile has none.
    fn spot(&self) -> Option<LonLat> {
        self.reading.and_then(Reading::point).or_else(|| self.cell.center())
    }

    fn is_in_polar_cap(&self) -> bool {
        let point = self.reading.and_then(Reading::point);
        point.is_some_and(|point| self.cell.grid().in_polar_cap(point))
    }

    /// The tiles of other schemes that have the same bounds.
    fn twins(&self) -> impl Iterator<Item = Tile> {
        let tile = self.cell.tile();
        let twins = Scheme::ALL.iter().filter_map(move |&scheme| tile?.in_scheme(scheme));
        twins.filter(move |&twin| Some(twin) != tile)
    }

    /// West, south, east and north in Mercator metres, and the name of that Mercator. `None` for a
    /// tile that reaches a pole, which is infinitely far up the map.
    fn bounds_m(&self) -> Option<(&'static str, [f64; 4])> {
        let tile = self.cell.tile()?;
        let (lattice, cell, bounds) = (tile.lattice(), tile.cell(), tile.bounds());
        // From the index, a Mercator tile's edges are exact fractions of the equator.
        let edge_m =
            |index: u32| (f64::from(index) / f64::from(lattice.columns()) - 0.5) * wgs84::EQUATOR_M;
        let web_m =
            |lat_deg: f64| Projection::WebMercator.y_from_lat(lat_deg) * wgs84::SEMI_MAJOR_M;
        let (crs, south_m, north_m) = match tile.scheme().projection() {
            Projection::WebMercator => ("EPSG:3857", edge_m(cell.row), edge_m(cell.row + 1)),
            Projection::StrictMercator => ("EPSG:3395", edge_m(cell.row), edge_m(cell.row + 1)),
            Projection::Degrees if bounds.south <= -90.0 || bounds.north >= 90.0 => return None,
            Projection::Degrees => ("EPSG:3857", web_m(bounds.south), web_m(bounds.north)),
        };
        Some((crs, [edge_m(cell.column), south_m, edge_m(cell.column + 1), north_m]))
    }

    fn links(&self) -> impl Iterator<Item = Link> {
        let tile = self.cell.tile();
        SERVERS.iter().filter_map(move |server| {
            let tile = tile?;
            let center = tile.center().filter(|&center| !Scheme::XYZ.in_polar_cap(center));
            let level = Scheme::XYZ.level_matching(tile.scheme(), tile.z()).min(server.max_level);
            let served = Scheme::XYZ.tile_at(center?, level).ok()?;
            let is_exact = tile.in_scheme(Scheme::XYZ) == Some(served);
            Some(Link { server, url: format!("{}/{served}.png", server.folder), is_exact })
        })
    }
}
