//! The scene that the window shows, and the flight that is changing it.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui;

use super::canvas::Canvas;
use crate::draw::View;
use crate::earth::LonLat;
use crate::platform::clock::{self, Instant};
use crate::scene::flight::Flight;
use crate::scene::{Camera, Scene, Size};

#[derive(Resource)]
pub struct ShownScene {
    pub scene: Scene,
    /// Until the user has said which level they want, zooming in has it follow the camera.
    pub is_level_set: bool,
    flight: Option<(Flight, Instant)>,
}

impl ShownScene {
    pub fn new(scene: Scene) -> Self {
        Self { scene, is_level_set: true, flight: None }
    }

    pub fn is_flying(&self) -> bool {
        self.flight.is_some()
    }

    /// The scene as it will be when any flight has landed.
    pub fn destination(&self) -> Scene {
        let mut scene = self.scene.clone();
        if let Some((flight, _)) = &self.flight {
            (scene.pose, scene.flat) = flight.at(1.0);
        }
        scene
    }

    /// Moves the camera to where the flight has got by now.
    pub fn advance_flight(&mut self, now: Instant) {
        let Some((flight, started_at)) = &self.flight else { return };
        let progress = (now - *started_at).as_secs_f64() / flight.duration_s();
        (self.scene.pose, self.scene.flat) = flight.at(progress);
        self.flight.take_if(|_| progress >= 1.0);
    }

    /// Leaves the camera where it is, as when the user takes hold of the globe.
    pub fn stop_flight(&mut self) {
        self.scene.flat = self.destination().flat;
        self.flight = None;
    }

    fn on(&self, canvas: &Canvas, scale: f64) -> Scene {
        let [width, height] = canvas.size_pt().as_uvec2().to_array();
        Scene { size: Size { width, height }, scale, ..self.scene.clone() }
    }
}

/// Reads the scene as it is on the canvas.
#[derive(SystemParam, Deref)]
pub struct CurrentView<'w> {
    #[deref]
    shown: Res<'w, ShownScene>,
    pub canvas: Res<'w, Canvas>,
}

impl CurrentView<'_> {
    /// The scene with the canvas's size and scale: exactly what is on screen.
    pub fn on_screen(&self) -> Scene {
        self.shown.on(&self.canvas, self.canvas.pixels_per_point.into())
    }

    /// What is on screen, with a pixel to a point.
    pub fn view(&self) -> View {
        View::new(self.shown.on(&self.canvas, 1.0))
    }

    /// The ground at a position in the window.
    pub fn ground_at(&self, position: egui::Pos2) -> Option<LonLat> {
        Camera::new(&self.scene, self.canvas.size_pt()).ground_at(self.canvas.offset_pt(position))
    }

    /// What the names of files saved from this view start with.
    pub fn file_stem(&self) -> String {
        format!("tileglobe-{}-z{}", self.scene.grid, self.view().asked_level)
    }
}

/// Changes the scene. Only observers in `control` take it.
#[derive(SystemParam, Deref, DerefMut)]
pub struct Steering<'w> {
    #[deref]
    shown: ResMut<'w, ShownScene>,
    pub canvas: Res<'w, Canvas>,
}

impl Steering<'_> {
    /// As [`CurrentView::view`].
    pub fn view(&self) -> View {
        View::new(self.shown.on(&self.canvas, 1.0))
    }

    /// Takes everything from `scene` at once, except its camera and flatness, which it flies to.
    pub fn fly_to(&mut self, scene: Scene) {
        let (size_pt, now) = (self.canvas.size_pt(), &self.shown.scene);
        let pose = Camera::new(now, size_pt).pinned(now.pose);
        let from = Scene { pose, flat: now.flat, ..scene.clone() };
        let flight = Some((Flight::new(&from, &scene, size_pt), clock::now()));
        (self.shown.scene, self.shown.flight) = (from, flight);
    }

    /// Flies to the destination as `change` leaves it.
    pub fn fly(&mut self, change: impl FnOnce(&mut Scene)) {
        let mut scene = self.destination();
        change(&mut scene);
        self.fly_to(scene);
    }
}
