use bevy_egui::egui::Key;

use super::harness::Window;
use crate::teach::lesson::Lesson;

#[test]
fn a_lesson_from_the_list_is_played_to_its_end_and_gives_the_panel_back() {
    let lesson = Lesson::open("xyz".as_ref()).unwrap();
    let mut window = Window::open("");
    window.type_text("l");
    window.click(&lesson.title);
    for (number, step) in (1..).zip(&lesson.steps) {
        assert!(window.shows(&format!("{number} of {}", lesson.steps.len())));
        assert!(window.shows(&step.title) && !window.shows("Reset view"));
        assert_eq!(*window.scene(), step.scene);
        while window.shows("More ↓") {
            window.press(Key::PageDown);
        }
        window.click(if number == lesson.steps.len() { "Finish" } else { "Next" });
    }
    assert!(window.shows("Reset view") && window.scene().shown.is_empty());
}

#[test]
fn a_view_that_is_added_to_a_lesson_plays_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open("scheme = 'nds'; zoom = 5");
    window.click("Lessons");
    window.click("Write a lesson");
    window.fill("File", folder.path().join("mine.toml").to_str().unwrap());
    window.fill("Step title", "Five levels down");
    window.click("Add this view");
    assert!(window.shows("Added step 1"));
    window.click("XYZ");
    window.click("Play");
    assert!(window.shows("Five levels down") && window.shows("1 of 1"));
    assert_eq!(window.option("--scheme").as_deref(), Some("nds"));
}

#[test]
fn a_link_in_the_search_box_opens_its_step_and_a_bad_one_leaves_the_view() {
    let step = &Lesson::named("s2").unwrap().steps[2];
    let mut window = Window::open("zoom = 5");
    window.search("https://example.org/#scheme=here&zoom=99");
    window.wait_until(|window| window.shows("the link is not valid: zoom"));
    assert_eq!(window.option("--zoom").as_deref(), Some("5"));
    window.search("https://example.org/#lesson=s2&step=3");
    window.wait_until(|window| window.shows(&step.title));
    assert_eq!(*window.scene(), step.scene);
}
