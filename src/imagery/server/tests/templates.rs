//! Templates as other tools write them.

use super::*;

#[test]
fn every_tools_placeholders_expand() {
    // Tile 3/3/5 is quadkey 213 in Bing's description of its tile system.
    for (template, expected) in [
        ("osm", "https://tile.openstreetmap.org/3/3/5.png"),
        ("gsi", "https://cyberjapandata.gsi.go.jp/xyz/std/3/3/5.png"),
        ("http://{s}.a.test/{z}/{x}/{-y}{r}.png", "http://c.a.test/3/3/2.png"),
        ("http://a.test/my map/{q}?k=%7Bquadkey%7D", "http://a.test/my%20map/213?k=213"),
        ("tms[19]:http://{switch:A,b,cc}.test/{zoom}/{x}/{y}", "http://cc.test/3/3/5"),
        ("tms:http://a.test/{zoom+1}/{zoom-1}/{17-zoom}/{x}/{y}", "http://a.test/4/2/14/3/5"),
        ("http://{a-c}.t{1-4}.test/{z}/{x}/{y}", "http://c.t1.test/3/3/5"),
        (
            "http://a.test/EPSG:3857:{TileMatrix}/{TileRow}/{TileCol}",
            "http://a.test/EPSG:3857:3/5/3",
        ),
        (
            "http://a.test/?m={TileMatrix}&amp;r={TileRow}&amp;c={TileCol}",
            "http://a.test/?m=3&r=5&c=3",
        ),
        ("http://a.test/MapServer/tile/{level}/{row}/{col}", "http://a.test/MapServer/tile/3/5/3"),
        ("http://a.test/{Z}/{X}/{Y}/{Q}", "http://a.test/3/3/5/213"),
        ("http://a.test/${z}/${x}/%24%7By%7D", "http://a.test/3/3/5"),
        ("http://me:{pw/@a.test/{q}#levels=3&credit=me@b.test", "http://a.test/213"),
    ] {
        let tile = Tile::new(Scheme::XYZ, 3, 3, 5).unwrap();
        // What is saved in a scene must lead to the same tile.
        for text in [template, &crate::imagery::redact(template)] {
            assert_eq!(Template::parse(text).unwrap().url(tile), expected);
        }
    }
}

#[test]
fn only_levels_that_are_given_and_can_be_spelt_are_asked_for() {
    for (template, expected) in [
        ("http://a.test/{z}/{x}/{y}", 0..=30),
        ("http://a.test/{z}/{x}/{y}#levels=11-12", 11..=12),
        ("http://a.test/{z}/{x}/{y}#credit=A&levels=7", 7..=7),
        ("tms[4,9]:http://a.test/{zoom}/{x}/{y}", 4..=9),
        ("tms[9]:http://a.test/{quadkey}", 1..=9),
        ("http://a.test/{zoom-2}/{x}/{y}", 2..=30),
        ("http://a.test/{17-zoom}/{x}/{y}", 0..=17),
        ("https://tile.osm.org/{z}/{x}/{y}.png#levels=5-25", 5..=19),
    ] {
        assert_eq!(Template::parse(template).unwrap().levels(), expected.collect(), "{template}");
    }
}

fn credit(template: &str, level: u8) -> String {
    Template::parse(template).unwrap().credit([level].into_iter().collect()).text
}

#[test]
fn a_known_host_is_held_to_its_terms_however_it_is_named() {
    for text in [
        "osm",
        "https://{s}.TILE.openstreetmap.org/{z}/{x}/{y}.png",
        "https://a.tile.osm.org./{z}/{x}/{y}.png#credit=",
    ] {
        let template = Template::parse(text).unwrap();
        assert_eq!(template.levels(), (0..=19).collect());
        assert_eq!(credit(text, 3), "© OpenStreetMap contributors");
        assert!(template.check_bulk_use("batch").unwrap_err().to_string().contains("policy"));
    }
    let gsi = Template::parse("gsi").unwrap();
    assert_eq!(gsi.levels(), (0..=18).collect());
    assert!(gsi.check_bulk_use("batch").is_ok());
}

#[test]
fn a_credit_can_be_given_and_grows_with_the_levels_shown() {
    assert_eq!(credit("http://a.test/{q}", 3), "Tiles from a.test");
    assert_eq!(credit("http://a.test/{q}#credit=%C2%A9 A & B&levels=3", 3), "© A & B");
    assert_eq!(
        credit("https://tile.osm.org/{q}#credit=Me", 3),
        "Me · © OpenStreetMap contributors"
    );
    for (level, has_notices) in [(4, false), (5, true), (8, true), (9, false)] {
        let text = credit("gsi", level);
        assert_eq!(
            ["GEBCO", "海上保安庁", "VMAP0"].map(|word| text.contains(word)),
            [has_notices; 3]
        );
        assert!(text.contains("Geospatial Information Authority of Japan"));
    }
}

#[test]
fn a_bad_template_is_refused_without_its_key() {
    for (text, reason) in [
        ("https://a.test/map.png?key=hush", "needs {z}"),
        ("https://a.test/{z}/{x}?key=hush", "needs {z}"),
        ("https://a.test/A/MapServer?token=hush", "tile/{z}/{y}/{x}"),
        ("https://a.test/{depth}/{x}/{y}?key=hush", "unknown placeholder: replace {depth}"),
        ("https://a.test/{TileMatrixSet}/{q}?key=hush", "capabilities"),
        ("https://a.test/{c-a}/{q}", "unknown placeholder"),
        ("https://a.test/{q}{header(Key,hush)}", "--header"),
        ("https://a.test/{q}?key={hush", "brace"),
        ("https://a.test/{q}?key=hush#levels=12-11", "bad levels"),
        ("https://a.test/{q}#levels=31", "bad levels"),
        ("https://a.test/{q}#levels=0", "no level"),
        ("ftp://me:hush@a.test/{q}", "must start with https://"),
        ("https://a.test:99999/{q}?key=hush", "not a URL"),
        ("https://a.test/{q}?key=REDACTED", "without its key"),
        ("http://tile.openstreetmap.org/{z}/{x}/{y}.png", "https:// for OpenStreetMap"),
    ] {
        let message = Template::parse(text).err().unwrap().to_string();
        assert!(message.contains(reason) && !message.contains("hush"), "{message}");
    }
}

#[test]
fn no_text_makes_reading_or_redacting_a_template_panic() {
    let pieces = [
        "{", "}", "{q}", "{z", "-", "+9", "é", "@", ":", "/", "?", "#", "&", "=", "%7B", "$",
        "levels=", "credit=", "switch:", ",", "a", "1",
    ];
    let mut random = fastrand::Rng::with_seed(13);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let tail: String = (0..random.usize(..9)).map(|_| random.choice(pieces).unwrap()).collect();
        let text = format!("http://me:hush@a.test{tail}");
        assert!(!crate::imagery::redact(&text).contains("hush"), "{text}");
        if let Ok(template) = Template::parse(&text) {
            assert!(!template.url(tile(1)).contains("hush"), "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 100);
}
