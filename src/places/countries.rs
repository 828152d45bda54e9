//! The countries.

use std::sync::LazyLock;

use super::{Place, table};
use crate::earth::LonLat;

/// A country or a territory.
#[derive(Debug)]
pub struct Country {
    /// What a search for it finds.
    pub place: Place,
    /// In the middle of its main land.
    pub label_position: LonLat,
    pub area_km2: u32,
    /// Folded already, with commas between them.
    pub(super) other_names: &'static str,
}

/// Those that have a town, and Antarctica, the largest in area first.
pub fn countries() -> &'static [Country] {
    static ALL: LazyLock<Vec<Country>> = LazyLock::new(|| {
        let rows = include_str!("../../assets/places/countries.tsv").lines();
        let read = |(row, index)| from_row(row, index).expect("the built-in rows are valid");
        rows.zip(0..=u8::MAX).map(read).collect()
    });
    &ALL
}

fn from_row(row: &'static str, index: u8) -> Option<Country> {
    let fields: Vec<&str> = row.split('\t').collect();
    let [name, code, lon, lat, label_lon, label_lat, population, area, other_names] = fields[..]
    else {
        return None;
    };
    let point = |lon: &str, lat: &str| LonLat::new(lon.parse().ok()?, lat.parse().ok()?).ok();
    let area_km2 = area.parse().ok()?;
    let place = Place {
        name,
        position: point(lon, lat)?,
        population: population.parse().ok()?,
        area_km2: Some(area_km2),
        country_code: code,
        is_capital: false,
        number: table::FIRST_COUNTRY_NUMBER + u32::from(index),
        country_index: index,
        state: "",
        city_number: None,
        is_repeat: false,
    };
    Some(Country { place, label_position: point(label_lon, label_lat)?, area_km2, other_names })
}
