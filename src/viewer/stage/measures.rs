//! What colours a tileset's tiles: their sizes, their layers' weight, or their changes.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, ensure};
use bevy::prelude::*;

use super::imagery::{OpenImagery, StagedSource, selected_tile};
use super::inputs::{LoadMode, Problems, StagedView, Staging, StagingSet};
use crate::draw::layers::tile_source;
use crate::imagery::tileset::Difference;
use crate::imagery::{Measure, StoredTiles, TileSizeIndex, Tileset, mvt};
use crate::platform::job::Job;
use crate::scene::{Coverage, Scene};
use crate::support::bad_input::bad_input;
use crate::tiling::Tile;

/// The parts of a scene that say what to measure.
type Question = (Option<Coverage>, Option<Vec<String>>, Option<PathBuf>);

#[derive(Resource, Default)]
pub struct Measured {
    question: Option<Question>,
    /// The answers and what they are of, or why there are none.
    answers: Option<Result<(TileSizeIndex, String), String>>,
    old: Option<Arc<Tileset>>,
    compared: Option<Tile>,
    comparing: Option<Job<Option<Difference>>>,
    /// Of the selected tile.
    pub difference: Option<Difference>,
}

pub fn plugin(app: &mut App) {
    // Between the imagery's loading and its painting.
    let systems = (ask, look_up, compare_selected).chain().in_set(StagingSet::Fill);
    app.init_resource::<Measured>().add_systems(Staging, systems);
}

fn ask(
    view: Res<StagedView>,
    open: Res<OpenImagery>,
    mode: Res<LoadMode>,
    mut measured: ResMut<Measured>,
) {
    let scene = &view.scene;
    let question = Some((scene.coverage, scene.vector_layers.clone(), scene.against.clone()));
    if measured.question == question && !open.is_changed() {
        return;
    }
    *measured = Measured { question, ..default() };
    if scene.coverage.is_none() && scene.against.is_none() {
        return;
    }
    let mut start = || -> Result<_> {
        let flag = if scene.against.is_some() { "--against" } else { "--coverage" };
        let Some(sizes) = open.imagery.as_ref().and_then(|imagery| imagery.sizes.as_ref()) else {
            anyhow::bail!(
                "{flag} needs a tileset: give an MBTiles or PMTiles file or a folder as the imagery"
            );
        };
        let (measure, subject) = measure(scene, &sizes.tileset)?;
        if let Measure::Against(old) = &measure {
            measured.old = Some(Arc::clone(old));
        }
        Ok((TileSizeIndex::measuring(Arc::clone(&sizes.tileset), measure, mode.wake()), subject))
    };
    let answers = start().map_err(|error| format!("{error:#}"));
    measured.answers = Some(answers);
}

/// With the words for the legend.
fn measure(scene: &Scene, tileset: &Tileset) -> Result<(Measure, String)> {
    if let Some(path) = &scene.against {
        let old = Tileset::open(path, None)?;
        old.check_is_xyz()?;
        tileset.check_is_xyz()?;
        return Ok((Measure::Against(Arc::new(old)), "Changes".to_owned()));
    }
    let layers = scene.vector_layers.clone().filter(|_| tileset.is_vector());
    let of_layers = |what: &str| match layers.as_deref() {
        None => what.to_owned(),
        Some([only]) => format!("{what} of {}", mvt::shown_name(only)),
        Some(names) => format!("{what} of {} layers", names.len()),
    };
    Ok(match (scene.coverage, layers.clone()) {
        (Some(Coverage::Features), layers) => {
            ensure!(tileset.is_vector(), "--coverage features needs vector tiles");
            (Measure::Features(layers), of_layers("Features"))
        }
        (Some(Coverage::Bytes), Some(layers)) => {
            (Measure::LayerBytes(layers), of_layers("Unpacked size"))
        }
        (Some(Coverage::Bytes), None) => (Measure::StoredBytes, "Tile sizes".to_owned()),
        _ => (Measure::StoredBytes, "Tiles".to_owned()),
    })
}

fn look_up(
    view: Res<StagedView>,
    open: Res<OpenImagery>,
    measured: Res<Measured>,
    mode: Res<LoadMode>,
    mut source: ResMut<StagedSource>,
    mut problems: ResMut<Problems>,
) {
    match &measured.answers {
        Some(Ok((index, subject))) => {
            let tiles = tile_source::coverage_tiles(&view);
            source.holdings =
                if mode.waits() { index.holdings(&tiles) } else { index.holdings_so_far(&tiles) };
            source.subject.clone_from(subject);
        }
        Some(Err(reason)) if mode.waits() => problems.0.push(bad_input(reason)),
        Some(Err(reason)) => source.notes.push(format!("Note: {reason}")),
        None => {}
    }
    // The panel shows the selected tile's size.
    let sizes = open.imagery.as_ref().and_then(|imagery| imagery.sizes.as_ref());
    if let Some((sizes, tile)) = sizes.zip(selected_tile(&view.scene)).filter(|_| !mode.waits()) {
        sizes.holdings_so_far(&[tile]);
    }
}

fn compare_selected(view: Res<StagedView>, mode: Res<LoadMode>, measured: ResMut<Measured>) {
    let (measured, selected) =
        (measured.into_inner(), selected_tile(&view.scene).filter(|_| !mode.waits()));
    if std::mem::replace(&mut measured.compared, selected) != selected {
        let start = || {
            let new = Arc::clone(&measured.answers.as_ref()?.as_ref().ok()?.0.tileset);
            let (old, tile) = measured.old.clone().zip(selected)?;
            Some(mode.job(move || new.difference(&old, tile)))
        };
        (measured.comparing, measured.difference) = (start(), None);
    }
    if let Some(difference) = Job::take_result(&mut measured.comparing) {
        measured.difference = difference.ok().flatten();
    }
}
