//! Tissot's circles: equal on the ground, so they show what a map does to size and shape.

use std::f64::consts::TAU;

use super::legend;
use crate::draw::shape::Paths;
use crate::draw::{Painter, Pen, Plane, Swatch, trace};
use crate::earth::wgs84::SEMI_MAJOR_M;
use crate::support::units;

const RADIUS_M: f64 = 500e3;
const SIDES: u8 = 48;
/// Each row's latitude, and the longitude between its circles. None crosses the antimeridian.
const ROWS_DEG: [(f64, u16); 7] =
    [(-75.0, 90), (-60.0, 30), (-30.0, 30), (0.0, 30), (30.0, 30), (60.0, 30), (75.0, 90)];

pub fn paint(painter: &mut Painter) {
    let (camera, colour) = (&painter.view.camera, painter.view.style.palette[0]);
    let circles: Vec<Vec<[f64; 2]>> = ROWS_DEG
        .into_iter()
        .flat_map(|(lat_deg, gap_deg)| {
            let offsets_deg = (gap_deg / 2..360).step_by(gap_deg.into());
            offsets_deg.map(move |east_deg| circle([f64::from(east_deg) - 180.0, lat_deg]))
        })
        .collect();
    let mut discs = Paths::default();
    for circle in &circles {
        let seen: Vec<_> =
            circle[1..].iter().map(|&point| camera.see(camera.surface.spot(point, 0.0))).collect();
        discs.add(trace::clip_polygon(camera, &seen));
    }
    painter.fill_pixels(Plane::Ground, colour.faded(0.4), discs);
    painter.stroke(Plane::Ground, Pen::plain(1.5, colour), circles);
    let text = format!("Circles {} across on the ground", units::length(2.0 * RADIUS_M));
    legend(painter, Swatch::Area(colour.faded(0.7)), text);
}

/// A closed ring round a point, on the sphere: the flattening would move it by under 1%.
fn circle([lon_deg, lat_deg]: [f64; 2]) -> Vec<[f64; 2]> {
    let (sin_lat, cos_lat) = lat_deg.to_radians().sin_cos();
    let (sin_reach, cos_reach) = (RADIUS_M / SEMI_MAJOR_M).sin_cos();
    let point = |side: u8| {
        let (east, north) = (TAU * f64::from(side % SIDES) / f64::from(SIDES)).sin_cos();
        let sin_end = sin_lat * cos_reach + cos_lat * sin_reach * north;
        let turn = (east * sin_reach * cos_lat).atan2(cos_reach - sin_lat * sin_end);
        [lon_deg + turn.to_degrees(), sin_end.asin().to_degrees()]
    };
    (0..=SIDES).map(point).collect()
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::earth::{LonLat, wgs84};

    #[test]
    fn circles_are_the_same_size_on_the_ground_at_every_latitude() {
        let place =
            |[lon, lat]: [f64; 2]| DVec3::from(wgs84::to_cartesian(LonLat::wrapped(lon, lat), 0.0));
        for (lat_deg, gap_deg) in ROWS_DEG {
            for point in circle([0.0, lat_deg]) {
                assert!((place(point).distance(place([0.0, lat_deg])) / 500e3 - 1.0).abs() < 0.01);
                assert!(point[0] < f64::from(gap_deg) / 2.0, "it overlaps its neighbour");
            }
        }
    }
}
