//! Links, read and written.

use std::path::Path;

use super::*;
use crate::scene;

const VERSION_1: &str = include_str!("../../tests/data/links-v1.toml");

fn scene_of(keys: &str) -> Scene {
    let text = format!("version = 1\n{}", keys.replace("; ", "\n"));
    scene::file::from_text(&text, Path::new("")).unwrap()
}

fn fragment_of(keys: &str) -> String {
    Link { scene: scene_of(keys), ..Link::default() }.fragment()
}

#[test]
fn version_1_links_still_open_their_scenes() {
    let table: toml::Table = VERSION_1.parse().unwrap();
    let cases = table["case"].as_array().unwrap();
    assert!(cases.len() >= 5);
    for case in cases {
        let [link, keys] = ["link", "scene"].map(|key| case[key].as_str().unwrap());
        assert_eq!(Link::read(link).unwrap().scene, scene_of(keys), "{link}");
    }
}

#[test]
fn every_step_of_every_lesson_comes_back_from_its_link() {
    for (name, lesson) in Lesson::shipped() {
        for (index, step) in lesson.steps.iter().enumerate() {
            let view = Link { scene: shared(&step.scene), ..Link::default() };
            let at_step = Link { lesson: Some((name, index)), ..view.clone() };
            assert_eq!(at_step.fragment(), format!("version=1&lesson={name}&step={}", index + 1));
            // The learner has gone back to the defaults, which the step's own keys must not undo.
            let strayed = Link { scene: Scene::default(), is_bare: true, ..at_step.clone() };
            for link in [view, at_step, strayed] {
                let read = Link::read(&format!("#{}", link.fragment())).unwrap();
                assert_eq!(Link { scene: shared(&read.scene), ..read }, link);
            }
        }
    }
}

#[test]
fn any_text_and_any_number_come_back_as_they_were() {
    let mut random = fastrand::Rng::with_seed(17);
    let letters: Vec<_> = "a &=#%+?/,;\"'<>\\\n()é東😀".chars().collect();
    for _ in 0..300 {
        let mut text = || -> String { (0..9).map(|_| random.choice(&letters).unwrap()).collect() };
        let (title, name) = (text(), format!("a{}z", text()));
        let options = ViewOptions {
            title: Some(title),
            highlight: Some(vec![format!("3/4/2 = {name}"), "here:377894440".into()]),
            lat: Some(random.f64() * 180.0 - 90.0),
            lon: Some(random.f64() * 360.0 - 180.0),
            ..ViewOptions::default()
        };
        let mut link = Link::default();
        options.apply(&mut link.scene).unwrap();
        let fragment = link.fragment();
        assert!(fragment.chars().all(|c| c.is_ascii_alphanumeric() || "-._,/:%&=".contains(c)));
        assert_eq!(Link::read(&format!("#{fragment}")).unwrap(), link);
    }
}

#[test]
fn options_without_a_scheme_change_the_step() {
    let link = Link::read("#lesson=XYZ&step=2&theme=light&panel=none").unwrap();
    let step = &Lesson::named("xyz").unwrap().steps[1];
    let scene = Scene { theme: scene::Theme::Light, ..step.scene.clone() };
    assert_eq!(link, Link { scene, lesson: Some(("xyz", 1)), is_bare: true });
}

#[test]
fn a_link_holds_no_file_key_or_size() {
    let private = "geometry = 'home.gpx'; values = 'pay.csv'; value = 'Ann'; imagery = 'a.pmtiles'; \
                   against = 'b.pmtiles'; coverage = 'bytes'; size = '90x90'; scale = 2";
    assert_eq!(fragment_of(private), "version=1&scheme=xyz&zoom=2");
    let keyed = "imagery = 'https://ann:hunter2@example.org/{z}/{x}/{y}.png?key=s3cret'";
    let fragment = fragment_of(keyed);
    assert!(fragment.contains("example.org"));
    assert!(!fragment.contains("hunter2") && !fragment.contains("s3cret"), "{fragment}");
    let lacks = |keys| Link { scene: scene_of(keys), ..Link::default() }.lacks();
    assert_eq!(
        [private, keyed, "imagery = 'osm'"].map(lacks),
        [Some("your files"), Some("the server's key"), None]
    );
}

#[test]
fn a_bad_link_is_refused_with_its_mistake() {
    let long = format!("title={}", "a".repeat(MAX_BYTES));
    for (fragment, expected) in [
        ("sheme=here", r#"unknown key "sheme": did you mean "scheme"?"#),
        ("leson=xyz", r#"unknown key "leson": did you mean "lesson"?"#),
        ("zoom=31", "zoom: "),
        ("lat=91", "lat: "),
        ("tilt=NaN", "tilt: "),
        ("hide=fill,nothing", "hide: "),
        ("goto=Nowhereatall", "goto: "),
        ("version=2&new=1", "version 2 is newer than this program"),
        ("version=x", r#""x" is not a version"#),
        ("lesson=../notes.toml", "there is no lesson"),
        ("lesson=xyz&step=0", r#"there is no step "0": the lesson has steps 1 to "#),
        ("step=2", "step needs a lesson"),
        ("panel=left", "write panel=none"),
        ("geometry=//host/share/a.gpx", "geometry: a link cannot name a file"),
        ("values=/etc/passwd", "values: a link cannot name a file"),
        ("against=old.mbtiles", "against: a link cannot name a file"),
        ("imagery=tiles", "imagery: a link cannot name a file"),
        (&long, "over the limit of 100 kB"),
    ] {
        let error = Link::read(&format!("#{fragment}")).unwrap_err().to_string();
        assert!(
            error.starts_with("the link is not valid: ") && error.contains(expected),
            "{error}"
        );
        assert!(error.len() < 1000 && !error.contains('\n'), "{error}");
    }
}

#[test]
fn tile_servers_and_other_maps_are_not_taken_for_links() {
    for (text, is_meant, has_own_key) in [
        ("https://example.org/globe/index.html#scheme=here", true, true),
        ("https://example.org/globe#lesson=xyz", true, true),
        ("https://example.org/globe/#zoom=3", true, false),
        ("#sheme=here", true, false),
        ("https://example.org/{z}/{x}/{y}.png#levels=1-4", false, false),
        ("https://example.org/arcgis/World/MapServer/#levels=1-4", false, false),
        ("https://example.org/a.pmtiles#map=3/1/2", false, false),
        ("https://example.org/map#zoom=3&lat=1&lon=2", false, false),
        ("notes#2.gpx", false, false),
        ("#2.gpx", false, false),
    ] {
        assert_eq!(
            (Link::is_meant(text), Link::has_own_key(text)),
            (is_meant, has_own_key),
            "{text}"
        );
    }
}

#[test]
fn a_page_is_known_by_any_link_to_it() {
    let address = page::checked(" https://ann:pw@example.org/globe/?a=1#zoom=3\n").unwrap();
    assert_eq!(address, "https://example.org/globe/?a=1");
    assert!(page::checked("example.org").is_err() && page::checked("javascript:alert(1)").is_err());
}
