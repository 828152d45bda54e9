//! Plays the shipped lessons, and checks their figures against the library.

use std::f64::consts::PI;

use super::*;
use crate::earth::{Bounds, LonLat, mercator, wgs84};
use crate::grid::{Cell, Grid, GridLevel, sphere};
use crate::input::query::{self, Reading};
use crate::support::units;
use crate::teach::arithmetic;
use crate::teach::levels::level_table;
use crate::teach::player::Player;
use crate::teach::task::Verdict;
use crate::tiling::{IdKey, Scheme, Tile};

/// For each task: a likely wrong answer, words of the hint that it needs, and the right answer.
fn attempts(lesson: &str) -> &'static [(&'static str, &'static str, &'static str)] {
    match lesson {
        "mercator" => &[
            ("0.57", "base 10", "1.32"),
            ("1.3", "radians", "74.6"),
            ("2", "one direction", "4"),
            ("1", "every latitude", "2"),
        ],
        "xyz" => &[
            ("512", "four times", "1,024"),
            ("3/6/4", "as in TMS", "3/6/3"),
            ("3/7/5", "round down", "3/7/4"),
            ("-45", "east edge", "-90"),
            ("13/4401/2687", "further north and further west", "13/4400/2686"),
            ("3/4/2", "TMS counts from the south", "3/4/5"),
            ("4/3/5", "first 3 digits", "4/2/5"),
        ],
        "heretile" => &[
            ("3/2/2", "Bing's digits", "3/2/1"),
            ("3/7/2", "360° tall", "3/7/1"),
            ("223", "swapped", "113"),
            ("23", "leading 1", "87"),
            ("3/7/3", "wraps", "3/0/3"),
            ("16", "leading 1", "15"),
            ("286", "round down", "284"),
        ],
        "sphere" => &[
            ("9.8", "faster", "19.66"),
            ("33.3", "halfway in latitude", "41"),
            ("1", "slide", "2"),
        ],
        "compare" => &[
            ("3/4/1", "Bing's digits", "3/4/2"),
            ("4/8/11", "further south", "4/8/10"),
            ("11", "other way", "9"),
            ("16", "level 4", "32"),
            ("1", "gap", "3"),
        ],
        "geohash" => &[
            ("q", "Longitude comes first", "r"),
            ("q", "starts from 0", "R"),
            ("64", "Multiply", "1024"),
            ("3", "Greenwich", "2"),
        ],
        "s2" => &[
            ("1", "white edge", "5"),
            ("256", "six", "1,536"),
            ("0c", "count from 0", "14"),
            ("18", "marks the end", "s2:1C"),
            ("1", "two ends", "2"),
        ],
        "h3" => &[
            ("18", "middle", "19"),
            ("8009fffffffffff", "right place, but at level 0", "81083ffffffffff"),
            ("5894", "six children", "5882"),
            ("1", "Vienna", "2"),
            ("8", "after it", "10"),
            ("831f1dfffffffff", "same centre", "831f18fffffffff"),
        ],
        "choosing" => {
            &[("4", "larger", "5"), ("1", "85°", "3"), ("1", "stick out", "2"), ("1", "three", "2")]
        }
        _ => panic!("{lesson} has no attempts"),
    }
}

#[test]
fn every_lesson_plays_to_its_end_with_wrong_and_right_answers() {
    for (name, lesson) in Lesson::shipped() {
        assert!((5..=9).contains(&lesson.steps.len()), "{name}");
        let mut attempts_left = attempts(name).iter();
        let mut player = Player::new(lesson);
        loop {
            if player.step().task.is_some() {
                let (wrong, words, right) = attempts_left.next().unwrap();
                player.answer(wrong);
                let verdict = player.verdict();
                assert!(
                    matches!(verdict, Some(Verdict::Wrong(hint)) if hint.contains(words)),
                    "{name} {wrong}: {verdict:?}"
                );
                player.answer(right);
                player.answer(wrong);
                assert_eq!(player.verdict(), Some(&Verdict::Right), "{name} {right}");
            }
            if !player.go_to(player.index() + 1) {
                break;
            }
        }
        assert_eq!(player.score(), (attempts(name).len(), attempts(name).len()));
    }
}

#[test]
fn no_lesson_needs_the_names_of_places() {
    fn queries(key: &str, value: &toml::Value) -> Vec<String> {
        const KEYS: [&str; 7] = ["goto", "select", "mark", "highlight", "explain", "click", "tile"];
        match value {
            toml::Value::Table(table) => {
                table.iter().flat_map(|(key, value)| queries(key, value)).collect()
            }
            toml::Value::Array(all) => all.iter().flat_map(|value| queries(key, value)).collect(),
            toml::Value::String(text) if KEYS.contains(&key) => vec![text.clone()],
            _ => Vec::new(),
        }
    }
    for (name, text) in SHIPPED {
        let queries = queries("", &toml::from_str(text).unwrap());
        assert!(!queries.is_empty(), "{name}");
        for text in queries {
            let reading = query::parse(text.split(" = ").next().unwrap(), Scheme::XYZ);
            assert!(!matches!(reading, Ok(Reading::Place(_))), "{name}: {text}");
        }
    }
}

#[test]
fn every_sum_in_a_lesson_holds() {
    let mut checked = 0;
    for step in Lesson::shipped().flat_map(|(_, lesson)| lesson.steps) {
        for block in &step.text {
            if let Block::Figures(figures) = block {
                checked += figures.lines().filter(|line| arithmetic::check(line)).count();
            }
        }
    }
    assert_eq!(checked, 35);
}

/// Asserts that a lesson's file has each phrase, however it is spaced.
#[track_caller]
fn assert_quotes(name: &str, phrases: &[String]) {
    let spaced = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let text = spaced(SHIPPED.iter().find(|(shipped, _)| *shipped == name).unwrap().1);
    for phrase in phrases {
        assert!(text.contains(&spaced(phrase)), "{name} does not say {phrase:?}");
    }
}

fn berlin(scheme: Scheme, level: u8) -> Tile {
    scheme.tile_at(LonLat::new(13.36937, 52.52507).unwrap(), level).unwrap()
}

fn id(tile: Tile, key: IdKey) -> String {
    tile.id(key).unwrap()
}

#[test]
fn the_mercator_lesson_quotes_the_library() {
    let (web_y, strict_y) = (mercator::y_from_lat(52.52507), mercator::strict_y_from_lat(52.52507));
    let cap = Bounds { south: mercator::MAX_LAT_DEG, ..Bounds::WORLD };
    let ground_m = wgs84::meridian_arc_m(mercator::lat_from_y(strict_y), 52.52507);
    assert_quotes(
        "mercator",
        &[
            format!("number = {:.3}", mercator::y_from_lat(60.0)),
            format!("number = {:.2}", mercator::lat_from_y(2.0)),
            format!("89° gives Y = {:.2}", mercator::y_from_lat(89.0)),
            format!("= {:.4}°", mercator::MAX_LAT_DEG),
            format!("reaches {}", units::length(wgs84::meridian_arc_m(cap.south, 90.0))),
            format!("{:.1}% of", 200.0 * wgs84::area_m2(cap) / wgs84::area_m2(Bounds::WORLD)),
            format!("Web Mercator {web_y:.6} strict Mercator {strict_y:.6}"),
            format!("= {}", units::length((web_y - strict_y) * wgs84::SEMI_MAJOR_M)),
            format!("on the ground it is {}", units::length(ground_m)),
            format!("in row {} of Web", berlin(Scheme::XYZ, 14).y()),
            format!("in row {} of the strict", berlin(Scheme::EPSG3395, 14).y()),
        ],
    );
}

#[test]
fn the_xyz_lesson_quotes_the_library() {
    let tile = berlin(Scheme::XYZ, 3);
    let Bounds { south, north, .. } = tile.bounds();
    let lattice = tile.lattice();
    let mut phrases = vec![
        format!("that is tile {tile}"),
        format!("{tile} has the quadkey {}", id(tile, IdKey::Quadkey)),
        format!("= {north:.2}° south"),
        format!("= {south:.2}°"),
        format!("its Y is {:.3}", mercator::y_from_lat(-33.87)),
        format!(
            "x is {:.2} and y is {:.2}",
            lattice.fractional_column(151.21),
            8.0 - lattice.fractional_row(-33.87)
        ),
        format!("org/{}.png", berlin(Scheme::XYZ, 14)),
        format!("{} is {} in TMS", berlin(Scheme::XYZ, 2), berlin(Scheme::TMS, 2)),
    ];
    let rows = level_table(Scheme::XYZ, 0.0).filter(|row| [0, 1, 4, 8, 16].contains(&row.level));
    phrases.extend(rows.map(|row| {
        format!("{} {} {}", row.level, units::count(row.tile_count), units::length(row.width_m))
    }));
    assert_quotes("xyz", &phrases);
}

#[test]
fn the_heretile_lesson_quotes_the_library() {
    let at = |lon_deg, lat_deg, level| {
        Scheme::HERE.tile_at(LonLat::new(lon_deg, lat_deg).unwrap(), level).unwrap()
    };
    let (san_francisco, rio) = (at(-122.42, 37.77, 5), at(-43.17, -22.91, 4));
    let (station, sydney) = (berlin(Scheme::HERE, 14), at(151.21, -33.87, 3));
    let total = |level| id(berlin(Scheme::HERE, level), IdKey::Here);
    let mut phrases = vec![
        format!("the tile is {san_francisco}"),
        format!("quadkey is {}", id(san_francisco, IdKey::Quadkey)),
        format!("level 5 is {}", id(san_francisco, IdKey::Here)),
        format!("Sydney's tile is {sydney}"),
        format!("Sydney's quadkey is {}", id(sydney, IdKey::Quadkey)),
        format!(
            "x is {:.2} and y is {:.2}",
            sydney.lattice().fractional_column(151.21),
            sydney.lattice().fractional_row(-33.87)
        ),
        format!("y = {0} {0:014b} x = {1} {1:014b}", station.y(), station.x()),
        format!("quadkey {}", id(station, IdKey::Quadkey)),
        format!("{}, and so on up to {}", [1, 2, 3, 4].map(total).join(", "), total(14)),
        format!("Its tile is {rio} and its quadkey {}", id(rio, IdKey::Quadkey)),
    ];
    let bits = |level| total(level).parse::<u64>().unwrap().ilog2() + 1;
    phrases.extend(
        (14..=17).map(|level| format!("level {level} {} bits {}", bits(level), total(level))),
    );
    phrases.push(format!("the last, needs {} bits", bits(Scheme::HERE.max_level())));
    assert_quotes("heretile", &phrases);
}

#[test]
fn the_sphere_lesson_quotes_the_library() {
    let (top_deg, middle_deg) =
        (berlin(Scheme::XYZ, 2).bounds().north, mercator::lat_from_y(PI / 4.0));
    let sag_m = |span_deg: f64| {
        let end = wgs84::to_cartesian(LonLat::new(span_deg / 2.0, 0.0).unwrap(), 0.0);
        -wgs84::from_cartesian([end[0], 0.0, 0.0]).1
    };
    assert_quotes(
        "sphere",
        &[
            format!("= {:.0} km", sag_m(90.0) / 1e3),
            format!("number = {:.1}", sag_m(9.0) / 1e3),
            format!("= {top_deg:.2}°"),
            format!("number = {middle_deg:.2}"),
            format!("belongs at {middle_deg:.2}°, but lands at {:.2}°", top_deg / 2.0),
            format!("{} too far", units::length(wgs84::meridian_arc_m(top_deg / 2.0, middle_deg))),
        ],
    );
}

#[test]
fn the_compare_lesson_quotes_the_library() {
    let (here, nds) = (berlin(Scheme::HERE, 14), berlin(Scheme::NDS, 13));
    let mut phrases = vec![
        format!("Berlin is in tile {}. Its tiles are", berlin(Scheme::XYZ, 4)),
        format!("Berlin is in tile {}. Its tiles get", berlin(Scheme::HERE, 4)),
        format!("In XYZ, {} holds Berlin", id(berlin(Scheme::XYZ, 3), IdKey::Quadkey)),
        format!("Berlin is in {}", id(berlin(Scheme::HERE, 3), IdKey::Quadkey)),
        format!("here {here} id {}", id(here, IdKey::Here)),
        format!("crs84 {}", berlin(Scheme::CRS84, 13)),
        format!("nds {nds} id {}", id(nds, IdKey::Nds)),
        format!("end at latitude {:.4}°", mercator::MAX_LAT_DEG),
        format!("EPSG:3395 at {:.4}°", mercator::lat_from_strict_y(PI)),
    ];
    let mercators = [Scheme::XYZ, Scheme::TMS, Scheme::EPSG3395];
    phrases.extend(mercators.map(|scheme| format!("{scheme} {}", berlin(scheme, 14))));
    assert_quotes("compare", &phrases);
    let area_m2 = |scheme: Scheme, lat_deg| {
        scheme.tile_at(LonLat::wrapped(0.0, lat_deg), 12).unwrap().area_m2()
    };
    for (scheme, share) in [(Scheme::HERE, 0.5), (Scheme::XYZ, 0.25)] {
        assert!((area_m2(scheme, 60.0) / area_m2(scheme, 0.0) - share).abs() < 0.01);
    }
}

#[test]
fn the_lessons_on_cells_quote_the_library() {
    let at = |grid: Grid, level, lon_deg, lat_deg| {
        grid.cell_at(LonLat::wrapped(lon_deg, lat_deg), level)
    };
    let [west, east] = [-0.001, 0.001].map(|lon_deg| at(Grid::GEOHASH, 7, lon_deg, 51.478));
    let height_m = wgs84::meridian_arc_m(west.bounds().south, west.bounds().north);
    let phrases =
        [format!("-0.001 {west}"), format!(" 0.001 {east}"), format!("about {height_m:.0} m")];
    assert_quotes("geohash", &phrases);
    let vienna = at(Grid::H3, 3, 16.373, 48.208);
    assert_ne!(vienna.parent(), Some(at(Grid::H3, 2, 16.373, 48.208)));
    let mut random = fastrand::Rng::with_seed(3);
    let points = (0..200_000).map(|_| LonLat::wrapped(360.0 * random.f64(), 60.0 * random.f64()));
    let misfits =
        points.filter(|&point| !Grid::H3.cell_at(point, 8).parent().unwrap().holds(point));
    assert_quotes(
        "h3",
        &[
            format!("h3:{vienna} = Vienna"),
            format!("goto = \"h3:{}\"", vienna.parent().unwrap()),
            format!("one point in {:.0}", 200_000.0 / misfits.count() as f64),
            format!("level 2 is {}", at(Grid::H3, 2, 13.36937, 52.52507)),
        ],
    );
}

/// On the sphere, in radians.
fn perimeter(cell: Cell) -> f64 {
    let crate::grid::Outline::Box(bounds) = cell.outline() else {
        let corners: Vec<_> = cell.outline().corners().into_iter().map(sphere::unit).collect();
        return corners
            .iter()
            .zip(corners.iter().cycle().skip(1))
            .map(|(a, b)| a.angle_between(*b))
            .sum();
    };
    let widths =
        [bounds.south, bounds.north].map(|lat_deg| bounds.width_deg() * lat_deg.to_radians().cos());
    (widths[0] + widths[1] + 2.0 * (bounds.north - bounds.south)).to_radians()
}

#[test]
fn the_figures_for_choosing_a_grid_are_those_of_every_cell() {
    let figures = |level: GridLevel| {
        let mut cells = level.grid().roots();
        while cells[0].level() < level.level() {
            cells = cells.into_iter().flat_map(Cell::children).collect();
        }
        let (mut least_m2, mut most_m2, mut roundness) = (f64::MAX, 0_f64, 1_f64);
        for cell in cells {
            // The mean of the ellipsoid's two radii of curvature there.
            let squash =
                wgs84::ECCENTRICITY_SQUARED * cell.center_deg()[1].to_radians().sin().powi(2);
            let radius_m =
                wgs84::SEMI_MAJOR_M * (1.0 - wgs84::ECCENTRICITY_SQUARED).sqrt() / (1.0 - squash);
            let area_m2 = cell.area_m2();
            (least_m2, most_m2) = (least_m2.min(area_m2), most_m2.max(area_m2));
            roundness = roundness.min(4.0 * PI * area_m2 / (perimeter(cell) * radius_m).powi(2));
        }
        let ratio = most_m2 / least_m2;
        [
            format!("{level} {ratio:.0$} ", usize::from(ratio < 10.0)),
            format!("{level} {:.0}%", 100.0 * roundness),
        ]
    };
    let levels =
        [Grid::XYZ.at(6), Grid::HERE.at(7), Grid::GEOHASH.at(3), Grid::S2.at(5), Grid::H3.at(2)];
    assert_quotes("choosing", levels.map(figures).as_flattened());
}
