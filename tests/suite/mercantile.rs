//! mercantile's commands: the same bytes as mercantile, except where it is wrong or crashes.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde::Deserialize;
use tileglobe::tiling::Scheme;

use crate::program::{Outcome, command, finish, run};

/// Runs a command line whose arguments hold no spaces.
pub fn pipe(arguments: &str, stdin: impl AsRef<[u8]>) -> Outcome {
    finish(&mut command(&arguments.split(' ').collect::<Vec<_>>()), stdin.as_ref())
}

#[track_caller]
fn prints(arguments: &str, stdin: &str, lines: &[&str]) {
    assert_eq!(pipe(arguments, stdin).success().lines().collect::<Vec<_>>(), lines);
}

#[test]
fn the_output_is_what_mercantile_printed() {
    #[derive(Deserialize)]
    struct Case {
        arguments: Vec<String>,
        stdin: String,
        stdout: String,
    }
    let cases = include_str!("../data/mercantile.jsonl").lines();
    assert!(cases.clone().count() > 40);
    for case in cases {
        let Case { arguments, stdin, stdout } = serde_json::from_str(case).unwrap();
        let arguments = arguments.join(" ");
        assert_eq!(pipe(&arguments, stdin).success(), stdout, "{arguments}");
    }
}

#[test]
fn the_bounds_of_a_tile_give_that_tile_alone() {
    let bounds = pipe("shapes --bbox", "[76669, 98727, 18]").success();
    for arguments in ["tiles 18", "cover --zoom 18", "bounding-tile"] {
        prints(arguments, &bounds, &["[76669, 98727, 18]"]);
    }
}

#[test]
fn the_whole_world_is_four_tiles_at_level_one() {
    let world = "[-180, -90, 180, 90]";
    prints("tiles 1", world, &["[0, 0, 1]", "[0, 1, 1]", "[1, 0, 1]", "[1, 1, 1]"]);
    prints("cover --zoom 1", world, &["[0, 0, 1]", "[1, 0, 1]", "[0, 1, 1]", "[1, 1, 1]"]);
}

#[test]
fn the_quotes_that_cmd_leaves_round_a_record_are_ignored() {
    prints(
        "quadkey",
        "\"[486, 332, 10]\" \r\n'[0, 0, 1]'\n\"0\"\n",
        &["0313102310", "0", "[0, 0, 1]"],
    );
    prints("tiles 1", "\"[10, 10, 11, 11]\" \r\n", &["[1, 0, 1]"]);
}

#[test]
fn a_box_over_the_antimeridian_gives_each_tile_once() {
    let fiji = "[176, -19, -178, -16]";
    for arguments in ["tiles", "cover --zoom"] {
        prints(&format!("{arguments} 5"), fiji, &["[0, 17, 5]", "[31, 17, 5]"]);
        prints(&format!("{arguments} 0"), fiji, &["[0, 0, 0]"]);
    }
    prints("bounding-tile", "[10.1, 1, 10, 2]", &["[0, 0, 0]"]);
}

#[test]
fn points_on_and_next_to_edges_go_to_the_owner() {
    for (level, point, tile) in [
        (5, "[11.25, 0]", "[17, 16, 5]"),
        (4, "[180, -85.05112877980659]", "[15, 15, 4]"),
        (8, "[-11.250000000000002, 6.816667036613423]", "[119, 123, 8]"),
    ] {
        prints(&format!("tiles {level}"), point, &[tile]);
        prints(&format!("cover --zoom {level}"), point, &[tile]);
    }
    prints("bounding-tile", "[0, 0]", &["[134217728, 134217728, 28]"]);
}

#[test]
fn a_point_in_a_polar_cap_is_clamped_with_one_warning() {
    let outcome = pipe("tiles 2", "[10, 90]\n[10, -89]");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "[2, 0, 2]\n[2, 3, 2]\n"));
    assert_eq!(outcome.stderr.matches("polar cap").count(), 1);
}

#[test]
fn the_empty_quadkey_is_the_root() {
    assert_eq!(run(&["quadkey", ""]).success(), "[0, 0, 0]\n");
    prints("cover --zoom 0", "quadkey:", &["[0, 0, 0]"]);
}

#[test]
fn tiles_out_of_range_and_the_parent_of_the_root_are_errors() {
    for arguments in ["shapes", "children", "parent", "neighbors", "quadkey", "cover --zoom 10"] {
        pipe(arguments, "[-100000, 0, 10]").refused(&["line 1", "-100000", "0 to 1023"]);
    }
    pipe("parent", "[0, 0, 0]").refused(&["0/0/0", "no parent"]);
    pipe("children", "[0, 0, 30]").refused(&["level 31"]);
    pipe("tiles 31", "[0, 0]").refused(&["level 31"]);
}

#[test]
fn packed_ids_keep_all_their_bits() {
    let berlin = "[13.36937, 52.52507]";
    prints("cover --scheme here --zoom 17 --format here", berlin, &["24185244175"]);
    prints("cover --zoom 15 --format nds", "[1e-9, 1e-9]", &["-2147483648"]);
    prints(
        "quadkey --scheme nds --id nds",
        "-2147483648\n[0, 0, 15]",
        &["[0, 0, 15]", "-2147483648"],
    );
}

#[test]
fn neighbours_wrap_over_the_antimeridian_and_not_over_a_pole() {
    let expected = ["[3, 0, 2]", "[3, 1, 2]", "[0, 1, 2]", "[1, 0, 2]", "[1, 1, 2]"];
    prints("neighbors", "[0, 0, 2]", &expected);
    prints("neighbors --scheme nds", "[0, 0, 0]\n[1, 0, 0]", &["[1, 0, 0]", "[0, 0, 0]"]);
}

#[test]
fn what_makes_mercantile_crash_is_read() {
    let point = r#"{"type": "Point", "coordinates": [13.4, 52.5, 34]}"#;
    let input = format!(
        "\n{point}\n\n{{\"type\": \"Feature\", \"geometry\": null}}\n{{\n \"type\": \
         \"GeometryCollection\",\n \"geometries\": [\n{point}]\n}}\n[13.4, 52.5, 34]"
    );
    prints("tiles 5", &input, &["[17, 10, 5]"; 3]);
    prints(
        "parent",
        "\x1e[\n  2,\n  3,\n  2\n]\n{\"tile\":\n[2.0, 3, 2]} 2/2/3",
        &["[1, 1, 1]"; 3],
    );
    let utf16: Vec<u8> =
        "\u{feff}[3, 5, 3]\r\n213\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(pipe("quadkey", utf16).success(), "213\n[3, 5, 3]\n");
    prints("tiles 5", "", &[]);
}

#[test]
fn a_bad_record_is_named_by_its_line_after_the_answers_before_it() {
    let outcome = pipe("quadkey", "[3, 5, 3]\n\n[\n3, 5, 3]\n0124\n");
    assert_eq!(outcome.stdout, "213\n213\n");
    outcome.refused(&["line 5", "'4'"]);
    pipe("tiles 1", "[1,\n2]\n[1, 91]").refused(&["line 3", "91"]);
    pipe("tiles 1", "[1, 2, 3]").refused(&["shapes"]);
    pipe("tiles 1", "{\"a\": 1}").refused(&["coordinates"]);
    pipe("shapes", "[1.5, 2, 3]").refused(&["1.5"]);
    pipe("shapes", "[1, 2").refused(&["cut short"]);
    pipe("shapes missing.json", "").refused(&["missing.json"]);
    pipe("quadkey --scheme crs84", "").refused(&["crs84", "quadkey"]);
    for arguments in ["shapes", "tiles 1"] {
        pipe(arguments, "[".repeat(100_000)).refused(&["limit of 127"]);
    }
}

#[test]
fn every_scheme_goes_round_the_commands() {
    for scheme in Scheme::ALL {
        let step = |arguments: &str, stdin: &str| {
            pipe(&format!("{arguments} --scheme {scheme}"), stdin).success()
        };
        let sorted = |lines: &str| {
            let mut tiles: Vec<[u32; 3]> =
                lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
            tiles.sort_unstable();
            tiles.iter().map(|tile| format!("{tile:?}\n")).collect::<String>()
        };
        let around_zero = "[-9, -9, 9, 9]";
        let tiles = step("tiles 6", around_zero);
        assert_eq!(tiles, sorted(&step("cover --zoom 6", around_zero)), "{scheme}");
        let shapes = step("shapes", &tiles);
        assert_eq!(step("bounding-tile", &shapes), tiles, "{scheme}");
        let children = step("children", &tiles);
        assert_eq!(sorted(&children), sorted(&step("tiles 7", &shapes)), "{scheme}");
        assert_eq!(step("parent", &children), sorted(&tiles.repeat(4)), "{scheme}");
    }
}

#[test]
fn virtual_tiles_are_explained_and_never_listed() {
    prints("children --scheme here", "[0, 0, 0]", &["[0, 0, 1]", "[1, 0, 1]"]);
    let outcome = pipe("shapes --scheme here", "[0, 1, 1]");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), ""));
    assert!(outcome.stderr.contains("1/0/1 is virtual"));
}

#[test]
fn answers_come_before_the_input_ends_and_a_closed_pipe_ends_quietly() {
    let mut child = (command(&["tiles", "30"]).stdin(Stdio::piped()))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    writeln!(stdin, "[0, 0]").unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "[536870912, 536870912, 30]");
    writeln!(stdin, "[-180, -90, 180, 90]").unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "[0, 0, 30]");
    drop(lines);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn completions_name_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = run(&["completions", shell]).success();
        assert!(script.contains("bounding-tile") && script.contains("short-way"), "{shell}");
    }
}
