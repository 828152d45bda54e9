//! The cover layer: loads the scene's geometry, and sketches it and its tiles for each view.

use std::sync::Arc;

use bevy::prelude::*;

use super::inputs::{LoadMode, Problems, StagedView, Staging, StagingSet, UseSources, Warnings};
use super::layers::{LayerOrder, LayerWriter};
use crate::draw::layers::cover;
use crate::draw::{CoveredGeometry, Sketch};
use crate::earth::Bounds;
use crate::grid::Grid;
use crate::platform::job::Job;
use crate::scene::{FileGeometry, GeometryFiles, Scene};

/// The scene's geometry. The window shows the last that loaded.
#[derive(Resource, Default)]
pub struct OpenGeometry {
    pub covered: Option<Arc<CoveredGeometry>>,
    /// What the files held. A new box or grid does not read them again.
    read: Option<Arc<FileGeometry>>,
    /// What the last job was started for.
    asked: Option<(GeometryFiles, Option<Bounds>, Grid)>,
    loading: Option<Job<CoveredGeometry>>,
}

impl OpenGeometry {
    /// Has the geometry read afresh, as when its file may have changed.
    pub fn close(&mut self) {
        *self = Self::default();
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }
}

/// What to draw of the geometry.
#[derive(Resource, Default)]
struct StagedSketch(Option<Arc<Sketch>>);

/// The sketch in the making, and what it is of.
#[derive(Default)]
struct Sketching {
    job: Option<Job<Sketch>>,
    subject: Option<(Arc<CoveredGeometry>, Scene)>,
}

pub fn plugin(app: &mut App) {
    let has_changed = resource_changed::<StagedView>.or_eager(resource_changed::<StagedSketch>);
    app.init_resource::<OpenGeometry>()
        .init_resource::<StagedSketch>()
        .add_observer(use_read_geometry)
        .add_systems(Staging, (load, sketch).chain().in_set(StagingSet::Load))
        .add_systems(Staging, paint.run_if(has_changed).in_set(StagingSet::Paint));
}

fn use_read_geometry(sources: On<UseSources>, mut open: ResMut<OpenGeometry>) {
    if let Some(read) = &sources.0.geometry
        && !open.read.as_ref().is_some_and(|known| Arc::ptr_eq(known, read))
    {
        *open = OpenGeometry { read: Some(Arc::clone(read)), ..default() };
    }
}

fn load(
    view: Res<StagedView>,
    mode: Res<LoadMode>,
    mut open: ResMut<OpenGeometry>,
    mut problems: ResMut<Problems>,
    mut warnings: ResMut<Warnings>,
) {
    let scene = &view.scene;
    if !scene.has_geometry() {
        // What was handed over is kept, as its scene may not be staged until the next frame.
        if open.asked.is_some() {
            open.close();
        }
        return;
    }
    let mut take_result = |open: &mut OpenGeometry| match Job::take_result(&mut open.loading) {
        Some(Ok(covered)) => {
            warnings.0.extend(covered.warnings.iter().filter(|_| mode.waits()).cloned());
            (open.read, open.covered) = (Some(Arc::clone(&covered.read)), Some(Arc::new(covered)));
        }
        Some(Err(error)) => {
            problems.0.push(error);
            open.covered = None;
            // The window says it once. Each saved picture must fail by itself.
            open.asked.take_if(|_| mode.waits());
        }
        None => {}
    };
    take_result(&mut open);
    let wanted = (GeometryFiles::of(scene), scene.cover_box, scene.grid);
    // One job at a time, or a drag would pile them up.
    if open.loading.is_none() && open.asked.as_ref() != Some(&wanted) {
        open.asked = Some(wanted.clone());
        let (files, cover_box, grid) = wanted;
        let known = open.read.clone().filter(|read| read.files == files);
        open.loading = Some(mode.job(move || {
            let read =
                known.clone().map_or_else(|| files.clone().read(Vec::new()).map(Arc::new), Ok)?;
            Ok(CoveredGeometry::new(read, cover_box, grid))
        }));
        take_result(&mut open);
    }
}

fn sketch(
    view: Res<StagedView>,
    mode: Res<LoadMode>,
    open: Res<OpenGeometry>,
    mut sketching: Local<Sketching>,
    mut staged: ResMut<StagedSketch>,
) {
    let Some(covered) = open.covered.clone() else {
        *sketching = default();
        if staged.0.is_some() {
            staged.0 = None;
        }
        return;
    };
    let mut take_result = |job: &mut Option<Job<Sketch>>| {
        if let Some(sketch) = Job::take_result(job) {
            staged.0 = sketch.ok().map(Arc::new);
        }
    };
    take_result(&mut sketching.job);
    let is_current = sketching
        .subject
        .as_ref()
        .is_some_and(|(subject, scene)| Arc::ptr_eq(subject, &covered) && *scene == view.scene);
    if sketching.job.is_none() && !is_current && covered.cover.grid() == view.scene.grid {
        let view = Arc::clone(&view.0);
        sketching.subject = Some((Arc::clone(&covered), view.scene.clone()));
        sketching.job = Some(mode.job(move || Ok(covered.sketch(&view))));
        take_result(&mut sketching.job);
    }
}

fn paint(staged: Res<StagedSketch>, mut layers: LayerWriter) {
    let sketch = staged.0.clone();
    layers.paint(LayerOrder::Cover, move |painter| {
        sketch.iter().for_each(|sketch| cover::paint(painter, sketch));
    });
}
