use std::path::Path;

use clap::{Parser, ValueEnum};
use fastrand::Rng;

use super::*;
use crate::earth::LonLat;
use crate::grid::Cell;
use crate::imagery::ImagerySource;
use crate::input::geometry::Hints;
use crate::input::query::Reading;
use crate::platform::files::InputFile;
use crate::scene::command::shot_command;
use crate::scene::{Aim, Pose, Scene, file};
use crate::scene::{GridColour, Mark, Values};
use crate::support::bad_input::BadInput;
use crate::tally::Question;
use crate::tiling::cover::Way;

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    view: ViewOptions,
}

fn flags(line: &str) -> ViewOptions {
    Flags::try_parse_from(shlex::split(&format!("program {line}")).unwrap()).unwrap().view
}

fn scene_of(line: &str) -> Scene {
    let mut scene = Scene::default();
    flags(line).apply(&mut scene).unwrap();
    scene
}

fn tile(scheme: Scheme, zxy: &str) -> Cell {
    Grid::from(scheme).parse(zxy).unwrap()
}

fn random_point(random: &mut Rng) -> LonLat {
    LonLat::new(random.f64() * 360.0 - 180.0, random.f64() * 180.0 - 90.0).unwrap()
}

fn random_cell(random: &mut Rng) -> Cell {
    let grid = pick(random, &Vec::from_iter(Grid::all()));
    grid.cell_at(random_point(random), random.u8(grid.levels()))
}

fn random_box(random: &mut Rng) -> Bounds {
    let (one, other) = (random_point(random), random_point(random));
    let (south, north) = (one.lat_deg().min(other.lat_deg()), one.lat_deg().max(other.lat_deg()));
    Bounds { west: one.lon_deg(), south, east: other.lon_deg(), north }
}

fn pick<T: Clone>(random: &mut Rng, choices: &[T]) -> T {
    random.choice(choices).unwrap().clone()
}

/// Names every field, so that a new one cannot be left out of the options unnoticed.
fn random_scene(random: &mut Rng) -> Scene {
    let texts = ["", "--zoom", "a = b, c", "it's \"$HOME\" `x` \\ !", "two\nlines", " 東京 "];
    let (main, other) = (random_cell(random), random_cell(random));
    let aims = [
        Aim::Home,
        Aim::Point(random_point(random)),
        Aim::Cell(main),
        Aim::Cell(other),
        Aim::Box(random_box(random)),
    ];
    let (heading_deg, colour) = (random.f64() * 360.0, Background::Colour([random.u8(..), 0, 255]));
    let keys = [main.grid().id_keys(), &[IdKey::Zxy]].concat();
    Scene {
        grid: main.grid(),
        zoom: if random.bool() { Zoom::Auto } else { Zoom::Level(random.u8(1..=12)) },
        pose: Pose {
            aim: pick(random, &aims),
            height_m: random.bool().then(|| 10_f64.powf(random.f64() * 12.0 - 2.0)),
            fov_deg: 1.0 + random.f64() * 100.0,
            tilt_deg: random.f64().powi(40),
            heading_deg: pick(random, &[0.0, -0.0, heading_deg]),
        },
        flat: random.f64(),
        selected: pick(random, &[None, Some(main), Some(other)]),
        mark: [
            None,
            Some(Mark::Point(random_point(random), pick(random, &texts).to_owned())),
            main.tile().and_then(|tile| Mark::of(Reading::Tile(tile, pick(random, &keys)))),
        ][random.usize(..3)]
        .clone(),
        grid_colour: pick(random, &[GridColour::Checker, GridColour::One([1, 0, 254])]),
        highlights: (0..random.u8(..3))
            .map(|_| (pick(random, &texts).to_owned(), random_cell(random)))
            .collect(),
        compare: random
            .bool()
            .then(|| Compare { grid: other.grid(), level: random.bool().then_some(other.level()) }),
        labels: pick(random, Labels::value_variants()),
        label_id: pick(random, &keys),
        imagery: pick(
            random,
            &["builtin", "none", "osm", "my tiles/a.mbtiles", "https://a.test/{z}/{x}/{y}.png"],
        )
        .into(),
        imagery_scheme: pick(random, &[None, Some(Scheme::XYZ), Some(Scheme::TMS)]),
        coverage: random.bool().then(|| pick(random, Coverage::value_variants())),
        vector_layers: pick(
            random,
            &[None, Some(Vec::new()), Some(vec!["-road".to_owned(), "poi label".to_owned()])],
        ),
        against: pick(random, &[None, Some("old tiles.pmtiles".into())]),
        geometry: (0..random.u8(..3))
            .map(|_| pick(random, &["a, b.gpx", "-x.csv"]).into())
            .collect(),
        geometry_scheme: pick(random, &[Grid::XYZ, Grid::HERE, main.grid()]),
        geometry_hints: Hints {
            id_key: pick(random, &[None, Some(IdKey::Quadbin)]),
            columns: ["Länge (°)", "2"]
                .iter()
                .take(random.usize(..3))
                .map(|&name| name.into())
                .collect(),
            way: pick(random, &[Way::AsWritten, Way::Short]),
            skips_bad_rows: random.bool(),
            crs: pick(random, &[None, Some(Crs::WEB_MERCATOR)]),
            layer: pick(random, &[None, Some("-my roads".to_owned())]),
        },
        values: Values {
            paths: (0..random.u8(..3))
                .map(|_| pick(random, &["a, b.log", "-x.csv"]).into())
                .collect(),
            listed_grid: pick(random, &[Grid::XYZ, Grid::HERE, main.grid()]),
            question: Question {
                column: pick(random, &[None, Some("-speed, km/h".to_owned())]),
                stat: random.bool().then(|| pick(random, Stat::value_variants())),
                only_level: random.bool().then(|| random.u8(..=30)),
            },
            ramp: pick(random, Ramp::value_variants()),
            classes: pick(random, Classes::value_variants()),
        },
        cover_box: random.bool().then(|| random_box(random)),
        hidden: Layer::value_variants().iter().copied().filter(|_| random.bool()).collect(),
        shown: Overlay::value_variants().iter().copied().filter(|_| random.bool()).collect(),
        theme: pick(random, Theme::value_variants()),
        background: pick(random, &[None, Some(Background::Transparent), Some(colour)]),
        title: pick(random, &texts).to_owned(),
        size: Size { width: random.u32(10..4000), height: random.u32(10..4000) },
        scale: 0.5 + random.f64() * 3.0,
    }
}

#[test]
fn a_scene_survives_a_file_and_a_command_bit_for_bit() {
    let mut random = Rng::with_seed(5);
    for _ in 0..300 {
        let scene = random_scene(&mut random);
        // Unlike `==`, the debug text tells 0.0 from -0.0.
        let expected = format!("{scene:?}");
        let text = file::to_text(&scene, Path::new(""));
        assert_eq!(format!("{:?}", file::from_text(&text, Path::new("")).unwrap()), expected);
        let command = shot_command(&scene, "out.png");
        let line = command.strip_prefix("tileglobe shot out.png ").unwrap();
        assert_eq!(format!("{:?}", scene_of(line)), expected);
    }
}

#[test]
fn goto_brings_its_scheme_and_level_unless_flags_say_otherwise() {
    let berlin = tile(Scheme::HERE, "14/8800/6486");
    let scene = scene_of("--goto here:377894440");
    assert_eq!((scene.grid, scene.zoom), (Grid::HERE, Zoom::Level(14)));
    assert_eq!((scene.selected, scene.pose.aim), (Some(berlin), Aim::Cell(berlin)));

    let scene = scene_of("--goto here:377894440 --zoom 16 --height 2km --lat -33.9");
    assert_eq!((scene.selected, scene.zoom), (Some(berlin), Zoom::Level(16)));
    assert_eq!(scene.pose.aim, Aim::Point(LonLat::new(13.370361328125, -33.9).unwrap()));
    assert_eq!(scene.pose.height_m, Some(2000.0));

    assert_eq!(
        scene_of("--goto -33.9,151.2 --zoom 5").selected,
        Some(tile(Scheme::XYZ, "5/29/19"))
    );
    let nudged = scene_of("--goto here:377894440 --lon 13.4").pose.height_m.unwrap();
    assert!((5e3..50e3).contains(&nudged), "a tile 2.4 km high is not framed from {nudged} m");
    assert_eq!(scene_of("--goto Berlin").zoom, Zoom::Level(10));
    let scene = scene_of("--select here:377894440");
    assert_eq!((scene.selected, scene.pose.aim), (Some(berlin), Aim::Home));
}

#[test]
fn a_change_to_a_grid_of_cells_keeps_the_size_and_the_ground() {
    let mut scene = scene_of("--goto 52.52507,13.36937 --zoom 14");
    // The tile is 1.5 km across, and cells of H3 level 8 are 0.86 km, and of level 7, 2.3 km.
    scene.set_grid(Grid::H3);
    assert_eq!(scene.zoom, Zoom::Level(7));
    assert_eq!(scene.selected.unwrap().to_string(), "871f1d488ffffff");
    scene.set_grid(Grid::GEOHASH);
    assert_eq!(scene.selected.unwrap().to_string(), "u33db");
    assert_eq!(scene_of("--scheme s2").zoom, Zoom::Level(1));
}

#[test]
fn flags_override_and_clear_what_a_file_set() {
    let mut scene = scene_of(
        "--zoom 5 --hide grid --hide fill --compare here --height 9 --title Kept --highlight 1/0/0",
    );
    assert_eq!(scene.hidden.len(), 2);
    flags("--zoom 3 --hide none --compare none --height auto --highlight none")
        .apply(&mut scene)
        .unwrap();
    assert_eq!(scene, scene_of("--zoom 3 --title Kept"));
}

#[test]
fn what_was_said_about_files_can_be_taken_back() {
    let mut scene = scene_of(
        "--crs 2056 --columns E,N --layer a --id here --short-way --skip-bad-rows --imagery a --imagery-scheme tms",
    );
    assert_eq!(scene.geometry_hints.columns, ["E", "N"]);
    let mut other_tileset = scene.clone();
    flags("--imagery b").apply(&mut other_tileset).unwrap();
    assert_eq!(other_tileset.imagery_scheme, None);
    flags("--crs none --columns none --layer none --id none --short-way=false --skip-bad-rows=false --imagery-scheme auto")
        .apply(&mut scene)
        .unwrap();
    assert_eq!(scene, scene_of("--imagery a"));
}

#[test]
fn a_scene_is_read_within_a_markdown_fence() {
    let read = |keys: &str| {
        file::from_text(&format!("Try this:\n\n```toml\nversion = 1\n{keys}\n```\n"), Path::new(""))
    };
    assert_eq!(read("zoom = 5").unwrap().zoom, Zoom::Level(5));
    assert!(read("lat = 91").unwrap_err().to_string().starts_with("line 5: lat"));
}

#[test]
fn a_bad_option_is_named_and_changes_nothing() {
    for (line, words) in [
        ("--lat 91", "--lat: latitude 91 is out of range"),
        ("--lon NaN", "--lon: longitude NaN"),
        ("--height -5", "--height: -5 is out of range"),
        ("--fov nan", "--fov: NaN is out of range"),
        ("--tilt 90", "from 0 to 89"),
        ("--heading inf", "--heading: inf"),
        ("--flat 1.5", "from 0 to 1"),
        ("--scheme nds --zoom 16", "nds has levels 0 to 15"),
        ("--size 0x0", "0x0 is out of range"),
        ("--size 16385x1", "1 to 16384"),
        ("--size 9000x100 --scale 2", "9000x100 at scale 2"),
        ("--label-id here", "xyz has no here id"),
        ("--goto here:6", "is virtual"),
        ("--highlight here:7", "is virtual"),
        ("--box 0,10,5,-10", "south 10 is above north -10"),
        ("--imagery-scheme here", "xyz or tms"),
    ] {
        let mut scene = Scene::default();
        let error = flags(&format!("--theme print {line}")).apply(&mut scene).unwrap_err();
        assert!(format!("{error:#}").contains(words), "{error:#}");
        assert!(error.chain().any(|cause| cause.is::<BadInput>()));
        assert_eq!(scene, Scene::default());
    }
}

#[test]
fn a_file_of_version_1_keeps_its_meaning() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/scene-v1.toml");
    let expected = Scene {
        grid: Grid::HERE,
        zoom: Zoom::Level(12),
        pose: Pose {
            aim: Aim::Point(LonLat::new(13.25, 52.5).unwrap()),
            height_m: Some(45_000.0),
            fov_deg: 40.0,
            tilt_deg: 35.5,
            heading_deg: -20.0,
        },
        flat: 0.25,
        selected: Some(tile(Scheme::HERE, "14/8800/6486")),
        mark: Some(Mark::Id(tile(Scheme::HERE, "14/8800/6486").tile().unwrap(), IdKey::Here)),
        grid_colour: GridColour::Checker,
        highlights: vec![
            ("Potsdam".to_owned(), tile(Scheme::HERE, "12/2196/1620")),
            ("Main station".to_owned(), tile(Scheme::XYZ, "14/8800/5372")),
        ],
        compare: Some(Compare { grid: Grid::XYZ, level: Some(11) }),
        labels: Labels::All,
        label_id: IdKey::Quadkey,
        imagery: ImagerySource::Tileset(path.with_file_name("tiles/berlin")),
        imagery_scheme: Some(Scheme::TMS),
        coverage: Some(Coverage::Bytes),
        vector_layers: None,
        against: None,
        geometry: vec![path.with_file_name("walk.gpx")],
        geometry_scheme: Grid::HERE,
        values: Values::default(),
        geometry_hints: Hints::default(),
        cover_box: Some(Bounds { west: 13.0, south: 52.25, east: 13.75, north: 52.75 }),
        hidden: [Layer::Fill, Layer::Atmosphere].into(),
        shown: [Overlay::Graticule, Overlay::Axes].into(),
        theme: Theme::Print,
        background: Some(Background::Colour([0xff, 0xee, 0xdd])),
        title: "Berlin’s tiles".to_owned(),
        size: Size { width: 800, height: 600 },
        scale: 2.0,
    };
    assert_eq!(read(&path).unwrap(), expected);

    let text = std::fs::read_to_string(&path).unwrap();
    assert!(file::looks_like_scene(&text) && !file::looks_like_scene("sep=;\nlat;lon"));
    let folder = tempfile::tempdir().unwrap();
    let from_notepad = folder.path().join("scene.toml");
    let utf16 = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    std::fs::write(
        &from_notepad,
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    )
    .unwrap();
    assert_eq!(read(&from_notepad).unwrap().title, expected.title);
}

#[test]
fn a_mistake_in_a_file_is_named_with_its_line() {
    for (text, expected) in [
        ("version = 1\n\nzom = 3", "line 3: unknown key \"zom\": did you mean \"zoom\"?"),
        (
            "version = 1\nlabel_id = \"zxy\"",
            "line 2: unknown key \"label_id\": did you mean \"label-id\"?",
        ),
        ("version = 1\nhide = [\"grd\"]", "line 2: unknown value \"grd\": choose from grid, fill"),
        ("version = 1\n# note\nlat = 91", "line 3: lat: latitude 91 is out of range"),
        ("version = 1\nscheme = here", "line 2: "),
        ("version = 2\nnew-key = 1", "line 1: version 2 is newer"),
        ("version = 0", "line 1: \"0\" is not a version"),
        ("zoom = 3", "it has no version"),
        (&"#".repeat(1_000_001), "it is over the limit of 1 MB"),
        (&format!("version = 1\nbox = {}", "[".repeat(100_000)), "line 2: "),
    ] {
        let message = format!("{:#}", file::from_text(text, Path::new("")).unwrap_err());
        assert!(message.starts_with(expected) && !message.contains('\n'), "{message}");
    }
}

#[test]
fn what_is_saved_has_no_keys_and_its_paths_follow_the_file() {
    let scene = scene_of(
        "--imagery https://a.test/{q}?key=SECRET --highlight https://a.test/1/0/0?key=SECRET",
    );
    let saved = file::to_text(&scene, Path::new("")) + &shot_command(&scene, "out.png");
    assert!(saved.contains("a.test") && !saved.contains("SECRET"), "{saved}");

    let folder = tempfile::tempdir().unwrap();
    let scene = Scene {
        imagery: ImagerySource::Tileset(folder.path().join("osm")),
        geometry: vec![folder.path().join("data/walk.gpx")],
        ..Scene::default()
    };
    let path = folder.path().join("view.toml");
    file::write(&path, &scene).unwrap();
    let expected = "version = 1\nscheme = \"xyz\"\nzoom = 2\nimagery = \"./osm\"\ngeometry = [\"data/walk.gpx\"]\n";
    assert_eq!(std::fs::read_to_string(&path).unwrap(), expected);
    assert_eq!(read(&path).unwrap().geometry, scene.geometry);
}

fn read(path: &Path) -> anyhow::Result<Scene> {
    file::from_file(&InputFile::open(path)?)
}
