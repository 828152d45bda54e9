//! Positions and boxes from bare numbers, with errors that guess what went wrong.

mod spellings;

use anyhow::Result;
use spellings::Written;

use super::collector::Collector;
use super::{Options, Reading};
use crate::earth::Bounds;
use crate::input::crs::Crs;
use crate::input::shape::Part;
use crate::support::text::quoted;
use crate::tiling::Scheme;
use crate::tiling::cover::Vertex;

/// Numbers this large are metres rather than mistyped degrees.
const METRES_FROM: f64 = 1000.0;

pub fn position(lon_deg: f64, lat_deg: f64) -> Result<Vertex, String> {
    Vertex::new(lon_deg, lat_deg).map_err(|error| {
        if (METRES_FROM..1e8).contains(&lon_deg.abs().max(lat_deg.abs())) {
            format!(
                "{lon_deg}, {lat_deg} looks like projected metres, not degrees (EPSG:4326): name \
                 their system, as with --crs EPSG:3857"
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
    let [west, south, east, north] = edges(numbers)?;
    let (south_west, north_east) = (position(west, south)?, position(east, north)?);
    if south > north {
        return Err(upside_down(south, north));
    }
    Ok(if east - west >= 360.0 {
        Bounds { south, north, ..Bounds::WORLD }
    } else {
        Bounds { west: south_west.lon_deg, south, east: north_east.lon_deg, north }
    })
}

/// A warning for a box that crosses the antimeridian only to go most of the way round the Earth.
pub fn doubt_about_box(bounds: Bounds) -> Option<String> {
    let Bounds { west, east, .. } = bounds;
    let is_doubtful = west > east && (bounds.width_deg() > 270.0 || west * east > 0.0);
    is_doubtful.then(|| {
        format!(
            "west {west} and east {east} look swapped: the box goes {:.0}° round the Earth, over the antimeridian",
            bounds.width_deg().floor()
        )
    })
}

/// Whether a text is a box in any spelling, right or wrong.
pub fn is_box(text: &str) -> bool {
    spellings::read(text).is_some()
}

/// The degrees of a box. For one that names another coordinate system, they are those round it.
/// Degrees that are out of range are left for the caller to refuse.
pub fn parse_box(text: &str) -> Result<Bounds, String> {
    match spellings::read(text).ok_or_else(|| not_a_box(text))? {
        Written { edges: [west, south, east, north], crs: None | Some(Crs::WGS84) } => {
            Ok(box_from_numbers(&[west, south, east, north]).unwrap_or(Bounds {
                west,
                south,
                east,
                north,
            }))
        }
        _ => {
            let reading =
                read(text, &Options::new(Scheme::XYZ)).map_err(|error| error.to_string())?;
            reading.geometry.bounds().ok_or_else(|| not_a_box(text))
        }
    }
}

pub(super) fn read(text: &str, options: &Options) -> Result<Reading> {
    let mut collector = Collector::new(text, options);
    let Written { edges, crs } =
        spellings::read(text).ok_or_else(|| collector.error(not_a_box(text)))?;
    collector.declare(crs)?;
    add(&mut collector, &edges)?.map_err(|fault| collector.error(fault))?;
    Ok(collector.finish())
}

/// Adds a box in the collector's coordinate system. The inner error makes it a bad row.
pub(super) fn add(collector: &mut Collector, numbers: &[f64]) -> Result<Result<(), String>> {
    let [west, south, east, north] = match edges(numbers) {
        Ok(edges) => edges,
        Err(fault) => return Ok(Err(fault)),
    };
    if collector.is_in_degrees() {
        let bounds = match box_from_numbers(numbers) {
            Ok(bounds) => bounds,
            Err(fault) => return Ok(Err(fault)),
        };
        if let Some(doubt) = doubt_about_box(Bounds { west, south, east, north }) {
            collector.warn_once("box", doubt);
        }
        return collector.add_box(bounds).map(Ok);
    }
    if south > north {
        return Ok(Err(upside_down(south, north)));
    }
    if west > east {
        return Ok(Err(format!("west {west} lies east of east {east}")));
    }
    let ring = vec![[west, south], [east, south], [east, north], [west, north]];
    collector.add([Part::Polygon(vec![ring])]).map(Ok)
}

fn edges(numbers: &[f64]) -> Result<[f64; 4], String> {
    match *numbers {
        [lon, lat] | [lon, lat, _] => Ok([lon, lat, lon, lat]),
        [west, south, east, north] | [west, south, _, east, north, _] => {
            Ok([west, south, east, north])
        }
        _ => Err("expected [west, south, east, north] or [longitude, latitude]".to_owned()),
    }
}

fn upside_down(south: f64, north: f64) -> String {
    format!("south {south} lies north of north {north}: a box is west, south, east, north")
}

fn not_a_box(text: &str) -> String {
    format!("{} is not a box: write west,south,east,north", quoted(text))
}
