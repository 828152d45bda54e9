//! Where a tileset's tiles are taken to lie, and what it says about itself.

use image::{ImageFormat, Rgba, RgbaImage};

use super::*;
use crate::imagery::fixtures::encode;

const MUNICH: &str = "11.3,47.95,11.8,48.3";

/// The tiles of levels 9 and 10 that the box round Munich touches.
fn munich() -> Vec<Stored> {
    let finest = (544..=545).flat_map(|x| (354..=356).map(move |y| (10, x, y)));
    let places = [(9, 272, 177), (9, 272, 178)].into_iter().chain(finest);
    places.map(|(z, x, y)| (z, x, y, plain_png([z, x as u8, y as u8, 255]))).collect()
}

fn flipped(tiles: Vec<Stored>) -> Vec<Stored> {
    tiles.into_iter().map(|(z, x, y, content)| (z, x, (1 << z) - 1 - y, content)).collect()
}

#[track_caller]
fn assert_munich(tileset: &Tileset, note: Option<&str>) {
    for (z, x, y, _) in munich() {
        let image = tileset
            .load(xyz(z, x, y), &|| true)
            .unwrap()
            .unwrap_or_else(|| panic!("{}", tileset.placement()));
        assert_eq!(image.pixels()[(0, 0)].0, [z, x as u8, y as u8, 255]);
    }
    match (&tileset.notes()[..], note) {
        ([], None) => {}
        ([only], Some(note)) if only.contains(note) => {}
        (notes, _) => panic!("{notes:?} is not {note:?}"),
    }
}

#[test]
fn bounds_decide_the_row_order_of_mbtiles_whatever_its_scheme_says() {
    let folder = || tempdir().unwrap();
    let with = |values: &str| format!("INSERT INTO metadata VALUES ('name', 'a'){values}");
    let (bounds, scheme) = (format!(", ('bounds', '{MUNICH}')"), ", ('scheme', 'xyz')");
    for (tiles, values, note) in [
        (munich(), bounds.clone(), None),
        (munich(), ", ('bounds', '-180,-85,180,85')".into(), None),
        (munich(), format!("{bounds}{scheme}"), Some("south (TMS), as its bounds show")),
        (munich(), scheme.into(), Some("south (TMS), as MBTiles has them")),
        (munich(), ", ('bounds', '100,10,101,11')".into(), Some("outside the bounds")),
        (flipped(munich()), format!("{bounds}{scheme}"), Some("north (XYZ), as its bounds show")),
        (flipped(munich()), bounds.clone(), Some("north (XYZ)")),
    ] {
        assert_munich(&open(&write_mbtiles(folder().path(), &tiles, &with(&values))), note);
    }
    let folder = folder();
    let silent = write_mbtiles(folder.path(), &flipped(munich()), "");
    assert_munich(&Tileset::open(&silent, Some(Scheme::XYZ)).unwrap(), None);
}

#[test]
fn the_bounds_in_its_header_show_a_pmtiles_archive_to_be_upside_down() {
    for (tiles, note) in
        [(munich(), None), (flipped(munich()), Some("south (TMS), as its bounds show"))]
    {
        let folder = tempdir().unwrap();
        let path = write_pmtiles(folder.path(), &tiles, "{}");
        let mut bytes = fs::read(&path).unwrap();
        // In ten-millionths of a degree.
        let edges = [113_000_000, 479_500_000, 118_000_000, 483_000_000].map(i32::to_le_bytes);
        bytes[102..118].copy_from_slice(edges.as_flattened());
        fs::write(&path, bytes).unwrap();
        assert_munich(&open(&path), note);
    }
}

#[test]
fn a_folders_own_files_decide_its_order_and_a_flag_overrules_them() {
    let transposed = munich().into_iter().map(|(z, x, y, content)| (z, y, x, content)).collect();
    let in_json = |more: &str| format!("{{\"bounds\": [{MUNICH}]{more}}}");
    for (tiles, name, content, note) in [
        (
            flipped(munich()),
            "tilemapresource.xml",
            "<TileMap>".to_owned(),
            "south (TMS), as tilemapresource.xml says",
        ),
        (
            flipped(munich()),
            "metadata.json",
            "{\"scheme\": \"tms\"}".into(),
            "south (TMS), as metadata.json says",
        ),
        (flipped(munich()), "metadata.json", in_json(""), "south (TMS), as its bounds show"),
        (
            munich(),
            "metadata.json",
            in_json(", \"scheme\": \"tms\""),
            "north (XYZ), as its bounds show",
        ),
        (transposed, "metadata.json", in_json(""), "come before columns"),
    ] {
        let folder = tempdir().unwrap();
        let root = write_folder(folder.path(), &tiles);
        fs::write(root.join(name), content).unwrap();
        let tileset = open(&root);
        assert_munich(&tileset, Some(note));
        let overruled = Tileset::open(&root, Some(tileset.placement.grid.flipped().rows)).unwrap();
        assert_eq!(overruled.size(xyz(10, 544, 354)).unwrap(), None);
        assert!(overruled.notes()[0].contains("overrules the evidence"));
    }
}

#[test]
fn with_nothing_else_to_go_by_the_way_in_which_images_join_shows_the_order() {
    let ripples = |x: u32, y: u32| {
        let picture = RgbaImage::from_fn(32, 32, |across, down| {
            let [east, south] = [32 * x + across, 32 * y + down].map(f64::from);
            let shade = (128.0 + 120.0 * (east / 5.0 + south / 17.0).sin()) as u8;
            Rgba([shade, shade, shade, 255])
        });
        encode(&picture, ImageFormat::Png)
    };
    let folder = || tempdir().unwrap();
    for (tiles, in_folder, in_mbtiles) in [
        (whole_level(3, ripples), Scheme::XYZ, Scheme::TMS),
        (flipped(whole_level(3, ripples)), Scheme::TMS, Scheme::XYZ),
    ] {
        assert_eq!(open(&write_folder(folder().path(), &tiles)).rows(), in_folder);
        assert_eq!(open(&write_mbtiles(folder().path(), &tiles, "")).rows(), in_mbtiles);
    }
}

#[test]
fn folders_are_read_as_other_tools_name_them() {
    let spellings: [fn(u8, u32, u32) -> String; 5] = [
        |z, x, y| format!("{z:02}/{x}/{y}.png"),
        |z, x, y| format!("{z:02}/{x:06}/{y:06}.png"),
        |z, x, y| format!("Mapnik/{z}/{x}/{y}.png.tile"),
        |z, x, y| format!("L{z:02}/R{y:08x}/C{x:08x}.png"),
        |z, x, y| format!("Layers/_alllayers/L{z:02}/R{y:08X}/C{x:08X}.png"),
    ];
    let write = |spelling: &dyn Fn(u8, u32, u32) -> String| {
        let folder = tempdir().unwrap();
        for (z, x, y, content) in munich() {
            let path = folder.path().join(spelling(z, x, y));
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        folder
    };
    for spelling in spellings {
        let folder = write(&spelling);
        let tileset = open(folder.path());
        assert_munich(&tileset, None);
        assert_eq!(summary(&tileset).tiles(), 8);
    }

    // An ArcGIS cache numbers the levels that it has from 0.
    let cache = write(&|z, x, y| format!("_alllayers/L{:02}/R{y:08x}/C{x:08x}.png", z - 9));
    let configure = |code: u32| {
        let levels = [(0, 305.748_113_140_558), (1, 152.874_056_570_411)].map(|(id, metres)| {
            format!("<LODInfo><LevelID>{id}</LevelID><Resolution>{metres}</Resolution></LODInfo>")
        });
        let text = format!(
            "<CacheInfo><WKID>{code}</WKID><TileOrigin><X>-20037508.342787</X><Y>20037508.342787</Y></TileOrigin>\
             <TileCols>256</TileCols><TileRows>256</TileRows>{}</CacheInfo>",
            levels.concat()
        );
        fs::write(cache.path().join("conf.xml"), text).unwrap();
        Tileset::open(cache.path(), None)
    };
    assert_munich(&configure(102_100).unwrap(), None);
    assert!(configure(2056).err().unwrap().to_string().contains("EPSG:2056"));
}

#[test]
fn the_whole_credit_is_found_however_the_metadata_is_kept() {
    let credit = format!("{}© OpenStreetMap contributors", "Géo, ".repeat(100));
    let insert = format!(
        "INSERT INTO metadata VALUES ('attribution', '{}')",
        credit.replace('é', "&eacute;")
    );
    let many = "WITH RECURSIVE n(i) AS (SELECT 0 UNION SELECT i + 1 FROM n WHERE i < 2000) INSERT INTO metadata SELECT i, i FROM n";
    let as_view =
        "ALTER TABLE metadata RENAME TO stored; CREATE VIEW metadata AS SELECT * FROM stored";
    for sql in [insert.clone(), format!("{many}; {insert}"), format!("{insert}; {as_view}")] {
        assert_eq!(
            open(&write_mbtiles(tempdir().unwrap().path(), &munich(), &sql)).credit().text,
            credit
        );
    }
    let folder = tempdir().unwrap();
    let utf_16 = "PRAGMA encoding = 'UTF-16'; CREATE TABLE first (a)";
    rusqlite::Connection::open(folder.path().join("tiles.mbtiles"))
        .unwrap()
        .execute_batch(utf_16)
        .unwrap();
    assert_eq!(open(&write_mbtiles(folder.path(), &munich(), &insert)).credit().text, credit);
}
