//! Tile URLs and paths, and links to web maps.

use super::{Parsed, Reading, Refusal, coordinates, quoted, sole_reading};
use crate::tiling::{IdKey, Scheme, Tile};

/// Servers that number their tiles as XYZ, whatever the current scheme is.
const XYZ_HOSTS: [&str; 7] = [
    "openstreetmap.org",
    "gsi.go.jp",
    "mapbox.com",
    "google.com",
    "arcgisonline.com",
    "hereapi.com",
    "cartocdn.com",
];

pub fn read(text: &str, current: Scheme) -> Option<Parsed> {
    let text = text.to_ascii_lowercase().replace('\\', "/").replace("%2f", "/");
    let (path, parameters) = text.split_once(['?', '#']).unwrap_or((&text, ""));
    let is_address = path.contains("://") || path.matches('/').count() >= 2;
    if !is_address {
        // `x=8800 y=5372 z=14`, as a log or a JSON object has it.
        return named_indices(&text).map(|zxy| tile(current, zxy));
    }
    let scheme = if has_xyz_host(path) { Scheme::XYZ } else { current };
    // The rest of a URL may hold a key, so messages quote only the end of its path.
    let last_segment = path.trim_end_matches('/').rsplit('/').next().unwrap_or(path);
    let ending = format!("…/{}", last_segment.rsplit('@').next().unwrap_or(last_segment));
    let tiles = indices_in_path(path).into_iter().chain(named_indices(parameters));
    let found =
        map_centre(&text).or_else(|| sole_reading(&ending, tiles.map(|zxy| tile(scheme, zxy))));
    Some(found.unwrap_or_else(|| {
        Err(Refusal::new(format!(
            "{} names no tile: a URL or path needs z/x/y in whole numbers, as in 14/8800/5372.png",
            quoted(&ending)
        )))
    }))
}

fn tile(scheme: Scheme, [z, x, y]: [i64; 3]) -> Parsed {
    Ok(Reading::Tile(Tile::from_signed(scheme, z, x, y)?, IdKey::Zxy))
}

fn has_xyz_host(address: &str) -> bool {
    let rest = address.split_once("://").map_or(address, |(_, rest)| rest);
    let host = rest.split('/').next().unwrap_or(rest);
    XYZ_HOSTS.iter().any(|known| host.ends_with(known))
}

/// The last three numbers in a row. Where a tile size follows z/x/y, the three before it too.
fn indices_in_path(path: &str) -> Vec<[i64; 3]> {
    let segments: Vec<&str> = path.split('/').filter(|segment| !segment.is_empty()).collect();
    let mut triples = segments.windows(3).rev().filter_map(|window| {
        Some([window[0].parse().ok()?, window[1].parse().ok()?, file_number(window[2])?])
    });
    let last = triples.next();
    let before_size = triples.next().filter(|_| matches!(last, Some([_, _, 256 | 512])));
    // ArcGIS puts the row before the column.
    let is_row_first = path.contains("server/tile/");
    let in_order = |[z, x, y]: [i64; 3]| if is_row_first { [z, y, x] } else { [z, x, y] };
    last.into_iter().chain(before_size).map(in_order).collect()
}

/// The number in `5372`, `5372.png` or `5372@2x.png`, but not in `53.72`.
fn file_number(name: &str) -> Option<i64> {
    let (number, rest) = name.split_at(name.find(['.', '@', '%', ' ']).unwrap_or(name.len()));
    let is_fraction = rest.strip_prefix('.').is_some_and(|rest| rest.parse::<f64>().is_ok());
    number.parse().ok().filter(|_| !is_fraction)
}

/// The value that follows one of `names` in `a=1&b=2` or `{"a": 1, "b": 2}`.
fn parameter<'a>(text: &'a str, names: &[&str]) -> Option<&'a str> {
    let is_separator = |c: char| !c.is_alphanumeric() && !"-._%".contains(c);
    let words = text.split(is_separator).filter(|word| !word.is_empty());
    words.skip_while(|word| !names.contains(word)).nth(1)
}

fn named_indices(text: &str) -> Option<[i64; 3]> {
    let index = |names: &[&str]| parameter(text, names)?.parse().ok();
    Some([
        index(&["z", "zoom", "level", "tilematrix"])?,
        index(&["x", "tilecol"])?,
        index(&["y", "tilerow"])?,
    ])
}

/// The middle of a web map: `#map=14/52.52/13.37` or `/@52.52,13.37,14z`.
fn map_centre(url: &str) -> Option<Parsed> {
    let after_level = url.split_once('#').and_then(|(_, view)| view.split_once('/'));
    let (_, centre) = after_level.or_else(|| url.rsplit_once("/@"))?;
    let mut numbers = centre.split(['/', ',', '&']);
    let (lat_deg, lon_deg) = (numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?);
    Some(coordinates::point(lat_deg, lon_deg))
}
