//! Tiles from archives, folders and a server on loopback, as they reach a picture.

use image::{ImageFormat, Rgba, RgbaImage};

use super::pinhole::{self, Pinhole};
use super::workshop::{ALL_BUT_GRID, Workshop};
use crate::tile_fixtures::{
    TileServer, encode, plain_png, response, whole_level, write_folder, write_mbtiles,
    write_pmtiles,
};
use crate::tileset::gdal;

const RED: [u8; 4] = [200, 30, 30, 255];
const GREEN: [u8; 4] = [30, 200, 30, 255];
const SMALL: &str = "--lat 0 --lon 0 --size 300x300";

/// Four by four squares of black and white.
fn chessboard(side_px: u32) -> Vec<u8> {
    let shade = |x: u32, y: u32| [0, 255][((x * 4 / side_px + y * 4 / side_px) % 2) as usize];
    encode(
        &RgbaImage::from_fn(side_px, side_px, |x, y| {
            Rgba([shade(x, y), shade(x, y), shade(x, y), 255])
        }),
        ImageFormat::Png,
    )
}

fn colour_of_tile(picture: &RgbaImage, camera: &Pinhole, level: u8, x: u8, y: u8) -> [u8; 4] {
    let (lon, lat) = pinhole::corner("xyz", level, f64::from(x) + 0.5, f64::from(y) + 0.5);
    picture[camera.pixel(lon, lat, 0.0).unwrap().as_uvec2().into()].0
}

#[test]
fn image_pixels_land_within_a_pixel_of_their_place_at_every_latitude() {
    let workshop = Workshop::new();
    for (side_px, scheme, level, camera) in [
        (256, "xyz", 2, Pinhole::above(10.0, 180.0, 1.2e7)),
        (512, "here", 2, Pinhole::above(62.0, 30.0, 8e6)),
        (256, "here", 4, Pinhole::above(-82.0, -70.0, 6e5)),
        (256, "xyz", 22, Pinhole { tilt: 40.0, heading: 25.0, ..Pinhole::above(52.5, 13.4, 12.0) }),
    ] {
        let tile = chessboard(side_px);
        let prefix = format!("/{level}/");
        let server = TileServer::start(move |request| {
            response(if request.path.starts_with(&prefix) { 200 } else { 404 }, &[], &tile)
        });
        let source = if level > 4 {
            server.template()
        } else {
            write_folder(
                &workshop.path(&format!("{side_px}-{level}")),
                &whole_level(level, |_, _| chessboard(side_px)),
            )
            .display()
            .to_string()
        };
        let picture = workshop.shot(&format!(
            "--imagery '{source}' --scheme {scheme} {} --hide grid,{ALL_BUT_GRID}",
            camera.flags()
        ));
        // The squares are the tiles of two levels further down. The credit is along the bottom.
        let mut crossings = pinhole::crossings(&camera, "xyz", level + 2, 0.0);
        crossings.retain(|(pixel, _)| pixel.y < 440.0);
        assert!(crossings.len() >= 6);
        for crossing in crossings {
            let samples = pinhole::profile(crossing, |x, y| picture[(x, y)][0].into());
            let turns =
                samples.windows(2).filter(|pair| (pair[0].1 < 127.5) != (pair[1].1 < 127.5));
            let offsets_px: Vec<f64> = turns.map(|pair| pair[0].0.midpoint(pair[1].0)).collect();
            assert!(
                matches!(offsets_px[..], [offset_px] if offset_px.abs() < 1.0),
                "{offsets_px:?} at {crossing:?} from {camera:?}"
            );
        }
    }
}

#[test]
fn a_missing_tile_shows_its_ancestor_or_the_earth_in_every_kind_of_tileset() {
    let (workshop, camera) = (Workshop::new(), Pinhole::above(0.0, 0.0, 1.3e7));
    let mut tiles =
        vec![(1, 1, 0, plain_png(RED)), (3, 4, 4, plain_png(GREEN)), (3, 3, 4, plain_png([0; 4]))];
    tiles.push((3, 0, 0, b"a damaged tile, out of sight".to_vec()));
    let options = format!("{} --hide grid,{ALL_BUT_GRID}", camera.flags());
    let earth = workshop.shot(&options);
    for path in [
        write_mbtiles(workshop.folder(), &tiles, ""),
        write_pmtiles(workshop.folder(), &tiles, "{}"),
        write_folder(workshop.folder(), &tiles),
    ] {
        let picture = workshop.shot(&format!("'{}' {options}", path.display()));
        assert_eq!(
            [(4, 4), (4, 3)].map(|(x, y)| colour_of_tile(&picture, &camera, 3, x, y)),
            [GREEN, RED]
        );
        for (x, y) in [(3, 3), (3, 4)] {
            let [shown, expected] =
                [&picture, &earth].map(|picture| colour_of_tile(picture, &camera, 3, x, y));
            assert!(
                (0..3).all(|channel| shown[channel].abs_diff(expected[channel]) < 8),
                "{path:?} 3/{x}/{y}"
            );
        }
    }
    let flipped = workshop.shot(&format!("tiles --imagery-scheme tms {options}"));
    assert_eq!(colour_of_tile(&flipped, &camera, 3, 4, 3), GREEN);
}

#[test]
fn whatever_gdal_cuts_is_drawn_where_its_picture_was_and_an_unusual_reading_is_told() {
    let (workshop, camera) = (Workshop::new(), Pinhole::above(48.05, 11.55, 1.6e5));
    gdal::write_source(workshop.folder());
    let [west, south, east, north] = gdal::MUNICH;
    for (line, placement) in gdal::CUTS {
        let path = gdal::cut(workshop.folder(), line);
        let options = format!("'{}' {} --hide grid,{ALL_BUT_GRID}", path.display(), camera.flags());
        let outcome = workshop.run(&format!("shot shot.png {options}"));
        let is_usual =
            [" xyz", "google.gpkg", ".mbtiles"].iter().any(|ending| line.ends_with(ending));
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
        assert!(
            if is_usual { outcome.stderr.is_empty() } else { outcome.stderr.contains(placement) },
            "{line}: {}",
            outcome.stderr
        );
        let picture = workshop.open("shot.png");
        // Four pixels to each side of where the quarters meet.
        for (quarter, expected) in gdal::QUARTERS.into_iter().enumerate() {
            let lon = west.midpoint(east) + [-0.009, 0.009][quarter % 2];
            let lat = south.midpoint(north) + [0.006, -0.006][quarter / 2];
            let shown = picture[camera.pixel(lon, lat, 0.0).unwrap().as_uvec2().into()];
            assert!(
                (0..3).all(|channel| shown[channel].abs_diff(expected[channel]) < 30),
                "{line}: {shown:?} in {quarter}"
            );
        }
    }
}

#[test]
fn the_flags_for_reading_work_in_a_picture_and_are_saved_with_it() {
    let (workshop, camera) = (Workshop::new(), Pinhole::above(70.0, 0.0, 1.3e7));
    workshop.write("cap.csv", "a;b\nPOLYGON ((-135 75, -45 75, 45 75, 135 75));\nNA;\n");
    let view = format!("--scheme crs84 --zoom 5 {} --hide grid,{ALL_BUT_GRID}", camera.flags());
    let bare = workshop.shot(&view);
    let outcome = workshop
        .run(&format!("shot cap.png cap.csv --columns a --short-way --skip-bad-rows {view}"));
    assert!(
        outcome.status == Some(0) && outcome.stderr.contains("line 3: skipped"),
        "{}",
        outcome.stderr
    );
    let covered = workshop.open("cap.png");
    for (lat, is_covered) in [(88.0, true), (80.0, true), (65.0, false)] {
        let pixel = camera.pixel(20.0, lat, 0.0).unwrap().as_uvec2().into();
        assert_eq!(covered[pixel] != bare[pixel], is_covered, "{lat}");
    }
    assert_eq!(workshop.run("shot again.png cap.png").status, Some(0));
    assert!(workshop.open("again.png") == covered);
}

#[test]
fn a_regional_tileset_is_framed() {
    let workshop = Workshop::new();
    write_mbtiles(workshop.folder(), &[(12, 2200, 1343, plain_png(GREEN))], "");
    let picture = workshop
        .shot(&format!("--imagery tiles.mbtiles --size 300x300 --hide grid,{ALL_BUT_GRID}"));
    assert!(
        picture[(150, 150)].0 == GREEN
            && picture[(50, 50)].0 == GREEN
            && picture[(5, 5)].0 != GREEN
    );
}

#[test]
fn coverage_tells_present_from_missing_and_large_from_small_even_in_vector_tiles() {
    let (workshop, camera) = (Workshop::new(), Pinhole::above(0.0, 0.0, 1.3e7));
    let vector = |bytes: usize| crate::tile_fixtures::vector_layer(&"a".repeat(bytes), 2, &[]);
    write_mbtiles(
        workshop.folder(),
        &[(3, 3, 3, vector(10)), (3, 4, 3, vector(20)), (3, 4, 4, vector(600_000))],
        "",
    );
    let options = format!("tiles.mbtiles --zoom 3 {}", camera.flags());
    // Over any ground, a wash is within a quarter of its own colour.
    let groups = |by: &str| {
        let picture =
            workshop.shot(&format!("{options} --coverage {by} --hide grid,{ALL_BUT_GRID}"));
        let [first, others @ ..] = [(3, 3), (4, 3), (4, 4), (3, 4)]
            .map(|(x, y)| colour_of_tile(&picture, &camera, 3, x, y));
        others.map(|other| (0..3).all(|channel| other[channel].abs_diff(first[channel]) < 60))
    };
    assert_eq!((groups("present"), groups("bytes")), ([true, true, false], [true, false, false]));
    workshop.run(&format!("shot a.svg {options} --coverage bytes")).success();
    let svg = String::from_utf8(workshop.read("a.svg")).unwrap();
    assert!(svg.contains("500 kB or more"));
    workshop.run("shot a.png --coverage bytes").refused(&["--coverage", "tileset"]);
}

#[test]
fn a_shot_waits_for_a_slow_flaky_server_and_then_needs_it_no_more() {
    let workshop = Workshop::new();
    let server = TileServer::start(|request| {
        std::thread::sleep(std::time::Duration::from_millis(150));
        match request.earlier {
            0 => response(503, &[], b""),
            1 => Vec::new(),
            _ => response(200, &[], &plain_png(GREEN)),
        }
    });
    let options = format!("--imagery '{}' {SMALL} --hide grid,{ALL_BUT_GRID}", server.template());
    let picture = workshop.shot(&options);
    assert_eq!([(100, 100), (200, 200)].map(|pixel| picture[pixel].0), [GREEN; 2]);
    assert!((200..290).any(|x| picture[(x, 286)][0] > 200), "the credit is missing");
    let requests = server.requests().len();
    assert!(workshop.shot(&options) == picture && server.requests().len() == requests);
    assert!(!workshop.read("shot.png").windows(4).any(|bytes| bytes == b"hush"));
}

#[test]
fn failed_tiles_fail_a_shot_unless_they_may_be_missing_and_a_404_is_only_a_gap() {
    let workshop = Workshop::new();
    let server = TileServer::start(|request| match request.path.split('.').next().unwrap() {
        path if path.starts_with("/gone/") => response(404, &[], b""),
        "/2/1/1" | "/2/2/1" => response(200, &[], b"<html>Sign in</html>"),
        _ => response(200, &[], &plain_png(GREEN)),
    });
    let line =
        format!("shot a.png --imagery '{}' {SMALL} --hide grid,{ALL_BUT_GRID}", server.template());
    let failed = workshop.run(&line);
    assert_eq!(failed.status, Some(1));
    assert!(
        failed.stderr.contains("2 tiles failed")
            && failed.stderr.contains("web page")
            && !failed.stderr.contains("hush"),
        "{}",
        failed.stderr
    );
    assert!(!workshop.path("a.png").exists());

    let allowed = workshop.run(&format!("{line} --allow-missing"));
    assert!(allowed.status == Some(0) && allowed.stderr.starts_with("warning: 2 tiles failed"));
    assert_eq!(workshop.open("a.png")[(100, 100)].0, GREEN);
    let gone = workshop.run(&line.replace("/{z}", "/gone/{z}"));
    assert!(gone.status == Some(0) && gone.stderr.starts_with("warning: no tile was found"));
}

#[test]
fn a_scene_that_names_a_server_does_not_contact_it_unasked() {
    let workshop = Workshop::new();
    let server = TileServer::start(|_| response(200, &[], &plain_png(GREEN)));
    let keys = format!("imagery = '{}'\nsize = '200x200'", server.template());
    workshop.write("scene.toml", format!("version = 1\n{keys}"));
    workshop.write(
        "lesson.toml",
        format!(
            "version = 1\ntitle = 'A'\n[[step]]\ntitle = 'B'\ntext = 'C'\n[step.scene]\n{keys}"
        ),
    );
    for line in ["shot a.png scene.toml", "batch out scene.toml", "lesson lesson.toml --export out"]
    {
        let refused = workshop.run(line);
        assert!(
            refused.status == Some(2)
                && refused.stderr.contains("--allow-network")
                && !refused.stderr.contains("hush"),
            "{}",
            refused.stderr
        );
    }
    assert!(server.requests().is_empty());
    workshop.run("shot a.png scene.toml --allow-network").success();
    assert!(!server.requests().is_empty());
}

#[test]
fn bulk_jobs_refuse_osm_and_bad_sources_are_named() {
    let workshop = Workshop::new();
    // Were a refusal to fail, the request would end at this proxy on loopback.
    let proxy = TileServer::start(|_| response(403, &[], b""));
    workshop.write("scene.toml", "version = 1");
    workshop.write("other.zip", b"PK\x03\x04\x14\0\0\0\x08");
    workshop.write("cut.pmtiles", b"PMTiles\x03");
    for (line, words) in [
        ("batch out scene.toml --imagery osm", ["osm", "policy"]),
        ("shot a.gif --animate spin --imagery osm", ["osm", "policy"]),
        ("shot a.png --imagery http://127.0.0.1/map.png", ["map.png", "{z}"]),
        ("shot a.png --imagery scene.toml", ["scene.toml", "MBTiles"]),
        ("shot a.png other.zip", ["other.zip", "cut short"]),
        ("shot a.png cut.pmtiles", ["cut.pmtiles", "cannot open"]),
        ("shot a.png --imagery nowhere", ["nowhere", "builtin"]),
    ] {
        crate::program::finish(workshop.command(line).env("https_proxy", &proxy.address), b"")
            .refused(&words);
    }
    assert!(proxy.requests().is_empty());
}
