//! Cities and countries by name, from GeoNames. `scripts/make_places.py` makes the table.

use std::io::read_to_string;
use std::sync::LazyLock;

use flate2::read::GzDecoder;

use crate::earth::LonLat;

/// How many near misses are offered.
const MAX_OFFERS: usize = 5;
/// Fewer letters than this begin too many names to be worth completing.
const MIN_PREFIX: usize = 3;

static TABLE: LazyLock<String> = LazyLock::new(|| {
    let packed: &[u8] = include_bytes!("../../../assets/places.tsv.gz");
    read_to_string(GzDecoder::new(packed)).expect("the built-in table is gzipped UTF-8")
});

/// The most populous first.
static PLACES: LazyLock<Vec<Place>> = LazyLock::new(|| {
    TABLE.lines().map(|row| Place::from_row(row).expect("the built-in rows are valid")).collect()
});

/// A city or a country.
#[derive(Debug, PartialEq)]
pub struct Place {
    pub name: &'static str,
    /// For a country, a town near its middle.
    pub position: LonLat,
    pub population: u32,
    /// Only countries have one.
    pub area_km2: Option<u32>,
    /// ISO 3166, two letters.
    country_code: &'static str,
    folded_name: String,
    /// Folded already, with commas between them.
    other_names: &'static str,
}

impl Place {
    fn from_row(row: &'static str) -> Option<Self> {
        let fields: Vec<&str> = row.split('\t').collect();
        let [name, country_code, lat, lon, population, area, other_names] = fields[..] else {
            return None;
        };
        Some(Self {
            name,
            position: LonLat::new(lon.parse().ok()?, lat.parse().ok()?).ok()?,
            population: population.parse().ok()?,
            area_km2: area.parse().ok(),
            country_code,
            folded_name: fold(name),
            other_names,
        })
    }

    /// `London, Canada`, or a country's own name.
    pub fn full_name(&self) -> String {
        match self.country().filter(|_| self.area_km2.is_none()) {
            Some(country) => format!("{}, {}", self.name, country.name),
            None => self.name.to_owned(),
        }
    }

    fn country(&self) -> Option<&'static Self> {
        PLACES
            .iter()
            .find(|place| place.area_km2.is_some() && place.country_code == self.country_code)
    }

    fn is_also_called(&self, folded: &str) -> bool {
        !folded.is_empty() && self.other_names.split(',').any(|name| name == folded)
    }

    fn is_city_in(&self, folded: &str) -> bool {
        let is_named =
            |country: &Self| country.folded_name == folded || country.is_also_called(folded);
        self.area_km2.is_none()
            && (self.country_code.eq_ignore_ascii_case(folded)
                || self.country().is_some_and(is_named))
    }
}

/// The places called `NAME` or `NAME, COUNTRY`, the largest first. Those that have it as their
/// main name come before those that have it as another.
pub fn named(text: &str) -> Vec<&'static Place> {
    let mut found = called(&fold(text));
    // A country's name may have a comma of its own, and so may a city's.
    for (at, _) in text.match_indices(',').take(3) {
        if found.is_empty() {
            found = called(&fold(&text[..at]));
            let country = fold(&text[at..]);
            found.retain(|place| place.is_city_in(&country));
        }
    }
    found
}

/// The largest places whose names start with the text, or else differ from it by one letter.
pub fn resembling(text: &str) -> Vec<&'static Place> {
    let folded = fold(text.split(',').next().unwrap_or(text));
    let largest = |resembles: &dyn Fn(&str) -> bool| -> Vec<_> {
        let places = PLACES.iter().filter(|place| resembles(&place.folded_name));
        places.take(if folded.len() < MIN_PREFIX { 0 } else { MAX_OFFERS }).collect()
    };
    let completions = largest(&|name| name.starts_with(&folded));
    if !completions.is_empty() {
        return completions;
    }
    largest(&|name| {
        name.len().abs_diff(folded.len()) <= 1 && strsim::osa_distance(name, &folded) == 1
    })
}

fn called(folded: &str) -> Vec<&'static Place> {
    let by_main_name = PLACES.iter().filter(|place| place.folded_name == folded);
    let by_other_name =
        PLACES.iter().filter(|place| place.folded_name != folded && place.is_also_called(folded));
    by_main_name.chain(by_other_name).collect()
}

/// Lower-case ASCII letters and digits, so that case, accents and punctuation do not count.
fn fold(name: &str) -> String {
    let mut ascii = deunicode::deunicode(name).to_ascii_lowercase();
    ascii.retain(|c| c.is_ascii_alphanumeric());
    ascii
}
