//! Scenes in pictures, the formats, animations and batches.

use std::io::Cursor;
use std::process::Command;

use image::codecs::png::PngDecoder;
use image::imageops::{FilterType, crop_imm, resize};
use image::{AnimationDecoder, RgbaImage};

use super::pinhole::{self, Pinhole};
use super::workshop::{ALL_BUT_GRID, Workshop, share_changed};

const FIGURE: &str = "--scheme here --goto Berlin --zoom 6 --tilt 33.3 --compare xyz --highlight 'Paris = <A> & \"B\"' --title 'Two <grids>' --theme light --size 500x300";

#[test]
fn a_png_brings_its_view_back_and_flags_override_it() {
    let workshop = Workshop::new();
    workshop.run(&format!("shot first.png {FIGURE}")).success();
    assert!(workshop.shot("first.png") == workshop.open("first.png"));
    assert!(
        workshop.shot("first.png --theme print")
            == workshop.shot(&FIGURE.replace("theme light", "theme print"))
    );
}

#[test]
fn each_picture_of_a_batch_equals_its_shot_and_a_bad_scene_costs_only_itself() {
    let workshop = Workshop::new();
    workshop.write("a.toml", "version = 1\nzoom = 3\nbox = [0, 0, 20, 20]\ntitle = 'First'");
    workshop.write("bad.toml", "version = 1\nzom = 3");
    workshop.write("c.toml", "version = 1\ngoto = 'here:377894440'\nlabels = 'all'");
    let outcome = workshop.run("batch out a.toml bad.toml c.toml --size 400x300");
    assert_eq!(outcome.status, Some(2));
    assert!(
        ["bad.toml", "line 2", "zoom", "1 of 3"].iter().all(|word| outcome.stderr.contains(word)),
        "{}",
        outcome.stderr
    );
    for name in ["a", "c"] {
        assert!(
            workshop.open(&format!("out/{name}.png"))
                == workshop.shot(&format!("{name}.toml --size 400x300")),
            "{name}"
        );
    }
}

fn rasterise(workshop: &Workshop, options: &str) -> RgbaImage {
    workshop.run(&format!("shot a.svg {options}")).success();
    let converted = Command::new("rsvg-convert")
        .args(["a.svg", "-o", "svg.png"])
        .current_dir(workshop.folder())
        .status();
    assert!(converted.expect("scripts/test installs rsvg-convert").success());
    workshop.open("svg.png")
}

/// The share of pixels whose colour is nowhere to be found within a pixel of them in `other`.
fn share_astray(picture: &RgbaImage, other: &RgbaImage) -> f64 {
    let astray = picture.enumerate_pixels().filter(|&(x, y, pixel)| {
        let near = (0..9).filter_map(|index| {
            other
                .get_pixel_checked((x + index % 3).checked_sub(1)?, (y + index / 3).checked_sub(1)?)
        });
        (0..3).any(|channel| {
            let values = near.clone().map(|near| near[channel]);
            let (least, most) = (values.clone().min().unwrap(), values.max().unwrap());
            pixel[channel].abs_diff(pixel[channel].clamp(least, most)) > 40
        })
    });
    astray.count() as f64 / f64::from(picture.width() * picture.height())
}

#[test]
fn an_svg_has_its_lines_in_their_true_places() {
    let workshop = Workshop::new();
    for (level, height_m, lift_m) in [(3, 1.2e7, 50e3), (21, 100.0, 0.0)] {
        let camera = Pinhole::above(40.0, 175.0, height_m);
        let options =
            format!("--zoom {level} {} --imagery none --hide {ALL_BUT_GRID}", camera.flags());
        let (with, without) =
            (rasterise(&workshop, &options), rasterise(&workshop, &format!("{options},grid")));
        let crossings = pinhole::crossings(&camera, "xyz", level, lift_m);
        assert!(crossings.len() >= 6);
        for crossing in crossings {
            assert!(pinhole::line_offset_px(&with, &without, crossing).abs() < 1.0, "{crossing:?}");
        }
    }
}

#[test]
fn an_svg_looks_like_the_png_and_keeps_text_as_text() {
    let workshop = Workshop::new();
    for options in [
        "--zoom 3 --box -20,0,30,40 --size 600x400",
        "--zoom 5 --imagery none --theme print --size 600x400",
    ] {
        let options = format!("{options} --hide labels,caption");
        let (svg, png) = (rasterise(&workshop, &options), workshop.shot(&options));
        let strays = [share_astray(&svg, &png), share_astray(&png, &svg)];
        // The two fade crowded lines a little differently, along the limb and at the pole.
        assert!(strays.iter().all(|&share| share < 0.003), "{strays:?} in {options}");
    }
    rasterise(&workshop, FIGURE);
    let svg = String::from_utf8(workshop.read("a.svg")).unwrap();
    assert!(
        svg.contains(">Two &lt;grids&gt;</text>") && svg.contains("&lt;A&gt; &amp; &quot;B&quot;")
    );
}

#[test]
fn a_picture_of_many_blocks_has_no_seams_and_scale_enlarges_everything() {
    let workshop = Workshop::new();
    // Blocks are 2048 by 1024. The middle of the wide picture is the narrow one, cut differently.
    let view = "--goto 8/137/83 --height 900km --hide labels,caption --compare none";
    let (wide, narrow) = (
        workshop.shot(&format!("{view} --size 4400x1100")),
        workshop.shot(&format!("{view} --size 800x1100")),
    );
    assert!(share_changed(&crop_imm(&wide, 1800, 0, 800, 1100).to_image(), &narrow, 60) < 0.002);

    let (small, large) =
        (workshop.shot("--size 400x300"), workshop.shot("--size 400x300 --scale 3"));
    assert_eq!(large.dimensions(), (1200, 900));
    assert!(share_changed(&resize(&large, 400, 300, FilterType::Triangle), &small, 90) < 0.01);
}

#[test]
fn a_transparent_picture_laid_on_a_colour_is_the_picture_on_that_colour() {
    let workshop = Workshop::new();
    let options = "--size 400x400 --hide caption --background";
    let clear = workshop.shot(&format!("{options} transparent"));
    assert_eq!((clear[(0, 0)][3], clear[(200, 200)][3]), (0, 255));
    let mut laid = RgbaImage::from_pixel(400, 400, image::Rgba([255, 255, 255, 255]));
    image::imageops::overlay(&mut laid, &clear, 0, 0);
    assert_eq!(share_changed(&laid, &workshop.shot(&format!("{options} '#ffffff'")), 4), 0.0);
}

#[test]
fn text_that_cannot_be_drawn_right_gets_a_warning() {
    let workshop = Workshop::new();
    workshop.shot("--size 200x100 --title 'Αθήνα, Київ, São Paulo, القاهرة'");
    let outcome = workshop.run("shot a.png --size 200x100 --title \u{10fffd}");
    let is_warned = outcome.stderr.contains("no installed font");
    assert!(outcome.status == Some(0) && is_warned, "{}", outcome.stderr);
}

#[test]
fn a_jpeg_shows_the_same_picture() {
    let workshop = Workshop::new();
    workshop.run("shot a.jpg --size 400x300").success();
    assert!(share_changed(&workshop.open("a.jpg"), &workshop.shot("--size 400x300"), 50) < 0.005);
}

#[test]
fn an_animations_frames_are_the_shots_of_their_moments_in_every_container() {
    let workshop = Workshop::new();
    let view = "--size 200x160 --lat 20 --height 25000km";
    for name in ["f-%02d.png", "a.png", "a.gif"] {
        workshop
            .run(&format!("shot {name} {view} --lon 100 --animate spin --duration 2 --fps 2"))
            .success();
    }
    let shots = [100, 10, -80, -170].map(|lon| workshop.shot(&format!("{view} --lon {lon}")));
    let apng = PngDecoder::new(Cursor::new(workshop.read("a.png")))
        .unwrap()
        .apng()
        .unwrap()
        .into_frames()
        .collect_frames()
        .unwrap();
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let gif = options.read_info(Cursor::new(workshop.read("a.gif"))).unwrap();
    assert_eq!(gif.repeat(), gif::Repeat::Infinite);
    let gif: Vec<_> = gif.into_iter().map(Result::unwrap).collect();
    assert_eq!((apng.len(), gif.len(), gif[0].delay), (4, 4, 50));
    for (number, shot) in shots.iter().enumerate() {
        assert!(
            workshop.open(&format!("f-0{number}.png")) == *shot && apng[number].buffer() == shot
        );
        let quantised = RgbaImage::from_raw(200, 160, gif[number].buffer.to_vec()).unwrap();
        assert!(share_changed(&quantised, shot, 60) < 0.02);
    }
}

#[test]
fn levels_unroll_and_dive_pass_through_the_views_that_they_promise() {
    let workshop = Workshop::new();
    for (motion, view, number, expected) in [
        ("levels", "--zoom 3", 1, "--zoom 1"),
        ("unroll", "", 2, "--flat 1"),
        ("dive", "--goto 14/8800/5372", 3, "--goto 14/8800/5372"),
    ] {
        workshop
            .run(&format!(
                "shot f%d.png --size 200x160 {view} --animate {motion} --duration 1 --fps 4"
            ))
            .success();
        let frame = workshop.open(&format!("f{number}.png"));
        assert!(
            frame == workshop.shot(&format!("--size 200x160 {expected}"))
                && frame != workshop.open("f0.png"),
            "{motion}"
        );
    }
}

#[test]
fn a_handout_has_a_picture_for_each_step() {
    let workshop = Workshop::new();
    let steps = workshop
        .run("lesson heretile --check")
        .success()
        .lines()
        .filter(|line| line.get(3..5) == Some(". "))
        .count();
    workshop.run("lesson heretile --export out").success();
    let page = String::from_utf8(workshop.read("out/index.html")).unwrap();
    assert!(
        (5..=9).contains(&steps)
            && page.matches("<img ").count() == steps
            && page.contains("377894440")
    );
    for step in 1..=steps {
        let name = format!("step-{step:02}.png");
        let colours: std::collections::HashSet<_> =
            workshop.open(&format!("out/{name}")).pixels().copied().collect();
        assert!(page.contains(&name) && colours.len() > 100, "{name}");
    }
}
