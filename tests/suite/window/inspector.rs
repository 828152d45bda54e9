//! The search box and the inspector, in the real window.

use serde_json::{Value, json};

use super::desktop::{Desktop, MIDDLE};

const SEARCH_BOX: (u32, u32) = (160, 202);
/// The second offer under a message of one line.
const SECOND_OFFER: (u32, u32) = (160, 298);
/// With a HEREtile selected: the row of its packed id, and two of the links below the ids.
const PACKED_ID_ROW: (u32, u32) = (200, 307);
const NORTH_EAST_LINK: (u32, u32) = (122, 394);
const FIRST_OVERLAP: (u32, u32) = (50, 497);

fn search(desktop: &mut Desktop, text: &str) {
    desktop.type_text(&format!("/{text}"));
    desktop.press("Return");
}

/// The tile that the camera has flown to, which is also the selected one.
fn framed(desktop: &mut Desktop) -> String {
    desktop.view_option("--goto").unwrap_or_default()
}

#[test]
fn hovering_lights_the_tile_under_the_pointer_and_a_click_selects_it() {
    let mut desktop = Desktop::open(&[
        "--lat", "52.52507", "--lon", "13.36937", "--zoom", "14", "--height", "15km",
    ]);
    // The tile's centre is 75 px above the pointer, and its neighbour's 150 px east of that.
    let (inside, outside) = ((MIDDLE.0, MIDDLE.1 - 40), (MIDDLE.0 + 150, MIDDLE.1 - 40));
    let colours = |desktop: &Desktop| [inside, outside].map(|(x, y)| desktop.screen()[(x, y)]);
    desktop.xdotool("mousemove 5 5");
    desktop.settle();
    let before = colours(&desktop);
    desktop.xdotool(&format!("mousemove {} {}", MIDDLE.0, MIDDLE.1));
    desktop.settle();
    let after = colours(&desktop);
    assert!(after[0] != before[0] && after[1] == before[1], "{before:?} {after:?}");
    assert_eq!(desktop.view_option("--select"), None);

    desktop.click(MIDDLE);
    desktop.press("i");
    assert_eq!(desktop.clipboard(), "14/8800/5372");
}

#[test]
fn a_search_flies_to_the_tile_whose_values_copy_and_whose_relatives_are_links() {
    let mut desktop = Desktop::open(&["--compare", "xyz"]);
    search(&mut desktop, "here:377894440");
    assert_eq!(framed(&mut desktop), "here:14/8800/6486");
    desktop.click(PACKED_ID_ROW);
    assert_eq!(desktop.clipboard(), "377894440");
    desktop.press("j");
    let feature: Value = serde_json::from_str(&desktop.clipboard()).unwrap();
    assert_eq!(feature["geometry"]["coordinates"][0][0], json!([13.359375, 52.5146484375]));

    desktop.click(NORTH_EAST_LINK);
    assert_eq!(framed(&mut desktop), "here:14/8801/6487");
    desktop.press("a BackSpace");
    assert_eq!(framed(&mut desktop), "here:13/4400/3243");
    desktop.press("ctrl+3");
    assert_eq!(framed(&mut desktop), "here:14/8800/6486");

    desktop.click(FIRST_OVERLAP);
    assert_eq!(framed(&mut desktop), "xyz:14/8800/5371");
    assert_eq!(desktop.view_option("--compare").as_deref(), Some("here"));
}

#[test]
fn the_box_waits_for_a_choice_when_text_has_no_single_reading() {
    let mut desktop = Desktop::open(&["--scheme", "here"]);
    let start = desktop.view_command();
    search(&mut desktop, "here:6");
    desktop.press("Escape");
    search(&mut desktop, "1220");
    assert_eq!(desktop.view_command(), start);
    desktop.click(SECOND_OFFER);
    assert_eq!(framed(&mut desktop), "here:4/8/6");

    // The letters of a query are not shortcuts, and it replaces the last one.
    desktop.click(SEARCH_BOX);
    desktop.type_text("london");
    desktop.press("Down Return");
    // London, Ontario, at 42.98° N 81.23° W.
    assert_eq!(framed(&mut desktop), "here:4/4/5");
}
