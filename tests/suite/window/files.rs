//! Geometry, tilesets, servers and exports in the window.

use super::desktop::{Desktop, MIDDLE};
use crate::drawn::workshop::{ALL_BUT_GRID, Workshop};
use crate::program;
use crate::tile_fixtures::{TileServer, plain_png, response, write_mbtiles};

const GREEN: [u8; 4] = [30, 200, 30, 255];
/// In the Cover section, under a table of nine levels.
const EXPORT_LIST_BUTTON: (u32, u32) = (160, 655);
const SAVE_BUTTON: (u32, u32) = (750, 494);
const AGREE_BUTTON: (u32, u32) = (900, 150);

#[test]
fn a_shift_drag_covers_a_box_whose_exported_list_is_what_cover_prints() {
    let mut desktop = Desktop::open(&["--zoom", "5", "--lat", "0", "--lon", "180"]);
    desktop.xdotool("keydown shift");
    desktop.drag(1, (MIDDLE.0 - 60, MIDDLE.1 - 40), (120, 80));
    desktop.xdotool("keyup shift");
    let bounds = desktop.view_option("--box").unwrap();
    let edges: Vec<f64> = bounds.split(',').map(|edge| edge.trim().parse().unwrap()).collect();
    // 60 pixels are 860 km from here, and the box lies across the antimeridian.
    assert!(
        edges
            .iter()
            .zip([172.3, -5.2, -172.3, 5.2])
            .all(|(edge, expected)| (edge - expected).abs() < 0.3),
        "{bounds}"
    );
    assert_eq!(desktop.view_option("--lon").as_deref(), Some("180"));

    desktop.click(EXPORT_LIST_BUTTON);
    desktop.press("Return");
    let printed = program::run(&["cover", "--box", &bounds, "--zoom", "1-9"]).success();
    assert_eq!(String::from_utf8(desktop.saved("tiles.txt")).unwrap(), printed);
}

#[test]
fn files_open_by_their_content_and_a_bad_one_leaves_the_view() {
    let workshop = Workshop::new();
    let archive = write_mbtiles(workshop.folder(), &[(12, 2200, 1343, plain_png(GREEN))], "");
    workshop.write("cut.mbtiles", &std::fs::read(&archive).unwrap()[..200]);
    workshop.write("stops.txt", "lat;lon\n-33,9;151,2\n-33,8;151,3");
    let mut desktop = Desktop::open(&["--hide", &format!("grid,{ALL_BUT_GRID}")]);

    desktop.open_file(&archive);
    desktop.xdotool("mousemove 5 5");
    desktop.wait_until("the tile shows", |desktop| desktop.screen()[MIDDLE].0 == GREEN);
    desktop.settle();
    let framed = desktop.view_command();
    desktop.open_file(&workshop.path("cut.mbtiles"));
    let is_error = |pixel: &image::Rgba<u8>| pixel.0 == [0xff, 0x8f, 0x80, 0xff];
    assert!(desktop.canvas().pixels().any(is_error));
    assert_eq!(desktop.view_command(), framed);

    desktop.open_file(&workshop.path("stops.txt"));
    assert_eq!(desktop.view_option("--frame-box").as_deref(), Some("151.2,-33.9,151.3,-33.8"));
}

#[test]
fn a_scenes_server_is_contacted_only_after_the_user_agrees() {
    let (workshop, server) =
        (Workshop::new(), TileServer::start(|_| response(200, &[], &plain_png(GREEN))));
    workshop.write(
        "scene.toml",
        format!("version = 1\nhide = 'grid,{ALL_BUT_GRID}'\nimagery = '{}'", server.template()),
    );
    let mut desktop =
        Desktop::open_with(&[workshop.path("scene.toml").to_str().unwrap()], |command| {
            command.env("TILEGLOBE_CACHE_DIR", workshop.path("cache")).env("no_proxy", "127.0.0.1");
        });
    assert!(server.requests().is_empty());
    desktop.click(AGREE_BUTTON);
    desktop.xdotool("mousemove 5 5");
    desktop.wait_until("the tiles show", |desktop| desktop.screen()[MIDDLE].0 == GREEN);
    assert!(!desktop.view_command().contains("hush"));
}

#[test]
fn the_export_dialog_saves_a_figure_and_never_overwrites_one_unasked() {
    let mut desktop = Desktop::open(&["--size", "300x200"]);
    let export = |desktop: &mut Desktop, name: &str| {
        desktop.press("ctrl+e");
        desktop.click(SAVE_BUTTON);
        desktop.press("ctrl+a");
        desktop.type_text(name);
        desktop.press("Return");
    };
    export(&mut desktop, "figure");
    let saved = image::load_from_memory(&desktop.saved("figure.png")).unwrap();
    assert!(saved.into_rgba8() == Workshop::new().shot("--size 300x200"));

    std::fs::write(desktop.folder().join("figure.png"), "mine").unwrap();
    for name in ["figure", "figure.png"] {
        export(&mut desktop, name);
        assert_eq!(desktop.saved("figure.png"), b"mine");
    }
}
