//! Back and forward through earlier views.

use std::collections::VecDeque;
use std::time::Duration;

use bevy::prelude::*;

use crate::platform::clock::Instant;
use crate::scene::Scene;

/// Changes that follow each other more closely than this are one step, as in a drag.
pub const PAUSE: Duration = Duration::from_millis(600);
const MAX_STEPS: usize = 200;

/// The views at which the user has paused.
#[derive(Resource)]
pub struct History {
    back: VecDeque<Scene>,
    forward: Vec<Scene>,
    present: Scene,
    changed_at: Option<Instant>,
}

impl History {
    pub fn new(present: Scene) -> Self {
        Self { back: VecDeque::new(), forward: Vec::new(), present, changed_at: None }
    }

    pub fn can_go_back(&self) -> bool {
        !self.back.is_empty()
    }

    pub fn can_go_forward(&self) -> bool {
        !self.forward.is_empty()
    }

    pub fn go_back(&mut self) -> Option<Scene> {
        let earlier = self.back.pop_back()?;
        self.forward.push(std::mem::replace(&mut self.present, earlier.clone()));
        self.changed_at = None;
        Some(earlier)
    }

    pub fn go_forward(&mut self) -> Option<Scene> {
        let later = self.forward.pop()?;
        self.back.push_back(std::mem::replace(&mut self.present, later.clone()));
        self.changed_at = None;
        Some(later)
    }

    pub fn record(&mut self, scene: Scene, now: Instant) {
        if scene == self.present {
            return;
        }
        let previous = std::mem::replace(&mut self.present, scene);
        if self.changed_at.replace(now).is_none_or(|changed_at| now - changed_at > PAUSE) {
            self.back.push_back(previous);
            self.back.drain(..self.back.len().saturating_sub(MAX_STEPS));
            self.forward.clear();
        }
    }
}
