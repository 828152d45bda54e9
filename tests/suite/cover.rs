//! `tileglobe cover`. The rules of covering and the readers have their tests beside the code.

pub mod gdal;

use std::fs;

use crate::mercantile::pipe;
use crate::program::run;

const BERLIN: &str = "POINT (13.36937 52.52507)";

#[test]
fn a_count_is_the_length_of_the_list() {
    let shape = "POLYGON ((0 0, 40 5, 30 50, -10 30), (10 15, 25 15, 20 35))";
    for flags in ["", " --compact", " --scheme nds --compact"] {
        let list = pipe(&format!("cover --zoom 3-8{flags}"), shape).success();
        let count =
            |level| list.lines().filter(|tile| tile.ends_with(&format!(" {level}]"))).count();
        let expected: String = (3..=8).map(|level| format!("{level} {}\n", count(level))).collect();
        assert_eq!(pipe(&format!("cover --zoom 3-8 --count{flags}"), shape).success(), expected);
    }
}

#[test]
fn the_world_is_counted_and_compacted_at_level_30() {
    let world = |flags: &str| pipe(&format!("cover --box -180,-90,180,90 {flags}"), "").success();
    assert_eq!(world("--zoom 30 --count"), format!("30 {}\n", 1_u64 << 60));
    assert_eq!(world("--zoom 30 --count --scheme here"), format!("30 {}\n", 1_u64 << 59));
    assert_eq!(world("--zoom 0-30 --compact --scheme here"), "[0, 0, 0]\n");
    assert_eq!(world("--zoom 0-29 --compact --scheme crs84"), "[0, 0, 0]\n[1, 0, 0]\n");
    assert_eq!(world("--zoom 1-2 --count --tile-size 25kB"), "1 4 100 kB\n2 16 400 kB\n");
}

#[test]
fn tiles_are_written_in_each_format() {
    let written = |flags: &str| pipe(&format!("cover --zoom 14 {flags}"), BERLIN).success();
    assert_eq!(written("--format zxy"), "14/8800/5372\n");
    assert_eq!(written("--format tms"), "14/8800/11011\n");
    assert_eq!(written("--format here"), "377894440\n");
    assert_eq!(
        written("--template https://host/{z}/{x}/{-y}.png"),
        "https://host/14/8800/11011.png\n"
    );
    assert_eq!(
        written("--scheme here --template {\"id\":\"{q}\"}"),
        "{\"id\":\"12201203120220\"}\n"
    );
    assert_eq!(
        written("--scheme here --format csv"),
        "z,x,y,west,south,east,north\n14,8800,6486,13.359375,52.5146484375,13.38134765625,52.53662109375\n"
    );
}

#[test]
fn every_format_reads_back_as_the_same_tiles() {
    let line = "LINESTRING (-20 -10, 30 40)";
    let tiles = pipe("cover --zoom 5", line).success();
    for format in ["json", "csv", "geojson", "zxy", "quadkey"] {
        let written = pipe(&format!("cover --zoom 5 --format {format}"), line).success();
        assert_eq!(pipe("cover --zoom 5", written).success(), tiles, "{format}");
    }
    let written = pipe("cover --zoom 5 --format geojson", line).success();
    let collection: geojson::FeatureCollection = written.parse().unwrap();
    assert_eq!(collection.features.len(), tiles.lines().count());
}

#[test]
fn tiles_of_one_scheme_are_covered_in_another() {
    // mercantile gives these tiles for the HEREtile's bounds.
    let tiles = pipe("cover --from here --zoom 14", "377894440\n377894440\n").success();
    assert_eq!(tiles, "[8800, 5371, 14]\n[8800, 5372, 14]\n[8800, 5373, 14]\n");
    assert_eq!(
        pipe("cover --from here --zoom 13 --format nds", "377894440").success(),
        "545666600\n"
    );
}

#[test]
fn a_long_edge_gets_a_warning_that_names_the_short_way() {
    let line = "LINESTRING (170 10, -170 10)";
    let long = pipe("cover --zoom 3 --count", line);
    assert_eq!((long.status, &*long.stdout), (Some(0), "3 8\n"));
    assert!(long.stderr.contains("--short-way") && long.stderr.contains("line 1"));
    assert_eq!(pipe("cover --zoom 3 --short-way", line).success(), "[0, 3, 3]\n[7, 3, 3]\n");
    assert_eq!(pipe("cover --zoom 3 --count", "LINESTRING (-180 10, 180 10)").success(), "3 8\n");
}

#[test]
fn the_input_is_a_file_of_any_name_or_the_argument_itself() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("points.txt");
    let text = "\u{feff}Stops\r\nlat\tlon\r\n-33,9\t-70,6\r\n";
    fs::write(&path, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()).unwrap();
    for input in [path.to_str().unwrap(), "-70.6,-33.9,-70.5,-33.8", "POINT (-70.6 -33.9)"] {
        assert_eq!(run(&["cover", input, "--zoom", "4"]).success(), "[4, 9, 4]\n");
    }
    fs::File::create(&path).unwrap().set_len(512_000_001).unwrap();
    run(&["cover", path.to_str().unwrap(), "--zoom", "4"])
        .refused(&["points.txt", "limit of 512 MB"]);
}

#[test]
fn too_many_positions_are_refused_before_they_are_parsed() {
    // Parsing would stop at the first position, with another message.
    for (start, position, end) in [
        ("LINESTRING (x", ",0 0", ")"),
        (r#"{"type":"LineString","coordinates":[["x"]"#, ",[0,0]", "]}"),
    ] {
        let text = [start, &position.repeat(20_000_010), end].concat();
        pipe("cover --zoom 3", text).refused(&["limit of 20,000,000"]);
    }
}

#[test]
fn a_files_words_reach_the_terminal_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lesson.toml");
    let lesson =
        "version = 1\ntitle = \"a\\u001b[2J\"\n[[step]]\ntitle = \"\\u0007\"\ntext = \"b\"\n";
    fs::write(&path, format!("```toml\n{lesson}```\n")).unwrap();
    let outline = run(&["lesson", path.to_str().unwrap(), "--check"]).success();
    assert_eq!(outline, "a\\u{1b}[2J\n  1. \\u{7}\n");
    let refusal = pipe("cover --zoom 3", "lat,lon\n\u{1b}[2J,1\n").stderr;
    assert!(refusal.contains("[2J") && !refusal.contains('\u{1b}'), "{refusal:?}");
}

#[test]
fn bad_arguments_are_refused_before_any_output() {
    for (flags, words) in [
        ("--zoom 31", ["31", "0 to 30"]),
        ("--zoom -1", ["-1", "0 to 30"]),
        ("--zoom 9-3", ["9-3", "rising"]),
        ("--zoom 16 --scheme nds", ["16", "0 to 15"]),
        ("--zoom 27 --format quadbin", ["27", "quadbin"]),
        ("--zoom 3 --scheme xyz --format here", ["here", "quadkey"]),
        ("--zoom 3 --format kml", ["kml", "geojson"]),
        ("--zoom 3 --template {s}/{z}", ["{s}", "quadkey"]),
        ("--zoom 3 --tile-size big", ["big", "25kB"]),
        ("--zoom 3 --box 0,0,1,91", ["91", "-90 to 90"]),
        ("--zoom 3 missing.gpx", ["missing.gpx", "cannot read"]),
    ] {
        let outcome = pipe(&format!("cover {flags}"), BERLIN);
        assert_eq!(outcome.stdout, "");
        outcome.refused(&words);
    }
}
