//! Towns and countries, from GeoNames: by name, by box, and nearest to a point.
//!
//! The table is read in place, a block of neighbouring towns at a time, when it is first needed.
//! While a page is fetching it, every search finds nothing.

mod countries;
mod near;
mod search;
mod table;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

pub use countries::{Country, countries};
pub use near::{Nearby, near};
pub use search::{named, resembling};

use crate::earth::{Bounds, LonLat};

/// A town of more people than this is a city: it may have districts, and names in other languages.
const CITY_POPULATION: u32 = 100_000;

/// A town, a district of a city, or a country.
#[derive(Debug, PartialEq)]
pub struct Place {
    pub name: &'static str,
    /// For a country, a town near its middle.
    pub position: LonLat,
    pub population: u32,
    /// Only countries have one.
    pub area_km2: Option<u32>,
    /// ISO 3166, two letters.
    pub country_code: &'static str,
    /// Whether it is its country's capital.
    pub is_capital: bool,
    /// Its own, and never another's. The countries' come after the towns'.
    pub number: u32,
    /// In [`countries`].
    country_index: u8,
    /// Two letters for a town of the United States, where many share a name. Otherwise empty.
    state: &'static str,
    city_number: Option<u32>,
    /// Whether an earlier town of the source has the same name and population.
    is_repeat: bool,
}

impl Place {
    /// Whether it is a district or a close suburb of a larger city.
    pub fn is_district(&self) -> bool {
        self.city_number.is_some()
    }

    /// The city that it is a district of.
    pub fn city(&self) -> Option<&'static Self> {
        self.city_number.map(Self::numbered)
    }

    /// Its claim to a label, in people: more for a capital, and fewer for a district.
    pub fn importance(&self) -> u32 {
        match (self.is_capital, self.is_district()) {
            (true, _) => 4 * self.population.max(CITY_POPULATION / 2),
            (false, true) => self.population / 4,
            (false, false) => self.population,
        }
    }

    /// Whether it is a country, a capital or a city.
    pub fn is_major(&self) -> bool {
        self.area_km2.is_some() || self.is_capital || self.population > CITY_POPULATION
    }

    fn country(&self) -> &'static Country {
        &countries()[usize::from(self.country_index)]
    }

    fn numbered(number: u32) -> &'static Self {
        match number.checked_sub(table::FIRST_COUNTRY_NUMBER) {
            Some(index) => &countries()[index as usize].place,
            None => table::town(number),
        }
    }
}

/// Every town once, without the districts, whose people their cities count too.
pub fn towns() -> impl Iterator<Item = &'static Place> {
    let all = (0..table::BLOCK_COUNT)
        .filter(|_| table::is_here())
        .flat_map(|block| &table::Block(block).content().towns);
    all.filter(|town| !town.is_district() && !town.is_repeat)
}

/// The `most` important towns in any of the boxes that have at least so many people, the most
/// important first. Two towns are always in the same order.
pub fn within(boxes: &[Bounds], least_population: u32, most: usize) -> Vec<&'static Place> {
    let parts: Vec<_> = boxes.iter().flat_map(|bounds| bounds.split_at_antimeridian()).collect();
    let is_wanted = |bounds: Bounds, population: u32| {
        population >= least_population && parts.iter().any(|part| part.touches(bounds))
    };
    let mut found = Vec::new();
    for tier in table::TIERS.into_iter().filter(|_| table::is_here()) {
        let room = most - found.len();
        if room == 0 {
            break;
        }
        let mut ranked: Vec<_> = (tier.map(table::Block))
            .filter(|block| is_wanted(block.bounds(), block.greatest_population()))
            .flat_map(|block| &block.content().towns)
            .filter(|town| {
                let (lon, lat) = (town.position.lon_deg(), town.position.lat_deg());
                is_wanted(Bounds { west: lon, south: lat, east: lon, north: lat }, town.population)
            })
            .map(|town| (Reverse(town.importance()), town.number))
            .collect();
        if ranked.len() > room {
            ranked.select_nth_unstable(room);
            ranked.truncate(room);
        }
        ranked.sort_unstable();
        found.extend(ranked.into_iter().map(|(_, number)| table::town(number)));
    }
    found
}
