//! A box of longitude and latitude.

/// A box in degrees. `west > east` means that it crosses the antimeridian.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// Western longitude.
    pub west: f64,
    /// Southern latitude.
    pub south: f64,
    /// Eastern longitude.
    pub east: f64,
    /// Northern latitude. The virtual half of HEREtile reaches 270.
    pub north: f64,
}

impl Bounds {
    /// The whole Earth.
    pub const WORLD: Self = Self { west: -180.0, south: -90.0, east: 180.0, north: 90.0 };

    /// West, south, east, north: the order of GeoJSON.
    pub fn to_array(self) -> [f64; 4] {
        [self.west, self.south, self.east, self.north]
    }

    /// The span of longitude, going east from the western edge.
    pub fn width_deg(self) -> f64 {
        let span_deg = self.east - self.west;
        if span_deg < 0.0 { span_deg + 360.0 } else { span_deg }
    }

    /// A box that holds all the ground within a distance of a point, taking the Earth as a sphere.
    pub(crate) fn around(center: super::LonLat, radius_m: f64) -> Self {
        let (lat_deg, radius) = (center.lat_deg(), radius_m / super::wgs84::SEMI_MAJOR_M);
        let (south, north) = (lat_deg - radius.to_degrees(), lat_deg + radius.to_degrees());
        if south <= -90.0 || north >= 90.0 {
            return Self { south, north, ..Self::WORLD }.on_earth();
        }
        let half_deg = (radius.sin() / lat_deg.to_radians().cos()).min(1.0).asin().to_degrees();
        let edge =
            |sign: f64| super::LonLat::wrapped(center.lon_deg() + sign * half_deg, 0.0).lon_deg();
        Self { west: edge(-1.0), south, east: edge(1.0), north }
    }

    /// The part of the box that lies between the poles.
    pub(crate) fn on_earth(self) -> Self {
        Self { south: self.south.clamp(-90.0, 90.0), north: self.north.clamp(-90.0, 90.0), ..self }
    }

    /// The box itself, or its two parts if it crosses the antimeridian.
    pub(crate) fn split_at_antimeridian(self) -> impl Iterator<Item = Self> {
        let crosses = self.west > self.east;
        let first = if crosses { Self { east: 180.0, ..self } } else { self };
        std::iter::once(first).chain(crosses.then_some(Self { west: -180.0, ..self }))
    }

    /// The least box round both. Neither may cross the antimeridian.
    pub(crate) fn hull(self, other: Self) -> Self {
        Self {
            west: self.west.min(other.west),
            south: self.south.min(other.south),
            east: self.east.max(other.east),
            north: self.north.max(other.north),
        }
    }

    /// Whether two boxes have a point in common. Neither may cross the antimeridian.
    pub(crate) fn touches(self, other: Self) -> bool {
        self.west <= other.east
            && other.west <= self.east
            && self.south <= other.north
            && other.south <= self.north
    }

    /// The interior that two boxes share. Neither may cross the antimeridian.
    pub(crate) fn intersection(self, other: Self) -> Option<Self> {
        let shared = Self {
            west: self.west.max(other.west),
            south: self.south.max(other.south),
            east: self.east.min(other.east),
            north: self.north.min(other.north),
        };
        (shared.west < shared.east && shared.south < shared.north).then_some(shared)
    }
}
