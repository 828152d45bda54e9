//! Chooses the XYZ tiles of imagery for a view, and cuts the ground to fit them.

use std::collections::HashSet;
use std::sync::Arc;

use glam::DVec2;

use super::appearance::Appearance;
use super::patch::{Division, Patch, Zone};
use super::{ImageWindow, PlacedPatch, View, ground_patches};
use crate::earth::wgs84::EQUATOR_M;
use crate::earth::{Bounds, Projection};
use crate::imagery::{Levels, Loader, Mipmaps};
use crate::tiling::{Scheme, Slot, Tile};

/// A tile is split when its image would be enlarged by more than this. Lower is sharper, and
/// shrinks the lettering of maps.
const MOST_ENLARGEMENT: f64 = 1.5;
/// The decoded tiles of one picture get this much memory a pixel, within these limits. A picture
/// that would need more takes coarser tiles.
const BYTES_A_PIXEL: f64 = 20.0;
const PICTURE_BYTES: [f64; 2] = [150e6, 400e6];
/// RGBA, and a third more for the mipmaps.
const BYTES_A_TEXEL: f64 = 16.0 / 3.0;
/// How many levels too fine a tileset's coarsest tiles may be: the first of these that fits.
const OVERREACH_LEVELS: [u8; 5] = [7, 3, 2, 1, 0];

/// A smaller tile shows nothing of its own that is worth loading.
const LEAST_FOCUS_PX: f64 = 48.0;

/// What matters about a source when choosing its tiles.
#[derive(Clone, Copy, Debug)]
pub struct Pyramid {
    pub levels: Levels,
    pub side_px: u32,
    /// Holds all the tiles of the coarsest level.
    pub reach: Bounds,
    pub allows_bulk: bool,
    /// A tile that is to show its own content, though an ancestor's would be sharp enough.
    pub focus: Option<Tile>,
}

/// The ground in sight, with the imagery that it calls for.
pub struct TiledGround {
    pub patches: Vec<PlacedPatch>,
    /// Nearest the middle of the picture first.
    pub wanted: Vec<Tile>,
    /// Whether tiles are in sight, but all too small to draw.
    pub is_too_high: bool,
    /// The tiles that gave way to their children.
    split: HashSet<Tile>,
}

impl TiledGround {
    pub fn new(view: &View, pyramid: Pyramid) -> Self {
        let [least, most] = PICTURE_BYTES;
        let most = if pyramid.allows_bulk { most } else { least };
        let memory_bytes =
            (view.camera.size_px.element_product() * BYTES_A_PIXEL).clamp(least, most);
        let most_tiles = (memory_bytes / BYTES_A_TEXEL) as usize / pyramid.side_px.pow(2) as usize;
        let most_px = f64::from(pyramid.side_px) * MOST_ENLARGEMENT;
        let coarser = (1..64).map(|step| (most_px * 1.25_f64.powi(step), 0));
        let mut attempts =
            OVERREACH_LEVELS.map(|levels| (most_px, levels)).into_iter().chain(coarser);
        let split = attempts
            .find_map(|(most_px, overreach)| walk(view, pyramid, most_px, overreach, most_tiles))
            .unwrap_or_default();

        let patches = patches(view, |tile| split.contains(&tile));
        let mut ground = Self { patches, wanted: Vec::new(), is_too_high: false, split };
        let leaves: HashSet<Tile> =
            ground.patches.iter().filter_map(|placed| ground.tile_for(placed.patch)).collect();
        let has_image = |tile: &Tile| pyramid.levels.lineage(*tile).next().is_some();
        ground.wanted = leaves.iter().copied().filter(has_image).collect();
        ground.is_too_high =
            ground.wanted.is_empty() && leaves.iter().any(|&tile| overlaps(tile, pyramid.reach));
        let place = |point_deg| view.camera.surface.spot(point_deg, 0.0).position_m;
        let middle = place([view.camera.center.lon_deg(), view.camera.center.lat_deg()]);
        // The bits of a distance sort as the distance does.
        ground.wanted.sort_by_cached_key(|tile| {
            (place(tile.center_deg()).distance(middle).to_bits(), tile.x(), tile.y())
        });
        ground
    }

    /// The patches that fit the tiles of two sources at once.
    pub fn patches_with(&self, other: &Self, view: &View) -> Vec<PlacedPatch> {
        patches(view, |tile| self.split.contains(&tile) || other.split.contains(&tile))
    }

    /// The best image that has loaded for a patch, and the part of it that the patch shows.
    pub fn image_for(&self, patch: Patch, loader: &Loader) -> Option<(Arc<Mipmaps>, ImageWindow)> {
        let (tile, image) = loader.best(self.tile_for(patch)?)?;
        Some((Arc::clone(&image.mipmaps), ImageWindow::of(patch, tile)))
    }

    /// The tile whose image a patch should show. `None` in a polar cap.
    pub fn tile_for(&self, patch: Patch) -> Option<Tile> {
        let mut lineage = (0..=patch.column.depth).map_while(|level| tile_over(patch, level));
        lineage.find(|tile| !self.split.contains(tile))
    }
}

impl ImageWindow {
    /// The part of an XYZ tile's image that a patch within it shows.
    pub fn of(patch: Patch, tile: Tile) -> Self {
        let pieces = 1_u64 << (patch.column.depth - tile.z());
        let (from_west, from_south) = (patch.column.index % pieces, patch.row.index % pieces);
        let size = DVec2::splat(1.0 / pieces as f64);
        Self { corner: DVec2::new(from_west as f64, (pieces - 1 - from_south) as f64) * size, size }
    }
}

fn patches(view: &View, is_split: impl Fn(Tile) -> bool) -> Vec<PlacedPatch> {
    ground_patches(view, Projection::WebMercator, |placed| {
        tile_over(placed.patch, placed.patch.column.depth).is_some_and(&is_split)
    })
}

/// The XYZ tile of a level that holds a Web Mercator patch.
fn tile_over(patch: Patch, level: u8) -> Option<Tile> {
    let index = |division: Division| (division.index >> (division.depth - level)) as u32;
    (patch.zone == Zone::Map && level <= Scheme::XYZ.max_level()).then(|| {
        Scheme::XYZ.lattice(level).tile(Slot { column: index(patch.column), row: index(patch.row) })
    })
}

fn overlaps(tile: Tile, bounds: Bounds) -> bool {
    bounds.split_at_antimeridian().any(|part| part.intersection(tile.bounds()).is_some())
}

/// The tiles to split so that none is over `most_px`, unless that leaves over `most_tiles`.
fn walk(
    view: &View,
    pyramid: Pyramid,
    most_px: f64,
    overreach: u8,
    most_tiles: usize,
) -> Option<HashSet<Tile>> {
    let (coarsest, finest) = (pyramid.levels.iter().next()?, pyramid.levels.iter().next_back()?);
    let mut pending = vec![Tile::new(Scheme::XYZ, 0, 0, 0).ok()?];
    let (mut split, mut leaf_count) = (HashSet::new(), 0);
    while let Some(tile) = pending.pop() {
        let Some(size_px) = size_on_screen_px(view, tile) else { continue };
        let is_split = if tile.z() < coarsest {
            let coarsest_px = size_px / f64::from(1 << (coarsest - tile.z()));
            coarsest_px * f64::from(2 << overreach) > most_px && overlaps(tile, pyramid.reach)
        } else {
            let leads_to = |focus: Tile| {
                focus.parent().and_then(|parent| parent.ancestor(tile.z())) == Some(tile)
                    && size_px / f64::from(1 << (focus.z() - tile.z())) >= LEAST_FOCUS_PX
            };
            tile.z() < finest && (size_px > most_px || pyramid.focus.is_some_and(leads_to))
        };
        if is_split {
            split.insert(tile);
            pending.extend(tile.children());
        } else if tile.z() >= coarsest {
            leaf_count += 1;
        }
        if leaf_count > most_tiles || split.len() > 4 * most_tiles + 200 {
            return None;
        }
    }
    Some(split)
}

/// `None` if it is out of sight. Ground that is seen at a slant counts as smaller.
fn size_on_screen_px(view: &View, tile: Tile) -> Option<f64> {
    let camera = &view.camera;
    // Nine samples say too little about a hemisphere.
    if tile.z() < 2 {
        return Some(EQUATOR_M / f64::from(1 << tile.z()) * camera.focal_px / camera.altitude_m);
    }
    let appearance = Appearance::new(camera, tile.bounds(), tile.center_deg()[1], 0.0);
    appearance
        .is_visible
        .then(|| appearance.size_px.max_element() * appearance.facing.max(0.1).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::earth::LonLat;
    use crate::scene::{Aim, Pose, Scene, Size};

    fn view(lat_deg: f64, height_m: f64, change: impl FnOnce(&mut Scene)) -> View {
        let aim = Aim::Point(LonLat::wrapped(13.4, lat_deg));
        let mut scene = Scene {
            pose: Pose { aim, height_m: Some(height_m), ..Pose::default() },
            ..Scene::default()
        };
        change(&mut scene);
        View::new(scene)
    }

    fn pyramid(levels: std::ops::RangeInclusive<u8>, side_px: u32) -> Pyramid {
        Pyramid {
            levels: levels.collect(),
            side_px,
            reach: Bounds::WORLD,
            allows_bulk: true,
            focus: None,
        }
    }

    #[test]
    fn the_level_follows_the_size_on_screen_and_the_middle_comes_first() {
        // From 8,900 m, a pixel is 4.77 m. At 60° north, 256 of them division a tile of level 14.
        for (scheme, side_px, finest, level) in
            [(Scheme::XYZ, 256, 19, 14), (Scheme::HERE, 512, 19, 13), (Scheme::XYZ, 256, 9, 9)]
        {
            let view = view(60.0, 8_900.0, |scene| scene.grid = scheme.into());
            let ground = TiledGround::new(&view, pyramid(0..=finest, side_px));
            assert!(ground.wanted.iter().all(|tile| tile.z() == level), "{:?}", ground.wanted);
            assert_eq!(ground.wanted[0], Scheme::XYZ.tile_at(view.camera.center, level).unwrap());
            assert!(ground.wanted.len() <= 8 * 6);
        }
    }

    #[test]
    fn any_view_takes_a_bounded_number_of_tiles_and_leaves_no_patch_without_one() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..40 {
            let view = view(
                random.f64() * 180.0 - 90.0,
                10_f64.powf(random.f64() * 11.0 - 3.0),
                |scene| {
                    scene.pose.tilt_deg = random.choice([0.0, 60.0, 89.0]).unwrap();
                    scene.flat = random.choice([0.0, 0.5, 1.0]).unwrap();
                    scene.size =
                        random.choice([scene.size, Size { width: 8192, height: 8192 }]).unwrap();
                },
            );
            let ground = TiledGround::new(&view, pyramid(0..=30, 256));
            assert!(
                ground.wanted.len() * 256 * 256 * 16 / 3 <= 400_000_000,
                "{:?}",
                view.scene.pose
            );
            for placed in ground.patches.iter().filter(|placed| placed.patch.zone == Zone::Map) {
                assert!(ground.wanted.contains(&ground.tile_for(placed.patch).unwrap()));
            }
        }
    }

    #[test]
    fn tiles_that_are_far_too_fine_are_drawn_only_if_they_are_few() {
        let (view, town) = (
            view(60.0, 200_000.0, |_| ()),
            Bounds { west: 13.3, south: 59.95, east: 13.5, north: 60.05 },
        );
        let everywhere = TiledGround::new(&view, pyramid(14..=16, 256));
        assert!(everywhere.is_too_high && everywhere.wanted.is_empty());
        let one_town = TiledGround::new(&view, Pyramid { reach: town, ..pyramid(14..=16, 256) });
        assert!(
            !one_town.is_too_high
                && one_town.wanted.contains(&Scheme::XYZ.tile_at(view.camera.center, 14).unwrap())
        );
    }
}
