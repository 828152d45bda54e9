//! `cover` of files that GDAL writes. `scripts/test` installs it.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::Command;

use tempfile::{TempDir, tempdir};

use crate::program::{Outcome, command, finish};

const FEATURES: &str = r#"{"type": "FeatureCollection", "features": [
    {"type": "Feature", "properties": {"name": "Größe"}, "geometry": {"type": "MultiPolygon", "coordinates": [
        [[[7.1, 46.1, 5], [9.3, 46.2, 5], [8.2, 47.6, 5], [7.1, 46.1, 5]], [[7.9, 46.4, 5], [8.2, 47.1, 5], [8.6, 46.4, 5], [7.9, 46.4, 5]]],
        [[[9.5, 47.1, 5], [9.9, 47.1, 5], [9.7, 47.4, 5], [9.5, 47.1, 5]]]]}},
    {"type": "Feature", "properties": {"name": "b"}, "geometry": {"type": "Polygon", "coordinates": [
        [[6.1, 46.1, 5], [6.4, 46.1, 5], [6.2, 46.3, 5], [6.1, 46.1, 5]]]}}]}"#;

/// Runs one of GDAL's programs in a folder, and returns what it prints.
#[track_caller]
pub fn gdal(folder: &Path, line: &str) -> String {
    let words = shlex::split(line).unwrap();
    let output = Command::new(&words[0]).args(&words[1..]).current_dir(folder).output();
    let output = output.unwrap_or_else(|error| panic!("{}: {error}: install gdal-bin", words[0]));
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Runs ogr2ogr. A zip of Shapefiles is packed here, because GDAL 3.6 can hang while it writes one.
#[track_caller]
fn convert(folder: &TempDir, output: &str, arguments: &str) {
    let Some(stem) = output.strip_suffix(".zip") else {
        gdal(folder.path(), &format!("ogr2ogr {output} {arguments}"));
        return;
    };
    gdal(folder.path(), &format!("ogr2ogr -f 'ESRI Shapefile' {stem} {arguments}"));
    let mut writer = zip::ZipWriter::new(File::create(folder.path().join(output)).unwrap());
    for entry in fs::read_dir(folder.path().join(stem)).unwrap().map(Result::unwrap) {
        let options = zip::write::SimpleFileOptions::default();
        writer.start_file(entry.file_name().to_str().unwrap(), options).unwrap();
        writer.write_all(&fs::read(entry.path()).unwrap()).unwrap();
    }
    writer.finish().unwrap();
}

fn cover(folder: &TempDir, line: &str) -> Outcome {
    finish(command(&["cover"]).args(shlex::split(line).unwrap()).current_dir(folder), b"")
}

fn folder_with(name: &str, content: &str) -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join(name), content).unwrap();
    folder
}

#[test]
fn each_format_gives_the_tiles_of_the_geojson_that_it_was_made_from() {
    let folder = folder_with("a.geojson", FEATURES);
    let expected = cover(&folder, "a.geojson -z 12").success();
    for (name, flags) in [
        ("a.shp", ""),
        ("flat.zip", "-dim XY"),
        ("a.gpkg", ""),
        ("curves.gpkg", "-nlt MULTISURFACE -dim XYZM"),
        ("a.kml", "-f KML"),
        ("a.kmz", "-f LIBKML"),
        ("a.csv", "-lco GEOMETRY=AS_WKT"),
        ("curves.csv", "-lco GEOMETRY=AS_WKT -nlt MULTISURFACE"),
        ("hex.csv", "-dialect sqlite -sql 'SELECT name, AsEWKB(geometry) AS geom FROM a'"),
        ("a.xlsx", "-dialect sqlite -sql 'SELECT name, AsText(geometry) AS outline FROM a'"),
        ("a.geojsonl", ""),
    ] {
        convert(&folder, name, &format!("a.geojson {flags}"));
        assert_eq!(cover(&folder, &format!("{name} -z 12")).success(), expected, "{name}");
        // With no name to go by, and no file to open again.
        let bytes = fs::read(folder.path().join(name)).unwrap();
        assert_eq!(
            finish(&mut command(&["cover", "-z", "12"]), &bytes).success(),
            expected,
            "{name}"
        );
        fs::write(folder.path().join("cut"), &bytes[..bytes.len() - 25]).unwrap();
        let cut = cover(&folder, "cut -z 12");
        assert_eq!(cut.stdout, "", "{name}");
        cut.refused(&["cut: "]);
    }
    assert_eq!(cover(&folder, "a.dbf -z 12").success(), expected);
}

#[test]
fn formats_that_are_not_read_are_named_with_a_command_that_works() {
    let folder = folder_with("a.geojson", FEATURES);
    let expected = cover(&folder, "a.geojson -z 9").success();
    for (name, flags, format) in [
        ("my map.fgb", "", "FlatGeobuf"),
        ("a.gml", "", "GML"),
        ("a.sqlite", "-dsco SPATIALITE=YES -dsco INIT_WITH_EPSG=NO", "SpatiaLite"),
        ("a.mif", "", "MapInfo"),
        ("a.gdb", "-f OpenFileGDB -nlt MULTIPOLYGON", "geodatabase"),
    ] {
        gdal(folder.path(), &format!("ogr2ogr '{name}' a.geojson {flags}"));
        let refusal = cover(&folder, &format!("'{name}' -z 9"));
        gdal(folder.path(), refusal.stderr.split('`').nth(1).unwrap());
        refusal.refused(&[name, format]);
        assert_eq!(cover(&folder, "out.gpkg -z 9").success(), expected, "{name}");
        fs::remove_file(folder.path().join("out.gpkg")).unwrap();
    }
}

#[test]
fn a_layer_is_chosen_among_tables_sheets_and_shapefiles() {
    let folder = folder_with("east.csv", "lon,lat\n100,10\n");
    fs::write(folder.path().join("west.csv"), "lon,lat\n-100,10\n").unwrap();
    fs::write(folder.path().join("notes.csv"), "who,what\nus,2 points\n").unwrap();
    let points = "-oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat";
    for name in ["a.gpkg", "a.xlsx", "a.zip"] {
        convert(&folder, name, &format!("east.csv {points}"));
        convert(&folder, name, &format!("west.csv {points} -update"));
        convert(&folder, name, "notes.csv -update");
        assert_eq!(
            cover(&folder, &format!("{name} -z 1")).success(),
            "[0, 0, 1]\n[1, 0, 1]\n",
            "{name}"
        );
        assert_eq!(cover(&folder, &format!("{name} -z 1 --layer West")).success(), "[0, 0, 1]\n");
        cover(&folder, &format!("{name} -z 1 --layer north")).refused(&[
            name,
            "\"north\"",
            "\"east",
        ]);
    }
}

#[test]
fn a_workbook_names_the_row_of_an_id_that_it_has_rounded() {
    let folder = folder_with("ids.csv", "name,quadbin\na,5209574053332910079\n");
    gdal(folder.path(), "ogr2ogr text.xlsx ids.csv");
    assert_eq!(cover(&folder, "text.xlsx -z 4").success(), "[9, 8, 4]\n");
    gdal(folder.path(), "ogr2ogr numbers.xlsx ids.csv -oo AUTODETECT_TYPE=YES");
    cover(&folder, "numbers.xlsx -z 4").refused(&["sheet \"ids\": row 2", "rounded"]);
}

/// Where `cover` puts a single point, to 4 cm.
fn position(outcome: Outcome) -> [f64; 2] {
    let text = outcome.success();
    let numbers: Vec<f64> = text.split_whitespace().map(|number| number.parse().unwrap()).collect();
    numbers.try_into().unwrap()
}

#[test]
fn a_point_in_a_national_system_lands_within_3_m_of_where_proj_had_it() {
    for (code, lon_deg, lat_deg) in [
        (2056, 7.44, 46.95),
        (21781, 9.84, 46.5),
        (28992, 4.9, 52.37),
        (27700, -0.13, 51.5),
        (2193, 174.78, -41.29),
        (32633, 13.4, 52.5),
        (32719, -70.6, -33.4),
        (31468, 11.58, 48.14),
        (2263, -74.0, 40.7),
        (27572, 2.35, 48.86),
        (4807, 5.37, 43.3),
        (5514, 14.42, 50.08),
        (3035, -3.7, 40.4),
        (3031, 166.7, -77.8),
        (3857, 139.7, 35.7_f64),
    ] {
        let folder = folder_with(
            "in.geojson",
            &format!(r#"{{"type": "Point", "coordinates": [{lon_deg}, {lat_deg}]}}"#),
        );
        // A Shapefile describes its system in Esri's words, with no code and no datum shift.
        gdal(folder.path(), &format!("ogr2ogr -t_srs EPSG:{code} a.shp in.geojson"));
        let mut inputs = vec!["a.shp".to_owned()];
        let (name, flags) =
            [("a.gpkg", ""), ("a.geojson", ""), ("a.csv", "-lco GEOMETRY=AS_XY")][code % 3];
        gdal(folder.path(), &format!("ogr2ogr -t_srs EPSG:{code} {name} in.geojson {flags}"));
        inputs.push(if flags.is_empty() {
            name.to_owned()
        } else {
            format!("{name} --crs EPSG:{code}")
        });
        for input in inputs {
            let flags = "--scheme here -z 30 --template '{west} {south}'";
            let [west, south] = position(cover(&folder, &format!("{input} {flags}")));
            let error_m =
                ((west - lon_deg) * lat_deg.to_radians().cos()).hypot(south - lat_deg) * 111_320.0;
            assert!(error_m < 3.0, "EPSG:{code}, {input}: {error_m} m");
        }
    }
}

#[test]
fn a_table_has_the_system_of_the_prj_beside_it() {
    let folder =
        folder_with("in.geojson", r#"{"type": "Point", "coordinates": [13.36937, 52.52507]}"#);
    gdal(
        folder.path(),
        "ogr2ogr -t_srs EPSG:25833 a.csv in.geojson -lco GEOMETRY=AS_WKT -lco CREATE_CSVT=YES",
    );
    assert_eq!(cover(&folder, "a.csv -z 14").success(), "[8800, 5372, 14]\n");
}

#[test]
fn long_edges_keep_the_course_that_they_have_on_their_map() {
    for (code, outline, level) in [
        (27700, "POLYGON ((100000 50000, 650000 150000, 300000 950000, 100000 50000))", 11),
        (2193, "POLYGON ((1200000 4800000, 2500000 5000000, 1700000 6200000, 1200000 4800000))", 9),
    ] {
        let folder = folder_with("a.csv", &format!("id,WKT\n1,\"{outline}\"\n"));
        let flags = format!("-s_srs EPSG:{code} -t_srs EPSG:4326 -segmentize 200");
        gdal(folder.path(), &format!("ogr2ogr dense.geojson a.csv {flags}"));
        let expected = cover(&folder, &format!("dense.geojson -z {level} --short-way")).success();
        assert_eq!(cover(&folder, &format!("a.csv -z {level} --crs {code}")).success(), expected);
    }
    let folder = tempdir().unwrap();
    // A square round the South Pole whose corners are at 77° S, and the whole of Web Mercator.
    let cap = cover(&folder, "--box -1e6,-1e6,1e6,1e6 --crs 3031 --scheme crs84 -z 3 --count");
    assert_eq!(cap.success(), "3 16\n");
    let world = "-20037508.342789244,-20037508.34,20037508.342789244,20037508.34";
    assert_eq!(
        cover(&folder, &format!("--box {world} --crs 3857 -z 3 --count")).success(),
        "3 64\n"
    );
}

#[test]
fn a_system_that_needs_grid_files_is_refused_by_name() {
    for (code, point, name) in [
        (4301, "[139.7, 35.7]", "Tokyo"),
        (26713, "[-105, 39.7]", "NAD_1927"),
        (27200, "[174.8, -41.3]", "New_Zealand"),
    ] {
        let folder =
            folder_with("in.geojson", &format!(r#"{{"type": "Point", "coordinates": {point}}}"#));
        for (file, name) in [("a.shp", name), ("a.gpkg", &format!("EPSG:{code}"))] {
            gdal(folder.path(), &format!("ogr2ogr -t_srs EPSG:{code} {file} in.geojson"));
            cover(&folder, &format!("{file} -z 5")).refused(&[
                file,
                name,
                "ogr2ogr -t_srs EPSG:4326",
            ]);
        }
    }
}
