use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{Event, Key, Modifiers, MouseWheelUnit, TouchPhase, vec2};
use egui_kittest::kittest::Queryable;

use super::harness::{MIDDLE, Window};
use crate::scene::{Compare, GridColour, Labels, Layer, Overlay, Theme, Zoom};
use crate::tiling::{IdKey, Scheme};
use crate::viewer::state::ShownScene;

#[test]
fn the_top_of_the_panel_sets_the_scheme_and_the_level_and_counts_the_tiles() {
    let mut window = Window::open("");
    assert!(window.shows("Tile count: 16 (4 x 4)"));
    window.click("HEREtile");
    assert!(window.shows("Tile count: 8 (4 x 2)"));
    window.harness.get_by_role_and_label(Role::Slider, "Zoom").focus();
    window.settle();
    window.press(Key::ArrowRight);
    assert!(window.shows("Tile count: 32 (8 x 4)"));
    window.click("More…");
    window.click("NDS");
    window.click("Auto");
    assert_eq!((window.scene().grid, window.scene().zoom), (Scheme::NDS.into(), Zoom::Auto));
}

#[test]
fn a_level_too_fine_to_see_offers_a_flight_down_to_it() {
    let mut window = Window::open("zoom = 14");
    assert!(window.shows("Too fine to see"));
    window.click("Fly down");
    assert!(!window.shows("Too fine to see"));
    window.click("Reset view");
    assert_eq!(window.option("--height"), None);
}

#[test]
fn the_folded_sections_change_their_parts_of_the_scene() {
    let mut window = Window::open("");
    window.click("Layers");
    window.click("Atmosphere");
    window.pick("Labels", "At any level");
    window.click("One");
    window.pick("Label id", "quadkey");
    window.click("Layers");
    window.click("Compare");
    window.pick("Second grid", "CRS84");
    window.click("Compare");
    window.click("Teaching layers");
    window.click("Graticule");
    window.click("Teaching layers");
    window.click("Figure");
    window.click("Print");
    window.fill("Title", "Hg 12");

    let scene = window.scene();
    assert_eq!((scene.labels, scene.label_id), (Labels::All, IdKey::Quadkey));
    assert_ne!(scene.grid_colour, GridColour::Checker);
    assert_eq!(scene.hidden, [Layer::Atmosphere].into());
    assert_eq!(scene.shown, [Overlay::Graticule].into());
    assert_eq!(scene.compare, Some(Compare { grid: Scheme::CRS84.into(), level: None }));
    // The title's letters and digits were not taken as shortcuts.
    assert_eq!(
        (scene.theme, &*scene.title, scene.grid),
        (Theme::Print, "Hg 12", Scheme::XYZ.into())
    );
}

#[test]
fn picking_works_on_the_flat_map() {
    let mut window = Window::open("flat = 1");
    // The square is 704 pixels wide, and so a tile of level 2 is 176.
    assert_eq!(window.option("--size").as_deref(), Some("960x800"));
    window.click_at(MIDDLE + vec2(180.0, -170.0));
    assert_eq!(window.option("--select").as_deref(), Some("xyz:2/3/1"));
}

#[test]
fn escape_ends_one_thing_at_a_time() {
    let mut window = Window::open("select = '2/2/1'");
    window.press(Key::F5);
    window.press(Key::F1);
    let state = |window: &Window| {
        let parts = ["Dive", "Reset view", "Presenting."].map(|text| window.shows(text));
        (parts, window.scene().selected.is_some())
    };
    for expected in [
        ([true, false, true], true),
        ([false, false, true], true),
        ([false, true, true], true),
        ([false, true, false], true),
        ([false, true, false], false),
    ] {
        assert_eq!(state(&window), expected);
        window.press(Key::Escape);
    }
}

#[test]
fn the_arrows_in_the_header_go_back_and_forward() {
    let mut window = Window::open("");
    window.type_text("h");
    window.click("←");
    assert_eq!(window.scene().grid, Scheme::XYZ.into());
    window.chord(Modifiers::ALT, Key::ArrowRight);
    assert_eq!(window.scene().grid, Scheme::HERE.into());
}

fn scroll(window: &mut Window, notches: u8) {
    window.send(Event::PointerMoved(MIDDLE));
    window.settle();
    for _ in 0..notches {
        let (unit, phase) = (MouseWheelUnit::Line, TouchPhase::Move);
        window.send(Event::MouseWheel {
            unit,
            delta: vec2(0.0, 2.0),
            phase,
            modifiers: Modifiers::NONE,
        });
    }
    window.harness.run_steps(20);
}

#[test]
fn the_level_follows_the_wheel_until_it_is_set_and_then_the_one_that_fits_is_offered() {
    let mut window = Window::open("");
    window.harness.state_mut().world_mut().resource_mut::<ShownScene>().is_level_set = false;
    scroll(&mut window, 25);
    // Half a level a notch, from 20,000 km.
    assert!((3e3..4e3).contains(&window.scene().pose.height_m.unwrap()));
    assert!(window.scene().zoom == Zoom::Auto && !window.shows("No boundary"));
    window.click("Reset view");
    assert_eq!(window.scene().zoom, Zoom::Level(2));

    window.type_text("3");
    scroll(&mut window, 25);
    assert!(window.scene().zoom == Zoom::Level(3) && window.shows("No boundary"));
    window.click("Show level");
    assert!(window.scene().zoom == Zoom::Level(16) && !window.shows("No boundary"));
}

#[test]
fn a_search_marks_the_place_and_its_box_stays_in_sight_as_the_panel_scrolls() {
    let mut window = Window::open("");
    window.search("Lyon");
    assert!(window.option("--mark").unwrap().ends_with(" = Lyon") && window.shows("In Lyon, FR"));
    let top_of = |window: &Window, label| window.harness.get_by_label(label).rect().top();
    let before = ["HEREtile", "Tile"].map(|label| top_of(&window, label));
    window.harness.get_by_label("Lessons").scroll_to_me();
    window.harness.run_steps(20);
    assert!(
        top_of(&window, "HEREtile") == before[0] && top_of(&window, "Tile") < before[1] - 100.0
    );
}
