use glam::Vec2;

use super::*;
use crate::earth::Bounds;
use crate::scene::{self, Scene};

fn view(keys: &str) -> View {
    let text = format!("version = 1\n{}", keys.replace("; ", "\n"));
    View::new(scene::file::from_text(&text, "".as_ref()).unwrap())
}

fn furniture(legend_rows: usize) -> Furniture {
    let entry = |row| LegendEntry {
        swatch: Swatch::Palette,
        text: format!("Cover: {row},024 tiles at level 12"),
    };
    Furniture {
        legend: (1..=legend_rows).map(entry).collect(),
        whereabouts: Some("2.1 km NW of Mitte, Berlin, DE".to_owned()),
        notes: vec!["Level 22 is too fine to see from here: showing level 15".to_owned()],
        credits: vec!["Natural Earth, de facto borders · GeoNames, CC BY".to_owned()],
    }
}

fn texts(shapes: &[Shape]) -> String {
    let text = |shape: &Shape| {
        if let Shape::Text(text) = shape { format!("{} ", text.text) } else { String::new() }
    };
    shapes.iter().map(text).collect()
}

/// The locator's room, which is the only one with a map's proportions.
fn locator(rooms: &[Room]) -> Option<Room> {
    rooms.last().copied().filter(|room| (room.size_px().x / room.size_px().y - 1.35).abs() < 0.03)
}

#[test]
fn each_piece_has_its_own_room_inside_the_picture_at_any_size() {
    let long_title = "A long title that goes on and on ".repeat(14);
    for size in ["320x200", "200x320", "480x300", "640x400", "1600x300", "1600x1000", "7000x9900"] {
        for (title, rows) in [("", 0), ("Berlin", 2), (&long_title, 40)] {
            let view = view(&format!("goto = '14/8800/5372'; size = '{size}'; title = '{title}'"));
            let (shapes, rooms) = lay_out(&view, &furniture(rows));
            for (index, &room) in rooms.iter().enumerate() {
                assert!(view.picture().clearance_px(room) >= 0.0, "{size} {room:?}");
                assert!(
                    rooms[..index].iter().all(|other| other.gap_px(room) > -0.01),
                    "{size} {rooms:?}"
                );
            }
            let texts = texts(&shapes);
            let wanted = ["GeoNames", "level 14", title.get(..6).unwrap_or("")];
            assert!(wanted.iter().all(|word| texts.contains(word)), "{size}: {texts}");
            assert!(rows != 2 || texts.contains("2,024 tiles"), "{size}: {texts}");
        }
    }
}

#[test]
fn the_locator_comes_when_the_limb_goes_and_keeps_off_the_selected_tile() {
    let laid_out = |view: &View| locator(&lay_out(view, &furniture(0)).1);
    assert!(laid_out(&view("")).is_none());
    assert!(laid_out(&view("goto = 'Lyon'; hide = 'inset'")).is_none());
    let mut view = view("lat = 45.7; lon = 4.8; height = '60km'; zoom = 13");
    let usual = laid_out(&view).unwrap();
    let under = view.cell_at(usual.middle_px().as_dvec2()).unwrap();
    view.scene.selected = Some(under);
    let moved = laid_out(&view).unwrap();
    let tile_px = view.camera.project(under.center_deg(), 0.0).unwrap().as_vec2();
    let half_px = Vec2::splat(view.tile_pt(view.grid) as f32 / 2.0);
    assert!(moved.gap_px(Room::around(tile_px, half_px)) > 0.0);
}

#[test]
fn a_town_within_the_locators_marker_is_not_named_far_from_its_dot() {
    // Bamako is at 12.6° north, so its name belongs below the middle.
    let mut named = 0;
    for height_km in [3000, 4000, 5000, 6000] {
        let view = view(&format!("lat = 30; lon = -9; height = '{height_km}km'; size = '980x800'"));
        let (shapes, rooms) = lay_out(&view, &furniture(0));
        for shape in shapes {
            if let Shape::Text(text) = shape
                && text.text == "Bamako"
            {
                assert!(text.baseline_px.y > locator(&rooms).unwrap().middle_px().y, "{height_km}");
                named += 1;
            }
        }
    }
    assert!(named > 0);
}

#[test]
fn a_framed_box_is_never_under_the_legend() {
    for size in ["320x200", "640x400", "600x900", "1600x1000"] {
        for (east, rows) in [(11.0, 1), (13.0, 1), (18.0, 1), (13.0, 4)] {
            let bounds = Bounds { west: 10.0, south: 0.0, east, north: 2.0 };
            let mut scene =
                Scene { cover_box: Some(bounds), ..view(&format!("size = '{size}'")).scene };
            let tile = scene.grid.roots()[0];
            (scene.pose.aim, scene.highlights) =
                (Aim::Box(bounds), vec![(String::new(), tile); rows - 1]);
            let view = View::new(scene);
            let corners = [[bounds.west, bounds.north], [bounds.east, bounds.south]];
            let framed =
                Room::holding(corners.map(|at| view.camera.project(at, 0.0).unwrap().as_vec2()))
                    .unwrap();
            let plain = Furniture { whereabouts: None, notes: Vec::new(), ..furniture(rows) };
            let (shapes, rooms) = lay_out(&view, &plain);
            let Some(Shape::Text(row)) =
                shapes.iter().find(|shape| texts(std::slice::from_ref(shape)).contains("Cover"))
            else {
                panic!("no legend at {size}");
            };
            let holds_row =
                |room: &&Room| room.clearance_px(Room::around(row.baseline_px, Vec2::ZERO)) > 0.0;
            let card = rooms.iter().find(holds_row).unwrap();
            assert!(card.gap_px(framed) > 0.0, "{size} {east} {rows}: {card:?} {framed:?}");
        }
    }
}
