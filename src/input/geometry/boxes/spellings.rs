//! A box as other tools print it. Each has its own order of edges, which its spelling gives away.

use percent_encoding::percent_decode_str;

use crate::input::crs::Crs;
use crate::support::text::number;

/// Longer text is no box, even as part of a URL.
const MAX_BYTES: usize = 2000;

/// Where west, south, east and north stand among the four numbers.
type Order = [usize; 4];
const WEST_SOUTH_EAST_NORTH: Order = [0, 1, 2, 3];
const WEST_EAST_SOUTH_NORTH: Order = [0, 2, 1, 3];
const WEST_EAST_NORTH_SOUTH: Order = [0, 3, 1, 2];
const SOUTH_WEST_NORTH_EAST: Order = [1, 0, 3, 2];

/// What comes before the numbers, in lower case and without spaces.
const PREFIXES: [(&str, Order); 11] = [
    // ogrinfo, and the properties of a layer in QGIS.
    ("extent", WEST_SOUTH_EAST_NORTH),
    // PostGIS.
    ("box3d(", WEST_SOUTH_EAST_NORTH),
    ("box2d(", WEST_SOUTH_EAST_NORTH),
    ("box(", WEST_SOUTH_EAST_NORTH),
    ("st_makeenvelope(", WEST_SOUTH_EAST_NORTH),
    // GeoPandas' `total_bounds`.
    ("array(", WEST_SOUTH_EAST_NORTH),
    // Overpass.
    ("[bbox:", SOUTH_WEST_NORTH_EAST),
    // Solr and Elasticsearch.
    ("envelope(", WEST_EAST_NORTH_SOUTH),
    // GMT.
    ("-r", WEST_EAST_SOUTH_NORTH),
    ("bbox=", WEST_SOUTH_EAST_NORTH),
    ("bounds=", WEST_SOUTH_EAST_NORTH),
];

/// The labels of west, south, east and north, without `_`.
const LABELS: [&[&str]; 4] = [
    &["west", "left", "xmin", "minx", "minlon", "minlng", "lonmin", "westlimit"],
    &["south", "bottom", "ymin", "miny", "minlat", "latmin", "southlimit"],
    &["east", "right", "xmax", "maxx", "maxlon", "maxlng", "lonmax", "eastlimit"],
    &["north", "top", "ymax", "maxy", "maxlat", "latmax", "northlimit"],
];

#[derive(Debug, PartialEq)]
pub struct Written {
    /// West, south, east, north.
    pub edges: [f64; 4],
    pub crs: Option<Crs>,
}

pub fn read(text: &str) -> Option<Written> {
    if text.len() > MAX_BYTES {
        return None;
    }
    let text = text.trim().trim_matches(['"', '\'']).to_lowercase().replace(['−', '–'], "-");
    if text.contains('\n') {
        return text.starts_with('{').then(|| labelled(&text)).flatten();
    }
    if text.contains("://") || text.starts_with("bboxfinder") {
        return in_url(&percent_decode_str(&text).decode_utf8_lossy());
    }
    // QGIS puts the system after the numbers.
    let suffix = text.strip_suffix(']').and_then(|text| text.rsplit_once('['));
    if let Some((numbers, name)) = suffix
        .filter(|(_, name)| name.starts_with(char::is_alphabetic) && !name.starts_with("bbox"))
    {
        let order =
            if numbers.contains(':') { WEST_SOUTH_EAST_NORTH } else { WEST_EAST_SOUTH_NORTH };
        return arranged(&numbers_in(numbers)?, order, Some(Crs::named(name)?));
    }
    let after = |prefix: &str| {
        let mut rest = text.as_str();
        for letter in prefix.chars() {
            rest = rest.trim_start().strip_prefix(letter)?;
        }
        Some(rest)
    };
    match PREFIXES.iter().find_map(|&(prefix, order)| Some((prefix, after(prefix)?, order))) {
        Some((prefix, rest, order)) => match (prefix, numbers_in(rest).as_deref()) {
            ("st_makeenvelope(", Some([edges @ .., srid])) if edges.len() == 4 => {
                arranged(edges, order, Some(Crs::from_code(*srid as u32)))
            }
            (_, Some(&[west, south, _, east, north, _])) if order == WEST_SOUTH_EAST_NORTH => {
                arranged(&[west, south, east, north], order, None)
            }
            (_, Some(numbers)) => arranged(numbers, order, None),
            (_, None) => labelled(&text),
        },
        // QGIS, between the corners.
        None if text.contains(" : ") && !text.contains(char::is_alphabetic) => {
            arranged(&numbers_in(&text)?, WEST_SOUTH_EAST_NORTH, None)
        }
        None => plain(&text).or_else(|| labelled(&text)),
    }
}

fn arranged(numbers: &[f64], order: Order, crs: Option<Crs>) -> Option<Written> {
    (numbers.len() == 4).then(|| Written { edges: order.map(|index| numbers[index]), crs })
}

/// Four numbers alone. Between semicolons or tabs, they may have decimal commas.
fn plain(text: &str) -> Option<Written> {
    let text = text.trim_matches(['[', ']', '(', ')']);
    let separators: &[char] = if text.contains([';', '\t']) { &[';', '\t'] } else { &[',', ' '] };
    let parts = text.split(separators).filter(|part| !part.trim().is_empty());
    arranged(&parts.map(number).collect::<Option<Vec<_>>>()?, WEST_SOUTH_EAST_NORTH, None)
}

/// The numbers among brackets and other signs, if there is nothing else.
fn numbers_in(text: &str) -> Option<Vec<f64>> {
    let text = text.replace(")-(", " ");
    let words = text.split(|c: char| c.is_whitespace() || "()[],:;/".contains(c));
    words.filter(|word| !["", "-"].contains(word)).map(number).collect()
}

/// `xmin: 5.9 ymin: 47.3 …`, `BoundingBox(left=5.9, …)` or the same in JSON, with nothing more.
fn labelled(text: &str) -> Option<Written> {
    let text = text.replace('_', "");
    let words = text.split(|c: char| !c.is_alphanumeric() && !"+-.".contains(c));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let after = |labels: &[&str]| {
        words
            .array_windows()
            .find(|[label, _]| labels.contains(label))
            .and_then(|[_, value]| number(value))
    };
    let [west, south, east, north] = LABELS.map(after);
    // ArcGIS writes its extents so.
    let crs =
        after(&["latestwkid", "wkid", "epsg", "srid"]).map(|code| Crs::from_code(code as u32));
    let most_words = if crs.is_some() { 16 } else { 10 };
    (words.len() <= most_words).then_some(Written { edges: [west?, south?, east?, north?], crs })
}

fn in_url(url: &str) -> Option<Written> {
    if url.contains("bboxfinder") {
        return arranged(&numbers_in(url.split_once('#')?.1)?, SOUTH_WEST_NORTH_EAST, None);
    }
    let (_, query) = url.split_once('?')?;
    let value = |name: &str| {
        query.split(['&', '#']).find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
    };
    let crs = match ["crs", "srs", "bboxsr"].into_iter().find_map(value) {
        Some(name) => Some((Crs::named(name)?, name)),
        None => None,
    };
    // WMS 1.3 keeps to the order of the system's own axes, which is known here for these alone.
    let order =
        match crs.filter(|_| value("version").is_some_and(|version| version.starts_with("1.3"))) {
            Some((Crs::WGS84, name)) if name.contains("4326") => SOUTH_WEST_NORTH_EAST,
            Some((Crs::WGS84 | Crs::WEB_MERCATOR, _)) | None => WEST_SOUTH_EAST_NORTH,
            Some(_) => return None,
        };
    arranged(&numbers_in(value("bbox")?)?, order, crs.map(|(crs, _)| crs))
}
