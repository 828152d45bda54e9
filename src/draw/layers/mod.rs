//! The layers of a picture, a file each. A layer is a function of a [`Painter`].

mod coastlines;
mod compare;
mod low_grid;
mod no_ground;
mod selection;
mod teaching;
mod tile_ids;

use super::{Painter, Painting, View};
use crate::tiling::Tile;

/// What a picture shows besides its scene: things loaded from files, and the pointer.
#[derive(Clone, Default)]
pub struct Content {
    pub hovered: Option<Tile>,
}

/// Paints every layer, the lowest first.
pub fn paint(view: &View, content: &Content) -> Painting {
    let mut painter = Painter::new(view);
    coastlines::paint(&mut painter);
    no_ground::paint(&mut painter);
    low_grid::paint(&mut painter);
    compare::paint(&mut painter);
    selection::paint(&mut painter, content.hovered);
    teaching::paint(&mut painter);
    tile_ids::paint(&mut painter);
    painter.finish()
}
