//! Right-drag tilts and turns the camera about the ground point in view.
//!
//! bevy_panorbit_camera does the gesture and its easing, on a rig in a local frame. Its `f32`
//! angles are then added to the scene's pose, which stays in `f64`.

use bevy::prelude::*;
use bevy_panorbit_camera::{
    ActiveCameraData, PanOrbitCamera, PanOrbitCameraPlugin, PanOrbitCameraSystemSet,
};

use super::{Session, Waker};
use crate::scene::Pose;

pub fn plugin(app: &mut App) {
    app.add_plugins(PanOrbitCameraPlugin)
        .add_systems(Startup, spawn_rig)
        .add_systems(PostUpdate, follow_rig.after(PanOrbitCameraSystemSet));
}

fn spawn_rig(mut commands: Commands, mut active: ResMut<ActiveCameraData>) {
    let rig = PanOrbitCamera {
        button_orbit: MouseButton::Right,
        button_pan: MouseButton::Other(u16::MAX),
        zoom_sensitivity: 0.0,
        touch_enabled: false,
        allow_upside_down: true,
        enabled: false,
        ..default()
    };
    let entity = commands
        .spawn((rig, Transform::from_xyz(0.0, 0.0, 1.0), Camera { is_active: false, ..default() }))
        .id();
    // A drag of this many pixels is a full turn, or a tilt from the zenith to the nadir.
    let travel_px = Some(Vec2::new(1400.0, 800.0));
    *active = ActiveCameraData {
        entity: Some(entity),
        viewport_size: travel_px,
        window_size: travel_px,
        manual: true,
    };
}

/// Lets the rig follow the mouse only in a right-drag that began on the globe.
pub fn set_dragging(world: &mut World, is_dragging: bool) {
    for mut rig in world.query::<&mut PanOrbitCamera>().iter_mut(world) {
        rig.enabled = is_dragging;
    }
}

fn follow_rig(
    mut rig: Single<&mut PanOrbitCamera>,
    mut session: ResMut<Session>,
    waker: Res<Waker>,
) {
    // Hand over what the rig has turned so far, and leave it the rest to ease through.
    let (yaw, pitch) = (rig.yaw.replace(0.0).unwrap_or(0.0), rig.pitch.replace(0.0).unwrap_or(0.0));
    rig.target_yaw -= yaw;
    rig.target_pitch -= pitch;
    if yaw == 0.0 && pitch == 0.0 {
        return;
    }
    session.stop_flight();
    let pose = &mut session.scene.pose;
    pose.heading_deg = (pose.heading_deg - f64::from(yaw).to_degrees()).rem_euclid(360.0);
    pose.tilt_deg =
        (pose.tilt_deg - f64::from(pitch).to_degrees()).clamp(0.0, Pose::STEEPEST_DRAG_DEG);
    waker.wake();
}
