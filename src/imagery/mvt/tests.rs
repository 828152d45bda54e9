use std::sync::Arc;

use image::RgbaImage;

use super::*;
use crate::earth::LonLat;
use crate::imagery::fixtures::{self, gzip, lake_and_road, vector_layer, write_folder};
use crate::imagery::vector::{Contents, DrawnTiles, FAULT_COLOUR, Look, Palette};
use crate::imagery::{TileSource, Tileset};
use crate::tiling::{Scheme, Tile};

const LAND: [u8; 3] = [1, 2, 3];

fn look() -> Look {
    Look {
        land: LAND,
        water: [9; 3],
        palette: Palette::Dark,
        layers: None,
        scale: 1.0,
        is_small: false,
    }
}

fn xyz(z: u8, x: u32, y: u32) -> Tile {
    Tile::new(Scheme::XYZ, z, x, y).unwrap()
}

/// The image of a tile, from a tileset that has only 0/0/0.
fn drawn(stored: Vec<u8>, tile: Tile) -> RgbaImage {
    let folder = tempfile::tempdir().unwrap();
    let tileset = Tileset::open(&write_folder(folder.path(), &[(0, 0, 0, stored)]), None).unwrap();
    let tiles = DrawnTiles::new(Arc::new(Contents::new(Arc::new(tileset))), look());
    tiles.load(tile, &|| true).unwrap().unwrap().pixels().clone()
}

fn count(image: &RgbaImage, colour: [u8; 3]) -> usize {
    image.pixels().filter(|pixel| pixel.0[..3] == colour).count()
}

#[test]
fn every_compression_reads_alike() {
    let plain = lake_and_road();
    let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut zlib, &plain).unwrap();
    // Each holds one block that is stored as it is: RFC 8878, 3.1.1, and RFC 7932, 9.2.
    let length = plain.len() as u32;
    let zstd = [
        &[0x28, 0xb5, 0x2f, 0xfd, 0x20, length as u8],
        &(length << 3 | 1).to_le_bytes()[..3],
        &plain,
    ]
    .concat();
    let brotli = [&((length - 1) << 4 | 1 << 20).to_le_bytes()[..3], &plain, &[3]].concat();
    for stored in [gzip(&plain), zlib.finish().unwrap(), zstd, brotli, plain.clone()] {
        let weights = VectorTile::read(&stored).unwrap().weights;
        let found: Vec<_> = weights.iter().map(|layer| (&*layer.name, layer.features)).collect();
        assert_eq!(found, [("water", 1), ("road", 1)]);
        // Before each layer stand its tag and its length.
        assert_eq!(weights[0].bytes + weights[1].bytes + 4, plain.len() as u64);
    }
}

#[test]
fn a_polygon_covers_its_own_ground_but_for_its_hole_however_its_rings_run() {
    let (outer, hole) =
        ([[10, 10], [90, 10], [90, 90], [10, 90]], [[40, 40], [40, 60], [60, 60], [60, 40]]);
    let back = |ring: [[i32; 2]; 4]| [ring[3], ring[2], ring[1], ring[0]];
    for (version, outer, hole) in
        [(2, outer, hole), (1, back(outer), back(hole)), (1, outer, back(hole))]
    {
        let image = drawn(vector_layer("water", version, &[(3, &[&outer, &hole])]), xyz(0, 0, 0));
        let (mut both, mut either) = (0, 0);
        for (x, y, pixel) in image.enumerate_pixels() {
            let from_middle = [x, y].map(|at| ((f64::from(at) + 0.5) / 5.12 - 50.0).abs());
            let is_source = (10.0..40.0).contains(&from_middle[0].max(from_middle[1]));
            let is_drawn = pixel.0[..3] == look().colour("water");
            both += u32::from(is_source && is_drawn);
            either += u32::from(is_source || is_drawn);
        }
        assert!(100 * both > 98 * either, "{both} of {either}");
    }
}

#[test]
fn past_the_last_level_an_edge_stays_sharp_and_a_cut_edge_is_never_stroked() {
    // The western shore, at a tenth of the world, lies 0.6 of the way across this tile.
    let image = drawn(lake_and_road(), xyz(20, 104_857, 1 << 19));
    assert_eq!(
        [count(&image, LAND), count(&image, look().colour("water"))],
        [307 * 512, 204 * 512]
    );

    let whole: fixtures::Shape = (3, &[&[[0, 0], [100, 0], [100, 100], [0, 100]]]);
    let image = drawn(
        [vector_layer("water", 2, &[]), vector_layer("zones", 2, &[whole])].concat(),
        xyz(0, 0, 0),
    );
    assert!(
        image[(0, 0)].0[..3] != LAND && image.pixels().all(|pixel| *pixel == image[(256, 256)])
    );
}

#[test]
fn what_is_not_valid_is_named_and_hatched() {
    let (whole, why) =
        (lake_and_road(), |bytes: &[u8]| VectorTile::read(bytes).unwrap_err().to_string());
    assert_eq!(why(&whole[..whole.len() - 3]), "it is cut short");
    assert_eq!(why(b"<html>Sign in</html>"), "it is not a vector tile");
    assert!(why(&gzip(&whole)[..40]).contains("gzip data is damaged"));
    assert!(why(&gzip(&vec![0; 32_000_001])).contains("limit of 32 MB"));
    assert!(why(&vector_layer("a", 2, &[]).repeat(1001)).contains("over 1000 layers"));
    assert!(count(&drawn(whole[..30].to_vec(), xyz(0, 0, 0)), FAULT_COLOUR) > 30_000);
}

#[test]
fn a_click_means_the_line_over_the_polygon_and_nothing_in_a_hole() {
    let content = crate::imagery::vector::Content {
        tile: xyz(0, 0, 0),
        stored_bytes: 0,
        read: Ok(VectorTile::read(&lake_and_road()).unwrap()),
    };
    let pick = |lat_deg| {
        content.pick(LonLat::wrapped(0.0, lat_deg), 1e5, &look()).map(|found| found.layer)
    };
    // A quarter of the way down the Mercator square is 66.51° north.
    assert_eq!([66.5, 50.0, 0.0].map(pick), [Some("road".into()), Some("water".into()), None]);
}

#[test]
fn no_damage_to_a_tile_makes_the_reader_panic() {
    let (mut random, mut still_valid) = (fastrand::Rng::with_seed(14), 0);
    for _ in 0..20_000 {
        let mut bytes = lake_and_road();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..bytes.len());
            match random.u8(..8) {
                0 => drop(bytes.splice(at..at, [0xff; 9])),
                1 => _ = bytes.remove(at),
                _ => bytes[at] = random.u8(..),
            }
        }
        fuzz_tile(&bytes);
        still_valid += u32::from(VectorTile::read(&bytes).is_ok());
    }
    assert!((1000..19_000).contains(&still_valid), "{still_valid}");
}
