//! The values layer: reads the scene's files once, and tallies them for each level that is drawn.

use std::sync::Arc;

use anyhow::Result;
use bevy::prelude::*;

use super::inputs::{LoadMode, Problems, StagedView, Staging, StagingSet, UseSources, Warnings};
use super::layers::{LayerOrder, LayerWriter};
use crate::draw::layers::values;
use crate::grid::GridLevel;
use crate::platform::job::Job;
use crate::tally::{FileValues, Progress, ProgressGuard, Ranked, ValueFiles};

/// The scene's values. The window shows the last that loaded.
#[derive(Resource, Default)]
pub struct OpenValues {
    /// What the files held. A new level or grid does not read them again.
    pub read: Option<Arc<FileValues>>,
    pub tallies: Option<Tallies>,
    /// What the last job was started for.
    asked: Option<Request>,
    loading: Option<Job<Tallies>>,
    progress: ProgressGuard,
}

#[derive(Clone)]
pub struct Tallies {
    pub read: Arc<FileValues>,
    pub drawn: Arc<Ranked>,
    /// The selected cell's level, and the tally for it.
    pub of_selected: Option<(GridLevel, Arc<Ranked>)>,
}

#[derive(Clone, PartialEq)]
struct Request {
    files: ValueFiles,
    drawn: GridLevel,
    selected: Option<GridLevel>,
}

impl OpenValues {
    /// Has the values read afresh, as when their files may have changed.
    pub fn close(&mut self) {
        *self = Self::default();
    }

    /// That of the work in hand.
    pub fn progress(&self) -> Option<&Progress> {
        self.loading.as_ref().map(|_| &*self.progress.0)
    }
}

impl Request {
    fn answer(&self, known: Option<Arc<FileValues>>, progress: &Progress) -> Result<Tallies> {
        let read = match known.filter(|read| read.files == self.files && read.has(self.drawn)) {
            Some(read) => read,
            None => Arc::new(self.files.clone().read(Vec::new(), self.drawn, progress)?),
        };
        let selected = self.selected.filter(|&level| read.has(level));
        let of_selected = selected.and_then(|level| Some((level, read.tally(level).ok()?)));
        Ok(Tallies { drawn: read.tally(self.drawn)?, of_selected, read })
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<OpenValues>()
        .add_observer(use_read_values)
        .add_systems(Staging, load.in_set(StagingSet::Load))
        .add_systems(Staging, paint.in_set(StagingSet::Paint));
}

fn use_read_values(sources: On<UseSources>, mut open: ResMut<OpenValues>) {
    if let Some(read) = &sources.0.values
        && !open.read.as_ref().is_some_and(|known| Arc::ptr_eq(known, read))
    {
        *open = OpenValues { read: Some(Arc::clone(read)), ..default() };
    }
}

fn load(
    view: Res<StagedView>,
    mode: Res<LoadMode>,
    mut open: ResMut<OpenValues>,
    mut problems: ResMut<Problems>,
    mut warnings: ResMut<Warnings>,
) {
    let scene = &view.scene;
    if !scene.has_values() {
        // What was handed over is kept, as its scene may not be staged until the next frame.
        if open.asked.is_some() {
            open.close();
        }
        return;
    }
    let mut take_result = |open: &mut OpenValues| match Job::take_result(&mut open.loading) {
        Some(Ok(tallies)) => {
            if mode.waits() {
                warnings.0.extend(tallies.read.warnings(&tallies.drawn));
            }
            open.read = Some(Arc::clone(&tallies.read));
            open.tallies = Some(tallies);
        }
        Some(Err(error)) => {
            problems.0.push(error);
            open.tallies = None;
            // The window says it once. Each saved picture must fail by itself.
            open.asked.take_if(|_| mode.waits());
        }
        None => {}
    };
    let wanted = Request {
        files: scene.values.files(&scene.geometry_hints),
        drawn: view.grid,
        selected: scene.selected.filter(|_| !mode.waits()).map(|cell| cell.grid_level()),
    };
    let has_same_files = open.asked.as_ref().is_some_and(|asked| asked.files == wanted.files);
    open.loading.take_if(|_| !has_same_files);
    take_result(&mut open);
    let has_failed = has_same_files && open.tallies.is_none();
    // One job at a time, or a dive would pile them up.
    if open.loading.is_none() && !has_failed && open.asked.as_ref() != Some(&wanted) {
        open.asked = Some(wanted.clone());
        open.progress = ProgressGuard::default();
        let (known, progress) = (open.read.clone(), Arc::clone(&open.progress.0));
        open.loading = Some(mode.job(move || wanted.answer(known.clone(), &progress)));
        take_result(&mut open);
    }
}

fn paint(open: Res<OpenValues>, mut painted: Local<Option<Arc<Ranked>>>, mut layers: LayerWriter) {
    let tallies = open.tallies.clone().filter(|_| layers.view.scene.has_values());
    let drawn = tallies.as_ref().map(|tallies| Arc::clone(&tallies.drawn));
    if layers.view.is_changed()
        || painted.as_ref().map(Arc::as_ptr) != drawn.as_ref().map(Arc::as_ptr)
    {
        *painted = drawn;
        layers.paint(LayerOrder::Values, move |painter| {
            tallies.iter().for_each(|own| values::paint(painter, &own.read.subject(), &own.drawn));
        });
    }
}
