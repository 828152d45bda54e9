//! The layer of selected, highlighted and hovered tiles: the only one that follows the pointer.

use bevy::prelude::*;

use super::inputs::{Hovered, StagedView, Staging, StagingSet};
use super::layers::{LayerOrder, LayerWriter};
use crate::draw::layers::selection;

pub fn plugin(app: &mut App) {
    let has_changed = resource_changed::<StagedView>.or_eager(resource_changed::<Hovered>);
    app.add_systems(Staging, paint.run_if(has_changed).in_set(StagingSet::Paint));
}

fn paint(hovered: Res<Hovered>, mut layers: LayerWriter) {
    let hovered = hovered.0;
    layers.paint(LayerOrder::Selection, move |painter| selection::paint(painter, hovered));
}
