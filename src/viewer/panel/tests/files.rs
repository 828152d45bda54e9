use bevy_egui::egui::{Key, Modifiers, vec2};

use super::harness::{MIDDLE, Window};
use crate::imagery::ImagerySource;
use crate::imagery::fixtures::{TileServer, plain_png, response, write_folder, write_mbtiles};
use crate::scene::Coverage;
use crate::viewer::commands::OpenCommand;
use crate::viewer::stage::OpenGeometry;

#[test]
fn a_shift_drag_covers_a_box_which_is_counted_and_can_be_removed() {
    let mut window = Window::open("zoom = 5; lat = 0; lon = 180");
    window.drag(MIDDLE - vec2(60.0, 40.0), MIDDLE + vec2(60.0, 40.0), Modifiers::SHIFT);
    // 60 pixels are 860 km from here, and the box lies across the antimeridian.
    let edges = window.scene().cover_box.unwrap().to_array();
    let expected = [172.3, -5.2, -172.3, 5.2];
    assert!(edges.iter().zip(expected).all(|(edge, expected)| (edge - expected).abs() < 0.3));
    // A tile of level 9 is 0.703° wide, and near the equator as high.
    let tiles_in = |degrees: f64| 2.0 * (degrees / 0.703_125).ceil();
    let count = (tiles_in(180.0 - edges[0]) * tiles_in(edges[3])).to_string();
    window.wait_until(|window| window.shows("Export the list…"));
    assert!(window.shows(&count), "{count}");
    window.click("×");
    assert!(window.scene().cover_box.is_none() && window.shows("Open geometry…"));
}

#[test]
fn geometry_is_read_once_whatever_the_scheme_and_the_box() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("stops.csv");
    std::fs::write(&path, "lat,lon\n48.1,11.5\n52.5,13.4\n").unwrap();
    let mut window = Window::open("");
    window.harness.state_mut().world_mut().trigger(OpenCommand::paths(vec![path.clone()]));
    window.wait_until(|window| window.scene().has_geometry());
    std::fs::remove_file(path).unwrap();

    window.type_text("h");
    window.drag(MIDDLE, MIDDLE + vec2(60.0, 40.0), Modifiers::SHIFT);
    window.wait_until(|window| {
        window.resource::<OpenGeometry>().covered.as_ref().is_some_and(|covered| {
            (covered.cover.grid().name(), covered.cover_box) == ("here", window.scene().cover_box)
        })
    });
    let covered = window.resource::<OpenGeometry>().covered.clone().unwrap();
    assert_eq!((covered.read.geometry.points.len(), covered.cover_box.is_some()), (2, true));
}

#[test]
fn a_typed_tileset_opens_with_its_summary_and_a_missing_one_leaves_the_view() {
    let folder = tempfile::tempdir().unwrap();
    let archive = write_mbtiles(folder.path(), &[(12, 2200, 1343, plain_png([9; 4]))], "");
    let mut window = Window::open("");
    window.click("Imagery");
    window.fill("Other", archive.to_str().unwrap());
    window.press(Key::Enter);
    window.wait_until(|window| window.shows("MBTiles, png, 16 px"));
    window.click("Size");
    window.click("12/2200/1343");
    assert_eq!(window.option("--goto").as_deref(), Some("xyz:12/2200/1343"));
    assert_eq!(window.scene().coverage, Some(Coverage::Bytes));

    window.fill("Other", "absent.mbtiles");
    window.press(Key::Enter);
    window.wait_until(|window| window.shows("there is no tileset absent.mbtiles"));
    assert_eq!(window.scene().imagery, ImagerySource::Tileset(archive));
}

#[test]
fn a_file_that_is_refused_leaves_the_scene_and_opens_once_its_system_is_given() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("stops.csv");
    // The old observatory of Bern, where the Swiss grid has its origin.
    std::fs::write(&path, "x,y\n2600000,1200000\nn/a,n/a\n").unwrap();
    let mut window = Window::open("");
    let drop_file = |window: &mut Window| {
        window.harness.state_mut().world_mut().trigger(OpenCommand::paths(vec![path.clone()]));
    };
    drop_file(&mut window);
    window.wait_until(|window| window.shows("projected metres"));
    assert!(!window.scene().has_geometry());

    window.click("Cover");
    window.click("How to read files");
    window.fill("System", "EPSG:4301");
    window.press(Key::Enter);
    assert!(window.shows("cannot be converted"));
    window.fill("System", "2056");
    window.press(Key::Enter);
    window.click("Skip bad rows");
    drop_file(&mut window);
    window.wait_until(|window| window.shows("line 3: skipped"));
    let point = window.resource::<OpenGeometry>().covered.as_ref().unwrap().read.geometry.points[0];
    assert!((point.lon_deg - 7.43863).hypot(point.lat_deg - 46.95108) < 2e-5, "{point:?}");
    assert_eq!(window.option("--crs").as_deref(), Some("EPSG:2056"));
}

#[test]
fn a_tilesets_row_order_is_told_and_can_be_overruled() {
    let folder = tempfile::tempdir().unwrap();
    let tiles = write_folder(folder.path(), &[(10, 544, 668, plain_png([9; 4]))]);
    std::fs::write(tiles.join("metadata.json"), r#"{"bounds": [11.3, 48, 11.5, 48.2]}"#).unwrap();
    let mut window = Window::open("");
    window.harness.state_mut().world_mut().trigger(OpenCommand::paths(vec![tiles]));
    window.wait_until(|window| window.shows("read as Web Mercator; rows count from the south"));
    window.wait_until(|window| window.scene().imagery.path().is_some());
    if !window.shows("Coverage") {
        window.click("Imagery");
    }
    window.wait_until(|window| window.shows("10/544/355"));
    window.click("XYZ");
    window
        .wait_until(|window| window.shows("10/544/668") && window.shows("overrules the evidence"));
}

#[test]
fn a_scenes_server_can_be_refused() {
    let server = TileServer::start(|_| response(200, &[], &plain_png([9; 4])));
    let mut window = Window::open(&format!("imagery = '{}'", server.template()));
    assert!(window.shows("Contact the server") && !window.shows("hush"));
    window.click("Use the built-in Earth");
    window.wait_until(|window| window.scene().imagery == ImagerySource::Builtin);
    assert!(!window.shows("Contact the server") && server.requests().is_empty());
}

#[test]
fn the_export_dialog_works_out_the_pictures_size_and_keeps_the_keys_from_the_globe() {
    let mut window = Window::open("size = '300x200'; scale = 2");
    window.chord(Modifiers::COMMAND, Key::E);
    assert!(window.shows("600 × 400 px"));
    window.click("As window");
    window.type_text("h");
    assert!(window.shows("1920 × 1600 px"));
    window.click("Cancel");
    assert!(!window.shows("Export a figure") && window.scene().grid.name() == "xyz");
}
