//! Opens the scene's imagery, asks for the tiles in sight, and paints its credit and coverage.

use std::sync::Arc;

use anyhow::{Result, anyhow};
use bevy::prelude::*;

use super::inputs::{LoadMode, Problems, StagedView, Staging, StagingSet, UseSources, Warnings};
use super::layers::{LayerOrder, LayerWriter};
use crate::draw::layers::tile_source::{self, SourceContent};
use crate::draw::layers::vector_tiles::look;
use crate::draw::{Pyramid, TiledGround};
use crate::imagery::server::OtherServer;
use crate::imagery::vector::DrawnTiles;
use crate::imagery::{Consent, Imagery, ImagerySource, Loader, Source};
use crate::platform::IS_PAGE;
use crate::platform::job::Job;
use crate::scene::Scene;
use crate::tiling::{Scheme, Tile};

/// The servers that may be contacted.
#[derive(Resource, Default, Deref, DerefMut)]
pub struct NetworkConsent(pub Consent);

/// The scene's server or tileset.
#[derive(Resource, Default)]
pub struct OpenImagery {
    /// The imagery and row order that were last tried.
    name: Option<(ImagerySource, Option<Scheme>)>,
    pub imagery: Option<Imagery>,
    /// A document that is being fetched.
    opening: Option<Job<Option<Source>>>,
    /// The server that a document names, until the user agrees to it.
    pub other_server: Option<ImagerySource>,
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
pub struct ChosenTiles(pub Option<TiledGround>);

/// What this staging has to say about the imagery.
#[derive(Resource, Default, Deref, DerefMut)]
pub struct StagedSource(SourceContent);

pub fn plugin(app: &mut App) {
    let load = (open, restyle, choose_tiles, tell_placement, describe, report_failures).chain();
    app.init_resource::<NetworkConsent>()
        .init_resource::<OpenImagery>()
        .init_resource::<ChosenTiles>()
        .init_resource::<StagedSource>()
        .add_observer(use_opened_imagery)
        .add_systems(Staging, (load.in_set(StagingSet::Load), paint.in_set(StagingSet::Paint)));
}

/// The tile of imagery that stands for the selected tile: itself, or the one as wide at its centre.
pub fn selected_tile(scene: &Scene) -> Option<Tile> {
    scene.selected?.counterpart(Scheme::XYZ.into())?.tile()
}

fn name_in(scene: &Scene) -> Option<(ImagerySource, Option<Scheme>)> {
    Some((scene.imagery.clone(), scene.imagery_scheme))
}

fn use_opened_imagery(
    sources: On<UseSources>,
    mode: Res<LoadMode>,
    mut consent: ResMut<NetworkConsent>,
    mut open: ResMut<OpenImagery>,
) {
    let view = &sources.0;
    if view.is_imagery_chosen {
        consent.allow(&view.scene.imagery);
    }
    let in_use = open.imagery.as_ref().and_then(Imagery::tileset);
    if let Some(tileset) = &view.tileset
        && !in_use.is_some_and(|in_use| std::ptr::eq(in_use, &**tileset))
    {
        let imagery = Some(Imagery::new(
            Source::Tileset(Arc::clone(tileset)),
            look(&view.scene),
            mode.wake(),
        ));
        *open = OpenImagery { name: name_in(&view.scene), imagery, ..default() };
    }
}

fn open(
    view: Res<StagedView>,
    mode: Res<LoadMode>,
    consent: Res<NetworkConsent>,
    mut open: ResMut<OpenImagery>,
    mut problems: ResMut<Problems>,
) {
    let (scene, name) = (&view.scene, name_in(&view.scene));
    if !mode.waits() && consent.is_lacking(&scene.imagery) {
        // The window asks instead of failing.
        if open.name.is_some() {
            open.close();
        }
        return;
    }
    let is_agreed = open.other_server.as_ref().is_some_and(|server| !consent.is_lacking(server));
    let mut opened: Option<Result<Option<Source>>> = None;
    if open.name != name || is_agreed {
        *open = OpenImagery { name, ..default() };
        let (source, rows, mut consent) =
            (scene.imagery.clone(), scene.imagery_scheme, consent.0.clone());
        consent.can_ask = !mode.waits();
        // A page may have to wait for a part of a large file too.
        if source.is_document() || IS_PAGE && source.path().is_some() {
            open.opening = Some(mode.job(move || Source::open(&source, rows, &consent)));
        } else {
            opened = Some(Source::open(&source, rows, &consent));
        }
    }
    match opened.or_else(|| Job::take_result(&mut open.bypass_change_detection().opening)) {
        None => {}
        Some(Ok(source)) => {
            open.imagery = source.map(|source| Imagery::new(source, look(scene), mode.wake()))
        }
        Some(Err(error)) => {
            open.other_server = error.downcast_ref().map(OtherServer::source);
            if open.other_server.is_none() {
                problems.0.push(error);
            }
            // The window says it once. Each saved picture must fail by itself.
            open.name.take_if(|_| mode.waits());
        }
    }
}

fn restyle(view: Res<StagedView>, mode: Res<LoadMode>, mut open: ResMut<OpenImagery>) {
    let mut look = look(&view.scene);
    // In the window, the camera may come closer.
    let coarsest = open.imagery.as_ref().and_then(|imagery| imagery.levels.iter().next());
    look.is_small = mode.waits()
        && coarsest.is_some_and(|level| {
            DrawnTiles::fits_small(view.largest_tile_pt(Scheme::XYZ.lattice(level)) * view.scale)
        });
    if open.imagery.as_ref().is_some_and(|imagery| imagery.is_outdated_by(&look))
        && let Some(imagery) = &mut open.imagery
    {
        imagery.set_look(look);
    }
}

fn choose_tiles(
    view: Res<StagedView>,
    open: Res<OpenImagery>,
    mode: Res<LoadMode>,
    mut assumed_px: Local<Option<u32>>,
    mut chosen: ResMut<ChosenTiles>,
) {
    // Only a server's first tile tells how large its tiles are.
    let side_px = || open.loader().map(Loader::side_px);
    if !view.is_changed() && !open.is_changed() && *assumed_px == side_px() {
        return;
    }
    let choose = || {
        let (imagery, loader) = open.imagery.as_ref().zip(open.loader())?;
        let pyramid = Pyramid {
            levels: imagery.levels,
            side_px: loader.side_px(),
            reach: imagery.reach,
            allows_bulk: imagery.allows_bulk,
            focus: selected_tile(&view.scene).filter(|_| imagery.is_vector()),
        };
        let ground = TiledGround::new(&view, pyramid);
        let inspected = selected_tile(&view.scene).filter(|_| !mode.waits());
        loader.want(ground.wanted.iter().copied().chain(inspected).collect());
        Some(ground)
    };
    (*assumed_px, chosen.0) = (side_px(), choose());
    if let Some(loader) = open.loader().filter(|_| mode.waits()) {
        loader.wait_for_side();
        if *assumed_px != side_px() {
            (*assumed_px, chosen.0) = (side_px(), choose());
        }
        loader.wait();
    }
}

/// The window says this on opening, and in its panel.
fn tell_placement(open: Res<OpenImagery>, mode: Res<LoadMode>, mut warnings: ResMut<Warnings>) {
    if let Some(tileset) = open.imagery.as_ref().and_then(Imagery::tileset).filter(|_| mode.waits())
    {
        warnings.0.extend(tileset.notes());
    }
}

fn describe(open: Res<OpenImagery>, chosen: Res<ChosenTiles>, mut source: ResMut<StagedSource>) {
    source.0 = default();
    if open.opening.is_some() {
        source.notes.push("Opening the imagery…".to_owned());
    }
    if open.other_server.is_some() {
        source.notes.push("The tiles are on another server: see Imagery in the panel".to_owned());
    }
    let Some(imagery) = &open.imagery else { return };
    source.credit = open.loader().map_or_else(|| imagery.credit.clone(), Loader::credit);
    if let Some(reason) = imagery.tileset().and_then(|tileset| tileset.why_not_drawn()) {
        source.notes.push(format!("Note: {reason}"));
    }
    let is_too_high = chosen.0.as_ref().is_some_and(|ground| ground.is_too_high);
    if let Some(coarsest) = imagery.levels.iter().next().filter(|_| is_too_high) {
        source.notes.push(format!("The tileset starts at level {coarsest}: zoom in to see it"));
    }
}

fn report_failures(
    open: Res<OpenImagery>,
    mode: Res<LoadMode>,
    mut warnings: ResMut<Warnings>,
    mut source: ResMut<StagedSource>,
    mut problems: ResMut<Problems>,
    mut has_told: Local<bool>,
) {
    *has_told &= !open.is_changed();
    match open.loader().and_then(Loader::warning) {
        Some(warning) if mode.waits() => _ = warnings.0.insert(warning),
        Some(warning) => source.notes.push(format!("Note: {warning}")),
        None => {}
    }
    let Some(progress) =
        open.loader().map(Loader::progress).filter(|progress| !progress.failures.is_empty())
    else {
        return;
    };
    let complaint = format!("{}: {}", progress.failed_count(), progress.reasons().join("; "));
    match *mode {
        LoadMode::Background(_) => {
            source.notes.push(format!("{}: see Imagery in the panel", progress.failed_count()));
            // A page may have no panel in sight, and many servers that work elsewhere refuse it.
            if IS_PAGE
                && progress.loaded + progress.loading == 0
                && !std::mem::replace(&mut *has_told, true)
            {
                problems.0.push(anyhow!("{complaint}"));
            }
        }
        LoadMode::Complete { allows_missing_tiles: true } => _ = warnings.0.insert(complaint),
        LoadMode::Complete { allows_missing_tiles: false } => {
            problems.0.push(anyhow!("{complaint}. With --allow-missing, the rest are drawn"));
        }
    }
}

fn paint(source: Res<StagedSource>, mut painted: Local<SourceContent>, mut layers: LayerWriter) {
    if layers.view.is_changed() || *painted != source.0 {
        let content = source.0.clone();
        *painted = content.clone();
        layers.paint(LayerOrder::TileSource, move |painter| tile_source::paint(painter, &content));
    }
}
