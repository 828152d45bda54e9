//! The built-in map, its names, and the grid over it.

use std::collections::HashSet;

use image::RgbaImage;

use super::pinhole::Pinhole;
use super::workshop::{ALL_BUT_GRID, Workshop, share_changed};

/// The texts of a picture, from its SVG.
fn texts(options: &str) -> Vec<String> {
    texts_at("1000x640", options)
}

fn texts_at(size: &str, options: &str) -> Vec<String> {
    let workshop = Workshop::new();
    workshop.run(&format!("shot a.svg --size {size} {options}")).success();
    let svg = String::from_utf8(workshop.read("a.svg")).unwrap();
    let text = |line: &str| Some(line.strip_suffix("</text>")?.rsplit_once('>')?.1.to_owned());
    svg.lines().filter_map(text).collect()
}

fn has(texts: &[String], wanted: &str) -> bool {
    texts.iter().any(|text| text == wanted)
}

fn ground(options: &str) -> RgbaImage {
    Workshop::new().shot(&format!("{options} --hide grid,{ALL_BUT_GRID}"))
}

#[test]
fn land_and_water_are_where_the_source_polygons_have_them() {
    let colour = |lat, lon| ground(&Pinhole::above(lat, lon, 5e4).flags())[(320, 240)];
    let (land, water) = (colour(23.0, 10.0), colour(-30.0, -130.0));
    let distance = |from: image::Rgba<u8>, to: image::Rgba<u8>| -> u32 {
        (0..3).map(|channel| u32::from(from[channel].abs_diff(to[channel]))).sum()
    };
    assert!(distance(land, water) > 60);
    let rows = include_str!("../../data/coasts.csv").lines().skip(1);
    let points: Vec<Vec<f64>> =
        rows.map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    let views = points.chunk_by(|first, second| first[..2] == second[..2]);
    for (points, (height_m, is_flat)) in
        views.zip([(35e3, false), (120e3, false), (60e3, true)].into_iter().cycle())
    {
        let camera = Pinhole { is_flat, ..Pinhole::above(points[0][0], points[0][1], height_m) };
        let picture = ground(&camera.flags());
        let verdicts = points.iter().filter_map(|point| {
            let shown = picture[camera.pixel(point[3], point[2], 0.0)?.as_uvec2().into()];
            Some((point[4] == 1.0, distance(shown, land) < distance(shown, water)))
        });
        let verdicts: Vec<_> = verdicts.collect();
        let share = |is_counted: fn(&&(bool, bool)) -> bool| {
            verdicts.iter().filter(is_counted).count() as f64 / verdicts.len() as f64
        };
        assert!(
            verdicts.len() > 100 && (0.1..0.9).contains(&share(|verdict| verdict.0)),
            "{camera:?}"
        );
        assert!(share(|(is_land, shows_land)| is_land == shows_land) > 0.98, "{camera:?}");
    }
}

#[test]
fn a_street_level_picture_says_where_it_is_and_what_was_asked_for() {
    let berlin = texts("--goto here:377894440");
    assert!(
        ["Berlin", "Moabit", "377894440", "14/8800/6486"].iter().all(|text| has(&berlin, text)),
        "{berlin:?}"
    );
    assert!(berlin.iter().any(|text| text.ends_with(", Berlin, DE")), "{berlin:?}");
    assert!(has(&texts("--goto Lyon --hide places"), "Lyon"));
    assert!(has(&texts("--mark '32, 22 = Here'"), "Here"));

    // Point Nemo is 2,700 km from any land.
    let ocean = texts("--lat -48.88 --lon -123.39 --height 900km --zoom 8");
    assert!(
        ocean
            .iter()
            .any(|text| text.starts_with("2,") && text.ends_with(" km SW of Hanga Roa, CL")),
        "{ocean:?}"
    );
    let shore = texts("--lat 43.695 --lon 7.265 --height 2km --zoom 17");
    assert!(has(&shore, "The coast is good to about 1 km"), "{shore:?}");
}

#[test]
fn names_and_the_inset_can_be_hidden_and_step_aside_for_the_users_imagery() {
    let workshop = Workshop::new();
    let tile = crate::tile_fixtures::plain_png([90, 90, 90, 255]);
    let archive = crate::tile_fixtures::write_mbtiles(workshop.folder(), &[(0, 0, 0, tile)], "");
    let own = format!("--imagery '{}'", archive.display());
    // Prague is in the inset only.
    for (options, expected) in [
        (String::new(), [true, true]),
        ("--hide inset".to_owned(), [true, false]),
        ("--hide places".to_owned(), [false, true]),
        ("--hide caption".to_owned(), [false, false]),
        (format!("{own} --show places"), [true, true]),
        (own, [false, false]),
    ] {
        let texts = texts(&format!("--goto 14/8800/5372 {options}"));
        assert_eq!(["Moabit", "Prague"].map(|name| has(&texts, name)), expected, "{options}");
    }
    assert!(texts("--zoom 3").iter().all(|text| text.starts_with("3/") || text.starts_with("XYZ")));
}

#[test]
fn a_fine_grid_is_light_but_visible_and_has_no_bands_of_colour() {
    let (workshop, view) = (Workshop::new(), "--scheme here --lat 50 --lon 10 --height 3000km");
    let shot = |options: &str| workshop.shot(&format!("{view} {options}"));
    let (with, without) = (shot("--zoom 14"), shot("--zoom 14 --hide grid,fill"));
    assert!(share_changed(&with, &without, 2) < 0.12 && share_changed(&with, &without, 20) > 0.02);

    let plain = |options: &str| {
        shot(&format!(
            "--size 400x250 --imagery none --hide labels,coastlines,shading,caption {options}"
        ))
    };
    let hues = |picture: RgbaImage| {
        let hue =
            |pixel: &image::Rgba<u8>| [pixel[0] > pixel[1], pixel[1] > pixel[2].saturating_add(10)];
        picture.pixels().map(hue).collect::<HashSet<_>>().len()
    };
    assert!(hues(plain("--zoom 8")) == 1 && hues(plain("--zoom 5")) > 1);
    let green = plain("--zoom 5 --grid-color '#00ff00'");
    assert!(
        green.pixels().all(|pixel| pixel[0] < 40) && green.pixels().any(|pixel| pixel[1] > 200)
    );
}

#[test]
fn a_label_moves_into_the_part_of_its_tile_that_shows() {
    assert!(has(&texts("--imagery none"), "2/2/2"));
    let inside = texts("--imagery none --lat 10 --lon 10 --height 50km");
    assert!(
        has(&inside, "2/2/1") && inside.iter().any(|text| text.starts_with("All within 2/2/1"))
    );
}

#[test]
fn columns_and_rows_are_numbered_in_a_phones_picture_too() {
    for size in ["1000x640", "390x355", "370x360", "360x310"] {
        let texts = texts_at(size, "--zoom 3 --flat=1 --show axes --hide labels,caption");
        assert_eq!(texts.iter().filter(|text| *text == "5").count(), 2, "{size}: {texts:?}");
        assert!(has(&texts, "x") && has(&texts, "y"), "{size}: {texts:?}");
    }
}
