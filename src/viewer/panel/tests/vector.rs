use bevy_egui::egui::{Key, vec2};

use super::harness::{MIDDLE, Window};
use crate::imagery::fixtures::{
    TileServer, lake_and_road, response, vector_layer, write_folder, write_mbtiles,
};
use crate::scene::Coverage;

#[test]
fn a_layer_is_weighed_its_worst_tile_opened_and_a_feature_and_a_change_shown() {
    let folder = tempfile::tempdir().unwrap();
    let ponds = vector_layer("water", 2, &[(3, &[&[[0, 0], [5, 0], [5, 5]]])]);
    let archive = write_mbtiles(
        folder.path(),
        &[(9, 7, 200, ponds.clone()), (9, 8, 200, lake_and_road())],
        "",
    );
    let old = write_folder(folder.path(), &[(9, 8, 200, ponds)]);
    let mut window =
        Window::open(&format!("imagery = '{}'; zoom = 8; frame = '9/7/200'", archive.display()));
    window.wait_until(|window| window.shows("Layers, unpacked"));
    // Its message is the whole of such a tile but for a tag and a length.
    let road_bytes = vector_layer("road", 2, &[(2, &[&[[-5, 25], [105, 25]]])]).len() - 2;
    window.click(&format!("{road_bytes} B"));
    assert_eq!(
        (window.scene().coverage, window.scene().zoom.level()),
        (Some(Coverage::Bytes), Some(9))
    );
    assert_eq!(window.option("--vector-layers").as_deref(), Some("road"));
    assert!(window.shows("Where road is heaviest"));
    window.click("water");
    assert_eq!(window.scene().vector_layers, None);

    window.click("9/8/200");
    window.wait_until(|window| window.shows("Inside 9/8/200") && !window.shows(" loading"));
    window.click_at(MIDDLE + vec2(70.0, 0.0));
    window.wait_until(|window| window.shows("Feature 1 of water"));
    assert!(window.shows("name: <b>it</b>"));

    window.fill("Against", old.to_str().unwrap());
    window.press(Key::Enter);
    window.wait_until(|window| {
        window.shows(&format!("road grew by {road_bytes} B, from 0 to 1 features"))
    });
}

#[test]
fn the_server_that_a_document_names_is_contacted_only_after_a_click() {
    let tiles =
        TileServer::start(|_| response(200, &["Cache-Control: no-store"], &lake_and_road()));
    let json = format!(
        r#"{{"tiles": ["{}/{{z}}/{{x}}/{{y}}.pbf"], "maxzoom": 0, "bounds": [1, 2, 3, 4]}}"#,
        tiles.address
    );
    let document = TileServer::start(move |_| response(200, &[], json.as_bytes()));
    let mut window = Window::open("");
    window.click("Imagery");
    window.fill("Other", &format!("{}/tiles.json", document.address));
    window.press(Key::Enter);
    window.wait_until(|window| window.shows("Contact that server"));
    assert!(tiles.requests().is_empty());
    window.click("Contact that server");
    window.wait_until(|window| window.shows("water"));
    window.click("Fly to its tiles");
    assert_eq!(window.option("--frame-box").as_deref(), Some("1,2,3,4"));
}
