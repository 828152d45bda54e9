//! `tileglobe tally`. The arithmetic has its tests beside the code.

use std::io::Write;

use crate::mercantile::pipe;
use crate::program::{self, Outcome};
use crate::tile_fixtures::gzip;

const LOG: &str = r#"203.0.113.9 - ann [03/Mar/2025:10:15:00 +0000] "GET /t/12/2200/1343.png?key=hush HTTP/1.1" 200 700 "https://a.test/5/1/1.png" "x"
203.0.113.9 - - [03/Mar/2025:10:15:01 +0000] "GET /t/12/2200/1343.png?key=hush HTTP/1.1" 200 500 "-" "x"
203.0.113.9 - - [03/Mar/2025:10:15:02 +0000] "GET /index.html HTTP/1.1" 200 90 "https://a.test/5/1/1.png" "x"
203.0.113.9 - - [03/Mar/2025:10:15:03 +0000] "GET /t/13/4402/2686.png HTTP/1.1" 304 - "-" "x"
"#;

/// Each line's id, value and rows.
#[track_caller]
fn totals(outcome: &Outcome) -> Vec<String> {
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    assert!(outcome.stdout.starts_with("id,value,rows,"));
    let start = |line: &str| line.split(',').take(3).collect::<Vec<_>>().join(" ");
    outcome.stdout.lines().skip(1).map(start).collect()
}

fn tally(flags: &str, rows: &str) -> Outcome {
    pipe(format!("tally {flags}").trim(), rows)
}

#[test]
fn a_log_counts_requests_and_not_referrers_and_tells_no_secrets() {
    let outcome = tally("", LOG);
    assert_eq!(totals(&outcome), ["12/2200/1343 2 2", "13/4402/2686 1 1"]);
    assert_eq!(outcome.stderr, "Requests by XYZ tile: 3 lines used; 1 not tiles\n");
    assert_eq!(totals(&tally("--value bytes --stat mean", LOG)), ["12/2200/1343 600 2"]);
    for flags in ["--value nothing", "--stat sum", "--columns a,b", "--zoom 20"] {
        let Outcome { stderr, .. } = tally(flags, LOG);
        assert!(
            !["203.0", "hush", "ann "].iter().any(|secret| stderr.contains(secret)),
            "{stderr}"
        );
    }
    let json = "{\"msg\": \"started\"}\n{\"referer\": \"/5/1/1.png\", \"uri\": \"/3/1/2.pbf\", \"ms\": 4}\n";
    assert_eq!(totals(&tally("--value ms", json)), ["3/1/2 4 1"]);
}

#[test]
fn mixed_levels_are_added_only_with_a_warning() {
    let outcome = tally("--zoom 11", LOG);
    assert_eq!(totals(&outcome), ["11/1100/671 3 3"]);
    assert!(outcome.stderr.contains("levels 12 and 13 are added together"));
    let outcome = tally("--zoom 11 --level 12", LOG);
    assert!(totals(&outcome) == ["11/1100/671 2 2"] && !outcome.stderr.contains("warning"));
    let outcome = tally("--zoom 13", LOG);
    assert!(
        totals(&outcome) == ["13/4402/2686 1 1"] && outcome.stderr.contains("2 rows of coarser")
    );
    tally("--zoom 14", LOG).refused(&["coarser than 14"]);
}

#[test]
fn tables_as_people_save_them_give_the_same_totals() {
    for (flags, rows) in [
        ("", "4/2/5 1.5\n4/2/5 2\n4/8/5 7\n"),
        ("", "0212 1.5\n0212 2\n1202 7\n"),
        ("", "4\t2\t5\t1.5\n4\t2\t5\t2\n4\t8\t5\t7\n"),
        ("", "Report for May\n\nz;x;y;n\r\n4;2;5;1,5\r\n4;2;5;2\r\n4;2;5;\r\n4;8;5;7\r\n"),
        (
            "--value n",
            "quadkey,tile_x,tile_y,n,m\n0212,-120,50,1.5,0\n0212,-120,50,2,0\n1202,13,52,7,0\n0212,1,1,NA,1\n",
        ),
        (
            "--zoom 4 --value N",
            "\u{feff}name,lat,lon,n\n\"a, b\",50,-120,1.5\nc,49,-121,2\nd,52.5,13.4,7\n",
        ),
        (
            "--zoom 4 --value n",
            r#"{"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": {"n": 1.5}, "geometry": {"type": "Point", "coordinates": [-120, 50]}},
            {"type": "Feature", "properties": {"n": "2"}, "geometry": {"type": "Point", "coordinates": [-120, 50]}},
            {"type": "Feature", "properties": {"n": null}, "geometry": {"type": "Point", "coordinates": [-120, 50]}},
            {"type": "Feature", "properties": {"n": 7}, "geometry": {"type": "Point", "coordinates": [13, 52]}}]}"#,
        ),
    ] {
        assert_eq!(totals(&tally(flags, rows)), ["4/8/5 7 1", "4/2/5 3.5 2"], "{rows}");
    }
}

#[test]
fn output_is_json_or_csv_that_keeps_leading_zeros_and_reads_back() {
    let rows = "quadkey,=cmd()\n0212,3\n0212,-5\n1202,0.25\n";
    let csv = tally("", rows).stdout;
    assert_eq!(
        csv,
        "id,value,rows,z,x,y,quadkey\n4/8/5,0.25,1,4,8,5,quadkey:1202\n4/2/5,-2,2,4,2,5,quadkey:0212\n"
    );
    assert_eq!(totals(&tally("", &csv)), ["4/8/5 0.25 1", "4/2/5 -2 1"]);
    assert_eq!(
        tally("--json --top 1", rows).stdout,
        "{\"id\": \"4/8/5\", \"value\": 0.25, \"rows\": 1}\n"
    );
    assert!(tally("--json --add-id quadkey", rows).stdout.ends_with("\"quadkey\": \"0212\"}\n"));
}

/// The ids are those that the reference libraries give for this point.
#[test]
fn points_and_lists_are_tallied_and_covered_in_grids_of_cells() {
    for (grid, level, id) in
        [("h3", 9, "891f1d48813ffff"), ("s2", 13, "47a851bc"), ("geohash", 7, "u33db1z")]
    {
        let of_points =
            tally(&format!("--scheme {grid} --zoom {level}"), "lat,lon\n52.52507,13.36937\n");
        assert_eq!(totals(&of_points), [format!("{id} 1 1")]);
        for (flags, rows) in [
            (String::new(), of_points.stdout.replace(",1,1,", ",5,1,")),
            (String::new(), format!("name,{grid}_id,n\na,{id},5\n")),
            (String::new(), format!("{grid}:{id} 5\n")),
            (format!("--scheme {grid}"), format!("{id},5\n")),
        ] {
            assert_eq!(totals(&tally(&flags, &rows)), [format!("{id} 5 1")], "{rows}");
        }
        assert_eq!(pipe(&format!("cover --from {grid} --zoom 8"), id).success(), "[137, 83, 8]\n");
    }
    assert_eq!(
        totals(&tally("--scheme geohash --zoom 2", "gcpvj\ngcpuv\nu33db\n")),
        ["gc 2 2", "u3 1 1"]
    );
    assert!(tally("--zoom 8", "891f1d48813ffff 5\n").stderr.contains("rolled up to parents"));
    tally("", "h3,n\n891f1d48813ffff,5\n891f1d48813fff0,5\n").refused(&["line 3", "h3"]);
}

#[test]
fn several_files_of_any_compression_are_one_input() {
    let folder = tempfile::tempdir().unwrap();
    let rows = b"4/2/5 3\n";
    let zstd =
        ruzstd::encoding::compress_to_vec(&rows[..], ruzstd::encoding::CompressionLevel::Fastest);
    let mut xz = std::process::Command::new("xz");
    let mut xz = xz
        .stdin(std::process::Stdio::piped())
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    xz.stdin.take().unwrap().write_all(rows).unwrap();
    let files = [gzip(rows), zstd, xz.wait_with_output().unwrap().stdout, Vec::new()];
    let mut command = program::command(&["tally", "-"]);
    for (index, bytes) in files.iter().enumerate() {
        let path = folder.path().join(index.to_string());
        std::fs::write(&path, bytes).unwrap();
        command.arg(path);
    }
    assert_eq!(totals(&program::finish(&mut command, rows)), ["4/2/5 12 4"]);
    for bytes in &files[..3] {
        program::finish(&mut program::command(&["tally"]), &bytes[..bytes.len() - 6])
            .refused(&["damaged"]);
    }
}

#[test]
fn a_long_table_gives_the_same_bytes_on_one_core_and_names_a_late_bad_line() {
    let row = |index: u32| format!("{},{},{}\n", index % 80, index % 170, f64::from(index).sqrt());
    let rows = format!("lat,lon,n\n{}", (1..80_000).map(row).collect::<String>());
    let flags = "--zoom 3 --value n --stat mean";
    if cfg!(target_os = "linux") {
        let script =
            format!("taskset -c $(taskset -cp $$ | grep -o '[0-9]*$') \"$0\" tally {flags}");
        let mut alone = std::process::Command::new("sh");
        alone.args(["-c", &script, env!("CARGO_BIN_EXE_tileglobe")]);
        assert_eq!(
            totals(&program::finish(&mut alone, rows.as_bytes())),
            totals(&tally(flags, &rows))
        );
    }
    let spoilt = format!("{rows}1,2,many\n");
    tally(flags, &spoilt).refused(&["line 80001", "\"many\" in column \"n\""]);
    assert!(
        tally(&format!("{flags} --skip-bad-rows"), &spoilt)
            .stderr
            .contains("79,999 rows used; 1 skipped")
    );
    let counted = pipe("cover --zoom 3 --count", &rows).stdout;
    assert_eq!(counted, format!("3 {}\n", totals(&tally("--zoom 3", &rows)).len()));
}

#[test]
fn what_cannot_be_tallied_is_refused_with_its_cause() {
    let points = "lat,lon,speed,name\n1,2,3,a\n";
    tally("", points).refused(&["--zoom"]);
    tally("--zoom 3 --value sped", points).refused(&["\"sped\"", "\"speed\", \"name\""]);
    tally("--zoom 3 --value name", points).refused(&["line 2", "not a number"]);
    tally("--zoom 16 --scheme h3", points).refused(&["0 to 15"]);
    tally("--zoom 3 --stat mean", "lat,lon,a,b\n1,2,3,4\n").refused(&["--value", "\"a\", \"b\""]);
    tally("--zoom 3 --value a", "POINT (1 2)").refused(&["no column \"a\""]);
    tally("--zoom 3", "LINESTRING (1 2, 3 4)").refused(&["cover"]);
    tally("--scheme here", "377894440 5\n").refused(&["unclear", "--id"]);
    assert!(tally("", "quadkey,a,b\n0212,1,2\n").stderr.contains("only counted"));
    tally("", "1/0/0 1e308\n1/0/0 1e308\n").refused(&["1/0/0", "limit"]);
}
