//! Vector tiles in pictures.

use super::workshop::{ALL_BUT_GRID, Workshop, share_changed};
use crate::tile_fixtures::{TileServer, gzip, lake_and_road, response, write_mbtiles};

#[test]
fn a_server_and_an_archive_give_one_picture_whose_layers_can_be_switched_and_compared() {
    let workshop = Workshop::new();
    write_mbtiles(workshop.folder(), &[(0, 0, 0, gzip(&lake_and_road()))], "");
    let server = TileServer::start(|request| match request.path.as_str() {
        "/tiles.json" => response(200, &[], br#"{"tiles": ["/{z}/{x}/{y}.pbf"], "maxzoom": 0}"#),
        _ => response(200, &[], &lake_and_road()),
    });
    let view = format!("--flat 1 --size 600x600 --hide grid,{ALL_BUT_GRID}");
    let all = workshop.shot(&format!("tiles.mbtiles {view}"));
    let served = workshop.shot(&format!("{}/tiles.json {view}", server.address));
    // They differ by the server's credit.
    assert!(share_changed(&all, &served, 2) < 0.02 && server.requests().len() == 2);
    let roads = workshop.shot(&format!("tiles.mbtiles {view} --vector-layers road"));
    assert!(all[(300, 300)] == roads[(300, 300)] && all[(420, 300)] != roads[(420, 300)]);

    std::fs::create_dir_all(workshop.path("old/0/0")).unwrap();
    workshop.write("old/0/0/0.pbf", b"");
    for (options, words) in
        [("", ">water<"), ("--coverage features", "Under 10"), ("--against old", "Changed")]
    {
        workshop.run(&format!("shot a.svg tiles.mbtiles --zoom 0 {options}")).success();
        assert!(String::from_utf8(workshop.read("a.svg")).unwrap().contains(words), "{words}");
    }
}

#[test]
fn a_selected_tile_shows_its_own_fault_though_its_parent_would_be_sharp_enough() {
    let workshop = Workshop::new();
    let (whole, cut) = (lake_and_road(), lake_and_road()[..20].to_vec());
    write_mbtiles(workshop.folder(), &[(3, 4, 3, whole), (4, 8, 7, cut)], "");
    workshop.run("shot a.svg tiles.mbtiles --goto 4/8/7 --size 600x400");
    assert!(String::from_utf8(workshop.read("a.svg")).unwrap().contains("4/8/7 is not valid"));
}
