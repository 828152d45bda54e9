//! Where tiles and ground part ways: Mercator's polar caps, and HEREtile's virtual half.

use glam::Vec2;

use crate::draw::{Label, Painter, Pen, Plane};
use crate::earth::Bounds;
use crate::scene::Layer;
use crate::scene::flight::ease;

const VIRTUAL_HALF: Bounds = Bounds { south: 90.0, north: 270.0, ..Bounds::WORLD };
const HATCH_STEP_DEG: u32 = 9;
/// A cap is named once it is this wide on screen.
const NAMED_CAP_PT: f32 = 170.0;

pub fn paint(painter: &mut Painter) {
    let scene = &painter.view.scene;
    if !scene.draws(Layer::Grid) && !scene.draws(Layer::Fill) {
        return;
    }
    let max_lat_deg = scene.grid.projection().max_lat_deg();
    if max_lat_deg < 90.0 && scene.flat < 1.0 {
        paint_caps(painter, max_lat_deg);
    }
    if scene.grid.has_virtual_half() && scene.flat > 0.0 {
        paint_virtual_half(painter);
    }
}

fn paint_caps(painter: &mut Painter, max_lat_deg: f64) {
    let view = painter.view;
    let caps = [
        Bounds { south: max_lat_deg, ..Bounds::WORLD },
        Bounds { north: -max_lat_deg, ..Bounds::WORLD },
    ];
    // Within a cap, the veil would hide everything that there is to see.
    let opacity = 0.35 + 0.65 * ease(view.camera.altitude_m / 4e6);
    painter.fill(Plane::UnderGrid, view.style.veil.faded(opacity), caps);
    if !view.scene.draws(Layer::Caption) || view.scene.flat > 0.0 {
        return;
    }
    for sign in [1.0, -1.0] {
        let rim = |turn_deg: f64| {
            view.camera.project(
                [view.camera.center.lon_deg() + turn_deg, sign * max_lat_deg],
                view.line_lift_m,
            )
        };
        let is_roomy = rim(0.0)
            .zip(rim(180.0))
            .is_some_and(|(near, far)| near.distance(far) as f32 > view.px(NAMED_CAP_PT.into()));
        if is_roomy {
            painter.label(Label {
                colour: Some(view.style.soft_ink),
                importance: 1,
                ..Label::new("Polar cap: no tiles", [0.0, sign * 90.0])
            });
        }
    }
}

fn paint_virtual_half(painter: &mut Painter) {
    let view = painter.view;
    let (style, opacity) = (view.style, ease(view.scene.flat * 2.0 - 1.0));
    painter.fill(Plane::UnderGrid, style.veil.faded(0.3 * opacity), [VIRTUAL_HALF]);
    let diagonals = (HATCH_STEP_DEG..540).step_by(HATCH_STEP_DEG as usize).map(|step| {
        let start_lon_deg = f64::from(step) - 360.0;
        [(-180.0 - start_lon_deg).max(0.0), (180.0 - start_lon_deg).min(180.0)]
            .map(|rise_deg| [start_lon_deg + rise_deg, 90.0 + rise_deg])
    });
    painter.stroke(
        Plane::UnderGrid,
        Pen::plain(1.0, style.soft_ink.faded(0.3 * opacity)),
        diagonals,
    );
    painter.outline(
        Plane::UnderGrid,
        Pen::plain(1.2, style.soft_ink.faded(0.8 * opacity)),
        [VIRTUAL_HALF],
    );
    if opacity > 0.5 && view.scene.draws(Layer::Labels) {
        let label = |text: &str, size_pt: f64, rise_pt: f32| Label {
            size_pt,
            offset_pt: Vec2::Y * rise_pt,
            importance: 1,
            ..Label::new(text, [0.0, 180.0])
        };
        painter.label(label("Virtual half", 20.0, -14.0));
        painter.label(Label {
            colour: Some(style.soft_ink),
            ..label("latitudes 90° to 270°: ids with no ground", 14.0, 14.0)
        });
    }
}
