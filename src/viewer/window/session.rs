//! The scene that the window shows, and the flights that change it smoothly.

use std::time::Instant;

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui;

use super::Waker;
use crate::draw::View;
use crate::scene::flight::Flight;
use crate::scene::{Aim, Camera, Pose, Scene, Size, Zoom};
use crate::tiling::Tile;

/// A short message over the globe.
pub struct Notice {
    pub text: String,
    /// An error stays until it is dismissed.
    pub is_error: bool,
    pub shown_at: Option<Instant>,
}

/// The window's state. Change `scene` directly for an instant change, or fly.
#[derive(Resource)]
pub struct Session {
    pub scene: Scene,
    /// The tile under the pointer.
    pub hovered: Option<Tile>,
    pub notice: Option<Notice>,
    /// Where the globe is drawn, in points.
    pub canvas: egui::Rect,
    pub pixels_per_point: f32,
    flight: Option<(Flight, Instant)>,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Update, advance_flight).add_systems(Last, keep_flying);
}

impl Session {
    pub fn new(scene: Scene) -> Self {
        let canvas = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(960.0, 800.0));
        Self { scene, hovered: None, notice: None, canvas, pixels_per_point: 1.0, flight: None }
    }

    /// The canvas's size in whole points. Navigation and picking count in points.
    pub fn size_pt(&self) -> DVec2 {
        DVec2::new(self.canvas.width().into(), self.canvas.height().into()).ceil().max(DVec2::ONE)
    }

    /// The scene with the canvas's size and scale: exactly what is on screen.
    pub fn on_screen(&self) -> Scene {
        let [width, height] = self.size_pt().as_uvec2().to_array();
        Scene {
            size: Size { width, height },
            scale: self.pixels_per_point.into(),
            ..self.scene.clone()
        }
    }

    /// What is on screen, with a pixel to a point.
    pub fn view(&self) -> View {
        View::new(Scene { scale: 1.0, ..self.on_screen() })
    }

    /// The scene as it will be when any flight has landed.
    pub fn destination(&self) -> Scene {
        let mut scene = self.scene.clone();
        if let Some((flight, _)) = &self.flight {
            (scene.pose, scene.flat) = flight.at(1.0);
        }
        scene
    }

    /// Takes everything from `scene` at once, except its camera and flatness, which it flies to.
    pub fn fly_to(&mut self, scene: Scene) {
        let from = Scene {
            pose: Camera::new(&self.scene, self.size_pt()).pinned(self.scene.pose),
            flat: self.scene.flat,
            ..scene.clone()
        };
        self.flight = Some((Flight::new(&from, &scene, self.size_pt()), Instant::now()));
        self.scene = from;
    }

    /// Flies to the destination as `change` leaves it.
    pub fn fly(&mut self, change: impl FnOnce(&mut Scene)) {
        let mut scene = self.destination();
        change(&mut scene);
        self.fly_to(scene);
    }

    pub fn is_flying(&self) -> bool {
        self.flight.is_some()
    }

    /// Leaves the camera where it is, as when the user takes hold of the globe.
    pub fn stop_flight(&mut self) {
        self.scene.flat = self.destination().flat;
        self.flight = None;
    }

    /// Flies back to the whole globe.
    pub fn reset_view(&mut self) {
        self.fly(|scene| scene.pose = Pose { fov_deg: scene.pose.fov_deg, ..Pose::default() });
    }

    /// Turns north up and looks straight down.
    pub fn face_north(&mut self) {
        self.fly(|scene| (scene.pose.heading_deg, scene.pose.tilt_deg) = (0.0, 0.0));
    }

    /// Flies to where the grid's tiles are a comfortable size.
    pub fn fly_to_level(&mut self) {
        let view = self.view();
        let factor = view.tile_pt(view.scene.scheme.lattice(view.asked_level)) / 200.0;
        let height_m = (view.camera.height_m * factor).max(*Pose::HEIGHT_RANGE_M.start());
        self.fly(|scene| {
            scene.pose = Pose { height_m: Some(height_m), ..view.camera.pinned(scene.pose) }
        });
    }

    /// Unrolls the globe, or rolls up the map.
    pub fn toggle_flat(&mut self) {
        self.fly(|scene| {
            scene.flat = if scene.flat < 0.5 { 1.0 } else { 0.0 };
            aim_at_whole_map(scene);
        });
    }

    /// Makes the grid finer or coarser, which ends `auto`.
    pub fn step_level(&mut self, step: i8) {
        self.set_level(self.view().asked_level.saturating_add_signed(step));
    }

    pub fn set_level(&mut self, level: u8) {
        self.scene.zoom = Zoom::Level(level.min(self.scene.scheme.max_level()));
    }

    pub fn toggle_auto_level(&mut self) {
        self.scene.zoom = if self.scene.zoom == Zoom::Auto {
            Zoom::Level(self.view().asked_level)
        } else {
            Zoom::Auto
        };
    }

    /// Shows a message for a few seconds.
    pub fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: false, shown_at: None });
    }

    /// Shows an error until it is dismissed.
    pub fn complain(&mut self, error: &anyhow::Error) {
        self.notice = Some(Notice { text: format!("{error:#}"), is_error: true, shown_at: None });
    }
}

/// A camera that showed the whole globe goes on to show the whole map.
pub fn aim_at_whole_map(scene: &mut Scene) {
    let is_whole = scene
        .pose
        .height_m
        .map_or(matches!(scene.pose.aim, Aim::Point(_)), |height_m| height_m > 1.2e7);
    if is_whole && scene.flat > 0.0 {
        scene.pose = Pose { fov_deg: scene.pose.fov_deg, ..Pose::default() };
    }
}

fn advance_flight(mut session: ResMut<Session>) {
    let Some((flight, started_at)) = session.flight.take() else { return };
    let progress = started_at.elapsed().as_secs_f64() / flight.duration_s();
    (session.scene.pose, session.scene.flat) = flight.at(progress);
    if progress < 1.0 {
        session.flight = Some((flight, started_at));
    }
}

fn keep_flying(session: Res<Session>, waker: Res<Waker>) {
    if session.is_flying() {
        waker.wake();
    }
}
