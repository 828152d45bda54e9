//! Loads the scene's geometry, and sketches it and its cover for each view.

use std::sync::Arc;

use bevy::prelude::*;

use super::stage::{Problems, StagedContent, StagedView, Staging, Step, Warnings};
use super::window::{Job, Waker};
use crate::draw::{Footprint, FootprintSource, Sketch};
use crate::scene::Scene;

/// The scene's geometry. The window does the work in jobs, and shows the last that ended.
#[derive(Resource, Default)]
pub struct OpenFootprint {
    source: Option<FootprintSource>,
    pub footprint: Option<Arc<Footprint>>,
    loading: Option<Job<Footprint>>,
    sketching: Option<Job<Sketch>>,
    /// What the last sketch was started for.
    sketched: Option<Scene>,
}

impl OpenFootprint {
    /// Has the geometry read afresh, as when its file may have changed.
    pub fn close(&mut self) {
        *self = Self::default();
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }
}

pub fn plugin(app: &mut App) {
    let systems = (
        sketch_now.run_if(not(resource_exists::<Waker>)),
        sketch_in_background.run_if(resource_exists::<Waker>),
    );
    app.init_resource::<OpenFootprint>().add_systems(Staging, systems.in_set(Step::Load));
}

fn sketch_now(
    view: Res<StagedView>,
    mut open: ResMut<OpenFootprint>,
    mut content: ResMut<StagedContent>,
    mut problems: ResMut<Problems>,
    mut warnings: ResMut<Warnings>,
) {
    let source = FootprintSource::of(&view.scene);
    if open.source != source {
        open.close();
        match source.as_ref().map(FootprintSource::load).transpose() {
            Ok(footprint) => {
                warnings.0.extend(footprint.iter().flat_map(|loaded| loaded.warnings.clone()));
                (open.source, open.footprint) = (source, footprint.map(Arc::new));
            }
            Err(error) => problems.0.push(error),
        }
    }
    content.sketch = open.footprint.as_ref().map(|footprint| Arc::new(footprint.sketch(&view)));
}

fn sketch_in_background(
    view: Res<StagedView>,
    waker: Res<Waker>,
    open: ResMut<OpenFootprint>,
    mut content: ResMut<StagedContent>,
    mut problems: ResMut<Problems>,
) {
    let open = open.into_inner();
    let Some(source) = FootprintSource::of(&view.scene) else {
        content.sketch = None;
        return open.close();
    };
    match Job::take_result(&mut open.loading) {
        Some(Ok(footprint)) => (open.footprint, open.sketched) = (Some(Arc::new(footprint)), None),
        Some(Err(error)) => {
            (open.footprint, open.sketching, content.sketch) = (None, None, None);
            problems.0.push(error);
        }
        None => {}
    }
    if let Some(sketch) = Job::take_result(&mut open.sketching) {
        content.sketch = sketch.ok().map(Arc::new);
    }

    // One job of each kind at a time, or a drag would pile them up.
    if open.loading.is_none() && open.source.as_ref() != Some(&source) {
        open.source = Some(source.clone());
        open.loading = Some(waker.globe_job(move || source.load()));
    }
    if let Some(footprint) = open.footprint.clone()
        && footprint.scheme == view.scene.scheme
        && open.sketching.is_none()
        && open.sketched.as_ref() != Some(&view.scene)
    {
        let view = view.0.clone();
        open.sketched = Some(view.scene.clone());
        open.sketching = Some(waker.globe_job(move || Ok(footprint.sketch(&view))));
    }
}
