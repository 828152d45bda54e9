//! What holds for every tile of every scheme, on seeded random tiles.

use fastrand::Rng;
use tileglobe::earth::{Bounds, LonLat};
use tileglobe::tiling::{Direction, Scheme, Tile};

/// Tiles of every scheme and level, with the first, middle and last rows and columns favoured.
fn random_tiles(seed: u64) -> Vec<Tile> {
    let mut random = Rng::with_seed(seed);
    let mut index = |count: u32| match random.u8(..10) {
        0 => 0,
        1 => count / 2,
        2 => count - 1,
        _ => random.u32(..count),
    };
    let mut tiles = Vec::new();
    for &scheme in Scheme::ALL {
        for level in 0..=scheme.max_level() {
            let (columns, rows) = scheme.grid_size(level).unwrap();
            tiles.extend(
                (0..100).map(|_| Tile::new(scheme, level, index(columns), index(rows)).unwrap()),
            );
        }
    }
    tiles
}

fn beside(tile: Tile, lon_deg: f64, lat_deg: f64) -> Tile {
    tile.scheme().tile_at(LonLat::new(lon_deg, lat_deg).unwrap(), tile.z()).unwrap()
}

#[test]
fn a_tile_owns_its_corner_and_the_next_float_belongs_to_its_neighbour() {
    for tile in random_tiles(1) {
        let Bounds { west, south, east, north } = tile.bounds();
        let north = north.min(90.0);
        let owns_south = [Scheme::HERE, Scheme::NDS].contains(&tile.scheme());
        let (low, high) =
            if owns_south { (south, north.next_down()) } else { (south.next_up(), north) };
        for (lon_deg, lat_deg) in
            [(west, low), (west, high), (east.next_down(), low), (east.next_down(), high)]
        {
            assert_eq!(beside(tile, lon_deg, lat_deg), tile);
        }
        for (direction, lon_deg, lat_deg) in [
            (Direction::West, west.next_down(), low),
            (Direction::East, east, low),
            (Direction::South, west, low.next_down()),
            (Direction::North, west, high.next_up()),
        ] {
            let is_on_earth = (-180.0..180.0).contains(&lon_deg) && lat_deg.abs() <= 90.0;
            if is_on_earth {
                // Past the first or last row, a point stays in that row.
                assert_eq!(
                    beside(tile, lon_deg, lat_deg),
                    tile.neighbor(direction).unwrap_or(tile)
                );
            }
        }
    }
}

#[test]
fn a_points_tile_is_the_parent_of_its_tile_one_level_down() {
    let mut random = Rng::with_seed(2);
    for tile in random_tiles(2).into_iter().step_by(10) {
        let (scheme, bounds) = (tile.scheme(), tile.bounds());
        let corner = (bounds.west, bounds.south);
        let anywhere = (random.f64() * 360.0 - 180.0, random.f64() * 180.0 - 90.0);
        for (lon_deg, lat_deg) in [corner, anywhere] {
            let point = LonLat::new(lon_deg, lat_deg).unwrap();
            let at = |level| scheme.tile_at(point, level).unwrap();
            for level in 1..=scheme.max_level() {
                assert_eq!(at(level).parent(), Some(at(level - 1)), "{point:?}");
            }
        }
    }
}

#[test]
fn children_lie_within_their_parent_and_share_out_its_area() {
    for tile in random_tiles(3).into_iter().filter(|tile| tile.z() < tile.scheme().max_level()) {
        let (outer, children) = (tile.bounds(), tile.children());
        for child in &children {
            let inner = child.bounds();
            assert_eq!(child.parent(), Some(tile));
            assert!(outer.west <= inner.west && inner.east <= outer.east, "{child:?}");
            assert!(outer.south <= inner.south && inner.north <= outer.north, "{child:?}");
        }
        let area_m2: f64 = children.iter().map(|child| child.area_m2()).sum();
        assert!((area_m2 / tile.area_m2() - 1.0).abs() < 1e-6, "{tile:?}");
    }
}

#[test]
fn every_id_and_the_centre_lead_back_to_the_tile() {
    for tile in random_tiles(4) {
        let scheme = tile.scheme();
        assert_eq!(scheme.tile_at(tile.center().unwrap(), tile.z()), Ok(tile));
        for (key, id) in scheme.id_keys().iter().filter_map(|&key| Some((key, tile.id(key)?))) {
            assert_eq!(Tile::from_id(scheme, key, &id), Ok(tile), "{key}:{id}");
        }
    }
}

#[test]
fn neighbours_are_mutual_and_twins_have_the_same_bounds() {
    for tile in random_tiles(5) {
        for neighbor in tile.neighbors() {
            assert_eq!(neighbor.neighbors().iter().filter(|&&back| back == tile).count(), 1);
        }
        for twin in Scheme::ALL.iter().filter_map(|&scheme| tile.in_scheme(scheme)) {
            assert_eq!(twin.bounds(), tile.bounds());
            assert_eq!(twin.in_scheme(tile.scheme()), Some(tile));
        }
    }
}
