//! Makes a trackpad scroll as far on a dense screen as on any other.
//!
//! winit measures its travel in pixels, which bevy_egui passes on as points.

use bevy::prelude::*;
use bevy_egui::egui::{Event, MouseWheelUnit};
use bevy_egui::{EguiContext, EguiInput, EguiPreUpdateSet};

pub fn plugin(app: &mut App) {
    let between =
        to_points.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, between);
}

fn to_points(mut contexts: Query<(&mut EguiContext, &mut EguiInput)>) {
    for (mut context, mut input) in &mut contexts {
        let pixels_per_point = context.get_mut().pixels_per_point();
        for event in &mut input.events {
            if let Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } = event {
                *delta /= pixels_per_point;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use bevy_egui::egui::{self, Modifiers, RawInput, TouchPhase};

    use super::*;

    #[test]
    fn pixels_become_points_and_notches_stay_notches() {
        let scroll = |unit, y| Event::MouseWheel {
            unit,
            delta: egui::vec2(0.0, y),
            phase: TouchPhase::Move,
            modifiers: Modifiers::NONE,
        };
        let mut context = EguiContext::default();
        context.get_mut().set_pixels_per_point(2.0);
        drop(context.get_mut().run_ui(default(), |_| ()));
        let events = vec![scroll(MouseWheelUnit::Point, 80.0), scroll(MouseWheelUnit::Line, 1.0)];
        let mut world = World::new();
        let entity = world.spawn((context, EguiInput(RawInput { events, ..default() }))).id();
        world.run_system_cached(to_points).unwrap();
        assert_eq!(
            world.get::<EguiInput>(entity).unwrap().events,
            [scroll(MouseWheelUnit::Point, 40.0), scroll(MouseWheelUnit::Line, 1.0)]
        );
    }
}
