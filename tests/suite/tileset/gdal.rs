//! Tilesets that GDAL cuts. `scripts/test` installs it.

use std::path::{Path, PathBuf};

use image::{Rgb, RgbImage};
use tempfile::tempdir;

use super::{report, tileset};
use crate::cover::gdal::gdal;

/// West, south, east and north of the picture that is cut.
pub const MUNICH: [f64; 4] = [11.3, 47.8, 11.8, 48.3];
/// Its north-western, north-eastern, south-western and south-eastern quarter.
pub const QUARTERS: [[u8; 3]; 4] = [[220, 30, 30], [30, 220, 30], [30, 30, 220], [220, 220, 30]];

/// A command that cuts `a.tif`, and what should be said of its tiles. The last word is its output.
pub const CUTS: [(&str, &str); 9] = [
    ("gdal2tiles.py -z 9-10 a.tif plain", "Web Mercator; rows count from the south"),
    ("gdal2tiles.py -z 9-10 --xyz a.tif xyz", "Web Mercator; rows count from the north"),
    (
        "gdal2tiles.py -z 9-10 -p geodetic a.tif one-root",
        "one tile at level 0; rows count from the south",
    ),
    (
        "gdal2tiles.py -z 8-9 -p geodetic -d a.tif two-roots",
        "two tiles at level 0; rows count from the south",
    ),
    (
        "gdal2tiles.py -z 9-10 -p geodetic --xyz a.tif geodetic-xyz",
        "one tile at level 0; rows count from the north",
    ),
    ("gdal2tiles.py -p raster a.tif raster", "degrees, in a grid of its own"),
    ("gdal_translate a.tif tiles.gpkg", "degrees, in a grid of its own"),
    (
        "gdal_translate -co TILING_SCHEME=GoogleMapsCompatible a.tif google.gpkg",
        "Web Mercator; rows count from the north",
    ),
    ("gdal_translate a.tif a.mbtiles", "Web Mercator; rows count from the south"),
];

/// Writes `a.tif`.
pub fn write_source(folder: &Path) {
    let picture =
        RgbImage::from_fn(400, 400, |x, y| Rgb(QUARTERS[(y / 200 * 2 + x / 200) as usize]));
    picture.save(folder.join("a.png")).unwrap();
    let [west, south, east, north] = MUNICH;
    gdal(
        folder,
        &format!(
            "gdal_translate -a_srs EPSG:4326 -a_ullr {west} {north} {east} {south} a.png a.tif"
        ),
    );
}

pub fn cut(folder: &Path, line: &str) -> PathBuf {
    gdal(folder, line);
    folder.join(line.rsplit(' ').next().unwrap())
}

#[test]
fn every_way_of_cutting_a_picture_puts_its_tiles_round_the_picture() {
    let folder = tempdir().unwrap();
    write_source(folder.path());
    for (line, placement) in CUTS {
        let report = report(&cut(folder.path(), line));
        assert!(report["placement"].as_str().unwrap().contains(placement), "{line}: {report}");
        for (index, own) in MUNICH.into_iter().enumerate() {
            let outward = (report["bounds"][index].as_f64().unwrap() - own)
                * if index < 2 { -1.0 } else { 1.0 };
            assert!((-0.01..0.71).contains(&outward), "{line}: {}", report["bounds"]);
        }
    }
}

#[test]
fn tiles_on_another_projection_are_refused_by_its_name() {
    let folder = tempdir().unwrap();
    write_source(folder.path());
    gdal(folder.path(), "gdalwarp -t_srs EPSG:25832 a.tif utm.tif");
    for line in ["gdal_translate utm.tif tiles.gpkg", "gdal2tiles.py -p raster utm.tif raster"] {
        tileset(&cut(folder.path(), line), &[]).refused(&["EPSG:25832", "gdal2tiles"]);
    }
    tileset(&folder.path().join("a.tif"), &[]).refused(&["TIFF", "gdal2tiles"]);
}
