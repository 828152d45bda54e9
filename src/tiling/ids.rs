//! The names by which a tile is known, in both directions.

use std::fmt;
use std::str::FromStr;

use super::{Scheme, Tile, TileError, bits};

/// Bits 62 and 59, which every quadbin has.
const QUADBIN_HEADER: u64 = 1 << 62 | 1 << 59;
const QUADBIN_MAX_LEVEL: u8 = 26;
/// An error quotes no more of a bad id than this.
const QUOTED_CHARS: usize = 48;

/// A kind of tile id. [`Scheme::id_keys`] lists those that a scheme has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IdKey {
    /// `z/x/y`, as the tile's own scheme numbers it.
    Zxy,
    /// `z/x/y` of a Web Mercator tile, with rows counted from the south.
    Tms,
    /// A digit a level, 2·ybit + xbit. Digit 0 is north-west in Web Mercator (Bing's quadkey, in
    /// TMS too) and south-west in HEREtile.
    Quadkey,
    /// HEREtile's packed id: "1" and then the quadkey, read in base 4.
    ///
    /// ```text
    /// 0 … 0 1 │ y x │ y x │ … │ y x      a pair of bits a level, the coarsest first
    /// ```
    Here,
    /// NDS's packed id, a signed 32-bit number.
    ///
    /// ```text
    /// 1 at bit 16+L │ 0 … 0 │ x │ y x │ … │ y x      2L+1 bits of Morton code
    /// ```
    Nds,
    /// PMTiles' id: the number of tiles on coarser levels, plus the place on the Hilbert curve.
    Pmtiles,
    /// CARTO's quadbin, to level 26.
    ///
    /// ```text
    /// 0100 100 │ z in 5 bits │ the quadkey's 2z bits │ 1 … 1
    /// ```
    Quadbin,
}

impl IdKey {
    /// Every kind of id.
    pub const ALL: &'static [Self] =
        &[Self::Zxy, Self::Tms, Self::Quadkey, Self::Here, Self::Nds, Self::Pmtiles, Self::Quadbin];

    /// The name in queries (`quadkey:0212`) and in JSON, which [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Zxy => "zxy",
            Self::Tms => "tms",
            Self::Quadkey => "quadkey",
            Self::Here => "here",
            Self::Nds => "nds",
            Self::Pmtiles => "pmtiles",
            Self::Quadbin => "quadbin",
        }
    }

    /// `preferred` if it has this kind of id, or else the first scheme that has.
    pub(crate) fn scheme_for(self, preferred: Scheme) -> Scheme {
        let mut schemes = std::iter::once(&preferred).chain(Scheme::ALL);
        *schemes.find(|scheme| scheme.id_keys().contains(&self)).unwrap_or(&preferred)
    }
}

impl fmt::Display for IdKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for IdKey {
    type Err = TileError;

    fn from_str(text: &str) -> Result<Self, TileError> {
        let found = Self::ALL.iter().find(|key| key.name().eq_ignore_ascii_case(text.trim()));
        found.copied().ok_or_else(|| TileError::UnknownKey(text.to_owned()))
    }
}

impl Tile {
    /// One of the tile's ids, or `None` if its scheme or level has none of that kind.
    pub fn id(self, key: IdKey) -> Option<String> {
        if !self.scheme().id_keys().contains(&key) {
            return None;
        }
        let z = self.z();
        let (x, y) = self.id_indices();
        let code = bits::morton(x, y);
        Some(match key {
            IdKey::Zxy => self.to_string(),
            IdKey::Tms => self.in_scheme(Scheme::TMS)?.to_string(),
            IdKey::Quadkey => self.quadkey_digits().map(char::from).collect(),
            IdKey::Here => (1 << (2 * z) | code).to_string(),
            IdKey::Nds => ((1 << (16 + z) | code) as i32).to_string(),
            IdKey::Pmtiles => (tiles_above(z) + bits::hilbert(z, x, y)).to_string(),
            IdKey::Quadbin => quadbin(z, code)?.to_string(),
        })
    }

    /// The quadkey in ASCII, for long lists that cannot afford a `String` a tile.
    pub(crate) fn quadkey_digits(self) -> impl Iterator<Item = u8> {
        let (x, y) = self.id_indices();
        let code = bits::morton(x, y);
        (0..self.z()).rev().map(move |bit| b'0' + (code >> (2 * bit) & 3) as u8)
    }

    /// The x and y from which packed ids are made: a TMS tile has the ids of its XYZ twin.
    pub(crate) fn id_indices(self) -> (u32, u32) {
        let tile = self.in_scheme(Scheme::XYZ).unwrap_or(self);
        (tile.x(), tile.y())
    }

    /// Reads an id. The tile is in `scheme` if that has this kind of id, and otherwise in the
    /// scheme that the id belongs to.
    ///
    /// # Errors
    /// The text is not such an id, or names a tile out of range.
    pub fn from_id(scheme: Scheme, key: IdKey, text: &str) -> Result<Self, TileError> {
        let scheme = key.scheme_for(scheme);
        let invalid = |reason: String| TileError::Id {
            key,
            text: text.chars().take(QUOTED_CHARS).collect(),
            reason,
        };
        let (z, x, y) = match key {
            IdKey::Zxy | IdKey::Tms => read_zxy(text),
            IdKey::Quadkey => read_quadkey(text, scheme.max_level()),
            IdKey::Here => read_here(text),
            IdKey::Nds => read_nds(text),
            IdKey::Pmtiles => read_pmtiles(text),
            IdKey::Quadbin => read_quadbin(text),
        }
        .map_err(invalid)?;
        let numbered_as = match key {
            IdKey::Tms => Scheme::TMS,
            _ if key != IdKey::Zxy && scheme == Scheme::TMS => Scheme::XYZ,
            _ => scheme,
        };
        let tile = Self::from_signed(numbered_as, z, x, y)?;
        Ok(tile.in_scheme(scheme).unwrap_or(tile))
    }
}

/// Level, x and y, or what is allowed.
type Reading = Result<(i64, i64, i64), String>;

fn reading(level: u8, (x, y): (u32, u32)) -> Reading {
    Ok((level.into(), x.into(), y.into()))
}

/// The number of tiles on all levels coarser than `level`, (4^z − 1)/3.
fn tiles_above(level: u8) -> u64 {
    ((1 << (2 * level)) - 1) / 3
}

fn quadbin(level: u8, code: u64) -> Option<u64> {
    let spare_bits = 2 * QUADBIN_MAX_LEVEL.checked_sub(level)?;
    Some(QUADBIN_HEADER | u64::from(level) << 52 | code << spare_bits | ((1 << spare_bits) - 1))
}

fn read_number(text: &str, min: u64, max: u64) -> Result<u64, String> {
    text.parse()
        .ok()
        .filter(|number| (min..=max).contains(number))
        .ok_or_else(|| format!("it must be a whole number from {min} to {max}"))
}

fn read_zxy(text: &str) -> Reading {
    let numbers: Vec<Option<i64>> =
        text.splitn(4, '/').map(|part| part.trim().parse().ok()).collect();
    match numbers[..] {
        [Some(z), Some(x), Some(y)] => Ok((z, x, y)),
        _ => Err("it must be three whole numbers, z/x/y, each below 2^30".to_owned()),
    }
}

fn read_quadkey(text: &str, max_level: u8) -> Reading {
    if let Some(bad) = text.chars().find(|digit| !digit.is_digit(4)) {
        return Err(format!("it has {bad:?}, but the digits must be 0, 1, 2 or 3"));
    }
    if text.len() > max_level.into() {
        return Err(format!("it has {} digits, but at most {max_level} are allowed", text.len()));
    }
    let code = text.bytes().fold(0, |code, digit| code << 2 | u64::from(digit - b'0'));
    reading(text.len() as u8, bits::from_morton(code))
}

fn read_here(text: &str) -> Reading {
    let id = read_number(text, 1, (1 << 61) - 1)?;
    let top_bit = id.ilog2();
    if top_bit % 2 == 1 {
        return Err(format!(
            "it has {} bits, but an id has an odd number: a leading 1, then two a level",
            top_bit + 1
        ));
    }
    reading(top_bit as u8 / 2, bits::from_morton(id ^ 1 << top_bit))
}

fn read_nds(text: &str) -> Reading {
    // Level 15 is negative by the standard, but logs often print it unsigned.
    let id = text.parse::<u32>().or_else(|_| text.parse::<i32>().map(i32::cast_unsigned));
    let id = id
        .ok()
        .filter(|&id| id >= 1 << 16)
        .ok_or("it must be a 32-bit number, negative or at least 65536")?;
    let level = id.ilog2() - 16;
    let code = u64::from(id ^ 1 << id.ilog2());
    let tile_count = 2_u64 << (2 * level);
    if code >= tile_count {
        return Err(format!(
            "its tile number is {code}, but level {level} has 0 to {}",
            tile_count - 1
        ));
    }
    reading(level as u8, bits::from_morton(code))
}

fn read_pmtiles(text: &str) -> Reading {
    let id = read_number(text, 0, tiles_above(Scheme::XYZ.max_level() + 1) - 1)?;
    let level = (3 * id + 1).ilog2() as u8 / 2;
    reading(level, bits::from_hilbert(level, id - tiles_above(level)))
}

fn read_quadbin(text: &str) -> Reading {
    let id = read_number(text, 0, u64::MAX)?;
    let level = ((id >> 52 & 31) as u8).min(QUADBIN_MAX_LEVEL);
    let code = (id & ((1 << 52) - 1)) >> (2 * (QUADBIN_MAX_LEVEL - level));
    if quadbin(level, code) != Some(id) {
        return Err(
            "it must have bits 62 and 59 set, a level of 0 to 26, and ones after the quadkey"
                .to_owned(),
        );
    }
    reading(level, bits::from_morton(code))
}
