mod evidence;

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;

use tempfile::tempdir;

use super::*;
use crate::imagery::fixtures::{
    Stored, gzip, plain_png, whole_level, write_folder, write_mbtiles, write_pmtiles,
};

const AS_VIEW: &str = "CREATE TABLE images AS SELECT rowid AS id, tile_data FROM tiles;
    CREATE TABLE map AS SELECT zoom_level, tile_column, tile_row, rowid AS id FROM tiles;
    CREATE UNIQUE INDEX place ON map (zoom_level, tile_column, tile_row); CREATE INDEX image ON images (id);
    DROP TABLE tiles; DROP TABLE metadata;
    CREATE VIEW tiles AS SELECT zoom_level, tile_column, tile_row, tile_data FROM map JOIN images USING (id)";

fn xyz(z: u8, x: u32, y: u32) -> Tile {
    Tile::new(Scheme::XYZ, z, x, y).unwrap()
}

fn open(path: &Path) -> Tileset {
    Tileset::open(path, None).unwrap()
}

fn summary(tileset: &Tileset) -> Summary {
    tileset.summarise(|| ControlFlow::Continue(())).unwrap()
}

fn varints(numbers: &[u64]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for mut number in numbers.iter().copied() {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes
}

/// A PMTiles file laid out by hand from the specification, with gzipped directories.
fn assemble(folder: &Path, root: &[u64], leaves: &[u8], tiles: &[u8]) -> PathBuf {
    let root = gzip(&varints(root));
    let (mut header, mut offset) = (b"PMTiles\x03".to_vec(), 127);
    for length in [root.len(), 0, leaves.len(), tiles.len()].map(|length| length as u64) {
        header.extend([offset, length].map(u64::to_le_bytes).concat());
        offset += length;
    }
    header.resize(127, 0);
    header[97..100].copy_from_slice(&[2, 1, 2]);
    let path = folder.join("by-hand");
    fs::write(&path, [&header, &root, leaves, tiles].concat()).unwrap();
    path
}

#[test]
fn every_kind_of_tileset_gives_back_the_tiles_that_were_written() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut tiles: Vec<Stored> =
        [1, 2, 4].into_iter().flat_map(|z| whole_level(z, |_, _| Vec::new())).collect();
    tiles.retain(|_| random.u8(..4) > 0);
    for (z, x, y, content) in &mut tiles {
        *content = plain_png([*z, *x as u8, *y as u8, 255]);
    }
    let flipped: Vec<_> = tiles
        .iter()
        .map(|(z, x, y, content)| (*z, *x, (1 << z) - 1 - y, content.clone()))
        .collect();
    let folders = [(); 3].map(|()| tempdir().unwrap());
    let [first, second, third] = [0, 1, 2].map(|index| folders[index].path());
    for tileset in [
        open(&write_mbtiles(first, &tiles, "")),
        open(&write_mbtiles(second, &tiles, AS_VIEW)),
        open(&write_mbtiles(third, &tiles, "PRAGMA journal_mode = WAL")),
        open(&write_pmtiles(first, &tiles, "{}")),
        open(&write_folder(first, &tiles)),
        Tileset::open(&write_folder(second, &flipped), Some(Scheme::TMS)).unwrap(),
    ] {
        assert_eq!(tileset.levels().iter().collect::<Vec<_>>(), [1, 2, 4]);
        for (z, x, y, _) in (0..5).flat_map(|z| whole_level(z, |_, _| Vec::new())) {
            let written = tiles.iter().find(|tile| (tile.0, tile.1, tile.2) == (z, x, y));
            let colour =
                tileset.load(xyz(z, x, y), &|| true).unwrap().map(|image| image.pixels()[(0, 0)].0);
            assert_eq!(colour, written.map(|_| [z, x as u8, y as u8, 255]), "{:?}", tileset.path);
            assert_eq!(
                tileset.size(xyz(z, x, y)).unwrap(),
                written.map(|tile| tile.3.len() as u64)
            );
        }
        let summary = summary(&tileset);
        let bytes: usize = tiles.iter().map(|tile| tile.3.len()).sum();
        assert_eq!((summary.tiles(), summary.bytes()), (tiles.len() as u64, bytes as u64));
        assert_eq!((summary.format, summary.side_px), (Format::Png, Some(16)));
        assert_eq!(fs::read_dir(third).unwrap().count(), 1, "reading left files behind");
    }
}

#[test]
fn leaf_directories_and_runs_are_read() {
    let mut random = fastrand::Rng::with_seed(8);
    let mut tiles = whole_level(8, |_, _| Vec::new());
    tiles.retain(|&(_, x, y, _)| x < 100 || (y > 20 && random.bool()));
    for (_, x, _, content) in &mut tiles {
        *content = vec![*x as u8 / 100; if *x < 100 { 7 } else { random.usize(1..200) }];
    }
    let folder = tempdir().unwrap();
    let path = write_pmtiles(folder.path(), &tiles, "{}");
    assert_ne!(fs::read(&path).unwrap()[48..56], [0; 8], "the archive has no leaves");
    let tileset = open(&path);
    for (z, x, y, content) in tiles.iter().step_by(97) {
        assert_eq!(
            tileset.store.read(Address { z: *z, x: *x, y: *y }).unwrap().as_ref(),
            Some(content)
        );
    }
    assert_eq!(tileset.size(xyz(8, 200, 3)).unwrap(), None);
    let (summary, bytes) = (summary(&tileset), tiles.iter().map(|tile| tile.3.len() as u64).sum());
    assert_eq!((summary.tiles(), summary.bytes()), (tiles.len() as u64, bytes));
}

#[test]
fn a_run_of_billions_is_counted_without_enumerating_it() {
    let (folder, png) = (tempdir().unwrap(), plain_png([9; 4]));
    // One entry for all of levels 0 to 15, and the first quarter of level 16: the north-west.
    let run = (4_u64.pow(16) - 1) / 3 + 4_u64.pow(15);
    let summary =
        summary(&open(&assemble(folder.path(), &[1, 0, run, png.len() as u64, 1], &[], &png)));
    assert_eq!((summary.tiles(), summary.levels[15].tiles), (run, 4_u64.pow(15)));
    assert_eq!(summary.bounds_text(), "-180, 0, 0, 85.051129");
}

#[test]
fn a_bad_leaf_costs_only_its_own_tiles() {
    let png = plain_png([9; 4]);
    let points_to_itself = (1..99).map(|length| gzip(&varints(&[1, 1, 0, length, 1]))).enumerate();
    let cycle = points_to_itself.filter(|(index, leaf)| leaf.len() == index + 1).last().unwrap().1;
    for (leaf, reason) in [
        (gzip(&vec![0; 33_000_000]), "limit of 32 MB"),
        (gzip(&varints(&[u64::MAX])), "the limit is 500000"),
        (b"not gzip".to_vec(), "damaged"),
        (cycle, "nest more than"),
    ] {
        let folder = tempdir().unwrap();
        let root = [2, 0, 1, 1, 0, png.len() as u64, leaf.len() as u64, 1, 1];
        let tileset = open(&assemble(folder.path(), &root, &leaf, &png));
        assert!(tileset.load(xyz(0, 0, 0), &|| true).unwrap().is_some());
        let message = tileset.load(xyz(1, 0, 0), &|| true).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
        let summary = summary(&tileset);
        assert!(
            summary.tiles() == 1 && summary.warnings.last().unwrap().contains(reason),
            "{summary:?}"
        );
    }
}

#[test]
fn damage_anywhere_gives_a_result_or_an_error_but_no_panic() {
    let (folder, mut random) = (tempdir().unwrap(), fastrand::Rng::with_seed(2));
    let mut opened = 0;
    for _ in 0..300 {
        let mut root = [3, 0, 1, 4, 1, 4, 0, 5, 5, 30, 1, 0, 1];
        root[random.usize(..13)] = random.u64(..) >> random.u32(..64);
        let path = assemble(folder.path(), &root, &[0; 30], &[0; 10]);
        let mut bytes = fs::read(&path).unwrap();
        bytes[random.usize(8..127)] = random.u8(..);
        fs::write(&path, bytes).unwrap();
        if let Ok(tileset) = Tileset::open(&path, None) {
            let _ = (summary(&tileset), tileset.load(xyz(1, 1, 0), &|| true));
            opened += 1;
        }
    }
    assert!((30..270).contains(&opened), "{opened}");
}

#[test]
fn a_region_is_framed_and_the_world_is_not() {
    let frame =
        |tiles: &[Stored]| open(&write_pmtiles(tempdir().unwrap().path(), tiles, "{}")).frame();
    let at = |z, x, y| (z, x, y, vec![1]);
    assert_eq!(frame(&whole_level(2, |_, _| vec![1])), None);
    assert_eq!(frame(&[at(0, 0, 0), at(10, 550, 335)]), Some(xyz(10, 550, 335).bounds()));
    let fiji = frame(&[at(0, 0, 0), at(5, 0, 17), at(5, 31, 17)]).unwrap();
    assert_eq!((fiji.west, fiji.east), (168.75, -168.75));
    // From a view of both, neither could be seen.
    let scattered = frame(&[at(14, 8800, 5372), at(14, 100, 9000)]).unwrap();
    assert!([xyz(12, 2200, 1343).bounds(), xyz(12, 25, 2250).bounds()].contains(&scattered));
}
