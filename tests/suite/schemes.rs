//! The six schemes against published examples and other programs' answers.

use std::collections::HashMap;

use tileglobe::earth::LonLat;
use tileglobe::tiling::{IdKey, Scheme, Tile};

const BERLIN: (f64, f64) = (13.36937, 52.52507);

fn tile_at(scheme: Scheme, (lon_deg, lat_deg): (f64, f64), level: u8) -> Tile {
    scheme.tile_at(LonLat::new(lon_deg, lat_deg).unwrap(), level).unwrap()
}

fn tile(scheme: Scheme, zxy: &str) -> Tile {
    Tile::from_id(scheme, IdKey::Zxy, zxy).unwrap()
}

fn names(tiles: Vec<Tile>) -> String {
    tiles.iter().map(Tile::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn every_reference_vector_agrees() {
    for (scheme, row_count, id_columns) in [
        (
            Scheme::XYZ,
            248,
            &[
                ("quadkey", IdKey::Quadkey),
                ("pmtiles", IdKey::Pmtiles),
                ("quadbin", IdKey::Quadbin),
            ][..],
        ),
        (Scheme::HERE, 208, &[("quadkey", IdKey::Quadkey), ("id", IdKey::Here)]),
        (Scheme::NDS, 120, &[("id", IdKey::Nds)]),
        (Scheme::CRS84, 192, &[]),
        (Scheme::EPSG3395, 192, &[]),
    ] {
        let path = format!("{}/tests/data/vectors/{scheme}.csv", env!("CARGO_MANIFEST_DIR"));
        let mut reader = csv::Reader::from_path(path).unwrap();
        let rows: Vec<HashMap<String, String>> = reader.deserialize().map(Result::unwrap).collect();
        assert_eq!(rows.len(), row_count);
        for row in rows {
            let number = |column: &str| row[column].parse::<f64>().unwrap();
            let (point, level) = ((number("lon"), number("lat")), number("z") as u8);
            let found = tile_at(scheme, point, level);
            assert_eq!(found.to_string(), format!("{level}/{}/{}", row["x"], row["y"]), "{row:?}");
            let expected = ["west", "south", "east", "north"].map(number);
            for (edge, expected) in found.bounds().to_array().into_iter().zip(expected) {
                assert!((edge - expected).abs() < 1e-9, "{edge} in {row:?}");
            }
            for &(column, key) in id_columns {
                assert_eq!(found.id(key).unwrap_or_default(), row[column], "{row:?}");
                if found.id(key).is_some() {
                    assert_eq!(Tile::from_id(scheme, key, &row[column]), Ok(found));
                }
            }
            if scheme == Scheme::XYZ {
                let tms = format!("{level}/{}/{}", row["x"], row["tms_y"]);
                assert_eq!(tile_at(Scheme::TMS, point, level).to_string(), tms);
                assert_eq!(found.id(IdKey::Tms), Some(tms));
            }
        }
    }
}

#[test]
fn points_land_in_the_published_tiles() {
    for (scheme, point, expected) in [
        (Scheme::XYZ, BERLIN, "14/8800/5372"),
        (Scheme::TMS, BERLIN, "14/8800/11011"),
        (Scheme::HERE, BERLIN, "14/8800/6486"),
        (Scheme::EPSG3395, BERLIN, "14/8800/5386"),
        (Scheme::XYZ, (11.25, 0.0), "5/17/16"),
        (Scheme::XYZ, (180.0, -85.05112877980659), "4/15/15"),
        (Scheme::XYZ, (-11.250000000000002, 6.816667036613423), "8/119/123"),
        (Scheme::XYZ, (-180.0, 90.0), "3/0/0"),
        (Scheme::TMS, (0.0, 0.0), "1/1/0"),
        (Scheme::HERE, (180.0, 90.0), "3/0/3"),
        (Scheme::HERE, (0.0, 0.0), "2/2/1"),
        (Scheme::HERE, (0.0, 90.0), "0/0/0"),
        (Scheme::NDS, (180.0, -90.0), "1/2/1"),
        (Scheme::CRS84, (180.0, -90.0), "2/7/3"),
        (Scheme::CRS84, (0.0, 0.0), "1/2/1"),
    ] {
        let level = expected.split('/').next().unwrap().parse().unwrap();
        assert_eq!(tile_at(scheme, point, level).to_string(), expected, "{scheme} {point:?}");
    }
}

#[test]
fn published_ids_hold_both_ways() {
    let berlin = tile_at(Scheme::HERE, BERLIN, 14);
    for (tile, key, id) in [
        (tile(Scheme::XYZ, "14/8800/5372"), IdKey::Tms, "14/8800/11011"),
        (tile(Scheme::XYZ, "3/3/5"), IdKey::Quadkey, "213"),
        (tile(Scheme::XYZ, "0/0/0"), IdKey::Quadkey, ""),
        (tile(Scheme::XYZ, "12/3423/1763"), IdKey::Pmtiles, "19078479"),
        (tile(Scheme::XYZ, "4/9/8"), IdKey::Quadbin, "5209574053332910079"),
        (tile(Scheme::HERE, "0/0/0"), IdKey::Here, "1"),
        (berlin, IdKey::Quadkey, "12201203120220"),
        (berlin, IdKey::Here, "377894440"),
        (tile_at(Scheme::HERE, BERLIN, 17), IdKey::Here, "24185244175"),
        (tile_at(Scheme::HERE, (-122.4194, 37.7749), 5), IdKey::Quadkey, "02123"),
        (berlin.in_scheme(Scheme::NDS).unwrap(), IdKey::Nds, "545666600"),
        (tile_at(Scheme::NDS, (90.0, 0.0), 0), IdKey::Nds, "65536"),
        (tile_at(Scheme::NDS, (-90.0, 0.0), 0), IdKey::Nds, "65537"),
        (tile_at(Scheme::NDS, (1e-9, 1e-9), 15), IdKey::Nds, "-2147483648"),
    ] {
        assert_eq!(tile.id(key).as_deref(), Some(id));
        assert_eq!(Tile::from_id(tile.scheme(), key, id), Ok(tile));
    }
    assert_eq!(tile(Scheme::XYZ, "27/0/0").id(IdKey::Quadbin), None);
}

#[test]
fn sizes_match_the_published_figures() {
    let root = tile(Scheme::HERE, "0/0/0");
    assert_eq!(root.bounds().to_array(), [-180.0, -90.0, 180.0, 270.0]);
    assert!((root.metres_per_pixel() - 156_543.03).abs() < 0.005);
    assert_eq!(tile_at(Scheme::HERE, BERLIN, 14).bounds().width_deg(), 0.02197265625);
    for (level, width_km) in [(0, 40_075.0), (8, 156.5), (12, 9.78), (16, 0.611)] {
        let width_m = tile_at(Scheme::XYZ, (0.0, 0.0), level).width_m();
        assert!((width_m / 1000.0 / width_km - 1.0).abs() < 0.001, "{level}: {width_m}");
    }
    for (scheme, level, size) in [
        (Scheme::XYZ, 2, (4, 4)),
        (Scheme::HERE, 0, (1, 1)),
        (Scheme::HERE, 2, (4, 2)),
        (Scheme::NDS, 0, (2, 1)),
        (Scheme::CRS84, 29, (1 << 30, 1 << 29)),
    ] {
        assert_eq!(scheme.grid_size(level), Ok(size));
    }
}

#[test]
fn polar_caps_start_where_the_square_ends() {
    let is_cap = |scheme: Scheme, lat_deg| scheme.in_polar_cap(LonLat::new(0.0, lat_deg).unwrap());
    assert!(!is_cap(Scheme::XYZ, 85.051_128_77) && is_cap(Scheme::XYZ, -85.051_128_79));
    assert!(!is_cap(Scheme::EPSG3395, 85.084_059) && is_cap(Scheme::EPSG3395, 85.084_06));
    assert!(!is_cap(Scheme::HERE, 90.0) && !is_cap(Scheme::CRS84, -90.0));
}

#[test]
fn virtual_tiles_decode_but_are_never_relatives() {
    let nowhere = Tile::from_id(Scheme::HERE, IdKey::Quadkey, "2").unwrap();
    assert!(nowhere.is_virtual());
    assert_eq!((nowhere.center(), nowhere.area_m2(), nowhere.width_m()), (None, 0.0, 0.0));
    assert_eq!((nowhere.children(), nowhere.neighbors()), (vec![], vec![]));
    assert_eq!(names(tile(Scheme::HERE, "0/0/0").children()), "1/0/0 1/1/0");
    assert_eq!(names(tile(Scheme::HERE, "1/0/0").neighbors()), "1/1/0");
}

#[test]
fn neighbours_wrap_over_the_antimeridian_but_not_over_a_pole() {
    assert_eq!(names(tile(Scheme::XYZ, "2/0/0").neighbors()), "2/3/0 2/1/0 2/3/1 2/0/1 2/1/1");
    assert_eq!(names(tile(Scheme::XYZ, "1/0/0").neighbors()), "1/1/0 1/1/1 1/0/1");
    assert_eq!(tile(Scheme::XYZ, "0/0/0").neighbors(), []);
    assert_eq!(tile(Scheme::XYZ, "0/0/0").parent(), None);
    assert_eq!(tile(Scheme::XYZ, "30/0/0").children(), []);
}
