use serde_json::Value;

use super::*;
use crate::earth::{Bounds, LonLat};
use crate::grid::Overlap;
use crate::grid::tests::{random_point, sorted_ids};

fn listed(
    geometry: &Geometry,
    grid: Grid,
    levels: RangeInclusive<u8>,
    is_compact: bool,
) -> Vec<Cell> {
    let mut cells = Vec::new();
    let add = |run: Run| {
        run.try_for_each(&mut |cell| {
            cells.push(cell);
            Ok::<_, ()>(())
        })
    };
    Cover::new(geometry, grid).levels(levels, is_compact, add).unwrap();
    cells
}

/// Just enough of WKT for the recorded shapes.
fn shape(text: &str) -> Geometry {
    let vertex = |pair: &str| {
        let (lon, lat) = pair.trim().split_once(' ').unwrap();
        Vertex::new(lon.parse().unwrap(), lat.parse().unwrap()).unwrap()
    };
    let paths = text.split(['(', ')']).skip(1).filter(|path| path.len() > 2);
    let paths: Vec<Vec<Vertex>> = paths.map(|path| path.split(',').map(vertex).collect()).collect();
    match text.starts_with("POLYGON") {
        true => Geometry { polygons: vec![paths], ..Geometry::default() },
        false => Geometry { lines: paths, ..Geometry::default() },
    }
}

#[test]
fn covers_equal_those_that_shapely_finds_among_all_cells() {
    for line in include_str!("../../../tests/data/cell-covers.jsonl").lines() {
        let known: Value = serde_json::from_str(line).unwrap();
        let grid: Grid = known["grid"].as_str().unwrap().parse().unwrap();
        let level = known["level"].as_u64().unwrap() as u8;
        let geometry = shape(known["shape"].as_str().unwrap());
        let cells = listed(&geometry, grid, level..=level, false);
        assert_eq!(sorted_ids(&cells), known["cells"], "{grid} {}", known["shape"]);
        assert!(cells.is_sorted_by(|a, b| a.key() < b.key()));
        assert_eq!(Cover::new(&geometry, grid).count(level, || true), Some(cells.len() as u64));
    }
}

#[test]
fn compacting_does_what_h3o_does_and_stops_at_the_coarsest_level() {
    let geometry = shape("POLYGON ((0 55, 25 58, 14 71, 0 55))");
    let index = |cell: Cell| h3o::CellIndex::try_from(cell.key()).unwrap();
    let mut expected: Vec<_> =
        listed(&geometry, Grid::H3, 4..=4, false).into_iter().map(index).collect();
    h3o::CellIndex::compact(&mut expected).unwrap();
    let mut found: Vec<_> =
        listed(&geometry, Grid::H3, 0..=4, true).into_iter().map(index).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
    assert!(found.iter().any(|cell| u8::from(cell.resolution()) < 3));
    assert!(listed(&geometry, Grid::H3, 3..=4, true).iter().all(|cell| cell.level() >= 3));
}

#[test]
fn a_point_and_a_cell_are_each_covered_by_one_cell() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let (grid, point) = (random.choice(Grid::OF_CELLS).unwrap(), random_point(&mut random));
        // Near a pole, the finest cells' corners are only known to a thousandth of their size.
        let level = random.u8(grid.levels()).min(if point.lat_deg() > 89.0 { 8 } else { 24 });
        let cell = grid.cell_at(point, level);
        let points = vec![Vertex::new(point.lon_deg(), point.lat_deg()).unwrap()];
        let mut own = Geometry::default();
        add_cell(&mut own, cell);
        for geometry in [Geometry { points, ..Geometry::default() }, own] {
            assert_eq!(listed(&geometry, grid, level..=level, false), [cell], "{point:?}");
        }
    }
}

#[test]
fn a_box_that_only_touches_a_cell_does_not_cover_it() {
    let quarter = Geometry::from_box(Bounds { west: 0.0, south: 0.0, east: 45.0, north: 22.5 });
    assert_eq!(sorted_ids(&listed(&quarter, Grid::GEOHASH, 1..=1, false)), "s");
    assert_eq!(listed(&quarter, Grid::GEOHASH, 2..=2, false).len(), 16);
    assert_eq!(sorted_ids(&listed(&quarter, Grid::S2, 1..=1, false)), "14");
    for grid in Grid::OF_CELLS {
        let world = Cover::new(&Geometry::from_box(Bounds::WORLD), grid);
        assert_eq!(world.count(3, || true), Some(grid.at(3).cell_count()));
    }
}

#[test]
fn a_cover_too_large_is_refused_with_its_size() {
    let degree = Bounds { west: 0.0, south: 0.0, east: 1.0, north: 1.0 };
    let cover = Cover::new(&Geometry::from_box(degree), Grid::H3);
    // 12,400 km² in cells of 0.895 m².
    let refusal = cover.check_size(15, true).unwrap_err().to_string();
    assert!(refusal.contains("about 14,000,000,000 cells"), "{refusal}");
    assert_eq!((cover.check_size(15, false), cover.check_size(12, true)), (Ok(()), Ok(())));
}

#[test]
fn children_fill_their_parent_but_in_h3() {
    let berlin = LonLat::new(13.36937, 52.52507).unwrap();
    let count = |grid: Grid| Overlap::find(grid.cell_at(berlin, 6), grid.at(7), 100).count;
    // A hexagon's seven children, and six of its neighbours'.
    assert_eq!(Grid::OF_CELLS.map(count), [13, 4, 32]);
}
