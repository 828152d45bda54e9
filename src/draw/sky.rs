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
    let strength = strength(view);
    if strength == 0.0 {
        return Vec::new();
    }
    let thickness_rad = thickness_rad(view);
    let underlap_rad = 1.5 / view.camera.focal_px;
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

/// The colour that the air gives the ground at the limb, and how far in from there it reaches.
pub fn haze(view: &View) -> (Colour, f32) {
    (
        view.style.atmosphere.faded(0.6 * strength(view)),
        (1.5 * thickness_rad(view) * view.camera.focal_px).max(1.0) as f32,
    )
}

fn strength(view: &View) -> f64 {
    if view.scene.draws(Layer::Atmosphere) {
        1.0 - ease(view.scene.flat / LAST_FLATNESS)
    } else {
        0.0
    }
}

fn thickness_rad(view: &View) -> f64 {
    (THICKNESS_M / view.camera.surface.limb(view.camera.eye_m, 0.0).distance_m)
        .min(MOST_THICKNESS_RAD)
}
