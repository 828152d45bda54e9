//! Cities and countries by name, from GeoNames. `scripts/make_places.py` makes the table.

use std::collections::HashMap;
use std::io::read_to_string;
use std::sync::LazyLock;

use flate2::read::GzDecoder;

use crate::earth::LonLat;

/// How many near misses are offered.
const MAX_OFFERS: usize = 5;
/// Fewer letters than this begin too many names to be worth completing.
const MIN_PREFIX: usize = 3;

static TABLE: LazyLock<String> = LazyLock::new(|| {
    let packed: &[u8] = include_bytes!("../../assets/places.tsv.gz");
    read_to_string(GzDecoder::new(packed)).expect("the built-in table is gzipped UTF-8")
});

/// The most populous first.
static PLACES: LazyLock<Vec<Place>> = LazyLock::new(|| {
    TABLE.lines().map(|row| Place::from_row(row).expect("the built-in rows are valid")).collect()
});

/// The places that have each folded name: first those whose main name it is, the largest first.
static BY_NAME: LazyLock<HashMap<&str, Vec<&Place>>> = LazyLock::new(|| {
    let main_names = PLACES.iter().map(|place| (place.folded_name.as_str(), place));
    let other_names = PLACES
        .iter()
        .flat_map(|place| place.other_names.split_terminator(',').map(move |name| (name, place)));
    let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
    for (name, place) in main_names.chain(other_names) {
        let places = by_name.entry(name).or_default();
        if !places.contains(&place) {
            places.push(place);
        }
    }
    by_name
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
    /// Two letters for a city of the United States, where many share a name. Otherwise empty.
    state: &'static str,
    folded_name: String,
    /// Folded already, with commas between them.
    other_names: &'static str,
}

impl Place {
    fn from_row(row: &'static str) -> Option<Self> {
        let fields: Vec<&str> = row.split('\t').collect();
        let [name, country_code, state, lat, lon, population, area, other_names] = fields[..]
        else {
            return None;
        };
        Some(Self {
            name,
            position: LonLat::new(lon.parse().ok()?, lat.parse().ok()?).ok()?,
            population: population.parse().ok()?,
            area_km2: area.parse().ok(),
            country_code,
            state,
            folded_name: fold(name),
            other_names,
        })
    }

    /// `London, Canada`, or a country's own name.
    pub fn full_name(&self) -> String {
        match self.country().filter(|_| self.area_km2.is_none()) {
            Some(country) if !self.state.is_empty() => {
                format!("{}, {}, {}", self.name, self.state, country.name)
            }
            Some(country) => format!("{}, {}", self.name, country.name),
            None => self.name.to_owned(),
        }
    }

    fn country(&self) -> Option<&'static Self> {
        PLACES
            .iter()
            .find(|place| place.area_km2.is_some() && place.country_code == self.country_code)
    }

    /// Whether folded text names this city's country, its state, or both.
    fn is_city_in(&self, region: &str) -> bool {
        let is_country = |name: &str| {
            self.country_code.eq_ignore_ascii_case(name)
                || self.country().is_some_and(|country| called(name).contains(&country))
        };
        let after_state = region.strip_prefix(&self.state.to_ascii_lowercase());
        self.area_km2.is_none()
            && (is_country(region)
                || after_state.is_some_and(|rest| rest.is_empty() || is_country(rest)))
    }
}

/// The places called `NAME` or `NAME, REGION`, the largest first. Those that have it as their
/// main name come before those that have it as another.
pub fn named(text: &str) -> Vec<&'static Place> {
    let mut found = called(&fold(text));
    // A country's name may have a comma of its own, and so may a city's.
    for (at, _) in text.match_indices(',').take(3) {
        if found.is_empty() {
            found = called(&fold(&text[..at]));
            let region = fold(&text[at..]);
            found.retain(|place| place.is_city_in(&region));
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
    BY_NAME.get(folded).cloned().unwrap_or_default()
}

/// Lower-case ASCII letters and digits, so that case, accents and punctuation do not count.
fn fold(name: &str) -> String {
    let mut ascii = deunicode::deunicode(name).to_ascii_lowercase();
    ascii.retain(|c| c.is_ascii_alphanumeric());
    match ascii.strip_prefix("saint") {
        Some(rest) => format!("st{rest}"),
        None => ascii,
    }
}
