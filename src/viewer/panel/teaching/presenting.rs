//! Presentation mode: no panel, and everything else large enough for a projector.

use bevy::prelude::*;
use bevy_egui::egui;

use super::course::Course;
use crate::viewer::panel::Dialogs;
use crate::viewer::window::Session;

const ENLARGEMENT: f32 = 1.4;

#[derive(Resource, Default)]
pub struct Presenting {
    pub is_on: bool,
    /// What the window was last set to.
    was_on: bool,
}

impl Presenting {
    pub fn new(is_on: bool) -> Self {
        Self { is_on, was_on: false }
    }
}

/// Leaves presentation mode, and says whether it was on.
pub fn stop_presenting(world: &mut World) -> bool {
    std::mem::take(&mut world.resource_mut::<Presenting>().is_on)
}

pub fn apply(context: &egui::Context, world: &mut World) {
    let presenting = world.resource_mut::<Presenting>().into_inner();
    let is_on = presenting.is_on;
    if std::mem::replace(&mut presenting.was_on, is_on) == is_on {
        return;
    }
    // The globe's labels and lines follow, since they are sized in egui's points.
    context.set_zoom_factor(if is_on { ENLARGEMENT } else { 1.0 });
    world.resource_mut::<Dialogs>().hides_panel = is_on || world.contains_resource::<Course>();
    if is_on {
        world.resource_mut::<Session>().tell("Presenting. Press F5 or Esc to stop.");
    }
}
