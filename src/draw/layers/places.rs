//! The names of countries and towns, and where the view is, in words.

use crate::draw::{Painter, names};
use crate::places;
use crate::scene::Layer;

/// Over more ground than this, the shapes of the continents say where the view is.
const MOST_SPAN_M: f64 = 7e6;
/// GeoNames asks for credit, and Natural Earth's borders show who holds the ground.
const CREDIT: &str = "Natural Earth, de facto borders · GeoNames, CC BY";

pub fn paint(painter: &mut Painter) {
    let view = painter.view;
    let has_names = view.scene.draws(Layer::Places) && view.span_m() < MOST_SPAN_M;
    if has_names {
        painter.names(names::choose(view));
        if let Some(nearby) = places::near(view.camera.center) {
            painter.whereabouts(nearby.to_string());
        }
    }
    if has_names || view.scene.draws(Layer::Inset) && view.ground_corners().is_some() {
        painter.credit(CREDIT);
    }
}
