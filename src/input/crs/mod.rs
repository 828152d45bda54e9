//! Coordinate systems: their names, and the way from each to WGS84 degrees.
//!
//! A system is converted only where EPSG has a datum shift that is good to 3 m. Any other is
//! refused by name.

mod datums;
mod definition;
mod edges;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;

use datums::Datum;
use definition::Definition;
use proj4rs::Proj;
use proj4rs::transform::transform;

use super::CONVERTED_FILE;
use crate::earth::Projection;
use crate::support::text::quoted;

/// No map reaches this far in metres or in feet. Formulas that repeat would take a position beyond
/// it for one on the Earth, and an edge to it would wind round the globe without end.
const FURTHEST_UNITS: f64 = 1e9;

/// A position in a file's own system: east, then north.
pub type Xy = [f64; 2];

/// A coordinate system, by its EPSG code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Crs(u32);

impl Crs {
    pub const WGS84: Self = Self(4326);
    pub const WEB_MERCATOR: Self = Self(3857);

    pub fn from_code(code: u32) -> Self {
        match code {
            // Web Mercator went by these before it had its code.
            3785 | 900_913 | 102_100 | 102_113 => Self::WEB_MERCATOR,
            _ => Self(code),
        }
    }

    /// Reads `EPSG:2056`, `2056`, an OGC URN or URL, or `CRS84`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_uppercase();
        let last = name.rsplit([':', '/', '#', '=', ' ']).next()?;
        if ["CRS84", "CRS84H", "CRS83", "WGS84"].contains(&last) || name == "CRS:84" {
            return Some(Self::WGS84);
        }
        let has_authority =
            ["EPSG", "ESRI", "SRID", "OSGEO"].iter().any(|word| name.contains(word));
        let code = last.trim_start_matches("EPSG").parse().ok()?;
        (has_authority || last == name).then(|| Self::from_code(code))
    }

    /// By its name, or by the code with which its well-known text ends.
    pub fn of_text(text: &str) -> Option<Self> {
        Self::named(text).or_else(|| definition::code_in(text))
    }

    /// The flat map that it is, if it is one on which tiles can be drawn.
    pub(crate) fn projection(self) -> Option<Projection> {
        match self.0 {
            3857 => Some(Projection::WebMercator),
            3395 => Some(Projection::StrictMercator),
            _ => Converter::of(self).ok()?.changes_nothing().then_some(Projection::Degrees),
        }
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "EPSG:{}", self.0)
    }
}

/// Only a system that can be converted is accepted.
impl FromStr for Crs {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let crs = Self::named(text)
            .ok_or_else(|| format!("{text:?} is not a coordinate system: write it as EPSG:3857"))?;
        Converter::of(crs).map(|_| crs)
    }
}

/// Turns the positions of one system into WGS84 degrees.
#[derive(Debug)]
pub struct Converter {
    /// As messages call the system.
    name: String,
    /// `None` for longitude and latitude.
    projection: Option<Proj>,
    /// For longitude and latitude: degrees a unit, and the longitude of the prime meridian.
    unit_deg: f64,
    meridian_deg: f64,
    wgs84: Proj,
    datum: Datum,
}

impl Converter {
    /// An error names the system.
    pub fn of(crs: Crs) -> Result<Self, String> {
        let name = crs.to_string();
        Self::new(&name, Definition::of_code(crs.0))
    }

    /// For well-known text, as a `.prj` file or a GeoPackage has it.
    pub fn of_wkt(wkt: &str) -> Result<Self, String> {
        if let Some(known) = definition::code_in(wkt).and_then(|crs| Self::of(crs).ok()) {
            return Ok(known);
        }
        let name = quoted(wkt.split('"').nth(1).unwrap_or(wkt).trim());
        Self::new(&name, Definition::of_wkt(wkt))
    }

    fn new(name: &str, definition: Result<Definition, &str>) -> Result<Self, String> {
        let Definition { projection, unit_deg, datum } =
            definition.map_err(|reason| refusal(name, reason))?;
        let parsed = |text: &str| {
            Proj::from_proj_string(text).map_err(|_| refusal(name, "its projection is not known"))
        };
        let own = parsed(&projection)?;
        if own.is_geocent() || !own.has_inverse() {
            return Err(refusal(name, "its projection is not known"));
        }
        Ok(Self {
            name: name.to_owned(),
            unit_deg,
            meridian_deg: own.from_greenwich().to_degrees(),
            projection: (!own.is_latlong()).then_some(own),
            wgs84: parsed("+proj=longlat +datum=WGS84")?,
            datum,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_projected(&self) -> bool {
        self.projection.is_some()
    }

    /// Whether its positions are WGS84 degrees already.
    pub fn changes_nothing(&self) -> bool {
        !self.is_projected()
            && self.unit_deg == 1.0
            && self.meridian_deg == 0.0
            && self.datum.is_wgs84()
    }

    /// Whether a converted position lies far from where the system is used.
    pub fn is_astray(&self, position_deg: Xy) -> bool {
        self.datum.is_far_from(position_deg)
    }

    /// Longitude and latitude. The longitude may run past ±180.
    pub fn to_degrees(&self, [x, y]: Xy) -> Result<Xy, String> {
        let name = &self.name;
        let outside = || format!("{x}, {y} lies outside the map of {name}");
        let local_deg = match &self.projection {
            Some(_) if x.abs().max(y.abs()) > FURTHEST_UNITS => return Err(outside()),
            // With no datum of its own, the projection only undoes itself.
            Some(projection) => {
                let mut point = (x, y, 0.0);
                transform(projection, &self.wgs84, &mut point).map_err(|_| outside())?;
                [point.0.to_degrees(), point.1.to_degrees()]
            }
            None => [x * self.unit_deg + self.meridian_deg, y * self.unit_deg],
        };
        if !(local_deg[0].abs() <= 360.0 && local_deg[1].abs() <= 90.0) {
            return Err(outside());
        }
        if self.datum.is_wgs84() {
            return Ok(local_deg);
        }
        let shift = self
            .datum
            .shift_at(local_deg)
            .ok_or_else(|| refusal(&format!("{name} at {x}, {y}"), definition::NO_GOOD_SHIFT))?;
        let mut point = (edges::wrapped(local_deg[0]).to_radians(), local_deg[1].to_radians(), 0.0);
        transform(shift, &self.wgs84, &mut point).map_err(|_| outside())?;
        let moved_deg = edges::wrapped(point.0.to_degrees() - local_deg[0]);
        Ok([local_deg[0] + moved_deg, point.1.to_degrees()])
    }
}

fn refusal(name: &str, reason: &str) -> String {
    format!(
        "the coordinate system {name} cannot be converted, as {reason}: reproject with `ogr2ogr \
         -t_srs EPSG:4326 {CONVERTED_FILE} FILE`"
    )
}
