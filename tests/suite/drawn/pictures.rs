//! What `shot` draws, against pixel positions that are worked out independently.

use std::collections::HashSet;

use glam::DVec2;
use image::RgbaImage;

use super::pinhole::{self, Pinhole, SIZE_PX};
use super::workshop::{ALL_BUT_GRID, Workshop, share_changed};
use crate::program;

fn at(picture: &RgbaImage, pixel: DVec2) -> [u8; 4] {
    picture[pixel.as_uvec2().into()].0
}

#[track_caller]
fn assert_lines_are_in_place(scheme: &str, level: u8, camera: Pinhole, lift_m: f64) {
    let workshop = Workshop::new();
    let options = format!(
        "--scheme {scheme} --zoom {level} {} --imagery none --hide {ALL_BUT_GRID}",
        camera.flags()
    );
    let (with, without) = (workshop.shot(&options), workshop.shot(&format!("{options},grid")));
    let crossings = pinhole::crossings(&camera, scheme, level, lift_m);
    assert!(crossings.len() >= 6, "only {} places to check in {options}", crossings.len());
    for crossing in crossings {
        let offset_px = pinhole::line_offset_px(&with, &without, crossing);
        assert!(offset_px.abs() < 1.0, "{offset_px} px off at {crossing:?} in {options}");
    }
}

#[test]
fn from_orbit_the_lines_float_50_km_up() {
    for (scheme, level, lat, lon) in [
        ("xyz", 2, 30.0, 20.0),
        ("xyz", 4, -40.0, 180.0),
        ("xyz", 3, 80.0, -60.0),
        ("here", 3, -90.0, 10.0),
        ("here", 5, 20.0, -100.0),
    ] {
        assert_lines_are_in_place(scheme, level, Pinhole::above(lat, lon, 1e7), 50e3);
    }
}

#[test]
fn below_1000_km_the_lines_lie_on_the_ground_at_every_level() {
    for scheme in ["xyz", "here"] {
        for level in [8, 14, 19, 23, 27, 30] {
            let height_m = 2e8 / 2_f64.powi(level.into());
            assert_lines_are_in_place(
                scheme,
                level,
                Pinhole::above(52.525_07, 13.369_37, height_m),
                0.0,
            );
        }
    }
}

#[test]
fn deep_lines_are_in_place_at_the_antimeridian_near_the_poles_and_at_a_slant() {
    let slanted = Pinhole { tilt: 55.0, heading: 130.0, ..Pinhole::above(-33.9, 151.2, 40.0) };
    for (scheme, level, camera) in [
        ("xyz", 30, Pinhole::above(-16.8, 180.0, 0.2)),
        ("here", 28, Pinhole::above(65.0, -180.0, 0.5)),
        ("xyz", 26, Pinhole::above(85.05, 40.0, 0.3)),
        ("here", 6, Pinhole::above(-86.0, 0.0, 990e3)),
        ("xyz", 22, slanted),
        ("here", 22, slanted),
    ] {
        assert_lines_are_in_place(scheme, level, camera, 0.0);
    }
}

#[test]
fn the_flat_map_is_exact_too() {
    for (level, height_m) in [(3, 2e7), (29, 0.3)] {
        assert_lines_are_in_place(
            "xyz",
            level,
            Pinhole { is_flat: true, ..Pinhole::above(48.0, 11.0, height_m) },
            0.0,
        );
    }
}

#[test]
fn tiles_take_one_of_eight_tints_by_x_plus_y() {
    for (level, height_m) in [(4, 9e5_f64 * 12.0), (20, 300.0)] {
        let camera = Pinhole::above(10.0, 20.0, height_m);
        let hidden = "grid,labels,coastlines,shading,atmosphere,caption";
        let picture = Workshop::new()
            .shot(&format!("--zoom {level} {} --imagery none --hide {hidden}", camera.flags()));
        let (x, y) = pinhole::tile("xyz", level, camera.lon, camera.lat);
        let tint = |index: u8| {
            let (x, y) = (x + f64::from(index % 5) - 2.0, y + f64::from(index / 5) - 2.0);
            let (lon, lat) = pinhole::corner("xyz", level, x + 0.5, y + 0.5);
            Some(((x + y) as u64 % 8, at(&picture, camera.pixel(lon, lat, 0.0)?)))
        };
        let tints: HashSet<_> = (0..25).filter_map(tint).collect();
        let entries: HashSet<_> = tints.iter().map(|tint| tint.0).collect();
        let colours: HashSet<_> = tints.iter().map(|tint| tint.1).collect();
        assert!(
            entries.len() >= 7 && tints.len() == entries.len() && colours.len() == entries.len(),
            "{tints:?}"
        );
    }
}

#[test]
fn the_globe_has_no_cracks_and_no_hole_at_a_pole() {
    for (scheme, lat, height_m) in
        [("xyz", 90.0, 5e6), ("xyz", -85.05, 3e4), ("here", -90.0, 2.0), ("here", 45.0, 4e6)]
    {
        let flags = Pinhole::above(lat, 180.0, height_m).flags();
        let picture = Workshop::new().shot(&format!("--scheme {scheme} {flags} --imagery none --hide grid,{ALL_BUT_GRID} --background '#ff00ff'"));
        let colours: HashSet<_> = picture.pixels().map(|pixel| pixel.0).collect();
        assert!(
            colours.len() == 1 && !colours.contains(&[255, 0, 255, 255]),
            "{flags}: {colours:?}"
        );
    }
}

#[test]
fn the_earth_is_the_right_way_round() {
    let camera = Pinhole::above(25.0, -10.0, 1.3e7);
    let picture = Workshop::new().shot(&format!("{} --hide grid,{ALL_BUT_GRID}", camera.flags()));
    let colour = |lon, lat| at(&picture, camera.pixel(lon, lat, 0.0).unwrap()).map(u16::from);
    let (sahara, atlantic, greenland) =
        (colour(20.0, 22.0), colour(-40.0, 22.0), colour(-42.0, 70.0));
    assert!(sahara[0] > 150 && sahara[0] > sahara[2] + 30, "{sahara:?}");
    assert!(atlantic[0] < 50 && atlantic[2] > atlantic[0], "{atlantic:?}");
    assert!(greenland.iter().all(|&channel| channel > 200), "{greenland:?}");
}

#[test]
fn labels_stand_over_the_tiles_of_low_levels_on_the_near_side_only() {
    let (workshop, camera) = (Workshop::new(), Pinhole::above(0.0, 10.0, 2e7));
    let svg = |options: &str| {
        workshop
            .run(&format!("shot a.svg {} --imagery none --hide caption {options}", camera.flags()))
            .success();
        String::from_utf8(workshop.read("a.svg")).unwrap()
    };
    let low = svg("--zoom 3");
    let label = low.lines().find(|line| line.ends_with(">3/4/3</text>")).unwrap();
    let number = |name: &str| {
        label.split(name).nth(1).unwrap().split('"').next().unwrap().parse::<f64>().unwrap()
    };
    let (lon, lat) = pinhole::corner("xyz", 3, 4.5, 3.5);
    let expected = camera.pixel(lon, lat, 30e3).unwrap();
    assert!(
        (number(" x=\"") - expected.x).abs() < 1.0
            && (2.0..8.0).contains(&(number(" y=\"") - expected.y)),
        "{label} {expected}"
    );
    assert!(!low.contains(">3/0/3<") && !svg("--zoom 4").contains("<text"));
    assert!(svg("--zoom 4 --labels all --label-id quadkey").contains(">1222<"));
}

#[test]
fn a_cover_colours_the_tiles_under_geometry_and_no_others() {
    let (workshop, camera) = (Workshop::new(), Pinhole::above(50.0, 10.0, 900e3));
    let ring = "(7.5 48.2, 12.8 48.2, 12.8 51.8, 7.5 51.8, 7.5 48.2)";
    workshop.write(
        "frame.wkt",
        format!("POLYGON ({ring}, (8.2 48.7, 11.5 48.7, 11.5 51.0, 8.2 51.0, 8.2 48.7))"),
    );
    let options = format!("--zoom 8 {} --imagery none --hide grid,{ALL_BUT_GRID}", camera.flags());
    let (bare, covered) = (workshop.shot(&options), workshop.shot(&format!("frame.wkt {options}")));
    // At level 8, the frame reaches from 133/84 to 137/88, and its hole holds 134/86 and 135/87.
    for (x, y, is_covered) in [
        (133, 86, true),
        (137, 88, true),
        (135, 85, true),
        (134, 86, false),
        (135, 87, false),
        (132, 86, false),
        (138, 86, false),
    ] {
        let (lon, lat) = pinhole::corner("xyz", 8, f64::from(x) + 0.6, f64::from(y) + 0.5);
        let pixel = camera.pixel(lon, lat, 0.0).unwrap();
        assert_eq!(at(&covered, pixel) != at(&bare, pixel), is_covered, "8/{x}/{y}");
    }
}

#[test]
fn geometry_is_framed_unless_the_camera_is_aimed() {
    let workshop = Workshop::new();
    workshop.write("fiji.wkt", "MULTIPOINT (177.4 -17.8, -178.8 -18.2)");
    let framed = workshop.shot("fiji.wkt --zoom 6 --size 320x200");
    assert!(
        framed
            == workshop.shot(
                "--geometry fiji.wkt --zoom 6 --size 320x200 --frame-box 177.4,-18.2,-178.8,-17.8"
            )
    );
    let flat = "--zoom 6 --size 320x200 --flat 1";
    assert!(
        workshop.shot(&format!("fiji.wkt {flat}"))
            == workshop.shot(&format!("fiji.wkt {flat} --frame-box -180,-18.2,180,-17.8"))
    );
    let elsewhere =
        workshop.shot("fiji.wkt --zoom 6 --size 320x200 --lat 50 --lon 0 --hide caption");
    assert!(elsewhere == workshop.shot("--zoom 6 --size 320x200 --lat 50 --lon 0 --hide caption"));
}

#[test]
fn the_same_command_gives_the_same_file() {
    let workshop = Workshop::new();
    let first = (workshop.shot("--zoom 3"), workshop.read("shot.png"));
    assert_eq!(first.0.dimensions(), (1600, 1000));
    assert!(first == (workshop.shot("--zoom 3"), workshop.read("shot.png")));
    assert!(share_changed(&first.0, &workshop.shot("--zoom 3 --scheme here"), 20) > 0.01);
}

#[test]
fn a_level_too_fine_to_see_draws_an_ancestor_and_says_so() {
    let workshop = Workshop::new();
    let size = format!("--size {}x{}", SIZE_PX.x, SIZE_PX.y);
    workshop.run(&format!("shot a.svg {size} --zoom 30 --imagery none")).success();
    let svg = String::from_utf8(workshop.read("a.svg")).unwrap();
    let (_, level) =
        svg.split_once("Level 30 is too fine to see from here: showing level ").unwrap();
    let [fine, ancestor] = ["30", &level[..1]]
        .map(|level| workshop.shot(&format!("{size} --hide caption --zoom {level}")));
    assert!(fine == ancestor);
}

#[test]
fn bad_input_is_refused_in_one_line_and_writes_nothing() {
    let workshop = Workshop::new();
    for (line, words) in [
        ("a.png --zoom 31", ["31", "30"]),
        ("a.png --lat 91", ["91", "90"]),
        ("a.png --lon NaN", ["NaN", "--lon"]),
        ("a.png --size 0x0", ["0x0", "16384"]),
        ("a.png --size 9000x9000 --scale 2", ["scale 2", "16384"]),
        ("a.png --goto quadkey:0214", ["0214", "3"]),
        ("a.png --goto here:99999999999999999999", ["99999999999999999999", "--goto"]),
        ("a.png --goto 2/4/0", ["4", "3"]),
        ("a.png --hide grids", ["grids", "atmosphere"]),
        ("a.png missing.geojson", ["cannot read", "missing.geojson"]),
        ("a.bmp", ["a.bmp", ".png"]),
        ("a.jpg --background transparent", ["a.jpg", "transparent"]),
        ("a.svg --animate spin", ["a.svg", ".gif"]),
        ("nowhere/a.png", ["cannot write", "nowhere"]),
    ] {
        workshop.run(&format!("shot {line}")).refused(&words);
    }
    assert_eq!(workshop.names(), [""; 0]);
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_driver_or_display_it_says_what_to_do_and_an_old_file_stays_whole() {
    let workshop = Workshop::new();
    let without_driver = |line: &str| {
        let mut command = workshop.command(line);
        command
            .env("WGPU_BACKEND", "vulkan")
            .env("VK_ICD_FILENAMES", "none.json")
            .env("VK_DRIVER_FILES", "none.json");
        program::finish(&mut command, b"")
    };
    workshop.write("old.png", "old");
    let failed = without_driver("shot old.png");
    assert!(
        failed.status == Some(1) && failed.stderr.contains("mesa-vulkan-drivers"),
        "{}",
        failed.stderr
    );
    assert_eq!(
        (workshop.names(), workshop.read("old.png")),
        (vec!["old.png".to_owned()], b"old".to_vec())
    );
    without_driver("shot plain.svg --imagery none").success();

    let failed = workshop.run("");
    assert!(
        failed.status == Some(1) && failed.stderr.contains("tileglobe shot"),
        "{}",
        failed.stderr
    );
}
