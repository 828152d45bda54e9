//! Links to web maps. A link that has a pin means the pin, and otherwise the middle of the view.

use super::url::parameter;
use super::{Parsed, coordinates, tidy};

/// The parameters that hold a pin, and then those that hold the middle of the view.
const PINS: [&str; 10] = [
    "q",
    "query",
    "destination",
    "daddr",
    "coordinate",
    "marker",
    "pt",
    "whatshere[point]",
    "sp",
    "to",
];
const CENTRES: [&str; 7] = ["ll", "center", "cp", "sll", "viewpoint", "map", "m"];
/// Sites that put the longitude first.
const LONGITUDE_FIRST: [&str; 4] = ["yandex.", "2gis.", "arcgis.com", "mapy."];

/// The parts of a URL are in lower case and without escapes, and `parameters` has its fragment too.
pub fn point(host: &str, path: &str, parameters: &str) -> Option<Parsed> {
    let is_longitude_first = LONGITUDE_FIRST.iter().any(|site| host.contains(site));
    let pair = |text: &str| {
        let [first, second] = two_numbers(text)?;
        Some(if is_longitude_first {
            coordinates::point(second, first)
        } else {
            coordinates::point(first, second)
        })
    };
    let in_one =
        |names: &[&str]| names.iter().find_map(|&name| pair(parameter(parameters, &[name])?));
    let in_two = |lat: &[&str], lon: &[&str]| {
        let [lat_deg, lon_deg] = [lat, lon].map(|names| parameter(parameters, names)?.parse().ok());
        Some(coordinates::point(lat_deg?, lon_deg?))
    };
    // Words, such as a position in minutes and seconds.
    let typed = |text: &str| {
        coordinates::read(&tidy::tidy(&text.replace(['+', '_'], " "))).filter(Result::is_ok)
    };
    let after = |mark: &str| path.split_once(mark)?.1.split('/').next();
    // Wikipedia's GeoHack has more after the position, from `_type:` on.
    let geohack = || {
        let words =
            parameter(parameters, &["params"])?.split('_').take_while(|word| !word.contains(':'));
        typed(&words.collect::<Vec<_>>().join(" "))
    };
    let pin = google_pin(path)
        .or_else(|| google_pin(parameters))
        .or_else(|| in_two(&["mlat"], &["mlon"]))
        .or_else(|| in_one(&PINS))
        .or_else(|| typed(parameter(parameters, &["q", "query"])?))
        .or_else(|| typed(after("/maps/place/").or_else(|| after("/maps/search/"))?))
        .or_else(geohack);
    pin.or_else(|| view_centre(path, parameters))
        .or_else(|| in_one(&CENTRES))
        .or_else(|| in_two(&["lat", "latitude"], &["lon", "lng", "long", "longitude"]))
        .or_else(|| in_two(&["y"], &["x"]).filter(|_| host.contains("mapy.")))
}

/// `48.85,2.29`, `48.85~2.29` or `point.48.85_2.29_Name`.
fn two_numbers(text: &str) -> Option<[f64; 2]> {
    let text =
        ["loc:", "point.", "ll."].iter().find_map(|mark| text.strip_prefix(mark)).unwrap_or(text);
    let mut numbers = text
        .split([',', '~', '_', '/', '('])
        .map(|word| word.trim_matches([' ', '+']).parse::<f64>().ok());
    let pair = [numbers.next()??, numbers.next()??];
    // Whole numbers are more often something else, such as a size or a version.
    pair.iter().any(|number| number.fract() != 0.0).then_some(pair)
}

/// The last `!3dLATITUDE!4dLONGITUDE`. Any before it are of places that were looked at earlier.
fn google_pin(text: &str) -> Option<Parsed> {
    let (before, after) = text.rsplit_once("!4d")?;
    let lon_deg = after.split(['!', '&', '/']).next()?.parse().ok()?;
    Some(coordinates::point(before.rsplit_once("!3d")?.1.parse().ok()?, lon_deg))
}

/// `#map=14/52.52/13.37` or `/@52.52,13.37,14z`.
fn view_centre(path: &str, parameters: &str) -> Option<Parsed> {
    let after_level = parameters.split_once('#').and_then(|(_, view)| view.split_once('/'));
    let (_, centre) = after_level.or_else(|| path.rsplit_once("/@"))?;
    let mut numbers = centre.split(['/', ',', '&']);
    let (lat_deg, lon_deg) = (numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?);
    Some(coordinates::point(lat_deg, lon_deg))
}
