//! The boundaries of a low level, as curves. A shader draws those of finer levels.

use crate::draw::{GridPass, Painter, Plane, boundaries};

pub fn paint(painter: &mut Painter) {
    let view = painter.view;
    for pass in GridPass::all(view).iter().filter(|pass| pass.has_curves()) {
        for stroke in boundaries::strokes(view, pass, &boundaries::shown_tiles(view, pass)) {
            painter.add(Plane::UnderGrid, stroke);
        }
    }
}
