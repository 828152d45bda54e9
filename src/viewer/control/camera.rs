//! Gestures, flights, and the history of views.

use bevy::prelude::*;

use crate::input::query::Reading;
use crate::platform::clock;
use crate::scene::{Aim, Mark, Pose, Scene, Zoom, navigation};
use crate::viewer::commands::{CameraCommand, HistoryCommand};
use crate::viewer::state::{History, ShownScene, Steering};
use crate::viewer::waker::Waker;

/// The size of tile that a flight to the grid's level ends at.
const COMFORTABLE_TILE_PT: f64 = 200.0;
/// From further than this, the camera counts as showing the whole globe.
const WHOLE_GLOBE_M: f64 = 1.2e7;

pub fn plugin(app: &mut App) {
    let is_flying = |shown: Res<ShownScene>| shown.is_flying();
    app.add_observer(move_camera)
        .add_observer(travel)
        .add_systems(Update, advance_flight.run_if(is_flying))
        .add_systems(Last, record_history.run_if(resource_changed::<ShownScene>));
}

fn move_camera(command: On<CameraCommand>, mut shown: Steering) {
    let size_pt = shown.canvas.size_pt();
    let middle_pt = size_pt / 2.0;
    settle_level(&command, &mut shown);
    match command.clone() {
        CameraCommand::Drag { from_pt, to_pt } => {
            navigation::drag(take_hold(&mut shown), size_pt, from_pt, to_pt);
        }
        CameraCommand::Pan { offset_pt } => {
            navigation::drag(take_hold(&mut shown), size_pt, middle_pt + offset_pt, middle_pt);
        }
        CameraCommand::Zoom { factor, anchor_pt } => {
            let anchor_pt = anchor_pt.unwrap_or(middle_pt);
            navigation::zoom(take_hold(&mut shown), size_pt, factor, anchor_pt);
        }
        CameraCommand::Dive { factor, anchor_pt } => {
            shown.stop_flight();
            shown.fly(|scene| navigation::zoom(scene, size_pt, factor, anchor_pt));
        }
        CameraCommand::Turn { heading_deg, tilt_deg } => {
            let pose = &mut take_hold(&mut shown).pose;
            pose.heading_deg = (pose.heading_deg + heading_deg).rem_euclid(360.0);
            pose.tilt_deg = (pose.tilt_deg + tilt_deg).clamp(0.0, Pose::STEEPEST_DRAG_DEG);
        }
        CameraCommand::SetFlat(flat) => set_flat(take_hold(&mut shown), flat),
        CameraCommand::ToggleFlat => {
            shown.fly(|scene| set_flat(scene, if scene.flat < 0.5 { 1.0 } else { 0.0 }));
        }
        CameraCommand::FaceNorth => {
            shown.fly(|scene| (scene.pose.heading_deg, scene.pose.tilt_deg) = (0.0, 0.0));
        }
        CameraCommand::Reset => shown.fly(go_home),
        CameraCommand::FlyToLevel => {
            let view = shown.view();
            let tile_pt = view.tile_pt(view.scene.grid.at(view.asked_level));
            let height_m = view.camera.height_m * tile_pt / COMFORTABLE_TILE_PT;
            let height_m = Some(height_m.max(*Pose::HEIGHT_RANGE_M.start()));
            shown.fly(|scene| scene.pose = Pose { height_m, ..view.camera.pinned(scene.pose) });
        }
        CameraCommand::FlyTo(scene) => shown.fly_to(*scene),
        CameraCommand::GoTo(cell) => shown.fly(|scene| scene.go_to(cell)),
        CameraCommand::Find(reading, cell) => shown.fly(|scene| {
            scene.go_to(cell);
            // A drag over a pole leaves south up, and a new place is hard to know that way.
            (scene.mark, scene.pose.heading_deg) = (Mark::of(reading), 0.0);
        }),
        CameraCommand::GoToRelative(relative) => {
            if let Some(cell) = shown.scene.selected.and_then(|cell| relative.of(cell)) {
                shown.fly(|scene| scene.go_to(cell));
            }
        }
    }
}

/// Has a level that the user has not set follow the camera down, and go home with it.
fn settle_level(command: &CameraCommand, shown: &mut ShownScene) {
    let home = Scene::default().zoom;
    match *command {
        _ if shown.is_level_set => {}
        CameraCommand::Zoom { factor, .. } | CameraCommand::Dive { factor, .. }
            if factor < 1.0 || shown.scene.zoom != home =>
        {
            shown.scene.zoom = Zoom::Auto;
        }
        CameraCommand::Reset => shown.scene.zoom = home,
        // To name a tile is to name its level.
        CameraCommand::FlyTo(_)
        | CameraCommand::GoTo(_)
        | CameraCommand::GoToRelative(_)
        | CameraCommand::Find(Reading::Tile(..) | Reading::Cell(_), _) => shown.is_level_set = true,
        _ => {}
    }
}

/// A gesture ends any flight.
fn take_hold(shown: &mut ShownScene) -> &mut Scene {
    shown.stop_flight();
    &mut shown.scene
}

fn go_home(scene: &mut Scene) {
    scene.pose = Pose { fov_deg: scene.pose.fov_deg, ..Pose::default() };
}

/// A camera that showed the whole globe goes on to show the whole map.
fn set_flat(scene: &mut Scene, flat: f64) {
    scene.flat = flat;
    let is_whole = scene
        .pose
        .height_m
        .map_or(matches!(scene.pose.aim, Aim::Point(_)), |height_m| height_m > WHOLE_GLOBE_M);
    if is_whole && flat > 0.0 {
        go_home(scene);
    }
}

fn advance_flight(mut shown: ResMut<ShownScene>, waker: Res<Waker>) {
    shown.advance_flight(clock::now());
    waker.wake();
}

fn record_history(shown: Res<ShownScene>, mut history: ResMut<History>) {
    history.record(shown.destination(), clock::now());
}

fn travel(command: On<HistoryCommand>, mut history: ResMut<History>, mut shown: Steering) {
    let scene = match *command {
        HistoryCommand::Back => history.go_back(),
        HistoryCommand::Forward => history.go_forward(),
    };
    scene.into_iter().for_each(|scene| shown.fly_to(scene));
}
