//! The towns as they are stored. `assets/README.md` has the layout.

use std::ops::Range;
use std::sync::OnceLock;

use glam::DVec3;

use super::{Place, countries};
use crate::earth::{Bounds, LonLat, wgs84};
use crate::platform::assets::{Asset, asset};
use crate::support::packed::{Reader, unzigzag};

const UNITS_PER_DEGREE: f64 = 10_000.0;
const BLOCK_TOWNS: usize = 64;
const BOX_UNIT_M: f64 = 200.0;
const HEADER_BYTES: usize = 36;

static HEADERS: &[u8] = include_bytes!("../../assets/places/blocks.bin");
static NAMES: Asset<str> = asset!(text "places/names.bin");
static NUMBERS: Asset = asset!("places/numbers.bin");
static TAGS: Asset = asset!("places/tags.bin");

pub const BLOCK_COUNT: usize = HEADERS.len() / HEADER_BYTES;
/// No town in one run of blocks is more important than any in the run before. Halving a run again
/// and again parts its towns by where they are.
pub const TIERS: [Range<usize>; 4] = [0..32, 32..160, 160..672, 672..BLOCK_COUNT];
pub const FIRST_COUNTRY_NUMBER: u32 = (BLOCK_COUNT * BLOCK_TOWNS) as u32;

/// Some neighbouring towns of one tier.
#[derive(Clone, Copy)]
pub struct Block(pub usize);

pub struct Content {
    pub towns: Vec<Place>,
    /// The same towns, in Earth-centred metres.
    pub positions_m: Vec<DVec3>,
}

/// False while a page is fetching the towns. Until then, none may be read.
pub fn is_here() -> bool {
    NAMES.get().is_some() & NUMBERS.get().is_some() & TAGS.get().is_some()
}

pub fn town(number: u32) -> &'static Place {
    &Block(number as usize / BLOCK_TOWNS).content().towns[number as usize % BLOCK_TOWNS]
}

/// Which tier a town is in. Countries are with the first.
pub fn tier_of(number: u32) -> usize {
    TIERS.iter().position(|tier| tier.contains(&(number as usize / BLOCK_TOWNS))).unwrap_or(0)
}

/// Each town's name, in the order of their numbers.
pub fn names() -> impl Iterator<Item = &'static str> {
    names_in(NAMES.get().unwrap_or_default())
}

fn names_in(text: &'static str) -> impl Iterator<Item = &'static str> {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\t', text.as_bytes());
    ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

impl Block {
    pub fn bounds(self) -> Bounds {
        let mut reader = self.header(0);
        let mut next = || f64::from(reader.i16()) / 100.0;
        Bounds { west: next(), south: next(), east: next(), north: next() }
    }

    /// The least and the greatest Earth-centred coordinates.
    pub fn corners_m(self) -> [DVec3; 2] {
        let mut reader = self.header(8);
        [(); 2].map(|()| DVec3::from([(); 3].map(|()| f64::from(reader.i16()))) * BOX_UNIT_M)
    }

    pub fn greatest_population(self) -> u32 {
        self.header(20).u32()
    }

    pub fn content(self) -> &'static Content {
        static READ: [OnceLock<Content>; BLOCK_COUNT] = [const { OnceLock::new() }; BLOCK_COUNT];
        READ[self.0].get_or_init(|| {
            let towns = self.read_towns();
            let positions_m =
                towns.iter().map(|town| wgs84::to_cartesian(town.position, 0.0).into()).collect();
            Content { towns, positions_m }
        })
    }

    fn header(self, from: usize) -> Reader {
        Reader(&HEADERS[self.0 * HEADER_BYTES + from..])
    }

    fn read_towns(self) -> Vec<Place> {
        let mut header = self.header(24);
        let [names_at, numbers_at, tags_at] = [(); 3].map(|()| header.u32() as usize);
        let [numbers, tags] = [&NUMBERS, &TAGS].map(|file| file.get().unwrap_or_default());
        let (mut numbers, mut tags) = (Reader(&numbers[numbers_at..]), Reader(&tags[tags_at..]));
        let (mut lon, mut lat) = (0, 0);
        let degrees = |units: i32| f64::from(units) / UNITS_PER_DEGREE;
        let mut towns = Vec::with_capacity(BLOCK_TOWNS);
        let names = names_in(&NAMES.get().unwrap_or_default()[names_at..]).take(BLOCK_TOWNS);
        for (number, name) in ((self.0 * BLOCK_TOWNS) as u32..).zip(names) {
            lon += unzigzag(numbers.varint());
            lat += unzigzag(numbers.varint());
            let ([country_index], role) = (tags.bytes(), tags.varint());
            let country_code = countries()[usize::from(country_index)].place.country_code;
            let state;
            (state, tags.0) = tags.0.split_at(if country_code == "US" { 2 } else { 0 });
            towns.push(Place {
                name,
                position: LonLat::wrapped(degrees(lon), degrees(lat)),
                population: numbers.varint(),
                area_km2: None,
                country_code,
                is_capital: role & 1 == 1,
                number,
                country_index,
                state: str::from_utf8(state).unwrap_or_default(),
                city_number: (role >> 2).checked_sub(1),
                is_repeat: role & 2 == 2,
            });
        }
        towns
    }
}
