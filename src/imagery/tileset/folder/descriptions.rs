//! The files in which tools say where a folder's tiles lie.

use std::f64::consts::PI;

use anyhow::{Context, Result, anyhow, bail};

use super::{ARCGIS, Folder};
use crate::earth::{Bounds, Projection, mercator};
use crate::imagery::tileset::grid::{self, Grid, Matrix};
use crate::imagery::tileset::metadata::{Metadata, read_bounds};
use crate::imagery::tileset::placement::{Convention, Strength};
use crate::input::crs::Crs;
use crate::support::xml;
use crate::tiling::Scheme;

/// Written by gdal2tiles and MapTiler, as the TMS specification has it.
pub const TILE_MAP: &str = "tilemapresource.xml";

pub fn convention(folder: &Folder, metadata: &Metadata) -> Result<Convention> {
    if folder.spelling == ARCGIS {
        let grid = match folder.text_of("../conf.xml")?.or(folder.text_of("../Conf.xml")?) {
            Some(text) => arcgis(&Fields::of(&text)?).context("conf.xml")?,
            None => Grid::mercator(Projection::WebMercator, Scheme::XYZ),
        };
        return Ok(Convention::defined(grid, "as in every ArcGIS cache"));
    }
    if let Some(text) = folder.text_of(TILE_MAP)? {
        // Even a damaged one shows the order of the rows.
        return tile_map(&Fields::of(&text).unwrap_or_default());
    }
    if let Some(page) = folder
        .text_of("openlayers.html")?
        .filter(|page| page.contains("GDAL2Tiles") && page.contains("TileGrid"))
    {
        return gdal_page(&page);
    }
    match metadata.get("scheme") {
        Some(scheme) if scheme.eq_ignore_ascii_case("tms") => {
            Convention::from_metadata(metadata, Scheme::TMS, "as metadata.json says")
        }
        _ => Convention::from_metadata(metadata, Scheme::XYZ, "as is usual in a folder"),
    }
}

#[derive(Default)]
struct Fields(Vec<(String, String)>);

impl Fields {
    fn of(text: &str) -> Result<Self> {
        xml::fields(text).map(Self).map_err(anyhow::Error::msg)
    }

    fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    fn text(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    fn number(&self, name: &str) -> Result<f64> {
        self.text(name)
            .and_then(|text| text.parse().ok())
            .ok_or_else(|| anyhow!("it has no {name}"))
    }

    /// Each level's number, and the size of its pixels.
    fn levels(&self, level: &str, resolution: &str) -> impl Iterator<Item = (i64, f64)> {
        let pairs = self.all(level).zip(self.all(resolution));
        pairs
            .filter_map(|(level, resolution)| Some((level.parse().ok()?, resolution.parse().ok()?)))
    }
}

fn tile_map(fields: &Fields) -> Result<Convention> {
    let name = fields.text("SRS").unwrap_or_default();
    let crs = if name == "OSGEO:41001" { Some(Crs::WEB_MERCATOR) } else { Crs::of_text(name) };
    let edges = ["minx", "miny", "maxx", "maxy"]
        .map(|edge| fields.number(&format!("BoundingBox.{edge}")).ok());
    let bounds = match edges {
        [Some(west), Some(south), Some(east), Some(north)] => {
            Some(Bounds { west, south, east, north })
        }
        _ => None,
    };
    let grids = match fields
        .text("TileSets.profile")
        .map(|profile| profile.trim_start_matches("global-"))
    {
        Some("mercator") => Convention::grids_of(Projection::WebMercator, Scheme::TMS),
        // Its sizes of pixels are those of two roots even where there is one, so the bounds decide.
        Some("geodetic") => Convention::grids_of(Projection::Degrees, Scheme::TMS),
        None if name.is_empty() => Convention::grids_of(Projection::WebMercator, Scheme::TMS),
        _ => {
            let (projection, unit) =
                grid::flat_map(crs, name.split('"').nth(1).unwrap_or("no named system"))?;
            let grid = from_origin(fields, projection, unit).context(TILE_MAP)?;
            return Ok(Convention::defined(grid, "as tilemapresource.xml says"));
        }
    };
    let (reason, bounds) = ("as tilemapresource.xml says", bounds.and_then(in_degrees));
    Ok(Convention { grids, reason, strength: Strength::Stated, bounds, warning: None })
}

/// gdal2tiles gives its bounds in degrees, and the specification in the map's own metres.
fn in_degrees(bounds: Bounds) -> Option<Bounds> {
    if bounds.to_array().iter().all(|edge| edge.abs() <= 360.0) {
        return Some(bounds);
    }
    let [least, most] =
        [[bounds.west, bounds.south], [bounds.east, bounds.north]].map(mercator::from_metres);
    let (least, most) = (least.ok()?, most.ok()?);
    Some(Bounds {
        west: least.lon_deg(),
        south: least.lat_deg(),
        east: most.lon_deg(),
        north: most.lat_deg(),
    })
}

/// A grid that starts at its own south-western corner, as in gdal2tiles' raster profile.
fn from_origin(fields: &Fields, projection: Projection, unit: f64) -> Result<Grid> {
    let origin = [fields.number("Origin.x")?, fields.number("Origin.y")?];
    let far = [fields.number("BoundingBox.maxx")?, fields.number("BoundingBox.maxy")?];
    let pixels = [fields.number("TileFormat.width")?, fields.number("TileFormat.height")?];
    let matrices =
        fields.levels("TileSet.order", "TileSet.units-per-pixel").map(|(level, pixel)| {
            let size = pixels.map(|count| count * pixel);
            let counts =
                [0, 1].map(|axis| ((far[axis] - origin[axis]) / size[axis] - 1e-6).ceil() as u32);
            let corner = [origin[0], origin[1] + size[1] * f64::from(counts[1])];
            (
                level,
                Matrix {
                    projection,
                    corner: corner.map(|edge| edge * unit),
                    size: size.map(|side| side * unit),
                    counts,
                },
            )
        });
    Grid::stated(Scheme::TMS, matrices)
}

/// With `--xyz`, gdal2tiles describes a grid other than Mercator's only in this web page.
fn gdal_page(page: &str) -> Result<Convention> {
    if !page.contains("extent: [-180,-90,180,90]") {
        bail!(
            "gdal2tiles cut it with a profile that is not drawn: cut it again with `-p mercator`"
        );
    }
    let extent =
        page.split_once("extent: [").and_then(|(_, rest)| read_bounds(rest.split_once(']')?.0));
    let rows = if page.contains("origin: [-180,90]") { Scheme::XYZ } else { Scheme::TMS };
    let (grids, reason) = (Grid::geodetic(rows), "as openlayers.html says");
    Ok(Convention { grids, reason, strength: Strength::Stated, bounds: extent, warning: None })
}

fn arcgis(fields: &Fields) -> Result<Grid> {
    let code = fields.text("LatestWKID").or(fields.text("WKID"));
    let (projection, unit) = grid::flat_map(code.and_then(Crs::named), "a system with no code")?;
    let corner = [fields.number("X")?, fields.number("Y")?].map(|edge| edge * unit);
    let pixels = [fields.number("TileCols")?, fields.number("TileRows")?];
    let matrices = fields.levels("LevelID", "Resolution").map(|(level, pixel)| {
        let size = pixels.map(|count| count * pixel * unit);
        // The cache does not say where it ends, so it is taken to reach 180° and the South Pole.
        let counts = [(PI - corner[0]) / size[0], (corner[1] + PI) / size[1]];
        (
            level,
            Matrix {
                projection,
                corner,
                size,
                counts: counts.map(|count| (count - 0.01).ceil() as u32),
            },
        )
    });
    Grid::stated(Scheme::XYZ, matrices)
}
