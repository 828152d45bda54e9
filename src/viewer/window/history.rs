//! Back and forward through earlier views.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::Session;
use crate::scene::Scene;

/// Changes that follow each other more closely than this are one step, as in a drag.
const PAUSE: Duration = Duration::from_millis(600);
const MAX_STEPS: usize = 200;

/// The views at which the user has paused.
#[derive(Resource)]
pub struct History {
    back: VecDeque<Scene>,
    forward: Vec<Scene>,
    present: Scene,
    changed_at: Option<Instant>,
}

pub fn plugin(app: &mut App) {
    let present = app.world().resource::<Session>().scene.clone();
    app.insert_resource(History {
        back: VecDeque::new(),
        forward: Vec::new(),
        present,
        changed_at: None,
    })
    .add_systems(Last, |mut history: ResMut<History>, session: Res<Session>| {
        history.record(session.destination(), Instant::now())
    });
}

impl History {
    pub fn can_go_back(&self) -> bool {
        !self.back.is_empty()
    }

    pub fn can_go_forward(&self) -> bool {
        !self.forward.is_empty()
    }

    pub fn go_back(world: &mut World) {
        Self::travel(world, |history| {
            let earlier = history.back.pop_back()?;
            history.forward.push(history.present.clone());
            Some(earlier)
        });
    }

    pub fn go_forward(world: &mut World) {
        Self::travel(world, |history| {
            let later = history.forward.pop()?;
            history.back.push_back(history.present.clone());
            Some(later)
        });
    }

    fn travel(world: &mut World, step: impl FnOnce(&mut Self) -> Option<Scene>) {
        let mut history = world.resource_mut::<Self>();
        if let Some(scene) = step(&mut history) {
            (history.present, history.changed_at) = (scene.clone(), None);
            world.resource_mut::<Session>().fly_to(scene);
        }
    }

    fn record(&mut self, scene: Scene, now: Instant) {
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
