//! Positions and boxes from bare numbers, with errors that guess what went wrong.

use super::quoted;
use crate::earth::Bounds;
use crate::tiling::cover::Vertex;

/// Numbers this large are metres rather than mistyped degrees.
const METRES_FROM: f64 = 1000.0;

pub fn position(lon_deg: f64, lat_deg: f64) -> Result<Vertex, String> {
    Vertex::new(lon_deg, lat_deg).map_err(|error| {
        if (METRES_FROM..1e8).contains(&lon_deg.abs().max(lat_deg.abs())) {
            format!(
                "{lon_deg}, {lat_deg} looks like projected metres, not degrees: reproject to \
                 longitude and latitude (EPSG:4326)"
            )
        } else if Vertex::new(lat_deg, lon_deg).is_ok() {
            format!("{error}; are longitude and latitude swapped?")
        } else {
            error.to_string()
        }
    })
}

/// A box from west, south, east, north, or from a position. Heights, as in GeoJSON, are ignored.
pub fn box_from_numbers(numbers: &[f64]) -> Result<Bounds, String> {
    let (west, south, east, north) = match *numbers {
        [lon, lat] | [lon, lat, _] => (lon, lat, lon, lat),
        [west, south, east, north] | [west, south, _, east, north, _] => (west, south, east, north),
        _ => return Err("expected [west, south, east, north] or [longitude, latitude]".to_owned()),
    };
    let (south_west, north_east) = (position(west, south)?, position(east, north)?);
    if south > north {
        return Err(format!(
            "south {south} lies north of north {north}: a box is west, south, east, north"
        ));
    }
    Ok(if east - west >= 360.0 {
        Bounds { south, north, ..Bounds::WORLD }
    } else {
        Bounds { west: south_west.lon_deg, south, east: north_east.lon_deg, north }
    })
}

/// Reads `west,south,east,north`, with or without brackets.
pub fn parse_box(text: &str) -> Result<Bounds, String> {
    let numbers = four_numbers(text)
        .ok_or_else(|| format!("{} is not a box: write west,south,east,north", quoted(text)))?;
    box_from_numbers(&numbers)
}

pub fn four_numbers(text: &str) -> Option<[f64; 4]> {
    let text = text.trim().trim_matches(['[', ']', '(', ')', '"', '\'']);
    if text.contains('\n') {
        return None;
    }
    let separators: &[char] = if text.contains([';', '\t']) { &[';', '\t'] } else { &[',', ' '] };
    let parts = text.split(separators).filter(|part| !part.trim().is_empty());
    parts.take(5).map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

/// A finite number, perhaps with a decimal comma or a typographic minus.
pub fn number(text: &str) -> Option<f64> {
    let tidied = || text.trim().replace(',', ".").replace(['−', '–'], "-").parse().ok();
    text.parse().ok().or_else(tidied).filter(|number: &f64| number.is_finite())
}
