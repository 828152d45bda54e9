//! Well-known formats that are not read: each is refused by name, with the way to convert it.

use crate::input::CONVERTED_FILE;
use crate::support::bad_input::bad_input;

/// How much of a text shows its format.
const HEAD_BYTES: usize = 2000;

#[derive(Clone, Copy)]
pub struct Foreign {
    name: &'static str,
    /// What to do, with `{}` for the file's name and `{out}` for the converted file's.
    advice: &'static str,
}

const fn for_ogr2ogr(name: &'static str) -> Foreign {
    Foreign { name, advice: "convert it with `ogr2ogr {out} {}`" }
}

const fn packed(name: &'static str) -> Foreign {
    Foreign { name, advice: "unpack it, or pack it as zip, gzip, zstd or xz" }
}

const fn raster(name: &'static str) -> Foreign {
    Foreign { name, advice: "it is a raster, so cut it into tiles with `gdal2tiles.py {} tiles`" }
}

const fn workbook(name: &'static str) -> Foreign {
    Foreign { name, advice: "save it as xlsx or CSV, or convert it with `ogr2ogr out.xlsx {}`" }
}

pub const GEODATABASE: Foreign = for_ogr2ogr("an Esri file geodatabase");
pub const SPATIALITE: Foreign = for_ogr2ogr("a SpatiaLite database");
pub const TILESET: Foreign = Foreign {
    name: "a tileset",
    advice: "draw it as --imagery, or list it with `tileglobe tileset {}`",
};
const GML: Foreign = for_ogr2ogr("GML");
const MAPINFO: Foreign = for_ogr2ogr("a MapInfo table");

/// Each format's signature, and how far into the file that lies.
const SIGNATURES: [(usize, &[u8], Foreign); 24] = [
    (0, b"fgb\x03", for_ogr2ogr("FlatGeobuf")),
    (0, b"PAR1", for_ogr2ogr("Parquet or GeoParquet")),
    (0, b"ARROW1", for_ogr2ogr("Arrow or Feather")),
    (6, b"OSMHeader", for_ogr2ogr("OpenStreetMap PBF")),
    (0, b"AC10", for_ogr2ogr("an AutoCAD DWG")),
    (0, b"\x08\x09\xfe\x02", for_ogr2ogr("a MicroStation DGN")),
    (4, b"Standard Jet DB", for_ogr2ogr("an Access database or personal geodatabase")),
    (0, b"PMTiles", TILESET),
    (0, b"\xd0\xcf\x11\xe0", workbook("an old Excel workbook (xls), or one with a password")),
    (
        8,
        b".FIT",
        Foreign {
            name: "a Garmin FIT file",
            advice: "convert it with `gpsbabel -i garmin_fit -f {} -o gpx -F out.gpx`",
        },
    ),
    (
        0,
        b"LASF",
        Foreign {
            name: "a LAS point cloud",
            advice: "write its outline with `pdal tindex create out.shp {}`",
        },
    ),
    (0, b"II*\0", raster("a TIFF or GeoTIFF")),
    (0, b"MM\0*", raster("a TIFF or GeoTIFF")),
    (0, b"II+\0", raster("a BigTIFF")),
    (0, b"\xff\xd8\xff", raster("a JPEG")),
    (0, b"\x89PNG", raster("a PNG")),
    (4, b"jP  \r\n", raster("a JPEG 2000")),
    (0, b"CDF\x01", raster("netCDF")),
    (0, b"\x89HDF", raster("HDF5 or netCDF")),
    (0, b"%PDF-", for_ogr2ogr("a PDF")),
    (0, b"7z\xbc\xaf", packed("a 7-Zip archive")),
    (0, b"Rar!\x1a", packed("a RAR archive")),
    (4, b"1AY&SY", packed("packed with bzip2")),
    (257, b"ustar", packed("a tar archive")),
];

impl Foreign {
    pub fn refusal(self, file: &str) -> anyhow::Error {
        let file = shlex::try_quote(file).unwrap_or("FILE".into());
        bad_input(format!(
            "it is {}, which is not read: {}",
            self.name,
            self.advice.replace("{out}", CONVERTED_FILE).replace("{}", &file)
        ))
    }
}

pub fn of_bytes(bytes: &[u8]) -> Option<Foreign> {
    // A table may start with letters such as AC10, but has no zeros or other control bytes.
    let is_binary = || {
        bytes
            .iter()
            .take(HEAD_BYTES)
            .any(|&byte| !(9..0xf8).contains(&byte) || (14..27).contains(&byte))
    };
    let fits = |&&(offset, signature, _): &&(usize, &[u8], Foreign)| {
        bytes.get(offset..).is_some_and(|rest| rest.starts_with(signature))
            && (signature[0] == b'%' || is_binary())
    };
    let is_dbase = matches!(bytes, [3, _, 1..=12, 1..=31, ..]) && bytes.len() > 32;
    let dbase = Foreign {
        name: "a dBASE table",
        advice: "give the .shp that it belongs to, or convert it with `ogr2ogr out.csv {}`",
    };
    SIGNATURES.iter().find(fits).map(|&(.., format)| format).or(is_dbase.then_some(dbase))
}

/// For text other than XML.
pub fn of_text(text: &str) -> Option<Foreign> {
    let head = &text[..text.floor_char_boundary(HEAD_BYTES)];
    let tail = &text[text.floor_char_boundary(text.len().saturating_sub(HEAD_BYTES))..];
    let squeezed = |text: &str| text.split_whitespace().collect::<String>().to_ascii_lowercase();
    let (head, tail) = (squeezed(head), squeezed(tail));
    let has = |words: &str| head.contains(words) || tail.contains(words);
    let is_json = head.starts_with('{') && !has("\"coordinates\"");
    let starts = |words: &[&str]| words.iter().any(|word| head.starts_with(word));
    Some(match () {
        () if is_json && has("\"type\":\"topology\"") => for_ogr2ogr("TopoJSON (a Topology)"),
        () if is_json && has("\"geometrytype\":\"esri") => for_ogr2ogr("Esri JSON"),
        () if is_json && has("\"osm3s\":") => {
            Foreign { name: "Overpass JSON", advice: "export it as GeoJSON" }
        }
        () if starts(&["0section2header", "0section2entities"])
            || starts(&["999"]) && has("0section2header") =>
        {
            for_ogr2ogr("an AutoCAD DXF")
        }
        () if starts(&["!table"]) || starts(&["version"]) && has("charset\"") && has("columns") => {
            MAPINFO
        }
        () if starts(&["$gp", "$gn"]) => Foreign {
            name: "an NMEA log",
            advice: "convert it with `gpsbabel -i nmea -f {} -o gpx -F out.gpx`",
        },
        () if starts(&["ncols"]) && has("nrows") => raster("an Esri ASCII grid"),
        () if starts(&["geogcs[", "projcs["]) => Foreign {
            name: "a .prj, with only a coordinate system",
            advice: "give the .shp that it belongs to",
        },
        () => return None,
    })
}

pub fn of_xml(root: &str, text: &str) -> Option<Foreign> {
    Some(match root {
        "osm" | "osmChange" => for_ogr2ogr("OpenStreetMap XML"),
        "rss" | "feed" => for_ogr2ogr("GeoRSS"),
        "TrainingCenterDatabase" => Foreign {
            name: "a Garmin TCX file",
            advice: "convert it with `gpsbabel -i gtrnctr -f {} -o gpx -F out.gpx`",
        },
        "html" | "HTML" => Foreign { name: "a web page", advice: "download the file itself" },
        _ if text[..text.floor_char_boundary(HEAD_BYTES)].contains("opengis.net/gml") => GML,
        _ => return None,
    })
}

/// The format that a file within a zip gives away.
pub fn of_packed_name(name: &str) -> Option<Foreign> {
    let (stem, ending) = name.rsplit_once('.')?;
    let unpack_first = |format: Foreign| Foreign {
        advice: "unpack it, and convert that with `ogr2ogr {out} FILE`",
        ..format
    };
    Some(match ending.to_ascii_lowercase().as_str() {
        "gdbtable" => unpack_first(GEODATABASE),
        "gml" => unpack_first(GML),
        "tab" | "mif" => unpack_first(MAPINFO),
        "xml" if stem == "content" => workbook("an OpenDocument spreadsheet"),
        "bin" if stem == "xl/workbook" => workbook("a binary Excel workbook (xlsb)"),
        "dbf" | "shx" => Foreign { name: "a Shapefile without its .shp", advice: "pack that too" },
        "png" | "jpg" | "webp" | "pbf" | "tile"
            if stem.ends_with(|c: char| c.is_ascii_digit()) && stem.matches('/').count() >= 2 =>
        {
            Foreign { name: "a packed folder of tiles", advice: "unpack it" }
        }
        _ => return None,
    })
}
