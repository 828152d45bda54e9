//! The outline of the globe, and the glow round it.

use std::f64::consts::TAU;

use glam::{DVec3, DVec4};

use super::View;
use super::style::Colour;
use crate::scene::Layer;
use crate::scene::flight::ease;

const THICKNESS_M: f64 = 260e3;
/// From near the ground, the glow rises no higher above the horizon than this.
const MOST_THICKNESS_RAD: f64 = 0.16;
/// Enough for the outline to stay within the tolerance in the largest picture.
const RING_SEGMENTS: u32 = 360;
/// The glow is gone when unrolling has got this far.
const LAST_FLATNESS: f64 = 0.2;

/// The closed ring of directions `lift_rad` outside the limb, as the camera sees them.
pub fn ring(view: &View, lift_rad: f64) -> impl Iterator<Item = DVec4> {
    let camera = &view.camera;
    let limb = camera.surface.limb(camera.eye_m, 0.0);
    let (first, second) = limb.axis.any_orthonormal_pair();
    let (sin, cos) = (limb.half_angle + lift_rad).sin_cos();
    (0..=RING_SEGMENTS).map(move |step| {
        let (sin_turn, cos_turn) =
            (TAU * f64::from(step % RING_SEGMENTS) / f64::from(RING_SEGMENTS)).sin_cos();
        let ray: DVec3 = (limb.axis * cos + (first * cos_turn + second * sin_turn) * sin)
            / limb.sphere_from_world;
        DVec4::new(
            ray.dot(camera.right) * camera.focal_px,
            ray.dot(camera.down) * camera.focal_px,
            ray.dot(camera.forward),
            1.0,
        )
    })
}

/// The glow as `count + 1` rings from just inside the limb outwards: each one's angle above the
/// limb, and its colour. Empty if there is none.
pub fn glow(view: &View, count: u32) -> Vec<(f64, Colour)> {
    let strength = 1.0 - ease(view.scene.flat / LAST_FLATNESS);
    if !view.scene.draws(Layer::Atmosphere) || strength == 0.0 {
        return Vec::new();
    }
    let camera = &view.camera;
    let thickness_rad =
        (THICKNESS_M / camera.surface.limb(camera.eye_m, 0.0).distance_m).min(MOST_THICKNESS_RAD);
    let underlap_rad = 1.5 / camera.focal_px;
    (0..=count)
        .map(|step| f64::from(step) / f64::from(count))
        .map(|rise| {
            (
                (thickness_rad + underlap_rad) * rise - underlap_rad,
                view.style.atmosphere.faded(strength * (1.0 - rise).powi(3)),
            )
        })
        .collect()
}
