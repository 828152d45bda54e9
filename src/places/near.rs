//! The town nearest to a point.

use std::fmt;
use std::ops::Range;
use std::sync::LazyLock;

use glam::DVec3;

use super::Place;
use super::table::{BLOCK_COUNT, Block, TIERS, is_here, town};
use crate::earth::{LonLat, wgs84};
use crate::support::units;

const MEAN_RADIUS_M: f64 = wgs84::SEMI_MAJOR_M * (1.0 - wgs84::FLATTENING / 3.0);
/// A town's position is not good to less, so within this a point is simply in it.
const INSIDE_M: f64 = 250.0;

/// Where a point is, as seen from the nearest town. It prints as `2.1 km NW of Mitte, Berlin, DE`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nearby {
    pub place: &'static Place,
    /// The city that the place is a district of.
    pub city: Option<&'static Place>,
    /// Over the ellipsoid, to a part in a thousand across an ocean and far better nearby.
    pub distance_m: f64,
    /// From the place to the point, clockwise from north, 0 to 360.
    pub bearing_deg: f64,
}

/// The nearest town or district.
pub fn near(point: LonLat) -> Option<Nearby> {
    if !is_here() {
        return None;
    }
    let point_m = wgs84::to_cartesian(point, 0.0).into();
    let mut search = Search { tree: &TREE, point_m, best_m2: f64::INFINITY, best_number: 0 };
    // The tier with the most towns is likeliest to hold it, and then rules out most of the rest.
    TIERS.into_iter().rev().for_each(|tier| search.visit(tier));

    let place = town(search.best_number);
    let chord_m = point_m - DVec3::from(wgs84::to_cartesian(place.position, 0.0));
    let (sin_lon, cos_lon) = place.position.lon_deg().to_radians().sin_cos();
    let (sin_lat, cos_lat) = place.position.lat_deg().to_radians().sin_cos();
    let east_m = chord_m.dot(DVec3::new(-sin_lon, cos_lon, 0.0));
    let north_m = chord_m.dot(DVec3::new(-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat));
    Some(Nearby {
        place,
        city: place.city(),
        distance_m: 2.0 * MEAN_RADIUS_M * (chord_m.length() / (2.0 * MEAN_RADIUS_M)).asin(),
        bearing_deg: east_m.atan2(north_m).to_degrees().rem_euclid(360.0),
    })
}

impl fmt::Display for Nearby {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let way = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"]
            [(self.bearing_deg / 45.0).round() as usize % 8];
        let km = self.distance_m / 1000.0;
        match self.distance_m {
            ..INSIDE_M => write!(formatter, "In ")?,
            ..950.0 => write!(formatter, "{:.0}00 m {way} of ", km * 10.0 + 1e-9)?,
            ..9950.0 => write!(formatter, "{km:.1} km {way} of ")?,
            _ => write!(formatter, "{} km {way} of ", units::count(km.round() as u32))?,
        }
        write!(formatter, "{}, ", self.place.name)?;
        if let Some(city) = self.city {
            write!(formatter, "{}, ", city.name)?;
        }
        formatter.write_str(self.place.country_code)
    }
}

/// Boxes in space round runs of blocks, so that the poles and the antimeridian are nothing special.
struct Tree(Vec<[DVec3; 2]>);

static TREE: LazyLock<Tree> = LazyLock::new(|| {
    let mut tree = Tree(vec![[DVec3::ZERO; 2]; 2 * BLOCK_COUNT]);
    for tier in TIERS {
        tree.fill(tier);
    }
    tree
});

impl Tree {
    /// Single blocks take the even slots, and a longer run the slot between its halves.
    fn slot(run: &Range<usize>) -> usize {
        halves(run).map_or(2 * run.start, |[_, second]| 2 * second.start - 1)
    }

    fn fill(&mut self, run: Range<usize>) -> [DVec3; 2] {
        let corners_m = match halves(&run).map(|halves| halves.map(|half| self.fill(half))) {
            Some([first, second]) => [first[0].min(second[0]), first[1].max(second[1])],
            None => Block(run.start).corners_m(),
        };
        self.0[Self::slot(&run)] = corners_m;
        corners_m
    }

    fn gap_m2(&self, run: &Range<usize>, point_m: DVec3) -> f64 {
        let [low, high] = self.0[Self::slot(run)];
        point_m.max(low).min(high).distance_squared(point_m)
    }
}

fn halves(run: &Range<usize>) -> Option<[Range<usize>; 2]> {
    let middle = run.start.midpoint(run.end);
    (middle > run.start).then_some([run.start..middle, middle..run.end])
}

struct Search {
    tree: &'static Tree,
    point_m: DVec3,
    best_m2: f64,
    best_number: u32,
}

impl Search {
    fn visit(&mut self, run: Range<usize>) {
        let Some(halves) = halves(&run) else { return self.scan(Block(run.start)) };
        let mut halves = halves.map(|half| (self.tree.gap_m2(&half, self.point_m), half));
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        for (gap_m2, half) in halves {
            if gap_m2 <= self.best_m2 {
                self.visit(half);
            }
        }
    }

    fn scan(&mut self, block: Block) {
        let content = block.content();
        for (position_m, place) in content.positions_m.iter().zip(&content.towns) {
            let chord_m2 = position_m.distance_squared(self.point_m);
            // Of two towns at one position, the larger stands for both.
            if chord_m2 < self.best_m2
                || chord_m2 == self.best_m2 && place.population > town(self.best_number).population
            {
                (self.best_m2, self.best_number) = (chord_m2, place.number);
            }
        }
    }
}
