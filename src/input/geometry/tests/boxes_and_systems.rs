//! Boxes in other tools' spellings, and which coordinate system counts.

use super::*;
use crate::input::crs::Crs;

#[test]
fn boxes_are_read_as_other_tools_print_them() {
    let germany = Bounds { west: 5.9, south: 47.3, east: 15.0, north: 55.1 };
    for text in [
        "5.9,15.0,47.3,55.1 [EPSG:4326]",
        "5.9,47.3 : 15.0,55.1",
        "Extent: (5.900000, 47.300000) - (15.000000, 55.100000)",
        "BOX(5.9 47.3,15 55.1)",
        "BOX3D(5.9 47.3 0,15 55.1 9)",
        "ST_MakeEnvelope(5.9, 47.3, 15, 55.1, 4326)",
        "http://bboxfinder.com/#47.300000,5.900000,55.100000,15.000000",
        "https://a.test/map?bbox=5.9%2C47.3%2C15%2C55.1",
        "https://a.test/wms?VERSION=1.3.0&CRS=EPSG:4326&BBOX=47.3,5.9,55.1,15",
        "[bbox:47.3,5.9,55.1,15]",
        "ENVELOPE(5.9, 15, 55.1, 47.3)",
        "-R5.9/15/47.3/55.1",
        "array([ 5.9, 47.3, 15. , 55.1])",
        "BoundingBox(left=5.9, bottom=47.3, right=15.0, top=55.1)",
        "{\n\"north\": 55.1, \"south\": 47.3, \"east\": 15, \"west\": 5.9}",
    ] {
        assert_eq!(
            (geometry(text), parse_box(text)),
            (Geometry::from_box(germany), Ok(germany)),
            "{text}"
        );
    }
    // A quarter of the equator is 10,018,754.17 m.
    let east = parse_box("0,10018754.17,0,1000 [EPSG:3857]").unwrap().east;
    assert!((east - 90.0).abs() < 1e-7, "{east}");
    for text in ["8.5418,47.3769,8.5417,47.377", "[-66, 24, -125, 50]", "0.3,51,-0.5,52"] {
        warned(text, &["look swapped"]);
    }
    for text in ["176.5,-19,-178,-16", "19,41,-169,82", "100,-60,-60,60", "10,0,350,5"] {
        geometry(text);
    }
}

#[test]
fn a_system_that_a_file_names_wins_and_one_that_fits_badly_is_doubted() {
    let with_crs = |text, code| {
        read_with(text, |options| options.hints.crs = Some(Crs::from_code(code))).unwrap()
    };
    let named = with_crs("SRID=4326;POINT (1 2)", 3857);
    assert_eq!(named.geometry.points, path(&[[1.0, 2.0]]));
    assert!(named.warnings[0].contains("--crs EPSG:3857 was not used"));
    let beside_degrees =
        with_crs("lat,lon,x,y\n1,1,10018754.171394622,0\n", 3857).geometry.points[0];
    assert!((beside_degrees.lon_deg - 90.0).abs() < 1e-9);
    assert!(with_crs("x,y\n1200000,2600000\n", 2056).warnings[0].contains("is east before north?"));
    assert_eq!(
        with_crs("<gpx><wpt lat='2' lon='1'/></gpx>", 3857).geometry.points,
        path(&[[1.0, 2.0]])
    );
    let declared = |name| {
        format!(
            r#"{{"type": "Point", "coordinates": [1, 2], "crs": {{"type": "name", "properties": {{"name": "{name}"}}}}}}"#
        )
    };
    geometry(&declared("urn:ogc:def:crs:OGC:1.3:CRS84"));
    refused(&declared("urn:ogc:def:crs:EPSG::4301"), &["EPSG:4301", "ogr2ogr -t_srs"]);
    refused(&declared("my grid"), &["\"my grid\"", "not known"]);
}
