use bevy_egui::egui::{Key, Modifiers};
use serde_json::{Value, json};

use super::harness::Window;

/// The tile that the camera has flown to, which is also the selected one.
fn framed(window: &mut Window) -> String {
    window.option("--goto").unwrap_or_default()
}

#[test]
fn a_search_flies_to_the_tile_whose_values_copy_and_whose_relatives_are_links() {
    let mut window = Window::open("compare = 'xyz'");
    window.search("here:377894440");
    assert_eq!(framed(&mut window), "here:14/8800/6486");
    window.click("here: ");
    assert_eq!(window.clipboard, "377894440");
    window.type_text("j");
    let feature: Value = serde_json::from_str(&window.clipboard).unwrap();
    assert_eq!(feature["geometry"]["coordinates"][0][0], json!([13.359375, 52.5146484375]));

    window.click("North-east");
    assert_eq!(framed(&mut window), "here:14/8801/6487");
    window.type_text("a");
    window.press(Key::Backspace);
    assert_eq!(framed(&mut window), "here:13/4400/3243");
    window.chord(Modifiers::COMMAND, Key::Num3);
    assert_eq!(framed(&mut window), "here:14/8800/6486");

    window.click("14/8800/5371");
    assert_eq!(framed(&mut window), "xyz:14/8800/5371");
    assert_eq!(window.option("--compare").as_deref(), Some("here"));
}

#[test]
fn the_box_waits_for_a_choice_when_text_has_no_single_reading() {
    let mut window = Window::open("scheme = 'here'");
    let start = window.scene().clone();
    window.search("here:6");
    window.press(Key::Escape);
    window.search("1220");
    assert_eq!(*window.scene(), start);
    window.click("here:quadkey:1220");
    assert_eq!(framed(&mut window), "here:4/8/6");

    // The letters of a query are not shortcuts, and it replaces the last one.
    window.press(Key::Escape);
    window.type_text("/london");
    window.press(Key::ArrowDown);
    window.press(Key::Enter);
    // London, Ontario, at 42.98° N 81.23° W.
    assert_eq!(framed(&mut window), "here:4/4/5");
}

#[test]
fn a_cell_is_found_inspected_and_left_by_its_relatives() {
    let mut window = Window::open("");
    window.search("geohash:u33d");
    window.type_text("d");
    assert_eq!(framed(&mut window), "geohash:u33f");
    window.press(Key::Backspace);
    assert_eq!(framed(&mut window), "geohash:u33");
    window.press(Key::Escape);
    window.search("h3:891f1d48813ffff");
    assert!(window.shows("do not fill their parent"));
    window.click("881f1d4881fffff");
    assert_eq!(framed(&mut window), "h3:881f1d4881fffff");
    window.type_text("i");
    assert_eq!(window.clipboard, "881f1d4881fffff");
}
