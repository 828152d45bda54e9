//! Any stored source as images: vector tiles are drawn, and others are passed on.

use std::sync::Arc;

use anyhow::Result;
use image::imageops::interpolate_bilinear;

use super::canvas::Canvas;
use super::{Content, Contents, Look, Role, cut};
use crate::imagery::basemap::LandTiles;
use crate::imagery::{Credit, Levels, TileImage, TileSource};
use crate::tiling::{Scheme, Tile};

/// The hatching of a tile that is not valid.
pub const FAULT_COLOUR: [u8; 3] = [0xff, 0x5c, 0xe1];
const SIDE_PX: u32 = 512;
/// Tiles are chosen as if they were this small, so that a line is hardly ever enlarged.
const SHARP_SIDE_PX: u32 = 384;
/// Polygons of unknown meaning may overlap, so what is under them shows.
const OTHER_OPACITY: u8 = 170;
const OUTLINE_OPACITY: u8 = 150;
const HATCHES: u8 = 16;

pub struct DrawnTiles {
    contents: Arc<Contents>,
    look: Look,
    map: LandTiles,
}

impl DrawnTiles {
    pub fn new(contents: Arc<Contents>, look: Look) -> Self {
        Self { contents, map: LandTiles::new(look.land, look.water), look }
    }

    /// Whether tiles that are at most this wide on screen can be drawn small.
    pub fn fits_small(width_px: f64) -> bool {
        width_px <= f64::from(SIDE_PX / 2)
    }

    fn image_px(&self) -> u32 {
        if self.look.is_small { SIDE_PX / 2 } else { SIDE_PX }
    }

    fn draw(&self, content: &Content, tile: Tile) -> Result<Canvas> {
        let (look, mut canvas) = (&self.look, self.ground(content, tile)?);
        let scale = look.scale * self.image_px() as f32 / SIDE_PX as f32;
        let Ok(read) = &content.read else {
            let hatch = |index: u8| {
                let start = f32::from(index) / f32::from(HATCHES);
                vec![[start + 0.1, -0.1], [start - 1.1, 1.1]]
            };
            canvas.stroke(
                &(0..=2 * HATCHES).map(hatch).collect::<Vec<_>>(),
                6.0 * scale,
                FAULT_COLOUR,
                u8::MAX,
            );
            return Ok(canvas);
        };
        let mut layers = cut::to_tile(read, content.tile, tile, &|name| look.shows(name));
        // Neighbouring tiles may store their layers in different orders.
        layers.sort_by_cached_key(|layer| (Role::of(&layer.name), layer.name.clone()));
        let styled: Vec<_> = layers
            .iter()
            .map(|layer| (layer, Role::of(&layer.name), look.colour(&layer.name)))
            .collect();
        for &(layer, role, colour) in &styled {
            let opacity = match role {
                Role::Boundary => OTHER_OPACITY / 3,
                Role::Other | Role::Label => OTHER_OPACITY,
                _ => u8::MAX,
            };
            canvas.fill(&layer.rings, colour, opacity);
            let edge = match role {
                Role::Countries => look.colour("boundary"),
                Role::Other | Role::Label | Role::Boundary => colour,
                _ => continue,
            };
            canvas.stroke(&layer.outlines, 1.2 * scale, edge, OUTLINE_OPACITY);
        }
        for &(layer, role, colour) in &styled {
            canvas.stroke(&layer.lines, role.widths_px()[0] * scale, colour, u8::MAX);
        }
        for &(layer, role, colour) in &styled {
            canvas.dots(&layer.points, role.widths_px()[1] * scale, colour);
        }
        Ok(canvas)
    }

    /// A map draws either its water on land or its land on water. Other data gets the built-in map.
    fn ground(&self, content: &Content, tile: Tile) -> Result<Canvas> {
        let names = self
            .contents
            .source
            .layer_names()
            .iter()
            .chain(content.weights().iter().map(|layer| &layer.name));
        let names: Vec<String> = names.map(|name| name.to_ascii_lowercase()).collect();
        let has = |wanted: &[&str]| names.iter().any(|name| wanted.contains(&name.as_str()));
        if has(&["ocean", "water"]) && !has(&["earth"]) {
            return Ok(Canvas::new(self.image_px(), self.look.land));
        }
        let mut canvas = Canvas::new(self.image_px(), self.look.water);
        if has(&["earth"]) {
            return Ok(canvas);
        }
        let source = tile.ancestor(LandTiles::MAX_LEVEL).unwrap_or(tile);
        let Some(map) = self.map.load(source, &|| true)? else { return Ok(canvas) };
        let map = map.pixels();
        if map.width() == 1 {
            let [red, green, blue, _] = map[(0, 0)].0;
            return Ok(Canvas::new(self.image_px(), [red, green, blue]));
        }
        let (pieces, side) = (1_u32 << (tile.z() - source.z()), map.width() as f32);
        let place = |index: u32, pixel: u32| {
            let share = ((index % pieces) as f32 + (pixel as f32 + 0.5) / self.image_px() as f32)
                / pieces as f32;
            (share * side - 0.5).clamp(0.0, side - 1.0)
        };
        for (x, y, pixel) in canvas.0.enumerate_pixels_mut() {
            if let Some(colour) = interpolate_bilinear(map, place(tile.x(), x), place(tile.y(), y))
            {
                pixel.0[..3].copy_from_slice(&colour.0[..3]);
            }
        }
        Ok(canvas)
    }
}

impl TileSource for DrawnTiles {
    fn credit(&self) -> Credit {
        self.contents.source.credit()
    }

    fn credit_for(&self, shown: Levels) -> Credit {
        self.contents.source.credit_for(shown)
    }

    /// Past its last level, a vector tile's shapes are enlarged, not its image.
    fn levels(&self) -> Levels {
        let stored = self.contents.source.levels();
        match stored.iter().next().filter(|_| self.contents.source.is_vector()) {
            Some(coarsest) => (coarsest..=Scheme::XYZ.max_level()).collect(),
            None => stored,
        }
    }

    fn side_px(&self) -> Option<u32> {
        let source = &self.contents.source;
        if source.is_vector() { Some(SHARP_SIDE_PX) } else { source.side_px() }
    }

    fn load(&self, tile: Tile, is_wanted: &dyn Fn() -> bool) -> Result<Option<TileImage>> {
        let source = &self.contents.source;
        if !source.is_vector() {
            let image = source.load(tile, is_wanted);
            // A server may show what it has only by its first tile.
            if !source.is_vector() {
                return image;
            }
        }
        let Some(content) = self.contents.nearest(tile, is_wanted)? else { return Ok(None) };
        let mipmaps = self.draw(&content, tile)?.finish();
        Ok(Some(TileImage { mipmaps, stored_bytes: content.stored_bytes }))
    }

    fn content(&self, tile: Tile) -> Option<Arc<Content>> {
        self.contents.source.is_vector().then(|| self.contents.nearest(tile, &|| true).ok()?)?
    }

    fn are_gaps(&self, tiles: &[Tile]) -> bool {
        self.contents.source.are_gaps(tiles)
    }

    fn advice_when_empty(&self) -> Option<String> {
        self.contents.source.advice_when_empty()
    }
}
