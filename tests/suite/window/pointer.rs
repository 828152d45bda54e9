//! The pointer over the globe.

use super::desktop::{Desktop, MIDDLE};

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
