//! Sets Bevy up a little at a time, so that the browser is never busy for long.

use bevy::a11y::AccessibilityPlugin;
use bevy::camera::CameraPlugin;
use bevy::core_pipeline::CorePipelinePlugin;
use bevy::diagnostic::FrameCountPlugin;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::input::InputPlugin;
use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::time::TimePlugin;
use bevy::winit::WinitPlugin;

use crate::platform::js::rest;
use crate::viewer::app;
use crate::viewer::control::Graphics;
use crate::viewer::window::Presenter;

/// An app with those of the default plugins that the globe needs. The rest would be downloaded too.
pub async fn start(graphics: Graphics, window: Window) -> App {
    let (window, render) = app::display_plugins(&graphics.gpu, window);
    let mut app = App::new();
    app.add_plugins((TaskPoolPlugin::default(), FrameCountPlugin, TimePlugin, TransformPlugin))
        .add_plugins((InputPlugin, window, AccessibilityPlugin));
    rest().await;
    app.add_plugins((AssetPlugin::default(), WinitPlugin::default()));
    rest().await;
    app.add_plugins(render);
    rest().await;
    app.add_plugins((ImagePlugin::default(), MeshPlugin, CameraPlugin, CorePipelinePlugin))
        .insert_resource(graphics);
    rest().await;
    app
}

/// Does ahead of time what would all fall to the first frame.
pub async fn warm_up(app: &mut App) {
    app.finish();
    app.cleanup();
    build_schedules(app.world_mut()).await;
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        build_schedules(render_app.world_mut()).await;
    }
    // A browser compiles each function when it is first called, so the systems run with no window.
    rest().await;
    app.main_mut().update();
    rest().await;
    app.update();
    app.world_mut().resource_mut::<Presenter>().start_over();
}

async fn build_schedules(world: &mut World) {
    let labels = world.resource::<Schedules>().iter().map(|(_, schedule)| schedule.label());
    // That one can be built only while it has the main world.
    for label in labels.filter(|&label| label != ExtractSchedule.intern()).collect::<Vec<_>>() {
        rest().await;
        // An error comes again when the schedule first runs.
        drop(world.schedule_scope(label, |world, schedule| schedule.initialize(world)));
    }
}
