//! Coastlines and borders.

use crate::draw::{Painter, Pen, Plane};
use crate::imagery::basemap::{self, LineKind};
use crate::scene::Layer;
use crate::scene::flight::ease;

/// Detail smaller than this is left out. Lower is smoother, and costs more triangles.
const DETAIL_PT: f64 = 0.55;
/// Smaller islands would only be specks.
const LEAST_ISLAND_PT: f64 = 2.0;
/// The data is good to a kilometre or two, so the lines fade out between these ground sizes of a
/// point rather than mislead.
const FADE_M: [f64; 2] = [60.0, 300.0];

pub fn paint(painter: &mut Painter) {
    let (view, camera) = (painter.view, &painter.view.camera);
    let point_m = camera.metres_per_pixel(camera.center) * view.scale;
    let opacity = ease((point_m - FADE_M[0]) / (FADE_M[1] - FADE_M[0]));
    if !view.scene.draws(Layer::Coastlines) || opacity == 0.0 {
        return;
    }
    let visible = view.visible_bounds().to_vec();
    // World metres to a point on screen, where the ground is nearest.
    let nearest_m = camera.altitude_m / camera.focal_px * view.scale;
    let top_lat_deg = camera.surface.top_lat_deg();
    for (kind, pen) in [
        (LineKind::Border, Pen::plain(0.7, view.style.border.faded(opacity))),
        (LineKind::Coast, Pen::plain(0.8, view.style.coast.faded(opacity))),
    ] {
        let lines = basemap::lines(kind, &visible).filter_map(|line| {
            let bounds = line.bounds();
            let ground_m =
                nearest_m / camera.surface.stretch(bounds.south.abs().max(bounds.north.abs()));
            let is_speck = kind == LineKind::Coast && line.size_m() < LEAST_ISLAND_PT * ground_m;
            (!is_speck && bounds.north > -top_lat_deg)
                .then(|| line.simplified(DETAIL_PT * ground_m))
        });
        painter.stroke(Plane::Ground, pen, lines);
    }
}
