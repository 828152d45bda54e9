//! The datums that can be shifted to WGS84, from `assets/datums.tsv`.
//!
//! `scripts/make_datums.py` writes that table from the EPSG dataset, and describes its columns.

use proj4rs::Proj;

use super::Xy;
use super::edges::wrapped;
use crate::earth::Bounds;

const TABLE: &str = include_str!("../../../assets/datums.tsv");
/// A position this far outside a datum's area was hardly meant.
const FAR_DEG: f64 = 5.0;

#[derive(Debug)]
pub struct Datum {
    /// As PROJ's parameters.
    pub ellipsoid: String,
    area: Bounds,
    /// The best first, each with the area that it serves. There are none for WGS84 and its like.
    shifts: Vec<(Bounds, Proj)>,
}

/// A line of the table.
#[derive(Clone, Copy)]
pub struct Entry([&'static str; 6]);

impl Entry {
    /// The datum of an EPSG system, and whether that system's angles are grads.
    pub fn of_code(code: u32) -> Option<(Self, bool)> {
        let holds = |run: &&str| {
            let run = run.trim_end_matches('g');
            let (first, last) = run.split_once('-').unwrap_or((run, run));
            first.parse().is_ok_and(|first: u32| first <= code)
                && last.parse().is_ok_and(|last: u32| code <= last)
        };
        Self::all()
            .find_map(|entry| Some((entry, entry.0[4].split(' ').find(holds)?.ends_with('g'))))
    }

    /// By any of its names, as EPSG, OGC or Esri spell them.
    pub fn named(name: &str, semi_major_m: f64) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let name = name.strip_prefix("d_").unwrap_or(&name);
        let name = name.strip_suffix("ensemble").unwrap_or(name);
        let key: String = name.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '+').collect();
        Self::all().find(|Self([names, axis_m, ..])| {
            names.split(' ').any(|known| known == key)
                && axis_m.parse().is_ok_and(|axis_m: f64| (axis_m - semi_major_m).abs() < 1.0)
        })
    }

    /// `None` if it has no shift that is good enough.
    pub fn datum(self) -> Option<Datum> {
        let Self([_, axis_m, inverse_flattening, area, _, shifts]) = self;
        let ellipsoid = format!("+a={axis_m} +rf={inverse_flattening}");
        let shifts = shifts.split(';').filter(|shift| *shift != "same").map(|shift| {
            let (area, parameters) = shift.split_once(':')?;
            Some((read_area(area)?, shifted(&ellipsoid, parameters)?))
        });
        Some(Datum { shifts: shifts.collect::<Option<_>>()?, area: read_area(area)?, ellipsoid })
    }

    pub fn all() -> impl Iterator<Item = Self> {
        TABLE
            .lines()
            .filter_map(|line| line.split('\t').collect::<Vec<_>>().try_into().ok().map(Self))
    }

    #[cfg(test)]
    pub fn has_shifts(self) -> bool {
        !self.0[5].is_empty()
    }
}

impl Datum {
    /// One that a file describes itself. With no `parameters`, it counts as WGS84.
    pub fn stated(ellipsoid: String, parameters: Option<&str>) -> Option<Self> {
        let shifts =
            parameters.map(|parameters| Some((Bounds::WORLD, shifted(&ellipsoid, parameters)?)));
        Some(Self {
            shifts: shifts.into_iter().collect::<Option<_>>()?,
            area: Bounds::WORLD,
            ellipsoid,
        })
    }

    pub fn is_wgs84(&self) -> bool {
        self.shifts.is_empty()
    }

    /// Longitude and latitude on this datum, with the best shift for the place.
    pub fn shift_at(&self, position_deg: Xy) -> Option<&Proj> {
        self.shifts
            .iter()
            .find(|(area, _)| is_within(position_deg, *area, 0.0))
            .map(|(_, shift)| shift)
    }

    pub fn is_far_from(&self, position_deg: Xy) -> bool {
        !is_within(position_deg, self.area, FAR_DEG)
    }
}

fn is_within([lon_deg, lat_deg]: Xy, area: Bounds, margin_deg: f64) -> bool {
    let half_width_deg = area.width_deg() / 2.0;
    wrapped(lon_deg - area.west - half_width_deg).abs() <= half_width_deg + margin_deg
        && (area.south - margin_deg..=area.north + margin_deg).contains(&lat_deg)
}

fn shifted(ellipsoid: &str, parameters: &str) -> Option<Proj> {
    Proj::from_proj_string(&format!("+proj=longlat {ellipsoid} +towgs84={parameters}")).ok()
}

fn read_area(text: &str) -> Option<Bounds> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|number| number.parse().ok()).collect();
    let [west, south, east, north] = numbers?.try_into().ok()?;
    Some(Bounds { west, south, east, north })
}
