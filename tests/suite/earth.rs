//! Positions, projections and the ellipsoid. Expected figures are from pyproj.

use tileglobe::earth::{Bounds, LonLat, mercator, wgs84};

fn at(lon_deg: f64, lat_deg: f64) -> LonLat {
    LonLat::new(lon_deg, lat_deg).unwrap()
}

#[track_caller]
fn assert_near<const N: usize>(actual: [f64; N], expected: [f64; N], tolerance: f64) {
    let is_near = actual.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "{actual:?} is not {expected:?}");
}

#[test]
fn longitudes_round_then_wrap_then_fail() {
    for (given, expected) in [
        (180.0, 180.0),
        (180.000_000_44, 180.0),
        (-180.000_001, -180.0),
        (190.0, -170.0),
        (-360.0, 0.0),
    ] {
        assert_eq!(at(given, 0.0).lon_deg(), expected);
    }
    assert!(at(180.000_002, 0.0).lon_deg() < -179.9);
    for (lon_deg, lat_deg) in [
        (360_f64.next_up(), 0.0),
        (0.0, 90_f64.next_up()),
        (0.0, -91.0),
        (f64::NAN, 0.0),
        (0.0, f64::NAN),
        (f64::INFINITY, 0.0),
    ] {
        assert!(LonLat::new(lon_deg, lat_deg).is_err(), "{lon_deg} {lat_deg}");
    }
}

#[test]
fn both_mercators_match_proj() {
    let metres = mercator::to_metres(at(13.36937, 52.52507));
    assert_near(metres, [1_488_271.460_626_867_8, 6_895_627.388_469_145], 1e-7);
    let strict_m = mercator::strict_y_from_lat(52.52507) * wgs84::SEMI_MAJOR_M;
    assert_near([strict_m], [6_861_693.931_883_991], 1e-7);
    assert_near([mercator::lat_from_y(std::f64::consts::PI)], [mercator::MAX_LAT_DEG], 1e-13);
    assert_near([mercator::lat_from_strict_y(std::f64::consts::PI)], [85.084_059], 1e-7);
    assert!(mercator::from_metres([f64::NAN, 0.0]).is_err());
}

#[test]
fn cartesian_coordinates_match_proj() {
    for (position, height_m, expected) in [
        (at(13.36937, 52.52507), 34.0, [3_783_389.554_728_7, 899_193.430_854_8, 5_038_589.355_229]),
        (at(-70.5, -33.9), 50e3, [1_782_846.937_170_1, -5_034_604.438_928_7, -3_565_132.603_354_2]),
        (at(0.0, 90.0), 0.0, [0.0, 0.0, 6_356_752.314_245_2]),
    ] {
        assert_near(wgs84::to_cartesian(position, height_m), expected, 1e-6);
    }
}

#[test]
fn projections_and_cartesian_coordinates_invert() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..5_000 {
        let lat_deg = [90.0, -90.0, 0.0].get(round).copied().unwrap_or(random.f64() * 180.0 - 90.0);
        let point = at(random.f64() * 360.0 - 180.0, lat_deg);
        let expected = [point.lon_deg(), lat_deg];
        let back = mercator::from_metres(mercator::to_metres(point)).unwrap();
        assert_near([back.lon_deg(), back.lat_deg()], expected, 1e-12);
        let strict_y = mercator::strict_y_from_lat(lat_deg);
        assert_near([mercator::lat_from_strict_y(strict_y)], [lat_deg], 1e-12);

        let height_m = 10_f64.powf(random.f64() * 8.0) - 10_000.0;
        let (back, back_height_m) = wgs84::from_cartesian(wgs84::to_cartesian(point, height_m));
        assert_near([back.lon_deg(), back.lat_deg()], expected, 1e-12);
        assert_near([back_height_m], [height_m], 1e-6);
    }
}

/// Lengths are from `Geod.inv`, and areas from the cylindrical equal-area projection.
#[test]
fn lengths_and_areas_match_proj() {
    for ([west, south, east, north], height_m, area_m2) in [
        ([-180.0, -90.0, 180.0, 90.0], 20_003_931.458_625_447, 510_065_621_724_088.7),
        ([0.0, 45.0, 45.0, 90.0], 5_017_021.351_334_979, 9_387_705_131_463.79),
        ([157.5, 45.0, -157.5, 90.0], 5_017_021.351_334_979, 9_387_705_131_463.79),
        (
            [13.359375, 52.5146484375, 13.38134765625, 52.53662109375],
            2_445.058_253_232,
            3_646_315.794_871,
        ),
    ] {
        let area_ratio = wgs84::area_m2(Bounds { west, south, east, north }) / area_m2;
        assert_near([wgs84::meridian_arc_m(south, north) / height_m, area_ratio], [1.0; 2], 1e-11);
    }
}
