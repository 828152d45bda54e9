//! `tileglobe tileset` and `tileglobe cache`.

pub mod gdal;

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::program::{Outcome, command, finish, run};
use crate::tile_fixtures::{Stored, gzip, plain_png, write_folder, write_mbtiles, write_pmtiles};

fn tileset(path: &Path, flags: &[&str]) -> Outcome {
    run(&[&["tileset", path.to_str().unwrap()], flags].concat())
}

fn report(path: &Path) -> Value {
    serde_json::from_str(&tileset(path, &["--json"]).success()).unwrap()
}

/// The root, and the tiles of level 2 north of the equator from 0° to 90° east.
fn tiles() -> Vec<Stored> {
    let padded = |length| {
        let mut png = plain_png([1, 2, 3, 255]);
        png.resize(length, 0);
        png
    };
    vec![(0, 0, 0, padded(1000)), (2, 2, 0, padded(3000)), (2, 2, 1, padded(2000))]
}

#[test]
fn counts_bounds_and_largest_tiles_come_from_the_tiles() {
    let folder = tempdir().unwrap();
    let place = folder.path();
    for path in [
        write_mbtiles(place, &tiles(), ""),
        write_pmtiles(place, &tiles(), "{}"),
        write_folder(place, &tiles()),
    ] {
        let report = report(&path);
        assert_eq!(
            json!([report["format"], report["tiles"], report["bytes"]]),
            json!(["png", 3, 6000])
        );
        let finest = &report["levels"][1];
        assert_eq!(json!([finest["z"], finest["tiles"], finest["bytes"]]), json!([2, 2, 5000]));
        assert_eq!(report["largest"][0], json!({"tile": "2/2/0", "bytes": 3000}));
        assert!(tileset(&path, &[]).success().contains("Bounds  0, 0, 90, 85.051129\n"));
    }
    assert!(
        tileset(&place.join("tiles"), &["--scheme", "tms"])
            .success()
            .contains("0, -85.051129, 90, 0")
    );
}

#[test]
fn true_metadata_gives_no_warning_and_each_false_claim_gives_one() {
    let warnings = |values: &str| {
        let (folder, sql) = (tempdir().unwrap(), format!("INSERT INTO metadata VALUES {values}"));
        report(&write_mbtiles(folder.path(), &tiles(), &sql))["warnings"].clone()
    };
    assert_eq!(
        warnings(
            "('minzoom', 0), ('maxzoom', '2'), ('format', 'image/png'), ('bounds', '5, 5, 80, 70')"
        ),
        json!([])
    );
    assert_eq!(
        warnings("('minzoom', 'one'), ('maxzoom', 6), ('format', 'jpg'), ('bounds', '-180,-85,180,85'), ('scheme', 'xyz');
            INSERT INTO tiles VALUES (2, 1, -1, 'x'), (40, 0, 0, 'x')"),
        json!([
            "the metadata says minzoom one, but the tiles start at level 0",
            "the metadata says maxzoom 6, but the tiles end at level 2",
            "the metadata says format jpg, but the tiles are png",
            "the metadata says bounds -180,-85,180,85, but level 2 spans 0, 0, 90, 85.051129",
            "the metadata says scheme xyz, but the rows are read as tms",
            "2 entries were not counted; the first: tile 2/1/-1 is outside the grid",
        ])
    );
}

#[test]
fn a_vector_tileset_is_summarised_and_its_metadata_is_plain_text() {
    let folder = tempdir().unwrap();
    let metadata = r#"{"attribution": "<a href='x'>&copy; Us</a>\u001b[2J"}"#;
    let text =
        tileset(&write_pmtiles(folder.path(), &[(1, 0, 0, gzip(b"\x1a\x00"))], metadata), &[])
            .success();
    for line in ["PMTiles, pbf", "attribution: © Us [2J\n", "the header says maxzoom 22"] {
        assert!(text.contains(line), "{line:?} is not in {text}");
    }
}

#[test]
fn what_is_not_a_whole_tileset_is_refused() {
    let folder = tempdir().unwrap();
    for path in
        [write_mbtiles(folder.path(), &tiles(), ""), write_pmtiles(folder.path(), &tiles(), "{}")]
    {
        let whole = fs::read(&path).unwrap();
        for length in [20, whole.len() / 2, whole.len() - 1] {
            fs::write(&path, &whole[..length]).unwrap();
            tileset(&path, &[]).refused(&["tiles.", "cut short"]);
        }
        fs::write(&path, plain_png([0; 4])).unwrap();
        tileset(&path, &[]).refused(&["not MBTiles, PMTiles"]);
    }
    tileset(folder.path(), &[]).refused(&["z/x/y"]);
    tileset(&folder.path().join("absent"), &[]).refused(&["absent"]);
    tileset(folder.path(), &["--scheme", "here"]).refused(&["here", "tms"]);
    let endless =
        "DROP TABLE tiles; CREATE VIEW tiles (zoom_level, tile_column, tile_row, tile_data) AS
        WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n) SELECT 9, i, 0, 'x' FROM n";
    for (sql, reason) in [("DROP TABLE tiles", "not MBTiles"), (endless, "recursive")] {
        tileset(&write_mbtiles(tempdir().unwrap().path(), &[], sql), &[]).refused(&[reason]);
    }
}

#[test]
fn the_cache_is_shown_and_cleared() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.cached-tile"), [0; 2000]).unwrap();
    let cache = |arguments: &[&str], limit| {
        finish(
            command(arguments)
                .env("TILEGLOBE_CACHE_DIR", folder.path())
                .env("TILEGLOBE_CACHE_MB", limit),
            b"",
        )
    };
    assert!(cache(&["cache"], "7").success().ends_with("the limit is 7 MB\n"));
    assert!(cache(&["cache", "--clear"], "").success().starts_with("Deleted 1 tile (2 kB)"));
    assert!(cache(&["cache"], "").success().starts_with("0 tiles"));
    cache(&["cache"], "lots").refused(&["lots", "megabytes"]);
}
