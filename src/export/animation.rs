//! Animations as lists of scenes. A frame depends on its number alone, never on the clock.

use anyhow::Result;
use clap::ValueEnum;

use crate::draw::View;
use crate::earth::LonLat;
use crate::scene::flight::{Flight, ease};
use crate::scene::{Aim, Camera, Pose, Scene, Zoom};
use crate::support::bad_input::bad_input;

/// GIF viewers slow anything faster to a crawl.
const MAX_FRAMES_PER_S: f64 = 50.0;
const MAX_FRAMES: f64 = 100_000.0;
/// The share of an animation for which it rests at each of its ends.
const REST_SHARE: f64 = 0.1;

/// What moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Motion {
    /// The globe turns once
    Spin,
    /// The grid steps from level 0 to the scene's level
    Levels,
    /// The globe unrolls into the flat map, and rolls up again
    Unroll,
    /// The camera flies from orbit down to the scene's view
    Dive,
}

/// A motion and its timing.
#[derive(Clone, Copy, Debug)]
pub struct Animation {
    motion: Motion,
    duration_s: f64,
    pub frames_per_s: f64,
}

impl Animation {
    pub fn new(motion: Motion, duration_s: f64, frames_per_s: f64) -> Result<Self> {
        if !(0.1..=MAX_FRAMES_PER_S).contains(&frames_per_s) {
            return Err(bad_input(format!(
                "--fps {frames_per_s} is out of range: it must be from 0.1 to {MAX_FRAMES_PER_S}"
            )));
        }
        if !(1.0..=MAX_FRAMES).contains(&(duration_s * frames_per_s).round()) {
            return Err(bad_input(format!(
                "--duration {duration_s} at {frames_per_s} frames a second is out of range: it must give 1 to {MAX_FRAMES} frames"
            )));
        }
        Ok(Self { motion, duration_s, frames_per_s })
    }

    pub fn frame_count(&self) -> u32 {
        (self.duration_s * self.frames_per_s).round() as u32
    }

    /// The scene of each frame.
    pub fn scenes(&self, scene: &Scene) -> Result<impl Iterator<Item = Scene> + use<>> {
        let (motion, count, scene) = (self.motion, self.frame_count(), scene.clone());
        let view = View::new(scene.clone());
        let orbit = Scene {
            pose: Pose {
                aim: Aim::Point(view.camera.center),
                height_m: None,
                tilt_deg: 0.0,
                heading_deg: 0.0,
                ..scene.pose
            },
            ..scene.clone()
        };
        if motion == Motion::Dive
            && view.camera.height_m >= Camera::new(&orbit, scene.size_px()).height_m
        {
            return Err(bad_input(
                "--animate dive has nowhere to go: give --goto, or a --height below the whole globe's",
            ));
        }
        let dive = Flight::new(&orbit, &scene, scene.size_px());
        Ok((0..count).map(move |number| {
            let progress = f64::from(number) / f64::from(count);
            let mut frame = scene.clone();
            match motion {
                Motion::Spin => {
                    // The Earth turns east, so the point in view moves west.
                    let center = LonLat::wrapped(
                        view.camera.center.lon_deg() - 360.0 * progress,
                        view.camera.center.lat_deg(),
                    );
                    frame.pose = Pose { aim: Aim::Point(center), ..view.camera.pinned(scene.pose) };
                }
                Motion::Levels => {
                    frame.zoom =
                        Zoom::Level((number * u32::from(view.asked_level + 1) / count) as u8)
                }
                Motion::Unroll => frame.flat = ease(with_rests(1.0 - (2.0 * progress - 1.0).abs())),
                Motion::Dive => {
                    (frame.pose, frame.flat) =
                        dive.at(with_rests(f64::from(number) / f64::from(count.max(2) - 1)));
                    // The level follows the camera until it reaches the scene's own.
                    let followed =
                        View::new(Scene { zoom: Zoom::Auto, ..frame.clone() }).asked_level;
                    let has_landed = frame.pose == scene.pose;
                    frame.zoom = Zoom::Level(if has_landed {
                        view.asked_level
                    } else {
                        followed.min(view.asked_level)
                    });
                }
            }
            frame
        }))
    }
}

fn with_rests(progress: f64) -> f64 {
    ((progress - REST_SHARE) / (1.0 - 2.0 * REST_SHARE)).clamp(0.0, 1.0)
}
