//! Cells against the reference libraries, as `scripts/record_cells.py` recorded them.

use std::collections::BTreeSet;

use serde_json::Value;

use super::*;

pub fn sorted_ids(cells: &[Cell]) -> String {
    cells
        .iter()
        .map(Cell::to_string)
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect::<Vec<_>>()
        .join(" ")
}

fn point(pair: &Value) -> LonLat {
    LonLat::new(pair[0].as_f64().unwrap(), pair[1].as_f64().unwrap()).unwrap()
}

fn is_near(a: LonLat, b: LonLat) -> bool {
    // A tenth of a millimetre, but near a pole, where H3 loses digits to an arcsine.
    let limit = if a.lat_deg().abs() > 89.99 { 1e-8 } else { 2e-11 };
    sphere::unit(a).distance(sphere::unit(b)) < limit
}

pub fn random_point(random: &mut fastrand::Rng) -> LonLat {
    let lat_deg = match random.u8(..8) {
        0 => 90.0 - 10_f64.powf(-6.0 * random.f64()),
        _ => (2.0 * random.f64() - 1.0).asin().to_degrees(),
    };
    let lon_deg = if random.u8(..8) == 0 { 180.0 } else { 360.0 * random.f64() - 180.0 };
    LonLat::new(lon_deg, lat_deg).unwrap()
}

fn all_cells(grid: Grid, level: u8) -> Vec<Cell> {
    let mut cells = grid.roots();
    while cells[0].level() < level {
        cells = cells.into_iter().flat_map(Cell::children).collect();
    }
    cells
}

#[test]
fn ids_corners_relatives_and_areas_equal_the_reference_libraries() {
    let mut corner_counts = BTreeSet::new();
    for line in include_str!("../../tests/data/cells.jsonl").lines() {
        let known: Value = serde_json::from_str(line).unwrap();
        let grid: Grid = known["grid"].as_str().unwrap().parse().unwrap();
        let cell = grid.cell_at(point(&known["point"]), known["level"].as_u64().unwrap() as u8);
        assert_eq!(cell.to_string(), known["id"], "{line}");
        assert!(is_near(cell.center().unwrap(), point(&known["center"])), "{line}");
        let corners = cell.outline().corners();
        let expected: Vec<_> = known["corners"].as_array().unwrap().iter().map(point).collect();
        assert_eq!(corners.len(), expected.len());
        assert!(corners.iter().zip(&expected).all(|(&a, &b)| is_near(a, b)), "{line} {corners:?}");
        corner_counts.insert(corners.len());

        assert_eq!(Value::from(cell.parent().map(|up| up.to_string())), known["parent"]);
        assert_eq!(sorted_ids(&cell.children()), known["children"]);
        assert_eq!(sorted_ids(&cell.neighbors()), known["neighbors"], "{line}");
        let spellings: Vec<_> = cell.ids().into_iter().map(|(_, id)| id).collect();
        assert_eq!(Value::from(&spellings[1..]), known["spellings"]);
        for spelling in spellings {
            assert_eq!(grid.parse(&spelling.to_uppercase()), Ok(cell));
        }
        // PROJ's areas are good to about a tenth of a square metre.
        let area_m2 = known["area_m2"].as_f64().unwrap();
        assert!(
            (cell.area_m2() - area_m2).abs() < 0.1 + 2e-5 * area_m2,
            "{line} {}",
            cell.area_m2()
        );
    }
    assert!(corner_counts.is_superset(&[4, 5, 6, 10].into()), "{corner_counts:?}");
}

#[test]
fn the_cells_of_a_level_make_up_the_earth_and_neighbours_differ_in_colour() {
    for (grid, last) in [(Grid::H3, 2), (Grid::S2, 4), (Grid::GEOHASH, 2)] {
        for level in *grid.levels().start()..=last {
            let cells = all_cells(grid, level);
            assert_eq!(cells.len() as u64, grid.at(level).cell_count());
            let area_m2: f64 = cells.iter().map(|cell| cell.area_m2()).sum();
            assert!((area_m2 / sphere::EARTH_AREA_M2 - 1.0).abs() < 2e-6, "{grid} {level}");
            for cell in cells {
                let own = cell.outline().corners();
                let shares_edge = |next: &Cell| {
                    let theirs = next.outline().corners();
                    own.iter().filter(|&&a| theirs.iter().any(|&b| is_near(a, b))).count() > 1
                };
                let mut alike = cell
                    .neighbors()
                    .into_iter()
                    .filter(|next| next.colour_index() == cell.colour_index());
                assert_eq!(alike.find(shares_edge), None, "{cell:?}");
            }
        }
    }
}

#[test]
fn a_point_lies_within_its_cells_box_and_ring_and_the_reach_of_every_ancestor() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1500 {
        let (grid, point) = (random.choice(Grid::OF_CELLS).unwrap(), random_point(&mut random));
        let cell = grid.cell_at(point, random.u8(grid.levels()));
        let (lon_deg, lat_deg) = (point.lon_deg(), point.lat_deg());
        let spot = crate::earth::Bounds {
            west: lon_deg - 1e-9,
            south: lat_deg - 1e-7,
            east: lon_deg + 1e-9,
            north: lat_deg + 1e-7,
        };
        let ancestors = grid.levels().filter_map(|level| cell.ancestor(level));
        for bounds in ancestors.map(Cell::reach).chain([cell.bounds()]) {
            let across =
                crate::earth::Bounds { west: spot.west - 360.0, east: spot.east - 360.0, ..spot };
            assert!(
                bounds
                    .split_at_antimeridian()
                    .any(|part| part.touches(spot) || part.touches(across)),
                "{cell:?} {point:?}"
            );
        }
        let ring = cell.outline().ring_within(1e-3 * cell.grid_level().size_m(0.0));
        for polygon in ring.polygons() {
            assert!(polygon.iter().all(|[lon_deg, _]| lon_deg.abs() <= 180.0));
            assert_eq!(polygon.first(), polygon.last());
        }
    }
}

#[test]
fn an_invalid_id_says_which_part_is_wrong() {
    for (grid, id, part) in [
        (Grid::H3, "891f1d48813fff", "14 digits"),
        (Grid::H3, "891f1d48813fffg", "'g'"),
        (Grid::H3, "891f1d48813fff0", "digit 14 is 6"),
        (Grid::H3, "8a1f1d48813ffff", "digit 10 is 7"),
        (Grid::H3, "80f5fffffffffff", "base cell is 122"),
        (Grid::H3, "81087ffffffffff", "pentagon"),
        (Grid::H3, "1191f1d48813ffff", "an edge"),
        (Grid::S2, "47a851b8", "bit 35"),
        (Grid::S2, "d", "face is 6"),
        (Grid::S2, "0", "lacks the 1"),
        (Grid::S2, "2/014", "'4'"),
        (Grid::S2, "99999999999999999999", "64 bits"),
        (Grid::GEOHASH, "u33ab", "character 4 is 'a'"),
        (Grid::GEOHASH, "u33db1zu33db1", "13 characters"),
        (Grid::GEOHASH, "", "0 characters"),
    ] {
        let message = grid.parse(id).unwrap_err().to_string();
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn an_h3_index_is_valid_exactly_when_the_library_says_so() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20_000 {
        let key = Grid::H3.cell_at(random_point(&mut random), random.u8(..16)).key();
        let spoilt = key ^ 1 << random.u8(..64) ^ 1 << random.u8(..64);
        let is_valid = h3o::CellIndex::try_from(spoilt).is_ok();
        assert_eq!(Grid::H3.parse(&format!("{spoilt:x}")).is_ok(), is_valid, "{spoilt:x}");
    }
}

#[test]
fn the_solids_have_their_faces() {
    for (grid, faces, corners) in [(Grid::H3, 20, 3), (Grid::S2, 6, 4)] {
        let solid = grid.solid().unwrap();
        assert_eq!(solid.faces.len(), faces);
        for face in solid.faces {
            assert_eq!(face.len(), corners);
            let share = Outline::Arcs(face).area_m2() / sphere::EARTH_AREA_M2 * faces as f64;
            assert!((share - 1.0).abs() < 0.01);
        }
    }
}
