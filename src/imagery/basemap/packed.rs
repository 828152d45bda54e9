//! The lines as they are stored. `assets/README.md` has the layout.

use crate::earth::Bounds;
use crate::earth::wgs84::EQUATOR_M;
use crate::platform::assets::{Asset, asset};
use crate::support::packed::{Reader, unzigzag};

/// Points are whole units east of 180° W and north of the South Pole.
pub const UNITS_PER_DEGREE: f64 = 1000.0;
/// Bounds, and the coarse copy of each line, are in steps of this many units.
const COARSE_UNITS: i32 = 8;
/// The tolerance up to which a point of each grade matters.
const FINE_TOLERANCES_M: [f64; 4] = [0.0, 200.0, 500.0, 1100.0];
const COARSE_TOLERANCES_M: [f64; 4] = [2500.0, 4000.0, 5500.0, 11_000.0];

const RECORD_BYTES: usize = 18;
const STARTS_RING: u8 = 0x80;
const IS_CUT: u8 = 0x40;

/// For each kind, its records with its coarse points, and its fine points.
static FILES: [[Asset; 2]; 4] = [
    [asset!("map/coasts.bin"), asset!("map/coasts-fine.bin")],
    [asset!("map/borders.bin"), asset!("map/borders-fine.bin")],
    [asset!("map/states.bin"), asset!("map/states-fine.bin")],
    [asset!("map/rivers.bin"), asset!("map/rivers-fine.bin")],
];

/// What a line parts or follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    /// The shore of the sea or of a lake, with the land on its left.
    Coast,
    /// Between countries, as they hold the ground.
    Border,
    StateLine,
    River,
}

/// A piece of a line, of 160 points at most. None crosses the antimeridian.
#[derive(Clone, Copy)]
pub struct Line {
    kind: LineKind,
    /// Its own record and the next, whose points start where these end.
    records: &'static [[u8; RECORD_BYTES]; 2],
}

impl LineKind {
    /// The pieces of a ring follow each other, and its cuts are among them.
    pub(super) fn all(self) -> impl Iterator<Item = Line> + Clone {
        let [records, _] = self.sections();
        records.as_chunks().0.array_windows().map(move |records| Line { kind: self, records })
    }

    /// Records and coarse points. Both are empty while a page is fetching them.
    fn sections(self) -> [&'static [u8]; 2] {
        let Some(file) = FILES[self as usize][0].get() else { return [&[]; 2] };
        let mut reader = Reader(file);
        let record_bytes = reader.u32();
        reader.0.split_at(record_bytes as usize).into()
    }

    fn fine_points(self) -> Option<&'static [u8]> {
        FILES[self as usize][1].get()
    }
}

/// False while a page is fetching any of the coast.
pub fn has_whole_coast() -> bool {
    FILES[LineKind::Coast as usize].each_ref().map(Asset::get).iter().all(Option::is_some)
}

impl Line {
    /// A box round this piece.
    #[inline]
    pub fn bounds(self) -> Bounds {
        let [[west, south], [east, north]] = self.corners().map(degrees);
        Bounds { west, south, east, north }
    }

    /// The width or height, whichever is more, of the island, lake or line that this is a piece of.
    pub fn size_m(self) -> f64 {
        (f64::from(self.records[0][8]) / 8.0).exp2()
    }

    /// Lower is more important: Natural Earth's scale rank for a river (0 to 10), and for a state
    /// line the XYZ level from which it would show it (2 to 11). Coasts and borders have 0.
    pub fn rank(self) -> u8 {
        self.records[0][9] & !(STARTS_RING | IS_CUT)
    }

    /// Longitude and latitude of the points that matter at a tolerance. The ends always do.
    pub fn simplified(self, tolerance_m: f64) -> impl Iterator<Item = [f64; 2]> {
        // Past the coarsest grade, points that crowd the last one are left out.
        let is_past = tolerance_m > COARSE_TOLERANCES_M[3];
        let gap_deg = if is_past { 1.5 * tolerance_m / EQUATOR_M * 360.0 } else { 0.0 };
        let narrowing = self.bounds().north.to_radians().cos();
        let (mut points, mut last) = (self.units(tolerance_m).map(degrees).peekable(), None);
        std::iter::from_fn(move || {
            loop {
                let point @ [lon_deg, lat_deg] = points.next()?;
                let crowds = |[last_lon_deg, last_lat_deg]: [f64; 2]| {
                    ((lon_deg - last_lon_deg) * narrowing).abs().max((lat_deg - last_lat_deg).abs())
                        < gap_deg
                };
                if !last.is_some_and(crowds) || points.peek().is_none() {
                    last = Some(point);
                    return last;
                }
            }
        })
    }

    pub(super) fn starts_ring(self) -> bool {
        self.records[0][9] & STARTS_RING != 0
    }

    /// Whether it only closes a ring, along the antimeridian or the South Pole.
    pub(super) fn is_cut(self) -> bool {
        self.records[0][9] & IS_CUT != 0
    }

    /// The south-west and north-east corners of the bounds, in units.
    #[inline]
    pub(super) fn corners(self) -> [[i32; 2]; 2] {
        let mut reader = Reader(&self.records[0]);
        let mut next = || i32::from(reader.u16()) * COARSE_UNITS;
        [[next(), next()], [next(), next()]]
    }

    /// As [`Self::simplified`], in units.
    pub(super) fn units(self, tolerance_m: f64) -> impl Iterator<Item = [i32; 2]> {
        let fine = (tolerance_m < COARSE_TOLERANCES_M[0]).then(|| self.kind.fine_points());
        let (section, offset_at, step, tolerances_m) = match fine.flatten() {
            Some(fine) => (fine, 14, 1, FINE_TOLERANCES_M),
            None => (self.kind.sections()[1], 10, COARSE_UNITS, COARSE_TOLERANCES_M),
        };
        let least_grade = tolerances_m[1..].partition_point(|&metres| metres <= tolerance_m) as u32;
        let [start, end] = self.records.each_ref().map(|record| Reader(&record[offset_at..]).u32());
        let mut reader = Reader(&section[start as usize..end as usize]);
        let [[mut x, mut y], _] = self.corners();
        std::iter::from_fn(move || {
            while !reader.0.is_empty() {
                let (east, north) = (reader.varint(), reader.varint());
                x += unzigzag(east >> 1) * step;
                y += unzigzag(north >> 1) * step;
                if 2 * (east & 1) + (north & 1) >= least_grade {
                    return Some([x, y]);
                }
            }
            None
        })
    }
}

#[inline]
fn degrees([x, y]: [i32; 2]) -> [f64; 2] {
    [f64::from(x) / UNITS_PER_DEGREE - 180.0, f64::from(y) / UNITS_PER_DEGREE - 90.0]
}
