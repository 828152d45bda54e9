//! Tile URLs and paths. Each kind of service has its own order of numbers, and may name its grid.

use percent_encoding::percent_decode_str;

use super::{Parsed, Reading, Refusal, links, quoted, sole_reading};
use crate::input::crs::Crs;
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
/// Parts of the paths of WMTS services that keep to the standard's level, row, column.
const STANDARD_WMTS: [&str; 5] =
    ["/1.0.0/", "/rest/", "/default/", "googlemapscompatible", "default028mm"];

/// How the three numbers of a path are meant.
#[derive(Clone, Copy)]
enum Order {
    ColumnFirst,
    RowFirst,
    /// Column, then the row from the south.
    Tms,
    /// The same, with levels that start at the first to have four tiles.
    TmsProfile,
}

/// A URL or path, in lower case and without escapes.
struct Address<'a> {
    host: &'a str,
    /// With the host.
    path: &'a str,
    parameters: &'a str,
}

pub fn read(text: &str, current: Scheme) -> Option<Parsed> {
    let text = text.replace('\\', "/");
    let (path, parameters) = text.split_at(text.find(['?', '#']).unwrap_or(text.len()));
    let [path, parameters] =
        [path, parameters].map(|part| percent_decode_str(part).decode_utf8_lossy().to_lowercase());
    let has_host = path.contains("://") || path.contains('.') && parameters.contains('=');
    // Some districts have names such as "Makiki / Tantalus / Punchbowl".
    if !has_host && (path.matches('/').count() < 2 || path.contains(" / ")) {
        // `x=8800 y=5372 z=14`, as a log or a JSON object has it.
        let text = path + &parameters;
        let address = Address { host: "", path: "", parameters: &text };
        return named_indices(&text)
            .map(|zxy| tile(address.scheme(current)?, Order::ColumnFirst, zxy));
    }
    let rest = path.split_once("://").map_or(&*path, |(_, rest)| rest);
    let host = rest.split('/').next().unwrap_or(rest);
    let address = Address { host, path: &path, parameters: &parameters };
    // The rest of a URL may hold a key, so messages quote only the end of its path.
    let last_segment = path.trim_end_matches('/').rsplit('/').next().unwrap_or(&path);
    let ending = format!("…/{}", last_segment.rsplit('@').next().unwrap_or(last_segment));
    let found = links::point(host, &path, &parameters)
        .or_else(|| sole_reading(&ending, address.tiles(current)));
    Some(found.unwrap_or_else(|| {
        Err(Refusal::new(format!(
            "{} names no tile: a URL or path needs z/x/y in whole numbers, as in 14/8800/5372.png",
            quoted(&ending)
        )))
    }))
}

impl Address<'_> {
    /// Each tile that it may name.
    fn tiles(&self, current: Scheme) -> Vec<Parsed> {
        let segments: Vec<&str> =
            self.path.split('/').filter(|segment| !segment.is_empty()).collect();
        if let Some(known) = arcgis_cache(&segments).or_else(|| self.bing(&segments)) {
            return vec![known];
        }
        let in_path = indices_in(&segments).into_iter();
        let in_path =
            in_path.flat_map(|zxy| self.orders(current).iter().map(move |&order| (order, zxy)));
        // Google has its parameters in the last part of the path.
        let named = named_indices(self.parameters)
            .or_else(|| named_indices(segments.last().filter(|last| last.contains('='))?));
        let found = in_path.chain(named.map(|zxy| (Order::ColumnFirst, zxy)));
        found.map(|(order, zxy)| tile(self.scheme(current)?, order, zxy)).collect()
    }

    /// More than one where services differ and nothing tells which this is.
    fn orders(&self, current: Scheme) -> &'static [Order] {
        let has = |part: &str| self.path.contains(part);
        match () {
            () if has("server/tile/") || has("/basemap/") && has("/google3857/") => {
                &[Order::RowFirst]
            }
            // Switzerland's WMTS has the column first.
            () if self.host.ends_with("geo.admin.ch") || self.parameters.contains("flipy=true") => {
                &[Order::ColumnFirst]
            }
            () if has("/tms/1.0.0/") && (has("/gwc/") || self.grid_name().is_none()) => {
                &[Order::Tms]
            }
            // MapProxy names its grid in the path too, and counts its levels from the second.
            () if has("/tms/1.0.0/") && !has("@epsg") => &[Order::Tms, Order::TmsProfile],
            () if has("/tms/1.0.0/") => &[Order::Tms],
            () if has("/tms/") && current != Scheme::TMS => &[Order::ColumnFirst, Order::Tms],
            () if has("wmts") && STANDARD_WMTS.into_iter().any(has) => &[Order::RowFirst],
            () if has("wmts") || has("/collections/") && has("/tiles/") => {
                &[Order::RowFirst, Order::ColumnFirst]
            }
            () => &[Order::ColumnFirst],
        }
    }

    /// The name of the grid, if it has one.
    fn grid_name(&self) -> Option<&str> {
        let is_service =
            ["wmts", "/tms/", "/gwc/", "/collections/"].iter().any(|part| self.path.contains(part));
        let is_grid = |name: &&str| {
            name.contains("epsg") || name.contains("crs84") || name.contains("wgs84quad")
        };
        // Switzerland's is a bare code before the level.
        let swiss = || {
            self.path
                .rsplit('/')
                .nth(3)
                .filter(|_| self.host.starts_with("wmts") && self.host.ends_with("geo.admin.ch"))
        };
        let in_path = || self.path.rsplit(['/', '@']).find(is_grid).filter(|_| is_service);
        parameter(self.parameters, &["tilematrixset"]).or_else(swiss).or_else(in_path)
    }

    fn scheme(&self, current: Scheme) -> Result<Scheme, Refusal> {
        let name = self.grid_name().unwrap_or_default();
        let mut numbers =
            name.split(|c: char| !c.is_ascii_digit()).filter(|digits| digits.len() >= 4);
        let code = numbers.next().and_then(|code| code.parse().ok()).map(Crs::from_code);
        // NASA's grid in degrees has tiles of 288°, and GeoServer's `x2` ones have other levels.
        let is_own = name.ends_with("x2") || code == Some(Crs::WGS84) && self.host.contains("gibs");
        let is_service = self.path.contains("wmts") || self.parameters.contains("tilematrix");
        match code.filter(|_| name.contains("epsg") || name.len() <= 6) {
            _ if is_own => Err(unknown_grid(name)),
            _ if name.contains("crs84") => Ok(Scheme::CRS84),
            _ if name.contains("mercatorwgs84") => Ok(Scheme::EPSG3395),
            Some(Crs::WEB_MERCATOR) => Ok(Scheme::XYZ),
            Some(Crs::WGS84) => Ok(Scheme::CRS84),
            Some(crs) if crs == Crs::from_code(3395) => Ok(Scheme::EPSG3395),
            Some(_) => Err(unknown_grid(name)),
            None if name.starts_with("wgs84") => Ok(Scheme::CRS84),
            None if self.host.contains("maps.yandex.")
                && !self.parameters.contains("web_mercator") =>
            {
                Ok(Scheme::EPSG3395)
            }
            None if XYZ_HOSTS.iter().any(|known| self.host.ends_with(known)) => Ok(Scheme::XYZ),
            // These services count rows from the north.
            None if current == Scheme::TMS
                && (is_service || self.path.contains("server/tile/")) =>
            {
                Ok(Scheme::XYZ)
            }
            None => Ok(current),
        }
    }

    /// `…/tiles/a12021023322200.jpeg`, with a letter for the style before the quadkey.
    fn bing(&self, segments: &[&str]) -> Option<Parsed> {
        let name = segments.last().filter(|_| self.host.ends_with("virtualearth.net"))?;
        let key = name.split('.').next()?.trim_start_matches(char::is_alphabetic);
        let tile =
            Tile::from_id(Scheme::XYZ, IdKey::Quadkey, key).ok().filter(|_| !key.is_empty())?;
        Some(Ok(Reading::Tile(tile, IdKey::Quadkey)))
    }
}

fn unknown_grid(name: &str) -> Refusal {
    Refusal::new(format!(
        "the tile is of the grid {}, which is none of the known schemes",
        quoted(&name.to_uppercase())
    ))
}

fn tile(scheme: Scheme, order: Order, [z, first, second]: [i64; 3]) -> Parsed {
    let from_south = |z: i64| {
        // Web Mercator is the default of a TMS service, whatever scheme is current.
        let scheme = if [Scheme::TMS, Scheme::CRS84, Scheme::EPSG3395].contains(&scheme) {
            scheme
        } else {
            Scheme::XYZ
        };
        let written = Tile::from_signed(scheme, z, first, second)?;
        let last_row = written.lattice().rows() - 1;
        if scheme == Scheme::TMS {
            Ok(written)
        } else {
            Tile::new(scheme, written.z(), written.x(), last_row - written.y())
        }
    };
    let tile = match order {
        Order::ColumnFirst => Tile::from_signed(scheme, z, first, second),
        Order::RowFirst => Tile::from_signed(scheme, z, second, first),
        Order::Tms => from_south(z),
        Order::TmsProfile => from_south(z.saturating_add((scheme != Scheme::CRS84).into())),
    };
    Ok(Reading::Tile(tile?, IdKey::Zxy))
}

/// `L12/R00000596/C00000290.png`, whose row and column are hexadecimal.
fn arcgis_cache(segments: &[&str]) -> Option<Parsed> {
    let [level, row, column] = *segments.last_chunk()?;
    let hex = |name: &str, letter| {
        i64::from_str_radix(name.strip_prefix(letter)?.split('.').next()?, 16).ok()
    };
    let zxy = [level.strip_prefix('l')?.parse().ok()?, hex(column, 'c')?, hex(row, 'r')?];
    Some(tile(Scheme::XYZ, Order::ColumnFirst, zxy))
}

/// The last three numbers in a row. Where a tile size follows z/x/y, the three before it too.
fn indices_in(segments: &[&str]) -> Vec<[i64; 3]> {
    let mut triples = segments.array_windows().rev().filter_map(|[z, first, second]| {
        Some([level_number(z)?, first.parse().ok()?, file_number(second)?])
    });
    let last = triples.next();
    let before_size = triples.next().filter(|_| matches!(last, Some([_, _, 256 | 512])));
    last.into_iter().chain(before_size).collect()
}

/// The number in `12`, or in GeoServer's `EPSG:900913:12`.
fn level_number(name: &str) -> Option<i64> {
    let is_grid =
        |grid: &str| grid.contains("epsg") || grid.contains("quad") || grid.contains("google");
    name.rsplit_once(':')
        .filter(|(grid, _)| is_grid(grid))
        .map_or(name, |(_, level)| level)
        .parse()
        .ok()
}

/// The number in `5372`, `5372.png` or `5372@2x.png`, but not in `53.72`.
fn file_number(name: &str) -> Option<i64> {
    let (number, rest) = name.split_at(name.find(['.', '@', '%', ' ']).unwrap_or(name.len()));
    let is_fraction = rest.strip_prefix('.').is_some_and(|rest| rest.parse::<f64>().is_ok());
    number.parse().ok().filter(|_| !is_fraction)
}

/// The value of one of `names` in `a=1&b=2`.
pub fn parameter<'a>(parameters: &'a str, names: &[&str]) -> Option<&'a str> {
    let mut pairs = parameters.split(['?', '&', '#']).filter_map(|pair| pair.split_once('='));
    pairs.find(|(name, _)| names.contains(name)).map(|(_, value)| value)
}

/// From `z=14&x=8800&y=5372`, or the same in JSON or with spaces.
fn named_indices(text: &str) -> Option<[i64; 3]> {
    let is_separator = |c: char| !c.is_alphanumeric() && !"-._%".contains(c);
    let index = |names: &[&str]| {
        let words = text.split(is_separator).filter(|word| !word.is_empty());
        words.skip_while(|word| !names.contains(word)).nth(1)?.parse().ok()
    };
    let matrix =
        parameter(text, &["tilematrix"]).and_then(|name| name.rsplit(':').next()?.parse().ok());
    Some([
        matrix.or_else(|| index(&["z", "zoom", "level", "tilematrix"]))?,
        index(&["x", "tilecol"])?,
        index(&["y", "tilerow"])?,
    ])
}
