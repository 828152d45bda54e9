//! `tileset --layers`, `decode` and `diff`, on disk and over HTTP.

use std::fs;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::program::{Outcome, command, finish};
use crate::tile_fixtures::{
    Request, TileServer, gzip, lake_and_road, plain_png, response, vector_layer, whole_level,
    write_folder, write_mbtiles, write_pmtiles,
};

/// Both are made by `scripts/make_vector_tiles.py`.
const BRAZIL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/examples/brazil.pmtiles");
const AS_OTHERS_READ_IT: &str = include_str!("../data/brazil-tiles.json");

fn run(arguments: &[&str]) -> Outcome {
    let cache = tempdir().unwrap();
    finish(
        command(arguments).env("TILEGLOBE_CACHE_DIR", cache.path()).env("no_proxy", "127.0.0.1"),
        b"",
    )
}

fn json_of(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(arguments).success()).unwrap()
}

/// Numbers may differ by tippecanoe's rounding.
fn agree(own: &Value, other: &Value) -> bool {
    match (own, other) {
        (Value::Array(own), Value::Array(other)) => {
            own.len() == other.len() && own.iter().zip(other).all(|(own, other)| agree(own, other))
        }
        (Value::Object(own), Value::Object(other)) => {
            other.iter().all(|(key, other)| own.get(key).is_some_and(|own| agree(own, other)))
        }
        _ => own
            .as_f64()
            .zip(other.as_f64())
            .map_or(own == other, |(own, other)| (own - other).abs() < 1e-6),
    }
}

fn ranged(request: &Request, file: &[u8], etag: &str) -> Vec<u8> {
    let range = request.head.lines().find_map(|line| line.strip_prefix("range: bytes=")).unwrap();
    let (first, last) = range.split_once('-').unwrap();
    let (first, last) = (first.parse::<usize>().unwrap(), last.parse::<usize>().unwrap());
    if last >= file.len() {
        return response(416, &[&format!("Content-Range: bytes */{}", file.len())], b"");
    }
    let headers =
        [format!("Content-Range: bytes {range}/{}", file.len()), format!("ETag: \"{etag}\"")];
    response(206, &[&headers[0], &headers[1]], &file[first..=last])
}

#[test]
fn layers_and_features_are_what_other_readers_find() {
    let other: Value = serde_json::from_str(AS_OTHERS_READ_IT).unwrap();
    let layers = &json_of(&["tileset", BRAZIL, "--layers", "--json"])["layers"];
    assert!(agree(layers, &other["layers"]), "{layers}");
    let tile = other["tile"].as_str().unwrap();
    let features = &json_of(&["decode", BRAZIL, tile])["features"];
    assert!(features.as_array().unwrap().len() > 5 && agree(features, &other["features"]));
}

#[test]
fn a_bad_tile_is_named_while_the_rest_are_counted() {
    let (folder, whole) = (tempdir().unwrap(), lake_and_road());
    let root =
        write_folder(folder.path(), &[(1, 0, 0, whole.clone()), (1, 1, 0, whole[..60].to_vec())]);
    let path = root.to_str().unwrap();
    let summary = json_of(&["tileset", path, "--layers", "--json"]);
    assert_eq!(summary["warnings"], json!(["tile 1/1/0 is not valid: it is cut short"]));
    assert_eq!([&summary["tiles"], &summary["layers"][0]["tiles"]], [2, 1]);
    run(&["decode", path, "1/1/0"]).refused(&["1/1/0", "cut short"]);
    run(&["decode", path, "1/1/1"]).refused(&["no tile 1/1/1"]);

    let single = folder.path().join("1-0-0.mvt.gz");
    fs::write(&single, gzip(&whole)).unwrap();
    let road = &json_of(&["decode", single.to_str().unwrap()])["features"][0];
    // It overhangs its tile by a twentieth of 180°.
    let expected = json!({"layer": "road", "id": 1, "geometry": {"coordinates": [[-189, 79.171335], [9, 79.171335]]}});
    assert!(agree(road, &expected), "{road}");
}

#[test]
fn a_single_tile_sets_the_level_that_is_most_like_its_own() {
    let folder = tempdir().unwrap();
    let single = folder.path().join("17-65536-65536.mvt");
    fs::write(&single, lake_and_road()).unwrap();
    // It is 306 m wide. Geohash 7 is 153 m square, and 6 is 1,223 by 611 m. NDS ends at 15.
    for (scheme, level) in [("xyz", 17), ("here", 17), ("geohash", 7), ("nds", 15)] {
        let arguments = ["link", "--page", "http://localhost/", "--scheme", scheme];
        let link = run(&[&arguments[..], &[single.to_str().unwrap()]].concat()).stdout;
        assert!(link.contains(&format!("&zoom={level}&")), "{link}");
    }
}

#[test]
fn a_diff_sees_through_containers_and_compressions() {
    let (folder, same) = (tempdir().unwrap(), lake_and_road());
    let grown = [same.clone(), vector_layer("road", 2, &[(2, &[&[[0, 0], [9, 9]]])])].concat();
    let red = plain_png([255, 0, 0, 255]);
    let old = [
        (0, 0, 0, same.clone()),
        (1, 0, 0, same.clone()),
        (1, 1, 0, same.clone()),
        (1, 1, 1, red.clone()),
    ];
    let mut new = whole_level(2, |_, _| gzip(&same));
    new.extend([(1, 0, 0, gzip(&same)), (1, 1, 0, gzip(&grown)), (1, 1, 1, gzip(&red))]);
    let paths = [write_mbtiles(folder.path(), &old, ""), write_pmtiles(folder.path(), &new, "{}")];
    let [old, new] = paths.each_ref().map(|path| path.to_str().unwrap());
    let expected = json!({
        "added": 16, "removed": 1, "changed": 1, "same": 2,
        "levels": [{"z": 0, "removed": 1}, {"z": 1, "changed": 1, "same": 2}, {"z": 2, "added": 16}],
        "largest_changes": [{"tile": "1/1/0", "layers": [{"name": "road", "old_features": 1, "new_features": 2}]}],
    });
    let found = json_of(&["diff", old, new, "--json"]);
    assert!(agree(&found, &expected), "{found}");
    let list = run(&["diff", old, new, "--list"]).success();
    assert!(
        list.lines().count() == 18
            && list.contains("added 2/3/1\n")
            && list.ends_with("removed 0/0/0\n")
    );
}

#[test]
fn an_archive_is_read_by_a_few_ranges_and_afresh_when_it_changes() {
    let archive = |name: &str, filler: usize| {
        let tiles =
            [(0, 0, 0, vec![7; filler]), (1, 0, 0, vector_layer(name, 2, &[(1, &[&[[5, 5]]])]))];
        let mut bytes = fs::read(write_pmtiles(tempdir().unwrap().path(), &tiles, "{}")).unwrap();
        // The header's tile type, which is believed over HTTP.
        bytes[99] = 1;
        bytes
    };
    let (old, new, tiny) =
        (archive("old", 2_000_000), archive("new", 2_000_009), archive("tiny", 1));
    let sent = Arc::new(Mutex::new(0));
    let counter = Arc::clone(&sent);
    let server = TileServer::start(move |request| match request.path.as_str() {
        "/whole.pmtiles" => response(200, &[], &old),
        "/tiny.pmtiles" => ranged(request, &tiny, "a"),
        _ => {
            let answer = if request.earlier == 0 {
                ranged(request, &old, "a")
            } else {
                ranged(request, &new, "b")
            };
            *counter.lock().unwrap() += answer.len();
            answer
        }
    });
    let url = |name: &str| format!("{}/{name}.pmtiles", server.address);
    assert_eq!(json_of(&["decode", &url("changing"), "1/0/0"])["features"][0]["layer"], "new");
    assert!(*sent.lock().unwrap() < 40_000);
    assert_eq!(json_of(&["decode", &url("tiny"), "1/0/0"])["features"][0]["layer"], "tiny");
    let refused = run(&["decode", &url("whole"), "1/0/0"]);
    assert!(
        refused.status == Some(1) && refused.stderr.contains("ignores range"),
        "{}",
        refused.stderr
    );
}

#[test]
fn tilejson_leads_to_its_tiles_but_to_another_server_only_with_consent() {
    let elsewhere = TileServer::start(|_| response(200, &[], &lake_and_road()));
    let far =
        json!({"tiles": [format!("{}/{{z}}/{{x}}/{{y}}.pbf", elsewhere.address)]}).to_string();
    let server = TileServer::start(move |request| match request.path.as_str() {
        "/a/near" => {
            response(200, &[], br#"{"tiles": ["t/{z}/{x}/{y}"], "scheme": "tms", "maxzoom": 2}"#)
        }
        "/far.json" => response(200, &[], far.as_bytes()),
        "/a/t/2/2/2" => response(200, &[], &gzip(&lake_and_road())),
        _ => response(404, &[], b""),
    });
    let [near, far] = ["a/near", "far.json"].map(|path| format!("{}/{path}", server.address));
    // At the last level, Berlin is in XYZ's row 1, which is row 2 from the south.
    assert_eq!(json_of(&["decode", &near, "52.5, 13.4"])["features"][1]["layer"], "water");
    assert_eq!(json_of(&["tileset", &near, "--layers", "--json"])["layers"][0]["tiles"], 1);
    run(&["tileset", &far, "--allow-network"]).refused(&["is a server", "2,000 tiles"]);
    run(&["decode", &far, "0/0/0"]).refused(&[&elsewhere.address, "--allow-network"]);
    assert!(elsewhere.requests().is_empty());
    run(&["decode", &far, "0/0/0", "--allow-network", "-H", "X-Key: hush"]).success();
    assert!(
        server.requests().last().unwrap().head.contains("hush")
            && !elsewhere.requests()[0].head.contains("hush")
    );
}
