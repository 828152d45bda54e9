//! Places by name.

use std::cmp::Reverse;
use std::sync::{LazyLock, OnceLock};

use super::{Place, countries, table};
use crate::platform::assets::{Asset, asset};

/// How many near misses are offered.
const MAX_OFFERS: usize = 5;
/// Fewer letters than this begin too many names to be worth completing.
const MIN_PREFIX: usize = 3;
/// A name's own commas and the one after it.
const MAX_COMMAS: usize = 5;

/// One name of one place.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    folded: String,
    is_other_name: bool,
    number: u32,
}

impl Place {
    /// Text that [`named`] takes to this place: `London, Canada`, or a country's own name. Where
    /// even that is shared, the smaller places are numbered: `Neustadt, Germany (2)`.
    pub fn full_name(&self) -> String {
        let text = match (self.country().place.name, self.state) {
            _ if self.area_km2.is_some() => return self.name.to_owned(),
            (country, "") => format!("{}, {country}", self.name),
            (country, state) => format!("{}, {state}, {country}", self.name),
        };
        match named(&text).iter().position(|place| place.number == self.number) {
            Some(index @ 1..) => format!("{text} ({})", index + 1),
            _ => text,
        }
    }
}

/// The places called `NAME` or `NAME, REGION`, the largest first. Those that have it as their
/// main name come before those that have it as another, but no town comes before the first
/// country, capital or city: `Cologne` is Köln, and not the village in Italy.
pub fn named(text: &str) -> Vec<&'static Place> {
    let numbered = text.strip_suffix(')').and_then(|text| text.rsplit_once('('));
    match numbered.and_then(|(name, number)| Some((name, number.parse::<usize>().ok()?))) {
        Some((name, number @ 1..)) => Vec::from_iter(all_named(name).get(number - 1).copied()),
        _ => all_named(text),
    }
}

fn all_named(text: &str) -> Vec<&'static Place> {
    // A country's name may have a comma of its own, and so may a town's.
    let mut in_regions = (text.match_indices(',').take(MAX_COMMAS))
        .map(|(at, _)| called(&fold(&text[..at]), Some(&Region::new(&fold(&text[at..])))));
    in_regions.find(|found| !found.is_empty()).unwrap_or_else(|| called(&fold(text), None))
}

fn called(folded: &str, region: Option<&Region>) -> Vec<&'static Place> {
    let mut found: Vec<_> = starting_with(folded)
        .take_while(|entry| entry.folded == folded)
        .map(|entry| (entry.is_other_name, Place::numbered(entry.number)))
        .filter(|(_, place)| region.is_none_or(|region| region.has(place)))
        .collect();
    found.sort_by_key(|&(is_other, place)| {
        (is_other, Reverse(place.population), place.name, place.area_km2.is_none(), place.is_repeat)
    });
    let mut places: Vec<&Place> = Vec::new();
    let first = found.iter().find(|(_, place)| place.is_major());
    for &(_, place) in first.into_iter().chain(&found) {
        if !places.iter().any(|&listed| std::ptr::eq(listed, place)) {
            places.push(place);
        }
    }
    places
}

/// What follows a town's name: a country, a state, or both.
struct Region<'text> {
    folded: &'text str,
    /// The codes of the countries that all of it names.
    countries: Vec<&'static str>,
    /// Whether it can be a state's two letters, alone or before a name of the United States.
    may_be_state: bool,
}

impl<'text> Region<'text> {
    fn new(folded: &'text str) -> Self {
        let codes = |name: &str| -> Vec<_> {
            let entries = COUNTRY_NAMES.iter().filter(|entry| entry.folded == name);
            entries.map(|entry| Place::numbered(entry.number).country_code).collect()
        };
        let is_us = |name: &str| name.is_empty() || name == "us" || codes(name).contains(&"US");
        Self { folded, countries: codes(folded), may_be_state: folded.get(2..).is_some_and(is_us) }
    }

    fn has(&self, place: &Place) -> bool {
        place.area_km2.is_none()
            && (place.country_code.eq_ignore_ascii_case(self.folded)
                || self.countries.contains(&place.country_code)
                || self.may_be_state && place.state.eq_ignore_ascii_case(&self.folded[..2]))
    }
}

/// The largest places whose names start with the text. If none is a city or a country, names that
/// differ from it by one letter count too, and among those a city leaves no room for villages.
pub fn resembling(text: &str) -> Vec<&'static Place> {
    /// A slip in the first letter is forgiven only in these, as the rest are indexed by it.
    static PROMINENT: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let towns = (0..).zip(table::names()).take_while(|&(number, _)| table::tier_of(number) < 2);
        towns.map(|(number, name)| Entry::main(name, number)).collect()
    });

    let folded = fold(text.split(',').next().unwrap_or(text));
    if folded.len() < MIN_PREFIX || !table::is_here() {
        return Vec::new();
    }
    let completions = largest(starting_with(&folded));
    if completions.iter().any(|place| place.is_major()) {
        return completions;
    }
    let candidates = with_initial(folded.as_bytes()[0]).iter().chain(&*PROMINENT);
    let slips = candidates.chain(&*COUNTRY_NAMES).filter(|entry| is_slip(&entry.folded, &folded));
    let mut offers = largest(slips.chain(starting_with(&folded)));
    if offers.iter().any(|place| place.is_major()) {
        offers.retain(|place| place.is_major() || completions.contains(place));
    }
    offers
}

fn is_slip(name: &str, typed: &str) -> bool {
    // One edit cannot reach both ends of a name of three letters, and that is quick to see.
    let shares_an_end =
        name.bytes().next() == typed.bytes().next() || name.bytes().last() == typed.bytes().last();
    name.len().abs_diff(typed.len()) <= 1 && shares_an_end && strsim::osa_distance(name, typed) == 1
}

fn largest<'index>(entries: impl Iterator<Item = &'index Entry>) -> Vec<&'static Place> {
    let main_names = entries.filter(|entry| !entry.is_other_name);
    let mut ranked: Vec<_> =
        main_names.map(|entry| (table::tier_of(entry.number), entry.number)).collect();
    ranked.sort_unstable();
    ranked.dedup();
    // Once there are enough, the lesser tiers need not be read.
    let last_tier = ranked.get(MAX_OFFERS - 1).map_or(usize::MAX, |&(tier, _)| tier);
    ranked.retain(|&(tier, _)| tier <= last_tier);
    let mut places: Vec<_> =
        ranked.into_iter().map(|(_, number)| Place::numbered(number)).collect();
    places.sort_by_key(|place| Reverse(place.population));
    places.truncate(MAX_OFFERS);
    places
}

impl Entry {
    fn main(name: &str, number: u32) -> Self {
        Self { folded: fold(name), is_other_name: false, number }
    }

    fn other(folded: &str, number: u32) -> Self {
        Self { folded: folded.to_owned(), is_other_name: true, number }
    }
}

static COUNTRY_NAMES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entries = countries().iter().flat_map(|country| {
        let number = country.place.number;
        let others = country.other_names.split_terminator(',');
        others
            .map(move |name| Entry::other(name, number))
            .chain([Entry::main(country.place.name, number)])
    });
    entries.collect()
});

/// In alphabetical order, so those that are the prefix itself come first.
fn starting_with(prefix: &str) -> impl Iterator<Item = &'static Entry> {
    let entries = prefix.bytes().next().map_or(&[][..], with_initial);
    let start = entries.partition_point(|entry| entry.folded.as_str() < prefix);
    entries[start..].iter().take_while(move |entry| entry.folded.starts_with(prefix))
}

/// The names that start with a letter or a digit, sorted when it is first searched for.
fn with_initial(initial: u8) -> &'static [Entry] {
    static BY_INITIAL: [OnceLock<Vec<Entry>>; 128] = [const { OnceLock::new() }; 128];
    static OTHER_NAMES: Asset<str> = asset!(text "places/other-names.tsv");

    let (Some(other_names), true) = (OTHER_NAMES.get(), table::is_here()) else { return &[] };
    BY_INITIAL[usize::from(initial)].get_or_init(|| {
        let has_initial = |name: &&str| folded_letters(name).next() == Some(initial);
        let towns = (0..).zip(table::names()).filter(|(_, name)| has_initial(name));
        let mut entries: Vec<_> = towns.map(|(number, name)| Entry::main(name, number)).collect();
        for (number, names) in other_names.lines().filter_map(|row| row.split_once('\t')) {
            let number = number.parse().expect("the built-in rows are valid");
            let names = names.split(',').filter(has_initial);
            entries.extend(names.map(|name| Entry::other(name, number)));
        }
        let countries = COUNTRY_NAMES.iter().filter(|entry| has_initial(&entry.folded.as_str()));
        entries.extend(countries.map(|entry| Entry { folded: entry.folded.clone(), ..*entry }));
        entries.sort_unstable();
        entries
    })
}

/// Lower-case ASCII letters and digits, so that case, accents and punctuation do not count.
fn fold(name: &str) -> String {
    let mut folded = String::with_capacity(name.len());
    folded.extend(folded_letters(name).map(char::from));
    if folded.starts_with("saint") {
        folded.replace_range(1..4, "");
    }
    folded
}

fn folded_letters(name: &str) -> impl Iterator<Item = u8> {
    let ascii = name.chars().filter_map(deunicode::deunicode_char).flat_map(str::bytes);
    ascii.filter(u8::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase())
}
