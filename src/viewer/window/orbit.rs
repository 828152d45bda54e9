//! Right-drag tilts and turns the camera about the ground point in view.
//!
//! bevy_panorbit_camera does the gesture and its easing, on a rig in a local frame. Its `f32`
//! angles are then added to the scene's pose, which stays in `f64`.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::PointerButton;
use bevy_panorbit_camera::{
    ActiveCameraData, PanOrbitCamera, PanOrbitCameraPlugin, PanOrbitCameraSystemSet,
};

use crate::viewer::commands::{CameraCommand, Outbox};
use crate::viewer::panel::PanelSystems;
use crate::viewer::state::Screen;

/// Tells the globe's rig from any that an embedding app has.
#[derive(Component)]
struct GlobeRig;

type Rig<'w, 's> = Single<'w, 's, &'static mut PanOrbitCamera, With<GlobeRig>>;

pub fn plugin(app: &mut App) {
    if !app.is_plugin_added::<PanOrbitCameraPlugin>() {
        app.add_plugins(PanOrbitCameraPlugin);
    }
    app.add_systems(Startup, spawn_rig)
        .add_systems(EguiPrimaryContextPass, enable_rig.after(PanelSystems))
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
        .spawn((
            GlobeRig,
            rig,
            Transform::from_xyz(0.0, 0.0, 1.0),
            Camera { is_active: false, ..default() },
        ))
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
fn enable_rig(screen: Res<Screen>, mut rig: Rig) {
    rig.enabled =
        screen.canvas.as_ref().is_some_and(|canvas| canvas.dragged_by(PointerButton::Secondary));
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
