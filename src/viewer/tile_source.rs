//! Opens the scene's imagery, and dresses the ground in its tiles.

use std::sync::Arc;

use anyhow::anyhow;
use bevy::prelude::*;

use super::stage::{Problems, StagedContent, StagedView, Staging, Step, Warnings};
use super::studio::MustBeComplete;
use super::surface::{SurfaceTile, TileImage};
use super::window::Waker;
use crate::draw::{self, ImageWindow, Pyramid, SourceContent, TiledGround};
use crate::earth::Bounds;
use crate::imagery::{Imagery, Loader, consent};
use crate::scene::Scene;
use crate::support::bad_input::bad_input;
use crate::tiling::{Scheme, Tile};

/// The scene's server or tileset.
#[derive(Resource, Default)]
pub struct OpenImagery {
    /// The imagery and row order that were last tried.
    name: Option<(String, Scheme)>,
    pub imagery: Option<Imagery>,
}

impl OpenImagery {
    /// Has the imagery opened afresh, as when its file may have changed.
    pub fn close(&mut self) {
        *self = Self::default();
    }

    pub fn loader(&self) -> Option<&Loader> {
        self.imagery.as_ref()?.loader.as_ref()
    }
}

/// How the ground is cut while it has tiles of imagery.
#[derive(Resource, Default)]
pub struct StagedTiles(pub Option<TiledGround>);

/// Lets a saved picture do without tiles that fail.
#[derive(Resource)]
pub struct MissingAllowed;

pub fn plugin(app: &mut App) {
    app.init_resource::<OpenImagery>().init_resource::<StagedTiles>().add_systems(
        Staging,
        (
            (open, choose_tiles, look_up_sizes).chain().in_set(Step::Load),
            (dress, report_failures).in_set(Step::Dress),
        ),
    );
}

/// The tile of imagery that stands for the selected tile: itself, or the one as wide at its centre.
pub fn selected_tile(scene: &Scene) -> Option<Tile> {
    let tile = scene.selected?;
    Scheme::XYZ.tile_at(tile.center()?, Scheme::XYZ.level_matching(tile.scheme(), tile.z())).ok()
}

fn open(
    view: Res<StagedView>,
    waker: Option<Res<Waker>>,
    mut open: ResMut<OpenImagery>,
    mut content: ResMut<StagedContent>,
    mut problems: ResMut<Problems>,
) {
    let scene = &view.scene;
    let name = Some((scene.imagery.clone(), scene.imagery_scheme));
    let waker = waker.map(|waker| waker.clone());
    let is_window = waker.is_some();
    if is_window && consent::is_lacking(&scene.imagery) {
        // The window asks instead of failing.
        open.close();
    } else if open.name != name {
        let wake = Arc::new(move || waker.iter().for_each(Waker::redraw_globe));
        *open = match Imagery::open(&scene.imagery, scene.imagery_scheme, wake) {
            Ok(imagery) => OpenImagery { name, imagery },
            Err(error) => {
                problems.0.push(error);
                // The window says it once. Each saved picture must fail by itself.
                OpenImagery { name: name.filter(|_| is_window), imagery: None }
            }
        };
    }
    let credit = open.imagery.as_ref().map(|imagery| imagery.credit.clone()).unwrap_or_default();
    content.source = SourceContent { credit, ..default() };
    let tileset = open.imagery.as_ref().and_then(Imagery::tileset);
    if let Some(reason) = tileset.and_then(|tileset| tileset.format().why_not_drawn()) {
        content.source.notes.push(format!("Note: {reason}"));
    }
}

fn choose_tiles(
    view: Res<StagedView>,
    open: Res<OpenImagery>,
    must_be_complete: Option<Res<MustBeComplete>>,
    mut staged: ResMut<StagedTiles>,
    mut content: ResMut<StagedContent>,
) {
    staged.0 = None;
    let Some((imagery, loader)) = open.imagery.as_ref().zip(open.loader()) else { return };
    let choose = || {
        let pyramid = Pyramid {
            levels: imagery.levels,
            side_px: loader.side_px(),
            reach: imagery.tileset().map_or(Bounds::WORLD, |tileset| tileset.reach()),
            allows_bulk: imagery.allows_bulk,
        };
        let ground = TiledGround::new(&view, pyramid);
        let inspected = selected_tile(&view.scene).filter(|_| must_be_complete.is_none());
        loader.want(ground.wanted.iter().copied().chain(inspected).collect());
        (ground, pyramid.side_px)
    };
    let (mut ground, assumed_px) = choose();
    if must_be_complete.is_some() {
        // Only a server's first tile tells how large its tiles are.
        loader.wait_for_side();
        if loader.side_px() != assumed_px {
            (ground, _) = choose();
        }
        loader.wait();
    }
    if let Some(coarsest) = imagery.levels.iter().next().filter(|_| ground.is_too_high) {
        content
            .source
            .notes
            .push(format!("The tileset starts at level {coarsest}: zoom in to see it"));
    }
    staged.0 = Some(ground);
}

fn look_up_sizes(
    view: Res<StagedView>,
    open: Res<OpenImagery>,
    must_be_complete: Option<Res<MustBeComplete>>,
    mut content: ResMut<StagedContent>,
    mut problems: ResMut<Problems>,
) {
    const NEEDS_TILESET: &str =
        "needs a tileset: give an MBTiles or PMTiles file or a folder as the imagery";
    let census = open.imagery.as_ref().and_then(|imagery| imagery.census.as_ref());
    let is_shown = view.scene.coverage.is_some();
    let tiles = || if is_shown { draw::coverage_tiles(&view) } else { Vec::new() };
    match (census, must_be_complete) {
        (Some(census), Some(_)) => content.source.holdings = census.holdings(&tiles()),
        (Some(census), None) => {
            let selected = selected_tile(&view.scene).filter(|&tile| census.known(tile).is_none());
            let mut holdings =
                census.holdings_so_far(&[tiles(), Vec::from_iter(selected)].concat());
            holdings.retain(|(tile, _)| Some(*tile) != selected);
            content.source.holdings = holdings;
        }
        (None, Some(_)) if is_shown => {
            problems.0.push(bad_input(format!("--coverage {NEEDS_TILESET}")))
        }
        (None, None) if is_shown => content.source.notes.push(format!("Coverage {NEEDS_TILESET}")),
        (None, _) => {}
    }
}

fn dress(
    open: Res<OpenImagery>,
    staged: Res<StagedTiles>,
    mut tiles: Query<(&SurfaceTile, &mut TileImage)>,
) {
    for (SurfaceTile(placed), mut image) in &mut tiles {
        let best = || open.loader()?.best(staged.0.as_ref()?.tile_for(placed.patch)?);
        image.0 = best()
            .map(|(tile, best)| (Arc::clone(&best.mipmaps), ImageWindow::of(placed.patch, tile)));
    }
}

fn report_failures(
    open: Res<OpenImagery>,
    must_be_complete: Option<Res<MustBeComplete>>,
    allowed: Option<Res<MissingAllowed>>,
    mut warnings: ResMut<Warnings>,
    mut content: ResMut<StagedContent>,
    mut problems: ResMut<Problems>,
) {
    let Some(progress) =
        open.loader().map(Loader::progress).filter(|progress| !progress.failures.is_empty())
    else {
        return;
    };
    let complaint = format!("{}: {}", progress.failed_count(), progress.reasons().join("; "));
    match (must_be_complete, allowed) {
        (None, _) => content
            .source
            .notes
            .push(format!("{}: see Imagery in the panel", progress.failed_count())),
        (Some(_), Some(_)) => _ = warnings.0.insert(complaint),
        (Some(_), None) => {
            problems.0.push(anyhow!("{complaint}. With --allow-missing, the rest are drawn"))
        }
    }
}
