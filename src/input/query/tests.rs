mod other_tools;

use super::*;
use crate::earth::LonLat;
use crate::tiling::{IdKey, Tile};

fn offers(text: &str, scheme: Scheme) -> Vec<String> {
    parse(text, scheme).unwrap_err().offers.into_iter().map(Reading::query).collect()
}

#[track_caller]
fn assert_point(texts: &[&str], lat_deg: f64, lon_deg: f64) {
    for text in texts {
        let reading = parse(text, Scheme::XYZ);
        let Ok(Reading::Point(point)) = reading else { panic!("{text}: {reading:?}") };
        let error_deg = (point.lat_deg() - lat_deg).hypot(point.lon_deg() - lon_deg);
        assert!(error_deg < 1e-12, "{text}: {point:?}");
    }
}

#[track_caller]
fn assert_tile(texts: &[&str], scheme: Scheme, expected: &str) {
    for text in texts {
        let reading = parse(text, scheme);
        let Ok(Reading::Tile(tile, _)) = reading else { panic!("{text}: {reading:?}") };
        assert_eq!(format!("{} {tile}", tile.scheme()), expected, "{text}");
    }
}

#[test]
fn decimal_positions_read_as_people_paste_them() {
    let berlin = [
        "52.52507, 13.36937",
        "52.52507/13.36937",
        "52,52507 13,36937",
        "52,52507, 13,36937",
        "52,52507;13,36937",
        "52,52507,13,36937",
        " “52.52507,\u{a0}13.36937”\u{200e}\r\n",
        "(+52.52507\t13.36937),",
        "\"52.52507\",\"13.36937\"",
        "52.52507°, 13.36937°",
        "N52.52507 E13.36937",
        "N 52,52507° E 13,36937°",
        "13.36937E52.52507N",
        "52.52507N 13.36937",
        "lng=13.36937&lat=52.52507",
        "{\"lon\": 13.36937, \"lat\": 52.52507}",
        "５２．５２５０７，１３．３６９３７",
        "geo:52.52507,13.36937,34;u=10",
        "[13.36937, 52.52507]",
        "[13.36937, 52.52507, 34]",
        "POINT (13.36937 52.52507)",
        "https://www.openstreetmap.org/#map=14/52.52507/13.36937&layers=C",
        "https://www.google.com/maps/@52.52507,13.36937,14z",
    ];
    assert_point(&berlin, 52.52507, 13.36937);
    assert_point(&["33.9S 151.2E", "s33.9, e151.2", "−33.9, 151.2", "–33,9 151,2"], -33.9, 151.2);
    assert_point(&["52,13", "52 13", "52/13", "52N13E", "[13, 52]"], 52.0, 13.0);
    assert_point(&["1e-7, -1.5e+1"], 1e-7, -15.0);
    assert_point(&["5.25e1, 1e1"], 52.5, 10.0);
    assert_point(&["0, 190"], 0.0, -170.0);
}

#[test]
fn minutes_and_seconds_read_with_any_primes() {
    let texts = [
        "52°31'30.3\"N 13°22'09.7\"E",
        "\"52°31'30.3\"N 13°22'09.7\"E\"",
        "52° 31′ 30.3″ N, 13° 22′ 9.7″ E",
        "52º31’30,3” 13º22’09,7”",
        "N52°31'30.3'' E13°22'09.7''",
        "52 31 30.3 N 13 22 09.7 E",
        "52:31:30.3N 13:22:09.7E",
    ];
    assert_point(&texts, 52.0 + 31.0 / 60.0 + 30.3 / 3600.0, 13.0 + 22.0 / 60.0 + 9.7 / 3600.0);
    assert_point(&["-0°30' -1°7.5'", "0°30'S 1°7.5'W"], -0.5, -1.125);
}

#[test]
fn positions_that_contradict_themselves_are_refused() {
    for (text, words) in [
        ("-33.9S 151.2E", "not both"),
        ("52°61' 13°", "below 60"),
        ("52N 13S", "one longitude"),
        ("inf, 0", "latitude inf"),
        ("[1, 2, 3.5]", "whole numbers"),
        ("geo:52", "geo:LATITUDE"),
    ] {
        let refusal = parse(text, Scheme::XYZ).unwrap_err();
        assert!(refusal.problem.contains(words), "{text}: {refusal}");
    }
}

#[test]
fn tiles_read_from_urls_paths_and_ids() {
    let texts = [
        "14/8800/5372",
        "'14 / 8800 / 5372'",
        "[8800, 5372, 14]",
        "Tile(x=8800, y=5372, z=14)",
        "https://tile.openstreetmap.org/14/8800/5372.png",
        "<https://a.test/v4/256/14/8800/5372@2x.png?key=1/2/3#top>",
        "https://a.test/14/8800/5372/256/png8",
        "https://a.test/vt?lyrs=m&x=8800&y=5372&z=14",
        "https://a.test/wmts?TileMatrix=14&TileRow=5372&TileCol=8800",
        "https://a.test/World/MapServer/tile/14/5372/8800",
        "\"C:\\My Tiles\\2024\\14\\8800\\5372.vector.pbf\"",
        "/14/8800/5372.png",
        "14/8800/5372.png",
        "tms:14/8800/11011",
        "QuadKey: \"12021023322200\"",
        "12021023322200",
    ];
    assert_tile(&texts, Scheme::XYZ, "xyz 14/8800/5372");
    assert_tile(&texts[4..5], Scheme::HERE, "xyz 14/8800/5372");
    assert_tile(
        &["tiles/14/8800/11011.png", "tms:14/8800/11011"],
        Scheme::TMS,
        "tms 14/8800/11011",
    );
    let here =
        ["here:377894440", "HERE 377894440", "here:14/8800/6486", "here:quadkey:12201203120220"];
    assert_tile(&here, Scheme::NDS, "here 14/8800/6486");
    assert_tile(&["377894440", "quadkey:12201203120220"], Scheme::HERE, "here 14/8800/6486");
    assert_tile(&["02123"], Scheme::HERE, "here 5/5/11");
    assert_tile(&["quadkey:", "pmtiles:0"], Scheme::XYZ, "xyz 0/0/0");
    assert_tile(&["5209574053332910079"], Scheme::XYZ, "xyz 4/9/8");
}

#[test]
fn an_s2_id_is_no_southern_latitude() {
    for (text, token) in [("s2:14", "14"), ("s2:0/2", "14"), ("s2:2/0331", "47b"), ("s2:5", "5")] {
        assert_eq!(parse(text, Scheme::XYZ).unwrap().query(), format!("s2:{token}"));
    }
    for text in ["S2 14", "S2:30 E14:15", "s2:30, e14"] {
        assert!(parse(text, Scheme::XYZ).unwrap().point().is_some_and(|at| at.lat_deg() < -1.9));
    }
}

#[test]
fn ambiguous_text_offers_each_reading_and_picks_none() {
    assert_eq!(offers("1220", Scheme::HERE), ["here:1220", "here:quadkey:1220", "geohash:1220"]);
    assert_eq!(offers("52,5,13", Scheme::XYZ), ["52.5, 13", "52, 5.13"]);
    assert_eq!(offers("151.2, -33.9", Scheme::XYZ), ["-33.9, 151.2"]);
    assert_eq!(
        offers("377894440", Scheme::XYZ),
        ["here:377894440", "pmtiles:377894440", "s2:37789444", "geohash:377894440"]
    );
    assert_eq!(offers("Berlni", Scheme::XYZ), ["Berlin, Germany"]);
}

#[test]
fn an_error_never_quotes_the_key_in_a_url() {
    for url in ["https://a.test/SECRET/{z}/{x}/{y}.png?key=SECRET", "https://me:SECRET@a.test"] {
        let message = parse(url, Scheme::XYZ).unwrap_err().to_string();
        assert!(
            message.contains("z/x/y") && !message.to_uppercase().contains("SECRET"),
            "{message}"
        );
    }
}

#[test]
fn places_ignore_case_and_accents_and_the_largest_comes_first() {
    for (texts, expected) in [
        (&["sao paulo", "SÃO PAULO", "Sa\u{303}o-Paulo"][..], "São Paulo, Brazil"),
        (&["Munich", "München", "muenchen"], "Munich, Germany"),
        (&["Москва", "Moscow"], "Moscow, Russia"),
        (&["東京"], "Tokyo, Japan"),
        (&["London", "london, uk"], "London, United Kingdom"),
        (&["London, Canada", "London,CA"], "London, Canada"),
        (&["St Petersburg"], "Saint Petersburg, Russia"),
        (&["Springfield, IL", "springfield, il, usa"], "Springfield, IL, United States"),
        (&["Vaduz"], "Vaduz, Liechtenstein"),
        (&["germany", "Deutschland"], "Germany"),
    ] {
        for text in texts {
            assert_eq!(parse(text, Scheme::XYZ).map(Reading::query).as_deref(), Ok(expected));
        }
    }
    assert_eq!(namesakes("London")[0].query(), "London, Canada");
    // Both have land on either side of the antimeridian, where a plain mean would fail.
    let lon_deg = |name| parse(name, Scheme::XYZ).unwrap().point().unwrap().lon_deg();
    assert!(lon_deg("Fiji").abs() > 176.0 && (40.0..120.0).contains(&lon_deg("Russia")));
}

#[test]
fn the_query_of_a_reading_gives_it_back_in_any_scheme() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..2_000 {
        let shrink = 10_f64.powi(-random.i32(0..20));
        let point =
            LonLat::new((random.f64() * 360.0 - 180.0) * shrink, random.f64() * 180.0 - 90.0)
                .unwrap();
        let [scheme, current] = [(); 2].map(|()| *random.choice(Scheme::ALL).unwrap());
        assert_eq!(parse(&Reading::Point(point).query(), current), Ok(Reading::Point(point)));

        let tile: Tile = scheme.tile_at(point, random.u8(..=scheme.max_level())).unwrap();
        assert_eq!(parse(&cell_query(tile.into()), current), Ok(Reading::Tile(tile, IdKey::Zxy)));
        let query = Reading::Tile(tile, *random.choice(scheme.id_keys()).unwrap()).query();
        let back = parse(&query, current).unwrap().cell(current.into(), None).unwrap();
        assert_eq!(back.bounds(), tile.bounds(), "{query}");
    }
}

#[test]
fn any_text_gives_a_reading_or_one_line_and_never_a_panic() {
    let pieces: Vec<&str> = "0|1|3|14|52|91|8800|4294967296|99999999999999999999|.|,|, | |/|\\|-|+|e|E|\
        e-|N|S|°|'|\"|″|−|:|=|?|#|@|/@|[|]|(|)|{|nan|inf|geo:|here:|nds:|tms:|zxy:|quadkey:|quadbin:|\
        pmtiles:|https://|.png|lat|point|x=|İ|ß|東|\u{301}|\n|\0"
        .split('|')
        .collect();
    let valid = [
        "",
        "52,5 13,4",
        "52°31'30.3\"N 13°22'09.7\"E",
        "geo:52.52,13.37",
        "[8800, 5372, 14]",
        "https://a.test/14/8800/5372@2x.png?x=1",
        "here:377894440",
        "5209574053332910079",
        "London, CA",
    ];
    let mut random = fastrand::Rng::with_seed(4);
    let mut reading_count = 0;
    for _ in 0..3_000 {
        // Damaged queries reach further into the parser than noise does.
        let mut text: Vec<char> = random.choice(valid).unwrap().chars().collect();
        for _ in 0..random.u8(1..4) {
            let start = random.usize(..=text.len());
            let end = text.len().min(start + random.usize(..3));
            let noise = random.char(..).to_string();
            let piece =
                if random.u8(..10) == 0 { &noise } else { *random.choice(&pieces).unwrap() };
            text.splice(start..end, piece.chars());
        }
        let text: String = text.into_iter().collect();
        let scheme = *random.choice(Scheme::ALL).unwrap();
        match parse(&text, scheme) {
            Ok(reading) => reading_count += u32::from(reading.cell(scheme.into(), None).is_ok()),
            Err(refusal) => assert_eq!(refusal.to_string().lines().count(), 1, "{text:?}"),
        }
    }
    assert!(reading_count > 100, "only {reading_count} texts were valid");
}
