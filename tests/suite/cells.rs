//! H3, S2 and geohash on the command line. Expected ids are those of h3, s2sphere and pygeohash.

use serde_json::{Value, json};

use crate::program::run;

const BERLIN: &str = "52.52507, 13.36937";

fn info(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(&[&["info", "--json"], arguments].concat()).success()).unwrap()
}

fn cover(options: &str) -> crate::program::Outcome {
    run(&format!("cover {options}").split(' ').collect::<Vec<_>>())
}

#[test]
fn a_point_and_each_spelling_of_its_id_give_the_same_cell() {
    for (grid, level, id, spellings, corners) in [
        ("h3", "9", "891f1d48813ffff", &["H3:891F1D48813FFFF", "h3:617540519044841471"][..], 6),
        ("s2", "13", "47a851bc", &["47a851bc", "s2:5163466840675975168", "s2:2/0331100220313"], 4),
        ("geohash", "7", "u33db1z", &["u33db1z", "U33DB1Z", "geohash=u33db1z"], 4),
    ] {
        let facts = info(&[BERLIN, "--scheme", grid, "--zoom", level]);
        assert_eq!((&facts["scheme"], &facts["ids"][grid]), (&json!(grid), &json!(id)));
        assert_eq!(facts["boundary"].as_array().unwrap().len(), corners);
        assert_eq!(facts.get("urls"), None);
        for spelling in spellings {
            assert_eq!(info(&[spelling])["ids"], facts["ids"], "{spelling}");
        }
        assert_eq!(info(&[id, "--scheme", grid])["ids"], facts["ids"]);
    }
}

#[test]
fn tiles_positions_and_places_keep_their_meaning_and_doubtful_ids_are_offered() {
    assert_eq!(info(&["bern"])["place"], "Bern, Switzerland");
    assert_eq!(info(&["bern", "--scheme", "geohash"])["place"], "Bern, Switzerland");
    assert_eq!(info(&["geohash:bern"])["z"], 4);
    assert_eq!(info(&["123"])["ids"]["zxy"], "3/5/3");
    assert_eq!(info(&["S2 W45"])["point"], json!([-45.0, -2.0]));
    assert_eq!(info(&["14/8800/5372", "--scheme", "s2"])["scheme"], "xyz");
    run(&["info", "891f1d48813ffff"]).refused(&["h3:891f1d48813ffff", "s2:891f1d48813ffff"]);
    run(&["info", "bremn"]).refused(&["Bremen", "geohash:bremn"]);
    run(&["info", "h3:8a1f1d48813ffff"]).refused(&["digit 10 is 7"]);
    run(&["info", "8a1f1d48813ffff", "--scheme", "h3"]).refused(&["digit 10 is 7"]);
    run(&["info", BERLIN, "--scheme", "geohash", "--zoom", "0"]).refused(&["levels 1 to 12"]);
}

#[test]
fn info_gives_the_other_grids_ids_and_says_where_h3_does_not_nest() {
    let facts = info(&[BERLIN, "--zoom", "14"]);
    let expected = json!({"here": "14/8800/6486", "h3": "871f1d488ffffff", "s2": "47a851bc", "geohash": "u33db1"});
    assert_eq!(facts["like_size"], expected);
    let vienna = info(&["48.208, 16.373", "--scheme", "h3", "--zoom", "3"]);
    assert_eq!(vienna["parent"], "821e17fffffffff");
    assert!(vienna["notes"][0].as_str().unwrap().ends_with("in 821e07fffffffff."));
    let overlaps = &info(&["geohash:u", "--compare", "here:3"])["overlaps"];
    assert_eq!(overlaps["tiles"], json!(["3/4/3"]));
}

#[test]
fn a_cover_lists_counts_and_compacts_cells() {
    let one_box = "--box 0,45,45,90 --scheme geohash";
    assert_eq!(cover(&format!("{one_box} --zoom 1-3 --count")).success(), "1 1\n2 32\n3 1024\n");
    assert_eq!(cover(&format!("{one_box} --zoom 1-4 --compact")).success(), "u\n");
    let world = "--box -180,-90,180,90";
    assert_eq!(cover(&format!("{world} --scheme h3 --zoom 2 --count")).success(), "2 5882\n");
    assert_eq!(cover(&format!("{world} --format s2 --zoom 0")).success(), "1\n3\n5\n7\n9\nb\n");
    let faces = cover(&format!("{world} --scheme s2 --zoom 0 --format geojson")).success();
    let faces: geojson::FeatureCollection = faces.parse().unwrap();
    let kinds = faces.features.iter().map(|face| face.geometry.as_ref().unwrap().value.type_name());
    assert_eq!(
        kinds.collect::<Vec<_>>()[..4],
        ["Polygon", "Polygon", "MultiPolygon", "MultiPolygon"]
    );
}

#[test]
fn what_makes_no_sense_for_cells_is_refused() {
    let europe = "--box 0,40,20,60 --scheme h3";
    cover(&format!("{europe} --zoom 3 --template https://host/{{z}}/{{x}}/{{y}}.png"))
        .refused(&["tile URL"]);
    cover(&format!("{europe} --zoom 3 --format quadkey")).refused(&["no quadkey ids"]);
    cover(&format!("{europe} --zoom 13")).refused(&["about", "cells, too many to list"]);
    let tileset = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/examples/brazil.pmtiles");
    run(&["decode", tileset, "h3:891f1d48813ffff"]).refused(&["not a Web Mercator tile"]);
}
