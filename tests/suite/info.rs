//! `tileglobe info`, as a user runs it.

use serde_json::{Value, json};

use crate::program::{command, finish, run};

fn info(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(&[&["info"], arguments, &["--json"]].concat()).success()).unwrap()
}

#[track_caller]
fn assert_near(actual: &Value, expected: f64) {
    assert!((actual.as_f64().unwrap() / expected - 1.0).abs() < 1e-9, "{actual} is not {expected}");
}

#[test]
fn a_packed_id_selects_its_scheme_and_gives_every_fact() {
    let facts = info(&["here:377894440"]);
    let expected = json!({
        "scheme": "here", "z": 14, "x": 8800, "y": 6486,
        "ids": {"zxy": "14/8800/6486", "quadkey": "12201203120220", "here": "377894440"},
        "bounds": [13.359375, 52.5146484375, 13.38134765625, 52.53662109375],
        "center": [13.370361328125, 52.525634765625],
        "virtual": false, "parent": "13/4400/3243",
        "children": ["15/17600/12972", "15/17601/12972", "15/17600/12973", "15/17601/12973"],
        "same_as": {"nds": "13/608/2390", "crs84": "13/8800/1705"},
        "urls": {},
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&facts[key], value, "{key}");
    }
    assert_eq!(facts["neighbors"].as_array().unwrap().len(), 8);
    let width_m = 40_075_016.686 * 52.525634765625_f64.to_radians().cos() / 16_384.0;
    assert_near(&facts["width_m"], width_m);
    assert_near(&facts["metres_per_pixel"], width_m / 256.0);
    // From pyproj.
    assert_near(&facts["height_m"], 2_445.058_253_232);
    assert_near(&facts["area_m2"], 3_646_315.794_871);
    assert_near(&facts["bounds_m"][1], 6_893_720.816_653_894);
}

#[test]
fn an_xyz_tile_has_urls_and_mercantiles_metres() {
    let facts = info(&["tms:14/8800/11011"]);
    assert_eq!((&facts["scheme"], &facts["y"]), (&json!("xyz"), &json!(5372)));
    assert_eq!(facts["urls"]["osm"], "https://tile.openstreetmap.org/14/8800/5372.png");
    assert_eq!(facts["urls"]["gsi"], "https://cyberjapandata.gsi.go.jp/xyz/std/14/8800/5372.png");
    for (index, metres) in
        [1_487_158.822_316, 6_895_231.447_549, 1_489_604.807_222, 6_897_677.432_454]
            .into_iter()
            .enumerate()
    {
        assert_near(&facts["bounds_m"][index], metres);
    }
    let as_tms = info(&["tms:14/8800/11011", "--scheme", "tms"]);
    assert_eq!((&as_tms["y"], &as_tms["urls"]), (&json!(11011), &facts["urls"]));
    let past_gsi = info(&["19/2/2"]);
    assert_eq!(
        past_gsi["urls_at_center"],
        json!({"gsi": "https://cyberjapandata.gsi.go.jp/xyz/std/18/1/1.png"})
    );
}

#[test]
fn negative_numbers_and_unquoted_words_are_queries() {
    for query in
        [&["-33.9, 151.2"][..], &["-33.9,151.2"], &["-33.9", "151.2"], &["33.9S", "151.2E"]]
    {
        assert_eq!(info(&[query, &["--zoom", "5"]].concat())["ids"]["zxy"], "5/29/19");
    }
    assert_eq!(info(&["-2147483648", "--scheme", "nds"])["ids"]["zxy"], "15/0/0");
    assert_eq!(info(&["sao", "paulo"])["place"], "São Paulo, Brazil");
    assert_eq!(info(&["London"])["namesakes"][0], "London, Canada");
}

#[test]
fn the_text_says_when_a_tile_is_virtual_or_a_point_is_in_a_cap() {
    assert!(run(&["info", "here:6"]).success().contains("virtual"));
    assert_eq!(info(&["here:6"])["virtual"], true);
    assert!(run(&["info", "89, 0"]).success().contains("polar cap"));
    assert_eq!(info(&["89, 0"])["polar_cap"], true);
    let text = run(&["info", "89, 0", "--scheme", "here", "--zoom", "1"]).success();
    assert!(text.starts_with("HEREtile 1/1/0\n") && !text.contains("polar cap"), "{text}");
}

#[test]
fn a_point_or_else_a_tiles_centre_is_told_by_its_nearest_town() {
    // The towns are from GeoNames, the distances from pyproj, and land from Shapely.
    for (query, on_land, name, city, country, distance_m) in [
        ("here:377894440", true, "Tiergarten", Some("Berlin"), "DE", 1_028.6),
        ("46.03, 7.74", true, "Zermatt", None, "CH", 1_298.8),
        ("-16.9, -179.7", false, "Savusavu", None, "FJ", 103_640.1),
        ("0, 0", false, "Takoradi", None, "GH", 575_900.6),
    ] {
        let facts = info(&[query]);
        let near = &facts["near"];
        assert_eq!(facts["on_land"], on_land, "{query}");
        assert_eq!(
            json!([near["name"], near["city"], near["country"]]),
            json!([name, city, country])
        );
        assert!((near["distance_m"].as_f64().unwrap() - distance_m).abs() < 10.0, "{near}");
    }
    let text = run(&["info", "here:377894440"]).success();
    assert!(text.contains(" 1.0 km N of Tiergarten, Berlin, DE (on land)\n"), "{text}");
    let nowhere = info(&["here:6"]);
    assert_eq!([nowhere.get("on_land"), nowhere.get("near")], [Some(&Value::Null); 2]);
    assert!(!run(&["info", "here:6"]).success().contains("Near"));
}

#[test]
fn compare_lists_the_tiles_that_share_ground() {
    let overlaps = |query, compare| info(&[query, "--compare", compare])["overlaps"].clone();
    assert_eq!(
        overlaps("here:377894440", "xyz")["tiles"],
        json!(["14/8800/5371", "14/8800/5372", "14/8800/5373"])
    );
    assert_eq!(overlaps("here:377894440", "nds")["tiles"], json!(["13/608/2390"]));
    // North of 87.19°, which is all in the cap.
    assert_eq!(overlaps("here:7/0/63", "xyz")["count"], 0);
    let everything = overlaps("0/0/0", "tms:30");
    assert_eq!(everything["count"], 1_u64 << 60);
    assert_eq!(everything["tiles"].as_array().unwrap().len(), 256);
}

#[test]
fn geojson_is_a_counter_clockwise_ring_on_the_earth() {
    let geometry = |query| {
        let feature = run(&["info", query, "--geojson"]).success();
        serde_json::from_str::<Value>(&feature).unwrap()["geometry"].clone()
    };
    let ring =
        json!([[-180.0, -90.0], [180.0, -90.0], [180.0, 90.0], [-180.0, 90.0], [-180.0, -90.0]]);
    assert_eq!(geometry("here:1"), json!({"type": "Polygon", "coordinates": [ring]}));
    assert_eq!(geometry("here:7"), Value::Null);
}

#[test]
fn a_bad_line_gives_an_error_in_its_place_and_the_rest_go_on() {
    let lines = format!("\u{feff}3/3/5\r\n\r\nquadkey:4\r{}\nKöln", "1".repeat(100_000));
    let utf16: Vec<u8> = lines.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [lines.as_bytes(), &utf16] {
        let outcome = finish(&mut command(&["info", "-", "--json"]), input);
        let answers: Vec<Value> =
            outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert_eq!(answers.len(), 4);
        assert_eq!(answers[0]["ids"]["quadkey"], "213");
        assert!(answers[1]["error"].as_str().unwrap().contains("'4'"));
        assert!(answers[2]["error"].as_str().unwrap().contains("too long"));
        assert_eq!(answers[3]["place"], "Köln, Germany");
        outcome.refused(&["2 of 4"]);
    }
}

#[test]
fn bad_input_gets_one_line_that_names_the_value_and_what_is_allowed() {
    for (arguments, words) in [
        (&["3/8/0"][..], &["8", "0 to 7"][..]),
        (&["10/-100000/0"], &["-100000", "0 to 1023"]),
        (&["31/0/0"], &["31", "0 to 30"]),
        (&["0, 0", "--zoom", "16", "--scheme", "nds"], &["16", "0 to 15"]),
        (&["0, 0", "--zoom", "-1"], &["-1", "0 to 30"]),
        (&["91, 0"], &["91", "-90 to 90", "swapped", "\"0, 91\""]),
        (&["NaN, 0"], &["NaN", "-90 to 90"]),
        (&["0, 361"], &["361", "-360 to 360"]),
        (&["quadkey:0142"], &["'4'", "0, 1, 2 or 3"]),
        (&["here:99999999999999999999"], &["99999999999999999999", "2305843009213693951"]),
        (&["here:2"], &["2 bits", "odd"]),
        (&["nds:65538"], &["65538", "0 to 1"]),
        (&["quadbin:5"], &["\"5\"", "62"]),
        (&["1220", "--scheme", "here"], &["ambiguous", "here:1220", "quadkey:1220"]),
        (&["377894440"], &["here:377894440"]),
        (&["hre:1"], &["hre", "quadkey"]),
        (&["two\nlines"], &["two lines"]),
        (&[""], &["\"\"", "z/x/y"]),
        (&["0/0/0", "--scheme", "s3"], &["s3", "epsg3395", "s2"]),
        (&["0/0/0", "--compare", "nds:16"], &["16", "0 to 15"]),
    ] {
        let outcome = run(&[&["info"], arguments].concat());
        assert_eq!(outcome.stdout, "");
        outcome.refused(words);
    }
}
