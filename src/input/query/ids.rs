//! Tiles named by an id: `here:377894440`, `14/8800/5372`, or digits alone.

use super::{Parsed, Reading, Refusal, quoted, sole_reading};
use crate::grid::Grid;
use crate::tiling::{IdKey, Scheme, Tile};

/// The ids that digits alone can be. Every number is a PMTiles id, so that one needs its key.
/// When none fits, the error is that of the first which the scheme has.
const BARE_KEYS: [IdKey; 4] = [IdKey::Here, IdKey::Nds, IdKey::Quadkey, IdKey::Quadbin];

/// `KEY:ID`, `SCHEME:ID` or `SCHEME:KEY:ID`.
pub fn keyed(text: &str, current: Scheme) -> Option<Parsed> {
    let (name, rest) = split_name(text)?;
    let (scheme, key) = (name.parse::<Scheme>().ok(), name.parse::<IdKey>().ok());
    let inner = split_name(rest).and_then(|(name, id)| Some((name.parse::<IdKey>().ok()?, id)));
    Some(match (scheme, key, inner) {
        (None, None, _) => return None,
        (Some(scheme), _, Some((key, _))) if !scheme.id_keys().contains(&key) => {
            Err(Refusal::new(format!("{scheme} has no {key} id: it has {}", key_names(scheme))))
        }
        (Some(scheme), _, Some((key, id))) => by_key(scheme, key, id),
        // `here:14/8800/6486` names the scheme, not the packed id.
        (Some(scheme), Some(IdKey::Here | IdKey::Nds), _) if rest.contains('/') => {
            by_key(scheme, IdKey::Zxy, rest)
        }
        (_, Some(key), _) => by_key(current, key, rest),
        (Some(scheme), None, _) => {
            bare(rest, scheme).unwrap_or_else(|| by_key(scheme, IdKey::Zxy, rest))
        }
    })
}

/// `z/x/y` or digits alone, in the current scheme.
pub fn bare(text: &str, scheme: Scheme) -> Option<Parsed> {
    if is_whole_number(text) {
        return Some(digits(text, scheme));
    }
    let parts: Vec<&str> = text.split('/').map(str::trim).collect();
    (parts.len() == 3 && parts.iter().all(|part| is_whole_number(part)))
        .then(|| by_key(scheme, IdKey::Zxy, text))
}

/// Refuses `WORD:…`, which no other form has claimed.
pub fn unknown_key(text: &str) -> Option<Parsed> {
    let (name, _) = text.split_once(':')?;
    let grids = Grid::OF_CELLS.map(Grid::name).join(", ");
    name.parse::<IdKey>().err().map(|error| Err(Refusal::new(format!("{error}, {grids}"))))
}

pub fn split_name(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_once([':', '=', ' '])?;
    let quotes = ['"', '\''];
    let id = rest.trim_start_matches([':', '=', ' ']).trim_matches(quotes);
    Some((name.trim_matches(quotes), id))
}

pub fn is_whole_number(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn key_names(scheme: Scheme) -> String {
    scheme.id_keys().iter().map(|key| key.name()).collect::<Vec<_>>().join(", ")
}

fn by_key(scheme: Scheme, key: IdKey, id: &str) -> Parsed {
    Ok(Reading::Tile(Tile::from_id(scheme, key, id)?, key))
}

/// The scheme's own reading of digits. If it has none, other schemes' readings are offered.
fn digits(text: &str, scheme: Scheme) -> Parsed {
    // Only a quadkey is written with a leading zero.
    let fits = |key: &IdKey| *key == IdKey::Quadkey || !text.starts_with('0');
    let read = |key| by_key(scheme, key, text);
    let own_keys = BARE_KEYS.into_iter().filter(|key| scheme.id_keys().contains(key));
    let attempts: Vec<Parsed> = own_keys.filter(fits).map(read).collect();
    let is_valid = attempts.iter().any(Result::is_ok);
    let outcome = sole_reading(text, attempts).unwrap_or_else(|| {
        Err(Refusal::new(format!("{} is not an id of {scheme}: give z/x/y", quoted(text))))
    });
    outcome.map_err(|mut refusal| {
        if !is_valid {
            let keys = BARE_KEYS.into_iter().chain([IdKey::Pmtiles]);
            refusal.offers = keys.filter(fits).flat_map(read).collect();
        }
        refusal
    })
}
