//! A pinhole camera and tile edges worked out from their definitions, sharing no code with the program.

use std::f64::consts::PI;

use glam::{DVec2, DVec3};
use image::RgbaImage;

const SEMI_MAJOR_M: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
pub const SIZE_PX: DVec2 = DVec2::new(640.0, 480.0);
const FOV_DEG: f64 = 40.0;

#[derive(Clone, Copy, Debug)]
pub struct Pinhole {
    pub lat: f64,
    pub lon: f64,
    pub height_m: f64,
    pub tilt: f64,
    pub heading: f64,
    /// Whether it looks at the flat Web Mercator map instead of the globe.
    pub is_flat: bool,
}

impl Pinhole {
    pub fn above(lat: f64, lon: f64, height_m: f64) -> Self {
        Self { lat, lon, height_m, tilt: 0.0, heading: 0.0, is_flat: false }
    }

    pub fn flags(&self) -> String {
        let Self { lat, lon, height_m, tilt, heading, is_flat } = *self;
        format!(
            "--lat {lat} --lon {lon} --height {height_m} --tilt {tilt} --heading {heading} --flat {} --fov {FOV_DEG} --size {}x{}",
            u8::from(is_flat),
            SIZE_PX.x,
            SIZE_PX.y
        )
    }

    /// A point's position, and the directions up and east there.
    fn place(&self, lon: f64, lat: f64, lift_m: f64) -> [DVec3; 3] {
        let (lon, lat) = (lon.to_radians(), lat.to_radians());
        if self.is_flat {
            // The map is true to scale at the middle of the picture.
            let radius_m = SEMI_MAJOR_M * self.lat.to_radians().cos();
            return [DVec3::new(lon, lat.tan().asinh(), 0.0) * radius_m, DVec3::Z, DVec3::X];
        }
        let squared_eccentricity = FLATTENING * (2.0 - FLATTENING);
        let up = DVec3::new(lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin());
        let prime_m = SEMI_MAJOR_M / (1.0 - squared_eccentricity * up.z * up.z).sqrt();
        let ground = up * prime_m * DVec3::new(1.0, 1.0, 1.0 - squared_eccentricity);
        [ground + up * lift_m, up, DVec3::new(-lon.sin(), lon.cos(), 0.0)]
    }

    /// Where a point is in the picture, if it is well inside it and well clear of the horizon.
    pub fn pixel(&self, lon: f64, lat: f64, lift_m: f64) -> Option<DVec2> {
        let [target, up, east] = self.place(self.lon, self.lat, 0.0);
        let (heading, tilt) = (self.heading.to_radians(), self.tilt.to_radians());
        let ahead = up.cross(east) * heading.cos() + east * heading.sin();
        let forward = ahead * tilt.sin() - up * tilt.cos();
        let right = ahead.cross(up);
        let [point, normal, _] = self.place(lon, lat, lift_m);
        let offset = point - target + forward * self.height_m;
        let focal_px = SIZE_PX.y / 2.0 / (FOV_DEG / 2.0).to_radians().tan();
        let pixel = SIZE_PX / 2.0
            + DVec2::new(offset.dot(right), offset.dot(forward.cross(right))) * focal_px
                / offset.dot(forward);
        let is_inside = pixel.min_element() > 12.0 && (SIZE_PX - pixel).min_element() > 12.0;
        (is_inside && offset.dot(forward) > 0.0 && offset.normalize().dot(normal) < -0.3)
            .then_some(pixel)
    }
}

/// The longitude and latitude at a fractional x and y of an XYZ or HEREtile level.
pub fn corner(scheme: &str, level: u8, x: f64, y: f64) -> (f64, f64) {
    let count = 2_f64.powi(level.into());
    let lat = match scheme {
        "xyz" => (PI * (1.0 - 2.0 * y / count)).sinh().atan().to_degrees(),
        _ => y / count * 360.0 - 90.0,
    };
    (x / count * 360.0 - 180.0, lat)
}

/// The x and y of the tile at a point.
pub fn tile(scheme: &str, level: u8, lon: f64, lat: f64) -> (f64, f64) {
    let down = match scheme {
        "xyz" => (1.0 - lat.clamp(-85.051, 85.051).to_radians().tan().asinh() / PI) / 2.0,
        _ => (lat + 90.0) / 360.0,
    };
    let count = 2_f64.powi(level.into());
    (((lon + 180.0) / 360.0 * count).floor(), (down * count).floor())
}

/// A place on a tile's edge: its pixel, and the unit step across the edge.
pub type Crossing = (DVec2, DVec2);

/// Places on the edges near the middle of the picture, where other edges are well away.
pub fn crossings(camera: &Pinhole, scheme: &str, level: u8, lift_m: f64) -> Vec<Crossing> {
    let count = 2_f64.powi(level.into());
    let rows = if scheme == "xyz" { count } else { count / 2.0 };
    let pixel = |at: DVec2| {
        let (lon, lat) = corner(scheme, level, at.x, at.y);
        // The edge of a polar cap has shading on one side, which would bias the measure.
        (0.0 < at.y && at.y < rows).then(|| camera.pixel(lon, lat, lift_m))?
    };
    let middle = DVec2::from(tile(scheme, level, camera.lon, camera.lat));
    let corners =
        (0..81).map(|index| middle + DVec2::new(f64::from(index % 9), f64::from(index / 9)) - 4.0);
    let starts = corners.flat_map(|corner| {
        [0.33, 0.5, 0.62]
            .map(|share| [DVec2::X, DVec2::Y].map(|along| (corner + along * share, along)))
    });
    let crossing = |(at, along): (DVec2, DVec2)| {
        let here = pixel(at)?;
        let across = (pixel(at + along * 0.01)? - here).normalize().perp();
        let step_px = |step: DVec2| Some(pixel(at + step * 0.3)? - here);
        let (onward, aside) = (step_px(along)?, step_px(along.perp()).or(step_px(-along.perp()))?);
        // Neither the next edge nor one that meets this at a slant may reach the profile.
        let to_meeting_px = onward.perp_dot(aside.normalize()).abs()
            - 6.0 * across.perp_dot(aside.normalize()).abs();
        let is_roomy = aside.dot(across).abs() > 4.0 && to_meeting_px > 4.0;
        is_roomy.then_some((here, across))
    };
    starts.flatten().filter_map(crossing).collect()
}

/// The samples of `value` along a crossing, each with its distance from the predicted place.
pub fn profile((middle, across): Crossing, value: impl Fn(u32, u32) -> f64) -> Vec<(f64, f64)> {
    let sample = |offset_px: f64| {
        let at = middle + across * offset_px - 0.5;
        let (first, share) = (at.as_uvec2(), at.fract());
        let row = |y| value(first.x, y) * (1.0 - share.x) + value(first.x + 1, y) * share.x;
        (offset_px, row(first.y) * (1.0 - share.y) + row(first.y + 1) * share.y)
    };
    (-24..=24).map(|step| sample(f64::from(step) / 4.0)).collect()
}

/// How far from its predicted place a line is, going by where `with` differs from `without`.
/// It is not a number if there is no line.
pub fn line_offset_px(with: &RgbaImage, without: &RgbaImage, crossing: Crossing) -> f64 {
    let samples = profile(crossing, |x, y| {
        let change = (0..3).map(|channel| with[(x, y)][channel].abs_diff(without[(x, y)][channel]));
        f64::from(change.max().unwrap().min(60))
    });
    samples.iter().map(|(offset, weight)| offset * weight).sum::<f64>()
        / samples.iter().map(|sample| sample.1).sum::<f64>()
}
