//! What a query can mean, and the tile that each meaning leads to.

use crate::earth::{LonLat, wgs84};
use crate::grid::{Cell, Grid, GridError};
use crate::places::Place;
use crate::support::units;
use crate::tiling::{IdKey, Scheme, Tile};

/// The XYZ level for a point when none is asked for: a few streets.
const POINT_LEVEL: u8 = 14;
/// The same for a city: about 40 km.
const CITY_LEVEL: u8 = 10;
/// Up to this level, a grid is a view of the whole globe and not a choice of tile size.
const LAST_OVERVIEW_LEVEL: u8 = 3;
const MIDDLE_LAT_DEG: f64 = 45.0;

/// One meaning of a query.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    Point(LonLat),
    /// A tile, which may be virtual, and the kind of id that named it.
    Tile(Tile, IdKey),
    /// A cell of a grid that is no tile scheme.
    Cell(Cell),
    Place(&'static Place),
}

impl Reading {
    /// The position of a point or a place.
    pub fn point(self) -> Option<LonLat> {
        match self {
            Self::Point(point) => Some(point),
            Self::Place(place) => Some(place.position),
            Self::Tile(..) | Self::Cell(_) => None,
        }
    }

    /// The cell meant. An id brings its own grid and level; a point or a place takes these, or
    /// with no level, one that suits its size.
    pub fn cell(self, grid: Grid, level: Option<u8>) -> Result<Cell, GridError> {
        let (point, suited_level) = match self {
            Self::Tile(tile, _) => return Ok(tile.into()),
            Self::Cell(cell) => return Ok(cell),
            Self::Point(point) => (point, POINT_LEVEL),
            Self::Place(place) => {
                (place.position, place.area_km2.map_or(CITY_LEVEL, level_of_area))
            }
        };
        // Sizes are matched at one latitude, so that every point gets the same level.
        let suited = || grid.matching(Grid::XYZ.at(suited_level), MIDDLE_LAT_DEG).level();
        Ok(grid.cell_at(point, grid.check_level(level.unwrap_or_else(suited).into())?))
    }

    /// The level to go to from a grid of `grid_level`: the same, unless that grid is an overview
    /// or this is a country.
    pub fn level_from(self, grid_level: Option<u8>) -> Option<u8> {
        let is_country = matches!(self, Self::Place(place) if place.area_km2.is_some());
        grid_level.filter(|&level| level > LAST_OVERVIEW_LEVEL && !is_country)
    }

    /// Text that names this reading, whatever the current scheme.
    pub fn query(self) -> String {
        match self {
            Self::Point(point) => format!("{}, {}", point.lat_deg(), point.lon_deg()),
            Self::Place(place) => place.full_name(),
            Self::Cell(cell) => cell_query(cell),
            Self::Tile(tile, key) => match (key, tile.id(key)) {
                (IdKey::Quadkey, Some(id)) => format!("{}:{key}:{id}", tile.scheme()),
                (IdKey::Zxy | IdKey::Tms, _) | (_, None) => cell_query(tile.into()),
                (_, Some(id)) => format!("{key}:{id}"),
            },
        }
    }

    /// A few words that tell this reading from others.
    pub fn meaning(self) -> String {
        match self {
            Self::Point(point) => {
                format!("latitude {}, longitude {}", point.lat_deg(), point.lon_deg())
            }
            Self::Tile(tile, _) => {
                let kind = if tile.is_virtual() { "virtual " } else { "" };
                format!("{kind}{} {tile}", tile.scheme().title())
            }
            Self::Cell(cell) => format!("a cell of {}", cell.grid_level()),
            Self::Place(place) => {
                let kind = match (place.area_km2, place.city()) {
                    (Some(_), _) => "country".to_owned(),
                    (None, Some(city)) => format!("{} district", city.name),
                    (None, None) if place.is_major() => "city".to_owned(),
                    (None, None) => "town".to_owned(),
                };
                match place.population {
                    0 => kind,
                    people => format!("{kind} of {} people", units::count(people)),
                }
            }
        }
    }
}

/// The query for exactly this cell, in its own grid.
pub fn cell_query(cell: Cell) -> String {
    // `tms:` alone is an id of the XYZ tile.
    let key = if cell.grid().scheme() == Some(Scheme::TMS) { "zxy:" } else { "" };
    format!("{}:{key}{cell}", cell.grid())
}

/// The finest level whose tiles at the equator are at least as large as an area.
fn level_of_area(area_km2: u32) -> u8 {
    let side_m = f64::from(area_km2.max(1)).sqrt() * 1000.0;
    (wgs84::EQUATOR_M / side_m).log2() as u8
}
