//! The lines of the built-in map: coasts, borders, state lines and rivers.

use glam::DVec2;

use crate::draw::{Painter, Pen, Plane, View};
use crate::earth::{Bounds, LonLat};
use crate::imagery::ImagerySource;
use crate::imagery::basemap::{self, Line, LineKind};
use crate::scene::Layer;
use crate::scene::flight::ease;

/// Detail smaller than this is left out. Lower is smoother, and costs more triangles.
const DETAIL_PT: f64 = 0.55;
/// From orbit the satellite image has the detail, and lines are this much coarser.
const ORBIT_COARSENESS: f64 = 1.9;
/// Towards the limb they are coarser still, down to ground that faces the camera by this cosine.
const LEAST_FACING: f64 = 0.25;
/// Smaller islands and lakes would only be specks.
const LEAST_ISLAND_PT: f64 = 4.0;
/// What the data is good to.
const ACCURACY_M: f64 = 1000.0;
/// So the lines fade out between these ground sizes of a point rather than mislead. The coast goes
/// first, as the soft edge of the land takes over from it.
const COAST_FADE_M: [f64; 2] = [50.0, 160.0];
const INLAND_FADE_M: [f64; 2] = [18.0, 70.0];
/// The ground size of a point at which rivers and state lines of rank 0 come in. Each rank waits
/// for half of that, or for a river, two thirds.
const FIRST_RIVER_M: f64 = 16_000.0;
const FIRST_STATE_LINE_M: f64 = 100_000.0;

pub fn paint(painter: &mut Painter) {
    let (view, style) = (painter.view, painter.view.style);
    let point_m = view.point_m();
    if view.map_share > 0.0 && point_m < COAST_FADE_M[1] && is_near_coast(view) {
        painter.note("The coast is good to about 1 km");
    }
    if !view.scene.draws(Layer::Coastlines) {
        return;
    }
    let fade = |[gone_m, whole_m]: [f64; 2]| ease((point_m - gone_m) / (whole_m - gone_m));
    // As a line's doubt grows on screen, it widens and pales.
    let widening = (0.25 * ACCURACY_M / point_m).clamp(1.0, 3.0);
    let inland = fade(INLAND_FADE_M) / widening.sqrt();
    let detail = view.map_detail();
    let border = style.border.towards(style.near_border, detail);
    for (kind, width_pt, colour) in [
        (LineKind::River, 0.9 * widening, style.river.faded(inland * detail)),
        (LineKind::StateLine, 0.7 * widening, style.border.faded(0.8 * inland * detail)),
        (LineKind::Border, (0.7 + 0.4 * detail) * widening, border.faded(inland)),
        (
            LineKind::Coast,
            0.8,
            style.coast.faded(fade(COAST_FADE_M) * (1.0 - 0.35 * view.map_share)),
        ),
    ] {
        if colour.0[3] > 0 {
            paint_kind(painter, kind, Pen::plain(width_pt, colour));
        }
    }
}

fn paint_kind(painter: &mut Painter, kind: LineKind, pen: Pen) {
    let (view, camera) = (painter.view, &painter.view.camera);
    // World metres to a point on screen, where the ground is nearest.
    let nearest_m = camera.altitude_m / camera.focal_px * view.scale;
    let (point_m, top_lat_deg) = (view.point_m(), camera.surface.top_lat_deg());
    // With no image under them, the lines are the picture.
    let from_orbit =
        f64::from(view.scene.imagery == ImagerySource::Builtin) * (1.0 - view.map_share);
    // Those that are coming in are drawn apart from the rest, so that they can be faint.
    let mut by_strength: [Vec<_>; 3] = Default::default();
    for line in basemap::lines(kind, view.visible_bounds()) {
        let Bounds { west, south, east, north } = line.bounds();
        let middle_deg = [west.midpoint(east), south.midpoint(north)];
        let coarseness = if from_orbit > 0.0 {
            let facing = view.sight(middle_deg, 0.0).map_or(0.0, |(_, facing)| facing);
            (ORBIT_COARSENESS / facing.clamp(LEAST_FACING, 1.0).sqrt()).powf(from_orbit)
        } else {
            1.0
        };
        let ground_m =
            coarseness * nearest_m / camera.surface.stretch(south.abs().max(north.abs()));
        let step = (strength(kind, line, point_m, ground_m) * 3.0).ceil() as usize;
        if step > 0 && north > -top_lat_deg {
            by_strength[step - 1].push(line.simplified(DETAIL_PT * ground_m));
        }
    }
    for (step, lines) in (1..).zip(by_strength) {
        let colour = pen.colour.faded(f64::from(step) / 3.0);
        painter.stroke(Plane::Ground, Pen { colour, ..pen }, lines);
    }
}

/// From 0, for a line that is too slight to draw, to 1.
fn strength(kind: LineKind, line: Line, point_m: f64, ground_m: f64) -> f64 {
    let first_m = match kind {
        LineKind::Border => return 1.0,
        LineKind::Coast => return f64::from(line.size_m() >= LEAST_ISLAND_PT * ground_m),
        LineKind::River => FIRST_RIVER_M / 1.35_f64.powi(line.rank().into()),
        LineKind::StateLine => FIRST_STATE_LINE_M / 2_f64.powi(line.rank().into()),
    };
    (first_m / point_m).log2().clamp(0.0, 1.0)
}

/// Whether there is both land and water in the picture, or within the data's doubt of it.
fn is_near_coast(view: &View) -> bool {
    const PROBES: u8 = 9;
    let camera = &view.camera;
    let reach_m = camera.metres_per_pixel(camera.center) * camera.size_px.max_element() / 2.0;
    let bounds = Bounds::around(camera.center, reach_m.max(ACCURACY_M));
    let is_land = basemap::is_on_land(camera.center);
    (0..PROBES * PROBES).any(|index| {
        let share =
            DVec2::new((index % PROBES).into(), (index / PROBES).into()) / f64::from(PROBES - 1);
        let lat_deg = bounds.south + share.y * (bounds.north - bounds.south);
        basemap::is_on_land(LonLat::wrapped(bounds.west + share.x * bounds.width_deg(), lat_deg))
            != is_land
    })
}
