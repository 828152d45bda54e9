//! What a layer's plugin paints into.
//!
//! A layer's system runs when its inputs have changed, and leaves a closure. That is called once,
//! by the thread that draws, so the main thread never projects a coastline.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::inputs::{StagedView, Staging, StagingSet};
use crate::draw::{Marks, Painter};

/// Every layer, from the lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LayerOrder {
    Values,
    Coastlines,
    NoGround,
    TileSource,
    VectorTiles,
    Places,
    Cover,
    Boundaries,
    CellGrid,
    Compare,
    Selection,
    Teaching,
    TileIds,
}

/// A layer's marks, which are worked out when they are first needed.
pub type LazyMarks = LazyLock<Marks, Box<dyn FnOnce() -> Marks + Send>>;

#[derive(Resource, Default)]
pub struct Layers(pub BTreeMap<LayerOrder, Arc<LazyMarks>>);

#[derive(SystemParam)]
pub struct LayerWriter<'w> {
    pub view: Res<'w, StagedView>,
    layers: ResMut<'w, Layers>,
}

impl LayerWriter<'_> {
    /// Replaces a layer.
    pub fn paint(&mut self, order: LayerOrder, paint: impl FnOnce(&mut Painter) + Send + 'static) {
        let view = Arc::clone(&self.view.0);
        let marks: LazyMarks = LazyLock::new(Box::new(move || Painter::marks(&view, paint)));
        self.layers.0.insert(order, Arc::new(marks));
    }
}

/// The plugin of a layer that depends on nothing but the view.
pub struct ViewLayer(pub LayerOrder, pub fn(&mut Painter));

impl Plugin for ViewLayer {
    fn build(&self, app: &mut App) {
        let Self(order, paint) = *self;
        let repaint = move |mut layers: LayerWriter| layers.paint(order, paint);
        app.add_systems(
            Staging,
            repaint.run_if(resource_changed::<StagedView>).in_set(StagingSet::Paint),
        );
    }

    fn is_unique(&self) -> bool {
        false
    }
}
