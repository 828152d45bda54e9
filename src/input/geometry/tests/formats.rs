//! The finer points of each format. What GDAL writes is tried in the suite.

use std::io::{Cursor, Write};

use super::*;

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A `.shp` and its `.shx`, laid out by hand from Esri's description, with a polygon a record and
/// `gap` bytes of dead space after each.
pub fn shapefile(polygons: &[&[&[[f64; 2]]]], gap: usize) -> [Vec<u8>; 2] {
    let (mut records, mut entries) = (Vec::new(), Vec::new());
    let words = |bytes: usize| (bytes as u32 / 2).to_be_bytes();
    for (number, rings) in (1_u32..).zip(polygons) {
        let starts =
            rings.iter().scan(0, |count, ring| Some(std::mem::replace(count, *count + ring.len())));
        let counts = [rings.len(), rings.concat().len()].into_iter().chain(starts);
        let mut content = [&5_u32.to_le_bytes()[..], &[0; 32]].concat();
        content.extend(counts.flat_map(|count| (count as u32).to_le_bytes()));
        content.extend(rings.concat().into_iter().flatten().flat_map(f64::to_le_bytes));
        entries.extend([words(100 + records.len()), words(content.len())].concat());
        records.extend(
            [&number.to_be_bytes()[..], &words(content.len()), &content, &vec![0xee; gap]].concat(),
        );
    }
    [records, entries].map(|body| {
        let start = [
            9994_u32.to_be_bytes(),
            [0; 4],
            [0; 4],
            [0; 4],
            [0; 4],
            [0; 4],
            words(100 + body.len()),
        ];
        [&start.concat()[..], &1000_u32.to_le_bytes(), &5_u32.to_le_bytes(), &[0; 64], &body]
            .concat()
    })
}

/// Clockwise.
pub fn square(west: f64, south: f64, side: f64) -> [[f64; 2]; 5] {
    [[0.0, 0.0], [0.0, side], [side, side], [side, 0.0], [0.0, 0.0]]
        .map(|[x, y]| [west + x, south + y])
}

fn of_bytes(bytes: &[u8]) -> Geometry {
    read(bytes, &Options::new(Scheme::XYZ)).unwrap().geometry
}

fn refusal(bytes: &[u8]) -> String {
    read(bytes, &Options::new(Scheme::XYZ)).unwrap_err().to_string()
}

#[test]
fn postgis_spellings_of_wkt_and_wkb_are_read() {
    let point = Geometry { points: path(&[[1.0, 2.0]]), ..Geometry::default() };
    for text in [
        "GEOMETRYCOLLECTION(POINT(1 2 3))",
        "MULTIPOINT((1 2),EMPTY)",
        "GEOMETRYCOLLECTIONM(POINTM(1 2 3),LINESTRING EMPTY)",
        "POINT ZM (1 2 3 NaN)",
        "0101000000000000000000F03F0000000000000040",
        "00000000013FF00000000000004000000000000000",
        "\\x01e9030000000000000000f03f00000000000000400000000000000840",
        "id,geom\n1,01010000A0E6100000000000000000F03F00000000000000400000000000000840\n",
        "geom\n0101000000000000000000F87F000000000000F87F\n0101000000000000000000F03F0000000000000040\n",
    ] {
        assert_eq!(geometry(text), point, "{text}");
    }
    assert_eq!(
        of_bytes(&[&[1, 1, 0, 0, 0][..], &1_f64.to_le_bytes(), &2_f64.to_le_bytes()].concat()),
        point
    );
    refused("geom\n0101000000000000000000F03F00000000\n", &["line 2", "cut short"]);
    refused("LINESTRING (1 2, 3 4 5 6)", &["both 2 and 4"]);
}

#[test]
fn curves_are_followed() {
    let straight = "MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE ((0 0, 9 0, 0 9, 0 0))))";
    assert_eq!(geometry(straight), geometry("POLYGON ((0 0, 9 0, 0 9))"));
    // Each lies on the circle of radius 5 about 10, 20, and has this many degrees of it.
    for (text, sweep_deg) in [
        ("CIRCULARSTRING (15 20, 13 24, 10 25)", 90.0),
        ("CIRCULARSTRING (15 20, 5 20, 10 25)", 270.0),
        ("CURVEPOLYGON (CIRCULARSTRING (15 20, 5 20, 15 20))", 360.0),
    ] {
        let read = geometry(text);
        let places: Vec<_> = read
            .paths()
            .flatten()
            .map(|at| glam::DVec2::new(at.lon_deg - 10.0, at.lat_deg - 20.0))
            .collect();
        assert!(places.iter().all(|place| (place.length() - 5.0).abs() < 1e-9), "{text}");
        let length: f64 = places.array_windows().map(|[from, to]| from.distance(*to)).sum();
        assert!((length - 5.0 * f64::to_radians(sweep_deg)).abs() < 1e-3, "{text}: {length}");
    }
}

#[test]
fn a_bad_feature_is_named_and_can_be_skipped_whole() {
    let feature = |geometry: &str| {
        format!(
            "{{\"type\": \"Feature\", \"properties\": {{\"a\": NaN, \"b\": -Infinity}}, {geometry}}}"
        )
    };
    let good = feature(r#""geometry": {"type": "Point", "coordinates": [1, 2]}"#);
    let collection = |other: &str| {
        format!(
            "{{\"type\": \"FeatureCollection\", \"features\": [\n{},\n{good}]}}",
            feature(other)
        )
    };
    let point = geometry(&good);
    assert_eq!(geometry(&collection(r#""geometry": null"#)), point);
    assert_eq!(
        warned(&collection(r#""geomtry": {}"#), &["line 2", "no member \"geometry\""]),
        point
    );
    let bad = [
        r#""geometry": {"type": "MultiPoint", "coordinates": [[5, 5], [5, 95]]}"#,
        r#""geometry": {"type": "Point", "coordinates": [NaN, NaN]}"#,
        r#""geometry": {"type": "Circle"}"#,
        r#""geometry": "POINT (1 2)""#,
    ];
    for text in
        bad.map(collection).into_iter().chain([format!("\n{}\n{good}", &good[..good.len() - 9])])
    {
        refused(&text, &["line "]);
        let reading = read_with(&text, |options| options.hints.skips_bad_rows = true).unwrap();
        assert!(
            matches!(&reading.warnings[..], [only] if only.starts_with("line 2: skipped")),
            "{:?}",
            reading.warnings
        );
        assert_eq!(reading.geometry, point, "{text}");
    }
}

#[test]
fn only_gpxs_own_elements_count() {
    let read = geometry(
        r#"<g:gpx><g:wpt lat="1" lon="2"><g:extensions><ogr:wpt>7</ogr:wpt><g:wpt lat="9" lon="9"/></g:extensions></g:wpt>
        <ogr:wpt lat="8" lon="8"/><g:rte><g:rtept lat="3" lon="4"><g:extensions><x:trk/><x:RoutePointExtension>
        <x:rpt lat="5" lon="6"/></x:RoutePointExtension></g:extensions></g:rtept></g:rte></g:gpx>"#,
    );
    assert_eq!(
        (read.points, read.lines),
        (path(&[[2.0, 1.0]]), vec![path(&[[4.0, 3.0], [6.0, 5.0]])])
    );
}

#[test]
fn kml_gives_its_shapes_and_tracks_but_not_its_cameras() {
    let ring = |kind, positions| {
        format!("<{kind}><LinearRing><coordinates>{positions}</coordinates></LinearRing></{kind}>")
    };
    let text = format!(
        "<kml><Folder><LookAt><longitude>8</longitude><latitude>8</latitude></LookAt><Placemark><MultiGeometry>\
         <Point><coordinates><![CDATA[ 1, 2, 30 ]]></coordinates></Point><Polygon>{}{}</Polygon></MultiGeometry></Placemark>\
         <Placemark><gx:Track><gx:coord>3 4 0</gx:coord><gx:coord/><gx:coord>5 6 0</gx:coord></gx:Track></Placemark></Folder></kml>",
        ring("innerBoundaryIs", "1,1 2,1 1,2"),
        ring("outerBoundaryIs", "\n0,0,0\n\t9,0,0 0,9,0\n"),
    );
    let same = "POINT (1 2) LINESTRING (3 4, 5 6) POLYGON ((0 0, 9 0, 0 9), (1 1, 2 1, 1 2))";
    assert_eq!(geometry(&text), geometry(same));
    assert_eq!(
        of_bytes(&zip(&[("files/icon.png", b"x"), ("doc.kml", text.as_bytes())])),
        geometry(same)
    );
    warned(
        "<kml><NetworkLink><Link><href>a.kml</href></Link></NetworkLink></kml>",
        &["NetworkLink"],
    );
    refused("<kml>\n<Point><coordinates>1;2</coordinates></Point></kml>", &["line 2", "1;2"]);
    refused(&text[..200], &["cut short"]);
}

#[test]
fn an_osmosis_polygon_has_its_holes() {
    let text = "two\n1\n  0 0\n  9.0E+00 0\n  0 9\nEND\n2\n 20 0\n 29 0\n 20 9\nEND\n!1\n 1 1\n 2 1\n 1 2\nEND\nEND\n";
    assert_eq!(
        geometry(text),
        geometry("MULTIPOLYGON (((0 0, 9 0, 0 9), (1 1, 2 1, 1 2)), ((20 0, 29 0, 20 9)))")
    );
    refused(&text[..text.len() - 4], &["cut short"]);
}

#[test]
fn a_shapefile_is_read_through_its_index_however_its_rings_are_wound_and_ordered() {
    let (land, island, mut lake) =
        (square(0.0, 0.0, 9.0), square(3.0, 3.0, 1.0), square(2.0, 2.0, 4.0));
    lake.reverse();
    let expected = vec![vec![path(&land), path(&lake)], vec![path(&island)]];
    let [main, index] = shapefile(&[&[&square(50.0, 50.0, 1.0)], &[&lake, &land, &island]], 14);
    // A table of two records of one byte, of which the first is deleted.
    let table = [&[3, 99, 1, 1, 2, 0, 0, 0, 33, 0, 1, 0][..], &[0; 21], b"* "].concat();
    let members: [(_, &[u8]); 5] = [
        ("__MACOSX/a/._b.shp", b"x"),
        ("a/b.shp", &main),
        ("a/b.SHX", &index),
        ("a/b.dbf", &table),
        ("a/readme.txt", b"Hello"),
    ];
    assert_eq!(of_bytes(&zip(&members)).polygons, expected);

    let reversed = [land, lake].map(|ring| ring.into_iter().rev().collect::<Vec<_>>());
    let [main, _] = shapefile(&[&[&reversed[0], &reversed[1]]], 0);
    assert_eq!(of_bytes(&main).polygons, [reversed.map(|ring| path(&ring))]);
    assert!(refusal(&main[..main.len() - 1]).contains("cut short"));
}

#[test]
fn an_archive_gives_its_layers_and_is_refused_if_it_would_grow_too_large() {
    let feed = zip(&[
        ("agency.txt", b"id,name\n1,Trams\n"),
        ("stops.txt", b"stop_lat,stop_lon\n2,1\n"),
        ("shapes.txt", b"lat,lon\n4,3\n"),
    ]);
    assert_eq!(of_bytes(&feed).points, path(&[[1.0, 2.0], [3.0, 4.0]]));
    let layer = |name: &str| {
        read(
            &feed,
            &Options {
                hints: Hints { layer: Some(name.into()), ..Hints::default() },
                ..Options::new(Scheme::XYZ)
            },
        )
    };
    assert_eq!(layer("Shapes").unwrap().geometry.points, path(&[[3.0, 4.0]]));
    assert!(
        layer("roads")
            .unwrap_err()
            .to_string()
            .contains("choose from \"agency.txt\", \"stops.txt\"")
    );

    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(b"POINT (1 2)").unwrap();
    let packed = packer.finish().unwrap();
    assert_eq!(of_bytes(&packed).points, path(&[[1.0, 2.0]]));
    assert!(refusal(&packed[..packed.len() - 5]).contains("cut short"));

    // The directory at the end has the unpacked size 24 bytes into each entry.
    let mut huge = zip(&[("a.geojson", b"[1, 2]")]);
    let entry = huge.windows(4).position(|start| start == b"PK\x01\x02").unwrap();
    huge[entry + 24..][..4].copy_from_slice(&600_000_000_u32.to_le_bytes());
    assert!(refusal(&huge).contains("unpacks to over the limit of 512 MB"), "{}", refusal(&huge));
    let nested = (0..3).fold(b"[1, 2]".to_vec(), |inner, _| zip(&[("a.zip", &inner)]));
    assert!(refusal(&nested).contains("nested past the limit"));
}

#[test]
fn other_formats_are_refused_by_name_with_a_way_to_convert_them() {
    for (bytes, name) in [
        (&b"PAR1\x15\x04\x15\0"[..], "Parquet"),
        (b"\0\0\0\x0d\x0a\x09OSMHeader", "OpenStreetMap PBF"),
        (b"<?xml version='1.0'?><osm version='0.6'/>", "OpenStreetMap XML"),
        (br#"{"geometryType": "esriGeometryPoint", "features": []}"#, "Esri JSON"),
        (br#"{"arcs": [], "objects": {}, "type": "Topology"}"#, "TopoJSON"),
    ] {
        let message = refusal(bytes);
        assert!(
            message.contains(name) && message.contains("`ogr2ogr out.gpkg 'my file'`"),
            "{message}"
        );
    }
    assert!(refusal(b"II*\0\x08\0\0\0").contains("gdal2tiles"));
    assert!(refusal(&zip(&[("a.gdb/a00000001.gdbtable", b"x")])).contains("geodatabase"));
    assert_eq!(geometry("AC10,lat,lon\n1,2,1\n").points, path(&[[1.0, 2.0]]));
}
