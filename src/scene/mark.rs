//! What was asked for, shown beside the tile that it led to.

use crate::earth::LonLat;
use crate::input::query::Reading;
use crate::tiling::{IdKey, Tile};

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    /// A dot, with a name unless that is empty.
    Point(LonLat, String),
    /// This id on the tile, while it is selected.
    Id(Tile, IdKey),
}

impl Mark {
    /// `None` for a usual id, which a selected tile or cell shows anyway.
    pub fn of(reading: Reading) -> Option<Self> {
        match reading {
            Reading::Point(point) => Some(Self::Point(point, String::new())),
            Reading::Place(place) => Some(Self::Point(place.position, place.name.to_owned())),
            Reading::Tile(_, IdKey::Zxy) | Reading::Cell(_) => None,
            Reading::Tile(tile, key) => tile.id(key).map(|_| Self::Id(tile, key)),
        }
    }

    /// A query that gives it back, and its name. A place is kept by its position, which outlasts
    /// any change to the table of towns.
    pub fn query(&self) -> (String, &str) {
        match self {
            Self::Point(point, name) => (Reading::Point(*point).query(), name),
            // The usual query names the tile and forgets how its row was counted.
            Self::Id(tile, IdKey::Tms) => {
                (format!("{}:tms:{}", tile.scheme(), tile.id(IdKey::Tms).unwrap_or_default()), "")
            }
            Self::Id(tile, key) => (Reading::Tile(*tile, *key).query(), ""),
        }
    }
}
