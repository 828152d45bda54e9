//! The layers of a picture, a file each. A layer is a function of a [`Painter`].

mod coastlines;
mod compare;
mod cover;
mod low_grid;
mod no_ground;
mod selection;
mod teaching;
mod tile_ids;
pub mod tile_source;

use std::sync::Arc;

use super::{Painter, Painting, Sketch, SourceContent, View};
use crate::tiling::Tile;

/// What a picture shows besides its scene: things loaded from files, and the pointer.
#[derive(Clone, Default)]
pub struct Content {
    pub hovered: Option<Tile>,
    pub source: SourceContent,
    pub sketch: Option<Arc<Sketch>>,
}

/// Paints every layer, the lowest first.
pub fn paint(view: &View, content: &Content) -> Painting {
    let mut painter = Painter::new(view);
    coastlines::paint(&mut painter);
    no_ground::paint(&mut painter);
    tile_source::paint(&mut painter, &content.source);
    if let Some(sketch) = &content.sketch {
        cover::paint(&mut painter, sketch);
    }
    low_grid::paint(&mut painter);
    compare::paint(&mut painter);
    selection::paint(&mut painter, content.hovered);
    teaching::paint(&mut painter);
    tile_ids::paint(&mut painter);
    painter.finish()
}
