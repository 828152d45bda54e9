//! A lesson, played in the window.

use super::desktop::Desktop;

/// With the lesson's panel on the right, the flat map is 704 pixels wide round this point.
const MAP_MIDDLE: (u32, u32) = (420, 400);

fn shows(desktop: &Desktop, [red, green, blue]: [u8; 3]) -> bool {
    desktop
        .screen()
        .enumerate_pixels()
        .any(|(x, _, pixel)| x > 840 && pixel.0 == [red, green, blue, 255])
}

#[test]
fn a_task_tells_a_wrong_click_from_the_right_one_and_the_next_step_flies_on() {
    let (hint, praise) = ([0xff, 0xc2, 0x66], [0x6f, 0xe0, 0xb0]);
    let mut desktop = Desktop::open(&[
        "lesson",
        concat!(env!("CARGO_MANIFEST_DIR"), "/docs/examples/lesson.toml"),
    ]);
    assert!(!shows(&desktop, hint) && !shows(&desktop, praise));
    desktop.click((MAP_MIDDLE.0 - 90, MAP_MIDDLE.1 - 90));
    assert!(shows(&desktop, hint) && !shows(&desktop, praise));
    desktop.click((MAP_MIDDLE.0 + 270, MAP_MIDDLE.1 - 90));
    assert!(!shows(&desktop, hint) && shows(&desktop, praise));

    desktop.press("Next");
    assert_eq!(desktop.view_option("--goto").as_deref(), Some("xyz:10/909/403"));
    desktop.press("Prior");
    assert_eq!(desktop.view_option("--flat").as_deref(), Some("1"));
}
