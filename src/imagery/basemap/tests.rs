use super::*;
use crate::earth::{LonLat, mercator, wgs84};
use crate::imagery::TileSource;
use crate::tiling::{Scheme, Tile};

/// A point with Shapely's answers from the source, which `scripts/record_map.py` recorded.
struct Sample {
    point: LonLat,
    is_land: bool,
    /// To the nearest shore.
    clearance_m: f64,
}

fn samples() -> impl Iterator<Item = Sample> {
    include_str!("../../../tests/data/land.csv").lines().skip(1).map(|row| {
        let fields: Vec<f64> = row.split(',').map(|field| field.parse().unwrap()).collect();
        let point = LonLat::new(fields[0], fields[1]).unwrap();
        Sample { point, is_land: fields[2] == 1.0, clearance_m: fields[3] }
    })
}

/// Half the diagonal of the grid that points are rounded to, and a little.
const ROUNDING_M: f64 = 85.0;

/// A tile's share of land from 0 to 255, at a column and a row of its 256.
fn land_shares(tile: Tile) -> impl Fn(u32, u32) -> u8 {
    let image = LandTiles::new([255; 3], [0; 3]).load(tile, &|| true).unwrap().unwrap();
    move |x, y| {
        let side_px = image.pixels().width();
        let pixel = image.pixels()[(x * side_px / 256, y * side_px / 256)];
        assert_eq!(pixel[3], 255);
        pixel[0]
    }
}

fn land_share_at(point: LonLat, level: u8) -> u8 {
    let pixel = Scheme::XYZ.tile_at(point, level + 8).unwrap();
    land_shares(pixel.ancestor(level).unwrap())(pixel.x() % 256, pixel.y() % 256)
}

fn pixel_m(point: LonLat, level: u8) -> f64 {
    wgs84::EQUATOR_M * point.lat_deg().to_radians().cos() / f64::from(256 << level)
}

fn around(point: LonLat, reach_deg: f64) -> Bounds {
    let [low, high] = [-reach_deg, reach_deg]
        .map(|step| LonLat::wrapped(point.lon_deg() + step, point.lat_deg() + step));
    Bounds {
        west: low.lon_deg(),
        south: low.lat_deg(),
        east: high.lon_deg(),
        north: high.lat_deg(),
    }
}

#[test]
fn points_are_on_land_as_the_source_has_it() {
    let clear: Vec<_> = samples().filter(|sample| sample.clearance_m > ROUNDING_M).collect();
    assert!(clear.iter().filter(|sample| sample.clearance_m < 3000.0).count() > 2000);
    for Sample { point, is_land, .. } in clear {
        assert_eq!(is_on_land(point), is_land, "{point:?}");
    }
}

#[test]
fn pixels_show_land_and_water_as_the_source_has_it() {
    let on_map = samples().filter(|sample| sample.point.lat_deg().abs() < mercator::MAX_LAT_DEG);
    let mut checked = [0; 14];
    for (sample, level) in on_map.step_by(2).zip([3, 6, 8, 9, 10, 11, 13].into_iter().cycle()) {
        let blur_m = [(11, 90.0), (13, 320.0)].iter().find(|blur| blur.0 == level).map(|b| b.1);
        let edge_m = 1.2 * pixel_m(sample.point, level) + 3.0 * blur_m.unwrap_or(0.0);
        if sample.clearance_m > edge_m + ROUNDING_M {
            let share = land_share_at(sample.point, level);
            let expected = if sample.is_land { 255 } else { 0 };
            assert!(share.abs_diff(expected) < 4, "{share} at {:?}, level {level}", sample.point);
            checked[usize::from(level)] += 1;
        }
    }
    assert!(checked.iter().filter(|&&count| count > 30).count() == 7, "{checked:?}");
}

#[test]
fn a_soft_coast_is_a_gaussian_edge_centred_on_the_shore() {
    // The normal distribution is 0.69 at half a standard deviation, and 0.84 at one.
    for (level, sigma_m) in [(11, 90.0), (12, 180.0), (13, 320.0)] {
        for (sigmas, expected) in [(0.5, 0.69), (1.0, 0.84)] {
            let mut shares: Vec<f64> = samples()
                .filter(|sample| (sample.clearance_m / sigma_m / sigmas - 1.0).abs() < 0.2)
                .take(41)
                .map(|sample| {
                    let share = f64::from(land_share_at(sample.point, level)) / 255.0;
                    if sample.is_land { share } else { 1.0 - share }
                })
                .collect();
            shares.sort_by(f64::total_cmp);
            let median = shares[shares.len() / 2];
            assert!((median - expected).abs() < 0.06, "{median} at {sigmas} σ, level {level}");
        }
    }
}

#[test]
fn soft_tiles_meet_without_seams() {
    let at_date_line = [[179.999, -16.79], [179.999, 68.98], [179.999, 70.99]];
    let points = samples().filter(|sample| sample.clearance_m < 500.0).take(25);
    let points = points.map(|sample| sample.point);
    let mut soft_pixels = 0;
    for point in points.chain(at_date_line.map(|[lon, lat]| LonLat::new(lon, lat).unwrap())) {
        let tile = Scheme::XYZ.tile_at(point, 13).unwrap();
        let beside = |east, south| {
            land_shares(
                Tile::new(Scheme::XYZ, 13, (tile.x() + east) % 8192, tile.y() + south).unwrap(),
            )
        };
        let (here, east, south) = (beside(0, 0), beside(1, 0), beside(0, 1));
        for at in 0..256 {
            // An edge blurred over 17 pixels or more changes by at most 6 from one to the next.
            assert!(here(255, at).abs_diff(east(0, at)) <= 8, "east of {tile}");
            assert!(here(at, 255).abs_diff(south(at, 0)) <= 8, "south of {tile}");
            soft_pixels += usize::from((50..200).contains(&here(255, at)));
        }
    }
    assert!(soft_pixels > 200);
}

#[test]
fn open_sea_and_inland_tiles_are_one_pixel() {
    let source = LandTiles::new([1, 2, 3], [4, 5, 6]);
    for ([lon, lat], pixel) in [([10.0, 23.0], [1, 2, 3, 255]), ([0.0, 0.0], [4, 5, 6, 255])] {
        let tile = Scheme::XYZ.tile_at(LonLat::new(lon, lat).unwrap(), 12).unwrap();
        assert_eq!(source.load(tile, &|| true).unwrap().unwrap().pixels().as_raw(), &pixel);
    }
}

#[test]
fn clipped_polygons_wind_once_round_land_and_not_round_water() {
    for sample in samples().filter(|sample| sample.clearance_m > 1000.0).step_by(5) {
        let within = around(sample.point, 3.0);
        let x = within.west + (sample.point.lon_deg() - within.west).rem_euclid(360.0) + 1e-9;
        let y = sample.point.lat_deg().max(-89.999);
        let mut winding = 0;
        for ring in land_polygons(within, 500.0) {
            for (&[x0, y0], &[x1, y1]) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                assert!((-1e-9..6.000_001).contains(&(x0 - within.west)));
                assert!((within.south..=within.north).contains(&y0));
                if (y0 <= y) != (y1 <= y) && x0 + (x1 - x0) * (y - y0) / (y1 - y0) > x {
                    winding += if y1 > y0 { 1 } else { -1 };
                }
            }
        }
        assert_eq!(winding, i32::from(sample.is_land), "{:?}", sample.point);
    }
}

#[test]
fn no_coast_runs_along_the_antimeridian_or_the_pole() {
    for line in lines(LineKind::Coast, &[Bounds::WORLD]) {
        let points: Vec<_> = line.simplified(0.0).collect();
        for [[lon, lat], [next_lon, _]] in points.array_windows() {
            assert!(*lat > -86.0 && lon.abs().min(next_lon.abs()) < 179.9995, "{lon}, {lat}");
        }
    }
}

#[test]
fn simplified_lines_keep_within_their_tolerance() {
    let distance_m = |point: [f64; 2], ends: &[[f64; 2]; 2]| {
        let scale = glam::DVec2::new(point[1].to_radians().cos(), 1.0) * 111_320.0;
        let [start, end] =
            ends.map(|end| (glam::DVec2::from(end) - glam::DVec2::from(point)) * scale);
        let share = -start.dot(end - start) / start.distance_squared(end).max(1e-9);
        start.lerp(end, share.clamp(0.0, 1.0)).length()
    };
    for kind in [LineKind::Coast, LineKind::Border, LineKind::StateLine, LineKind::River] {
        // The coarse copy is rounded to within 630 m.
        for (tolerance_m, rounding_m) in [(600.0, 0.0), (6000.0, 630.0)] {
            let (mut all, mut kept) = (0, 0);
            for line in lines(kind, &[Bounds::WORLD]).step_by(50) {
                let simple: Vec<_> = line.simplified(tolerance_m).collect();
                kept += simple.len();
                for point in line.simplified(0.0) {
                    let edges = simple.array_windows();
                    let off_m = edges.map(|ends| distance_m(point, ends)).fold(f64::MAX, f64::min);
                    assert!(off_m <= tolerance_m + rounding_m, "{kind:?} is {off_m} m off");
                    all += 1;
                }
            }
            assert!(kept * 10 < all * if rounding_m > 0.0 { 3 } else { 9 }, "{kept} of {all}");
        }
    }
}

#[test]
fn each_kind_of_line_is_where_an_atlas_has_it() {
    let near = |kind, lon, lat| -> Vec<Line> {
        let within = around(LonLat::new(lon, lat).unwrap(), 0.1);
        let is_close = |[x, y]: [f64; 2]| (x - lon).hypot(y - lat) < 0.1;
        lines(kind, &[within]).filter(|line| line.simplified(0.0).any(is_close)).collect()
    };
    // The Rhine at Strasbourg, the Four Corners, the Nile at Luxor, and Saint Helena.
    assert!(!near(LineKind::Border, 7.8, 48.57).is_empty());
    assert!(near(LineKind::Border, -109.05, 37.0).is_empty());
    assert!(near(LineKind::StateLine, -109.05, 37.0)[0].rank() <= 3);
    assert!(near(LineKind::River, 32.64, 25.7)[0].rank() <= 2);
    assert!((12e3..19e3).contains(&near(LineKind::Coast, -5.72, -15.93)[0].size_m()));
}
