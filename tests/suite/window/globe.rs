//! The panel's main controls, and getting around.

use glam::DVec2;

use super::desktop::{Desktop, MIDDLE};
use crate::drawn::workshop::{Workshop, share_changed};

const HERETILE_BUTTON: (u32, u32) = (160, 60);
const ZOOM_HANDLE: (u32, u32) = (74, 92);
const EMPTY_PANEL: (u32, u32) = (160, 650);
const COMPASS: (u32, u32) = (1246, 34);
/// Close enough for lines to lie on the ground, with tiles of about 10 pixels.
const CLOSE: [&str; 8] = ["--lat", "50", "--lon", "10", "--height", "600km", "--zoom", "12"];

fn number(desktop: &mut Desktop, flag: &str) -> f64 {
    desktop.view_option(flag).map_or(0.0, |text| text.parse().unwrap())
}

fn tile_under(desktop: &mut Desktop, pixel: (u32, u32)) -> String {
    desktop.click(pixel);
    desktop.view_option("--select").unwrap()
}

#[test]
fn clicking_heretile_and_moving_the_slider_change_what_is_drawn() {
    let mut desktop = Desktop::open(&[]);
    let xyz = desktop.canvas();
    desktop.click(HERETILE_BUTTON);
    let here = desktop.canvas();
    assert!(share_changed(&xyz, &here, 30) > 0.005);
    assert_eq!(desktop.view_option("--scheme").as_deref(), Some("here"));
    assert_eq!(tile_under(&mut desktop, MIDDLE), "here:2/2/1");

    desktop.press("Escape Escape");
    desktop.drag(1, ZOOM_HANDLE, (12, 0));
    assert!(share_changed(&here, &desktop.canvas(), 30) > 0.03);
    assert!((4.0..=7.0).contains(&number(&mut desktop, "--zoom")));
    // None of that moved the globe, and nor does dragging or scrolling on the panel.
    desktop.drag(1, EMPTY_PANEL, (400, -100));
    desktop.drag(3, EMPTY_PANEL, (400, -100));
    desktop.xdotool("mousemove 160 650 click 4");
    let command = desktop.view_command();
    assert!(
        ["--lat", "--height", "--tilt"].iter().all(|flag| !command.contains(flag)),
        "{command}"
    );
}

#[test]
fn the_ground_stays_under_the_pointer_in_a_drag_and_under_the_wheel() {
    let mut desktop = Desktop::open(&CLOSE);
    let grabbed = tile_under(&mut desktop, (604, 303));
    desktop.drag(1, (604, 303), (320, 240));
    assert_eq!(tile_under(&mut desktop, (924, 543)), grabbed);
    assert!(number(&mut desktop, "--lat") > 50.5 && number(&mut desktop, "--lon") < 9.0);

    desktop.xdotool("click --repeat 4 --delay 200 4");
    desktop.settle();
    let scrolled_m = number(&mut desktop, "--height");
    assert!(scrolled_m < 400e3);
    assert_eq!(tile_under(&mut desktop, (924, 543)), grabbed);
    desktop.xdotool("sleep 1.5 click --repeat 2 --delay 1 1");
    desktop.settle();
    assert!((number(&mut desktop, "--height") / scrolled_m - 0.25).abs() < 0.01);
}

#[test]
fn a_click_after_a_rest_is_still_a_click() {
    let mut desktop = Desktop::open(&[]);
    desktop.xdotool(&format!("mousemove {} {}", MIDDLE.0, MIDDLE.1));
    desktop.settle();
    desktop.xdotool("sleep 3 mousedown 1 sleep 0.15 mouseup 1");
    desktop.settle();
    assert_eq!(desktop.view_option("--select").as_deref(), Some("xyz:2/2/1"));
}

#[test]
fn a_right_drag_tilts_and_turns_and_the_compass_undoes_it() {
    let mut desktop = Desktop::open(&CLOSE);
    let angles =
        |desktop: &mut Desktop| DVec2::new(number(desktop, "--tilt"), number(desktop, "--heading"));
    desktop.drag(3, MIDDLE, (120, -200));
    assert!(angles(&mut desktop).distance(DVec2::new(45.0, 31.0)) < 12.0);
    desktop.click(COMPASS);
    assert_eq!(angles(&mut desktop), DVec2::ZERO);
}

#[test]
fn the_keyboard_moves_the_camera_changes_the_grid_unrolls_and_goes_back() {
    let mut desktop = Desktop::open(&CLOSE);
    desktop.press("Right Up plus h bracketleft");
    assert!(number(&mut desktop, "--lon") > 10.1 && number(&mut desktop, "--lat") > 50.1);
    let command = desktop.view_command();
    assert!(
        command.contains("--scheme here --zoom 11") && command.contains("--height 400000"),
        "{command}"
    );

    desktop.xdotool("sleep 1");
    desktop.press("u");
    assert_eq!(number(&mut desktop, "--flat"), 1.0);
    desktop.press("alt+Left");
    assert_eq!(desktop.view_command(), command);

    let before = desktop.canvas();
    desktop.press("question");
    assert!(share_changed(&before, &desktop.canvas(), 10) > 0.3);
}

#[test]
fn the_globe_is_fitted_again_when_the_window_shrinks() {
    let mut desktop = Desktop::open(&[]);
    desktop.xdotool("mousemove 1279 799");
    desktop.settle();
    desktop.xdotool("search --class tileglobe windowsize 800 500");
    desktop.settle();
    // Below the compass and the pointer to the lessons.
    let shown = image::imageops::crop_imm(&desktop.canvas(), 0, 110, 480, 390).to_image();
    let expected =
        image::imageops::crop_imm(&Workshop::new().shot("--size 480x500"), 0, 110, 480, 390)
            .to_image();
    assert!(share_changed(&shown, &expected, 8) < 0.01);
}

#[test]
fn a_screenshot_is_what_the_window_showed_and_what_its_scene_draws_at_any_size_and_density() {
    let mut desktop = Desktop::open(&["--zoom", "3", "--title", "Seen"]);
    desktop.xdotool("mousemove 5 5");
    desktop.settle();
    let shown = desktop.canvas();
    desktop.press("ctrl+s");
    let workshop = Workshop::new();
    workshop.write("saved.png", desktop.saved("tileglobe-xyz-z3.png"));
    let saved = workshop.open("saved.png");
    // The compass and the pointer to the lessons lie over the globe.
    assert!(share_changed(&shown, &saved, 0) < 0.025);
    assert!(workshop.shot("saved.png") == saved);
    drop(desktop);

    let mut dense =
        Desktop::open_with(&[], |command| _ = command.env("WINIT_X11_SCALE_FACTOR", "2"));
    dense.xdotool("search --class tileglobe windowsize 1240 760");
    dense.settle();
    dense.press("ctrl+s");
    let saved = image::load_from_memory(&dense.saved("tileglobe-xyz-z2.png")).unwrap();
    assert_eq!((saved.width(), saved.height()), (1240 - 640, 760));
}
