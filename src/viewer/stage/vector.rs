//! Vector tiles: their legend, those that are not valid, and the feature that was clicked.

use std::collections::BTreeSet;
use std::sync::Arc;

use bevy::prelude::*;

use super::imagery::{ChosenTiles, OpenImagery};
use super::inputs::{LoadMode, StagedView, Staging, StagingSet, Warnings};
use super::layers::{LayerOrder, LayerWriter};
use crate::draw::layers::vector_tiles::{self, VectorContent};
use crate::earth::LonLat;
use crate::imagery::vector::PickedFeature;
use crate::platform::job::Job;
use crate::tiling::{Scheme, Tile};

/// How near a click must come to a line or a point.
const REACH_PT: f64 = 5.0;

/// Asks for the feature at a place.
#[derive(Event, Clone, Copy)]
pub struct PickFeature(pub LonLat);

/// What is known of the vector tiles in sight.
#[derive(Resource, Default)]
pub struct VectorsInSight {
    pub content: VectorContent,
    picking: Option<Job<Option<PickedFeature>>>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<VectorsInSight>()
        .add_observer(start_picking)
        .add_systems(Staging, (survey, paint).chain().in_set(StagingSet::Paint));
}

fn start_picking(
    pick: On<PickFeature>,
    open: Res<OpenImagery>,
    chosen: Res<ChosenTiles>,
    view: Res<StagedView>,
    mode: Res<LoadMode>,
    mut vectors: ResMut<VectorsInSight>,
) {
    let (position, reach_m) =
        (pick.0, REACH_PT * view.camera.metres_per_pixel(pick.0) * view.scale);
    let is_under =
        |tile: &&Tile| Scheme::XYZ.tile_at(position, tile.z()).is_ok_and(|own| own == **tile);
    let start = || {
        let content = open.loader()?.content(*chosen.0.as_ref()?.wanted.iter().find(is_under)?)?;
        let look = vector_tiles::look(&view.scene);
        Some(mode.job(move || Ok(content.pick(position, reach_m, &look))))
    };
    (vectors.picking, vectors.content.picked) = (start(), None);
}

fn survey(
    open: Res<OpenImagery>,
    chosen: Res<ChosenTiles>,
    view: Res<StagedView>,
    mode: Res<LoadMode>,
    mut vectors: ResMut<VectorsInSight>,
    mut warnings: ResMut<Warnings>,
) {
    let VectorsInSight { content: sight, picking } = &mut *vectors;
    if let Some(picked) = Job::take_result(picking) {
        sight.picked = picked.ok().flatten().map(Arc::new);
    }
    sight.picked.take_if(|_| open.is_changed() || view.scene.selected.is_none());
    (sight.layers, sight.faults) = default();
    let Some((loader, chosen)) = open.loader().zip(chosen.0.as_ref()) else { return };
    let contents: Vec<_> = chosen.wanted.iter().filter_map(|&tile| loader.content(tile)).collect();
    let names: BTreeSet<_> =
        contents.iter().flat_map(|content| content.weights()).map(|layer| &layer.name).collect();
    sight.layers = names.into_iter().cloned().collect();
    for content in &contents {
        if let Err(cause) = &content.read {
            sight.faults.insert(format!("tile {} is not valid: {cause}", content.tile));
        }
    }
    if mode.waits() {
        warnings.0.extend(sight.faults.iter().cloned());
    }
}

fn paint(vectors: Res<VectorsInSight>, mut painted: Local<VectorContent>, mut layers: LayerWriter) {
    if layers.view.is_changed() || *painted != vectors.content {
        let content = vectors.content.clone();
        *painted = content.clone();
        layers
            .paint(LayerOrder::VectorTiles, move |painter| vector_tiles::paint(painter, &content));
    }
}
