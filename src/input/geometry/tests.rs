//! Each format, clean and as people save it.

mod boxes_and_systems;
mod formats;
mod properties;
mod tables;

use super::*;
use crate::earth::Bounds;
use crate::tiling::cover::Vertex;
use crate::tiling::{IdKey, Scheme, Tile};

fn read(bytes: &[u8], options: &Options) -> Result<Reading> {
    read_bytes(bytes, Source { name: "my file", options, depth: 0 })
}

fn read_with(text: &str, change: impl FnOnce(&mut Options)) -> Result<Reading> {
    let mut options = Options::new(Scheme::XYZ);
    change(&mut options);
    read(text.as_bytes(), &options)
}

#[track_caller]
fn geometry(text: &str) -> Geometry {
    let reading = read_with(text, |_| {}).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    assert_eq!(reading.warnings, [""; 0], "{text:?}");
    reading.geometry
}

/// The geometry of a text that gives one warning, which has each of `words`.
#[track_caller]
fn warned(text: &str, words: &[&str]) -> Geometry {
    let reading = read_with(text, |_| {}).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    let is_as_expected = |warning: &String| words.iter().all(|word| warning.contains(word));
    assert!(
        matches!(&reading.warnings[..], [only] if is_as_expected(only)),
        "{text:?}: {:?}",
        reading.warnings
    );
    reading.geometry
}

#[track_caller]
fn refused(text: &str, words: &[&str]) {
    let message = read_with(text, |_| {}).expect_err(text).to_string();
    for word in words {
        assert!(message.contains(word), "{word:?} is not in {message:?}");
    }
    assert!(message.len() < 400 && !message.contains('\n'), "{message:?}");
}

fn path(points: &[[f64; 2]]) -> Vec<Vertex> {
    points.iter().map(|&[lon_deg, lat_deg]| Vertex { lon_deg, lat_deg, turns: 0 }).collect()
}

fn cities() -> Geometry {
    Geometry { points: path(&[[13.5, 52.5], [-46.75, -23.5]]), ..Geometry::default() }
}

#[test]
fn tables_as_people_save_them_give_the_same_points() {
    for text in [
        "lat,lon\n52.5,13.5\n-23.5,-46.75",
        "name,LONG,Latitude\r\nBerlin,13.5,52.5\r\n\r\n,,\r\n\"São Paulo,\nSP\",-46.75,-23.5\r\n",
        "Cities by lat and lon, 2024\n\nName;y;x\nBerlin;52,5;13,5\nSão Paulo;−23,5;−46,75\n;;\n",
        "sep=;\nlng;lat\n13,5;52,5\nlng;lat\n-46,75;-23,5\n",
        "lat\tlon\r 52.5 \t13.5\r-23.5\t-46.75\r",
        "lat,lon\n\"52,5\",\"13,5\"\n# a remark\n\"-23,5\",\"-46,75\",\n",
        "  lon    lat\n 13.5   52.5\n-46.75 -23.5\n",
        "stop_id|stop_lat|stop_lon\n1|52.5|13.5\n2|-23.5|-46.75\n",
        "x,y,Latitude (°N),Longitude (°E)\n1502813,6891041,52.5°,13.5°\n0,0,-23.5,-46.75\n",
        "lat;lon\n52°30'N;13°30'E\n23.5 S;46.75 W\n",
        "x,y,z\n13.5,52.5,34\n-46.75,-23.5,760\n",
        "id,WKT\n1,POINT (13.5 52.5)\n2,\"POINT (-46.75 -23.5)\"\n",
    ] {
        assert_eq!(geometry(text), cities(), "{text:?}");
    }
    let windows = b"Stadt;lat;lon\r\nBerlin;52,5;13,5\r\nS\xe3o Paulo;-23,5;-46,75\r\n\x1a";
    assert_eq!(read(windows, &Options::new(Scheme::XYZ)).unwrap().geometry, cities());
}

#[test]
fn unclear_columns_are_said_to_be_and_can_be_chosen() {
    let two_pairs = "from_lat,from_lon,to_lat,to_lon\n0,0,52.5,13.5\n0,0,-23.5,-46.75\n";
    for (text, columns) in [
        (two_pairs, ["to_lon", "to_lat"]),
        (two_pairs, ["4", "3"]),
        ("52.5,13.5\n-23.5,-46.75\n", ["2", "1"]),
        ("a;b\n52,5;13,5\n-23,5;-46,75\n", ["B", "a"]),
    ] {
        refused(text, &["line 1", "unclear", "--columns"]);
        let chosen =
            read_with(text, |options| options.hints.columns = columns.map(String::from).into());
        assert_eq!(chosen.unwrap().geometry, cities());
    }
    refused("x,y,z\n13,52,10\n", &["unclear", "--from"]);
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    refused("title\nlat,lon\n\n52.5,13.5\r\n\r\nn/a,13.5\n", &["line 6", "\"n/a\""]);
    refused("lat,lon,name\n1,2,\"a\nb\"\n1,,c\n", &["line 4", "longitude is missing"]);
    refused("lat,lon\n52,5,13,5\n", &["line 2", "4 cells"]);
    refused("lat,lon\nNaN,1\n", &["line 2", "NaN"]);
    refused("lat,lon\n151.2,-33.9\n", &["line 2", "151.2", "swapped"]);
    refused("lat,lon,name\n1,2,\"a\n3,4,b\n", &["line 2", "quote"]);
    refused("14/8800/5372\n14/8800/99999\n", &["line 2", "99999"]);
    refused("14/8800/5372\n14/8800/5373\ntile\n", &["line 3", "\"tile\""]);
    refused("POINT (1 2)\n\nPOINT (1 b)\n", &["line 3", "WKT"]);
    refused("POINT (1 2) and more", &["and more"]);
    refused("{\"type\": \"LineString\",\n\"coordinates\": [[1, 2],\n[1, 91]]}", &["line 3", "91"]);
    refused("[1, 2]\n{\"type\": \"Point\", ", &["line 2", "cut short"]);
    refused("<gpx>\n<wpt lat='1' lon='x'/></gpx>", &["line 2", "\"x\""]);
    refused("<gpx>\n<wpt lat='1' lon='2'/>", &["cut short"]);

    let text = "lat,lon\n52.5,13.5\n?,?\n-23.5,-46.75\n1,\n";
    let reading = read_with(text, |options| options.hints.skips_bad_rows = true).unwrap();
    assert_eq!(reading.geometry, cities());
    let lines: Vec<&str> = reading.warnings.iter().map(|warning| &warning[..6]).collect();
    assert_eq!(lines, ["line 3", "line 5"]);
}

#[test]
fn projected_metres_are_said_to_be() {
    for text in [
        "x,y\n1488270,6895640\n",
        "Easting;Northing\n389000,5;5820000,25\n",
        "POINT (1488270 6895640)",
        "[1488270, 6895640, 1489270, 6896640]",
        r#"{"type": "Point", "coordinates": [1488270, 6895640]}"#,
    ] {
        refused(text, &["projected metres", "EPSG:4326"]);
    }
    let warnings = read_with("SRID=3857;POINT (1 2)", |_| {}).unwrap().warnings;
    assert!(warnings[0].contains("3857"), "{warnings:?}");
}

#[test]
fn geojson_and_wkt_give_the_same_parts_in_any_layout() {
    let expected = Geometry {
        points: path(&[[1.0, 2.0]]),
        lines: vec![path(&[[3.0, 4.0], [5.0, 6.0]])],
        polygons: vec![vec![path(&[[0.0, 0.0], [9.0, 0.0], [0.0, 9.0], [0.0, 0.0]])]],
        ..Geometry::default()
    };
    let parts = [
        r#"{"coordinates": [1, 2, 300], "type": "Point"}"#,
        r#"{"type": "MultiLineString", "coordinates": [[[3, 4], [5, 6]], []]}"#,
        r#"{"type": "MultiPolygon", "coordinates": [[[[0, 0], [9, 0], [0, 9]]]]}"#,
    ];
    let features = parts.map(|part| format!(r#"{{"type": "Feature", "geometry": {part}}}"#));
    let null = r#"{"type": "Feature", "geometry": null, "properties": {"coordinates": [9, 9]}}"#;
    for text in [
        format!(r#"{{"type": "GeometryCollection", "geometries": [{}]}}"#, parts.join(",")),
        format!(r#"{{"type": "FeatureCollection", "features": [{}, {null}]}}"#, features.join(",")),
        features.join("\r\n\r\n"),
        format!("\x1e{}", features.join("\n\x1e").replace(", ", ",\n  ")),
        format!("[{}]", features.join(",")),
        "point z (1 2 300)\nLINESTRING(3 4,\n5 6)\nPOINT EMPTY\nPOLYGON ((0 0, 9 0, 0 9))".into(),
        "SRID=4326;MULTIPOINT(1 2 3)\n\"MULTILINESTRING ((3 4, 5 6))\"\nMULTIPOLYGON(((0 0,9 0,0 9)))".into(),
        "GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (3 4, 5 6), POLYGON ((0 0, 9 0, 0 9, 0 0)))".into(),
    ] {
        assert_eq!(geometry(&text), expected, "{text}");
    }
}

#[test]
fn gpx_tracks_take_the_short_way_and_segments_stay_apart() {
    let read = geometry(
        r#"<?xml version="1.0" encoding="UTF-16"?><gpx><wpt lat="1" lon="180"><odd/></wpt>
        <trk><trkseg><trkpt lat="2" lon="179"><time>noon</time></trkpt><trkpt lon="-179" lat="3"/>
        </trkseg><trkseg><trkpt lat="4" lon="5"/></trkseg></trk>
        <rte><rtept lat="6" lon="7"/><rtept lat="8" lon="9"/></rte></gpx>"#,
    );
    assert_eq!(read.points, path(&[[180.0, 1.0], [5.0, 4.0]]));
    let longitudes =
        read.lines.iter().map(|line| line.iter().map(|vertex| vertex.unwrapped_deg()).collect());
    assert_eq!(longitudes.collect::<Vec<Vec<f64>>>(), [[179.0, 181.0], [7.0, 9.0]]);
}

#[test]
fn a_box_is_read_in_each_spelling() {
    let expected =
        Geometry::from_box(Bounds { west: 176.5, south: -19.0, east: -178.0, north: -16.0 });
    for text in [
        "176.5,-19,-178,-16\n",
        "176.5 -19 182 -16",
        "176,5;-19;-178;-16",
        "[176.5, -19, 0, -178, -16, 9]",
    ] {
        assert_eq!(geometry(text), expected, "{text}");
    }
    assert_eq!(parse_box("0,-90,360,90"), Ok(Bounds::WORLD));
    refused("0,10,1,5", &["south 10", "north 5"]);
}

#[test]
fn lists_of_tiles_are_read_by_any_id() {
    let berlin = Geometry::from_box(Tile::new(Scheme::HERE, 14, 8800, 6486).unwrap().bounds());
    for text in [
        "377894440",
        "377894440.0",
        "my tiles\n\n\"377894440\"\r\n",
        "time,tile_id,status\n10:15,377894440,200\n",
        "14/8800/6486",
        "[8800, 6486, 14]",
        "z,x,y\n14,8800,6486\n",
        "x,y,z\n8800,6486,14\n",
        "https://example.com/14/8800/6486.png?v=2",
        "quadkey:12201203120220",
        "12201203120220",
    ] {
        let reading = read_with(text, |options| options.from = Some(Scheme::HERE.into()));
        assert_eq!(reading.unwrap().geometry, berlin, "{text}");
    }
    for text in ["here:377894440", "nds\n545666600"] {
        assert_eq!(geometry(text), berlin, "{text}");
    }
    refused("377894440", &["quadkey", "--from"]);
}

#[test]
fn the_whole_column_decides_between_quadkeys_and_packed_ids() {
    let here = |text, key| {
        read_with(text, |options| {
            (options.from, options.hints.id_key) = (Some(Scheme::HERE.into()), key)
        })
    };
    let first = |text, key| here(text, key).unwrap().geometry.boxes[0];
    let bounds = |key| Tile::from_id(Scheme::HERE, key, "1101").unwrap().bounds();
    assert!(here("1101", None).unwrap_err().to_string().contains("--id quadkey or --id here"));
    assert_eq!(first("1101", Some(IdKey::Here)), bounds(IdKey::Here));
    assert_eq!(first("1101\n377894440", None), bounds(IdKey::Here));
    assert_eq!(first("1101\n02", None), bounds(IdKey::Quadkey));
    assert!(here("6\n4", None).unwrap().warnings[0].contains("virtual"));
}

#[test]
fn other_files_and_deep_nesting_are_refused() {
    refused(" \n", &["empty"]);
    refused("PK\x03\x04\0\0\0\x08zip", &["archive", "cut short"]);
    refused("\x07\0\0\0\0\0\x08", &["not a text file"]);
    refused("<svg></svg>", &["svg", "GPX"]);
    refused("Dear reader", &["Dear reader", "GeoJSON"]);
    refused(r#"{"type": "Topology"}"#, &["Topology"]);
    refused(r#"{"name": "x"}"#, &["not GeoJSON"]);
    for opening in
        [r#"{"type": "GeometryCollection", "geometries": ["#, "GEOMETRYCOLLECTION (", "<gpx>"]
    {
        refused(&opening.repeat(10_000), &["limit of 127"]);
    }
}

#[test]
fn damaged_text_gives_a_result_or_an_error_and_never_a_panic() {
    let samples = [
        "t\nname;lat;lon\n\"a\nb\";1,5;2°N\n",
        "tile\n14/8800/5372\n[1, 2, 3]\nhere:4\n0212\n",
        "SRID=4326;POLYGON ((0 0, 9 0, 0 9), EMPTY) POINT EMPTY",
        "<gpx><trk><trkseg><trkpt lat='1' lon='2'/></trkseg></trk></gpx>",
        "{\"type\": \"Polygon\", \"coordinates\": [[[1, 2], [190, 3]]]}\n[[1, 2, 3, 4]]",
    ];
    let mut rng = fastrand::Rng::with_seed(4);
    let mut read_count = 0;
    for _ in 0..3000 {
        let mut bytes = rng.choice(samples).unwrap().as_bytes().to_vec();
        for _ in 0..rng.usize(1..4) {
            let (from, to) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
            match rng.u8(..4) {
                0 => bytes[to] = rng.u8(..),
                1 => bytes.insert(to, bytes[from]),
                2 => bytes.truncate(to + 1),
                _ => bytes.swap(from, to),
            }
        }
        read_count += usize::from(read(&bytes, &Options::new(Scheme::XYZ)).is_ok());
    }
    assert!((100..2900).contains(&read_count), "{read_count} were read");
}
