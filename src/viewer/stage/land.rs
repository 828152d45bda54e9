//! The built-in map's land and water, as tiles that worker threads draw once.

use std::sync::Arc;

use bevy::prelude::*;

use super::inputs::{LoadMode, StagedView, Staging, StagingSet};
use crate::draw::style::Colour;
use crate::draw::{ImageWindow, Patch, Pyramid, TiledGround, Zone};
use crate::earth::Bounds;
use crate::imagery::basemap::LandTiles;
use crate::imagery::{Loader, Mipmaps, TileSource, vector};
use crate::platform::threads;

/// Tiles are chosen as if they were this small, so that a coast is hardly ever enlarged.
const SHARP_SIDE_PX: u32 = 200;
/// About 170 tiles of coast. Those of open land or water cost next to nothing.
const MEMORY_BYTES: usize = 60_000_000;
const MAX_WORKERS: usize = 4;
/// In the window, tiles this many levels up are drawn first, to stand in for the rest.
const STAND_IN_LEVELS: u8 = 3;

/// The loader of one theme's tiles.
struct Source {
    colours: [Colour; 2],
    loader: Loader,
    /// Beyond the Mercator square, the north is all water and the south all land.
    caps: [Arc<Mipmaps>; 2],
}

#[derive(Resource, Default)]
pub struct Land {
    source: Option<Source>,
    /// `None` while the ground shows none of the map.
    pub chosen: Option<TiledGround>,
}

impl Land {
    /// The best image so far for a patch, and the part of it that the patch shows.
    pub fn image_for(&self, patch: Patch) -> Option<(Arc<Mipmaps>, ImageWindow)> {
        let (source, chosen) = self.source.as_ref().zip(self.chosen.as_ref())?;
        match patch.zone {
            Zone::Map => chosen.image_for(patch, &source.loader),
            Zone::NorthCap => Some((Arc::clone(&source.caps[1]), ImageWindow::WHOLE)),
            Zone::SouthCap => Some((Arc::clone(&source.caps[0]), ImageWindow::WHOLE)),
        }
    }
}

pub fn plugin(app: &mut App) {
    let choose = choose_tiles.run_if(resource_changed::<StagedView>);
    app.init_resource::<Land>().add_systems(Staging, choose.in_set(StagingSet::Load));
}

fn choose_tiles(view: Res<StagedView>, mode: Res<LoadMode>, land: ResMut<Land>) {
    let land = land.into_inner();
    land.chosen = None;
    if view.map_share == 0.0 {
        return land.source.iter().for_each(|source| source.loader.want(Vec::new()));
    }
    let colours = [view.style.land, view.style.water];
    land.source.take_if(|source| source.colours != colours);
    let source = land.source.get_or_insert_with(|| {
        let [land, water] = colours.map(|Colour([red, green, blue, _])| [red, green, blue]);
        let tiles: Arc<dyn TileSource> = Arc::new(LandTiles::new(land, water));
        let workers = threads::core_count().min(MAX_WORKERS);
        let loader = Loader::new(tiles, workers, MEMORY_BYTES, mode.wake());
        Source { colours, loader, caps: [land, water].map(vector::plain) }
    });
    let levels = (0..=LandTiles::MAX_LEVEL).collect();
    let pyramid = Pyramid {
        levels,
        side_px: SHARP_SIDE_PX,
        reach: Bounds::WORLD,
        allows_bulk: true,
        focus: None,
    };
    let chosen = land.chosen.insert(TiledGround::new(&view, pyramid));
    let mut wanted = Vec::new();
    for tile in chosen.wanted.iter().filter(|_| !mode.waits()) {
        let stand_in = tile.ancestor(tile.z().saturating_sub(STAND_IN_LEVELS));
        wanted.extend(stand_in.filter(|stand_in| !wanted.contains(stand_in)));
    }
    wanted.extend(&chosen.wanted);
    source.loader.want(wanted);
    if mode.waits() {
        source.loader.wait();
    }
}
