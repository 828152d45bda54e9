//! How much of the picture a framed box may take, so that it stays clear of the title and legend.

use glam::DVec2;

use super::{Layer, Overlay, Scene};

/// With nothing in the way.
const BOX_SHARE: f64 = 0.8;
/// Less would be no picture of it at all.
const LEAST_SHARE: f64 = 0.2;
/// The margin, the credit, the scale bar and the rim of the legend's card; and a line of that.
const BELOW_LEGEND_PT: f64 = 82.0;
const LEGEND_ROW_PT: f64 = 19.0;
/// A legend is no wider, margin included: longer lines wrap.
pub const LEGEND_WIDTH_PT: f64 = 380.0;

/// How much smaller than usual the text round the globe is, in a picture of this size.
pub fn furniture_scale(size_pt: DVec2) -> f64 {
    (size_pt / DVec2::new(640.0, 400.0)).min_element().clamp(0.72, 1.0)
}

/// The ways to frame a box, each as its greatest share of the width and of the height.
pub fn box_shares(scene: &Scene, size_pt: DVec2) -> [DVec2; 2] {
    if !scene.has_geometry() || !scene.draws(Layer::Caption) {
        return [DVec2::splat(BOX_SHARE); 2];
    }
    let legend_pt =
        DVec2::new(LEGEND_WIDTH_PT, BELOW_LEGEND_PT + LEGEND_ROW_PT * legend_rows(scene));
    let clear = 1.0 - 2.0 * legend_pt * furniture_scale(size_pt) / size_pt;
    // Above the legend, or beside it.
    let above = DVec2::new(BOX_SHARE, clear.y.clamp(LEAST_SHARE, BOX_SHARE));
    [
        above,
        if clear.x < LEAST_SHARE { above } else { DVec2::new(clear.x.min(BOX_SHARE), BOX_SHARE) },
    ]
}

/// At least as many as the layers will add.
fn legend_rows(scene: &Scene) -> f64 {
    let overlays = scene.shown.iter().map(|overlay| match overlay {
        Overlay::Area => 9,
        Overlay::Map | Overlay::Places => 0,
        _ => 2,
    });
    let others = 4 * usize::from(scene.compare.is_some()) + 12 * usize::from(scene.is_coloured());
    (1 + scene.highlights.len() + overlays.sum::<usize>() + others) as f64
}
