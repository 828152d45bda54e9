//! Values as colours, looked up where an independent camera puts their tiles.

use std::f64::consts::PI;

use image::RgbaImage;

use super::pinhole::Pinhole;
use super::workshop::{ALL_BUT_GRID, Workshop};

fn brightness(picture: &RgbaImage, camera: &Pinhole, [lon, lat]: [f64; 2]) -> u32 {
    let pixel = camera.pixel(lon, lat, 0.0).unwrap();
    picture[(pixel.x as u32, pixel.y as u32)].0[..3].iter().map(|&part| u32::from(part)).sum()
}

fn middle(z: i32, x: u32, y: u32) -> [f64; 2] {
    let [x, y] = [x, y].map(|index| (f64::from(index) + 0.5) / 2_f64.powi(z));
    [x * 360.0 - 180.0, (PI * (1.0 - 2.0 * y)).sinh().atan().to_degrees()]
}

fn bare(camera: &Pinhole) -> String {
    format!("{} --imagery none --hide grid,{ALL_BUT_GRID}", camera.flags())
}

#[test]
fn each_tile_has_the_colour_of_its_value_and_one_with_no_data_has_none() {
    let workshop = Workshop::new();
    let value = |x: u32, y: u32| (7 * x + 3 * y) % 4;
    let tiles = || (2190..2210).flat_map(|x| (1338..1350).map(move |y| (x, y)));
    let rows = tiles().filter(|&(x, y)| value(x, y) > 0);
    let rows = rows.map(|(x, y)| format!("12/{x}/{y} {}\n", value(x, y) - 1));
    workshop.write("counts.txt", rows.collect::<String>());
    let [lon, lat] = middle(12, 2200, 1344);
    let camera = Pinhole { heading: 20.0, ..Pinhole::above(lat, lon, 4e5) };
    let plain = workshop.shot(&bare(&camera));
    let picture = workshop.shot(&format!("counts.txt {}", bare(&camera)));
    let mut found = [None; 4];
    for (x, y) in tiles() {
        let own = brightness(&picture, &camera, middle(12, x, y));
        assert_eq!(*found[value(x, y) as usize].get_or_insert(own), own, "{x}, {y}");
    }
    assert_eq!(found[0], Some(brightness(&plain, &camera, [lon, lat])));
    assert!(found[0] != found[1] && found[1] < found[2] && found[2] < found[3], "{found:?}");
}

#[test]
fn points_colour_their_cells_in_every_kind_of_grid_and_a_saved_scene_gives_them_back() {
    let workshop = Workshop::new();
    workshop.write("stops.csv", "lat,lon,n\n52.55,13.27,1\n52.9,14.4,4\n52.9,14.4,5\n");
    let camera = Pinhole::above(52.6, 13.8, 6e5);
    for (grid, level) in [("here", 10), ("h3", 5), ("s2", 9), ("geohash", 4)] {
        let view = format!("--scheme {grid} --zoom {level} {}", bare(&camera));
        let picture = workshop.shot(&format!("--values stops.csv --value n {view}"));
        let [low, high, none] = [[13.27, 52.55], [14.4, 52.9], [14.3, 52.2]]
            .map(|at| brightness(&picture, &camera, at));
        assert!(low < high && low != none && high != none, "{grid}: {low}, {high}, {none}");
        workshop.run("shot again.png shot.png").success();
        assert!(workshop.open("again.png") == picture, "{grid}");
    }
}

#[test]
fn the_legend_names_the_column_and_a_log_gives_away_no_secret() {
    let workshop = Workshop::new();
    let svg = |options: &str| {
        let outcome = workshop.run(&format!("shot out.svg --imagery none {options}"));
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
        (String::from_utf8(workshop.read("out.svg")).unwrap(), outcome.stderr)
    };
    workshop.write("speeds.csv", "quadkey,<b>&,other\n120210233,3,0\n120210232,950,0\n");
    let (text, _) = svg("speeds.csv --flat 1");
    assert!(text.contains("Sum of &lt;b&gt;&amp;, by level-9 tile") && text.contains(">No data<"));
    let (text, _) = svg("speeds.csv --frame none --size 600x400 --stat mean --value 2");
    assert!(text.contains(">476.5<") && !text.contains("level-9"), "too small, and so rolled up");

    let line = |tile| {
        format!(
            "203.0.113.9 - - [03/Mar/2025:10:15:00 +0000] \"GET /{tile}.png?key=hush HTTP/1.1\" 200 7\n"
        )
    };
    workshop.write("access.log", ["5/17/10", "5/17/10", "6/34/20"].map(line).concat());
    let (text, stderr) = svg("access.log");
    for said in [&text, &stderr] {
        assert!(said.contains("levels 5 and 6 are added together"));
        assert!(!said.contains("203.0.113") && !said.contains("key=hush"));
    }
    assert!(svg("access.log --level 6").0.contains("Requests, by level-6 tile"));
    workshop.run("shot out.png speeds.csv --value sped").refused(&["\"sped\"", "\"other\""]);
}

#[test]
fn ground_area_colours_cells_too() {
    let workshop = Workshop::new();
    workshop.run("shot out.svg --scheme h3 --zoom 0 --flat 1 --show area --imagery none").success();
    let text = String::from_utf8(workshop.read("out.svg")).unwrap();
    // The pentagons of level 0 have 2,562,182 km² on H3's sphere.
    assert!(text.contains("Ground area of a level-0 cell") && text.contains(">2,5"));
}
