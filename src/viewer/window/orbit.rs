//! Right-drag tilts and turns the camera about the ground point in view.
//!
//! bevy_panorbit_camera eases the turn, on a rig in a local frame. Its `f32`
//! angles are then added to the scene's pose, which stays in `f64`.

use std::f32::consts::{PI, TAU};

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::PointerButton;
use bevy_panorbit_camera::{PanOrbitCamera, PanOrbitCameraPlugin, PanOrbitCameraSystemSet};

use crate::viewer::commands::{CameraCommand, Outbox};
use crate::viewer::panel::PanelSystems;
use crate::viewer::state::Screen;

/// The drag that turns the camera all the way round.
const FULL_TURN_PT: f32 = 1400.0;
/// The drag that would tilt it from the zenith to the nadir.
const HALF_TILT_TURN_PT: f32 = 800.0;

/// Tells the globe's rig from any that an embedding app has.
#[derive(Component)]
struct GlobeRig;

type Rig<'w, 's> = Single<'w, 's, &'static mut PanOrbitCamera, With<GlobeRig>>;

pub fn plugin(app: &mut App) {
    if !app.is_plugin_added::<PanOrbitCameraPlugin>() {
        app.add_plugins(PanOrbitCameraPlugin);
    }
    app.add_systems(Startup, spawn_rig)
        .add_systems(EguiPrimaryContextPass, aim_rig.after(PanelSystems))
        .add_systems(PostUpdate, follow_rig.after(PanOrbitCameraSystemSet));
}

fn spawn_rig(mut commands: Commands) {
    let rig = PanOrbitCamera { allow_upside_down: true, enabled: false, ..default() };
    let camera = Camera { is_active: false, ..default() };
    commands.spawn((GlobeRig, rig, Transform::from_xyz(0.0, 0.0, 1.0), camera));
}

/// Aims the rig by the pointer's travel. Left to itself it would read the mouse's raw motion, which
/// is a position in a virtual machine, and in other units on every screen.
fn aim_rig(screen: Res<Screen>, mut rig: Rig, outbox: Outbox) {
    let dragged =
        screen.canvas.as_ref().filter(|canvas| canvas.dragged_by(PointerButton::Secondary));
    if let Some(travel_pt) =
        dragged.map(|canvas| canvas.drag_delta()).filter(|travel| travel.length() > 0.0)
    {
        rig.target_yaw -= travel_pt.x / FULL_TURN_PT * TAU;
        rig.target_pitch += travel_pt.y / HALF_TILT_TURN_PT * PI;
        outbox.waker.wake();
    }
}

fn follow_rig(mut rig: Rig, mut outbox: Outbox) {
    // Hand over what the rig has turned so far, and leave it the rest to ease through.
    let (yaw, pitch) = (rig.yaw.replace(0.0).unwrap_or(0.0), rig.pitch.replace(0.0).unwrap_or(0.0));
    rig.target_yaw -= yaw;
    rig.target_pitch -= pitch;
    if yaw != 0.0 || pitch != 0.0 {
        let [heading_deg, tilt_deg] = [yaw, pitch].map(|angle| -f64::from(angle).to_degrees());
        outbox.send(CameraCommand::Turn { heading_deg, tilt_deg });
    }
}
