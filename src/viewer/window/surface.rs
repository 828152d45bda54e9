//! Keeps the globe's threads from submitting work while Bevy configures the window's surface.

use bevy::prelude::*;
use bevy::render::extract_resource::{ExtractResource, ExtractResourcePlugin};
use bevy::render::view::{create_surfaces, prepare_windows};
use bevy::render::{Render, RenderApp, RenderSystems};

use crate::platform::IS_PAGE;
use crate::viewer::control::Graphics;
use crate::viewer::gpu::Gpu;

#[derive(Resource, Clone)]
pub struct SharedDevice(pub Gpu);

impl ExtractResource for SharedDevice {
    type Source = Graphics;

    fn extract_resource(graphics: &Graphics) -> Self {
        Self(graphics.gpu.clone())
    }
}

pub fn plugin(app: &mut App) {
    app.add_plugins(ExtractResourcePlugin::<SharedDevice>::default());
    if IS_PAGE {
        return;
    }
    let hold = |is_held| move |device: If<Res<SharedDevice>>| device.0.0.hold_submissions(is_held);
    // In every frame: a surface may prove outdated before Bevy has heard of the new size.
    // In the first, the device only arrives with the extracted commands.
    let before = hold(true).after(RenderSystems::ExtractCommands).before(create_surfaces);
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app.add_systems(Render, (before, hold(false).after(prepare_windows)));
    }
}
