//! Draws the globe when its scene has changed, and copies it into the window under the panel.

use std::time::Instant;

use bevy::camera::CameraMainTextureUsages;
use bevy::core_pipeline::{Core2d, Core2dSystems};
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::extract_resource::{ExtractResource, ExtractResourcePlugin};
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::view::ViewTarget;
use bevy::window::WindowResized;
use bevy_egui::{EguiGlobalSettings, PrimaryEguiContext};

use super::easel::Easel;
use super::{Session, SharedGpu, Waker};
use crate::draw::View;
use crate::viewer::stage::{self, Problems, StagedContent, StagedView};

/// How long one level takes to give way to the next as the camera moves.
const LEVEL_FADE_S: f32 = 0.22;
/// Bevy and egui need a few updates before their first frame is whole.
const WARM_UP_UPDATES: u32 = 4;

/// The last picture of the globe, and where in the window it goes.
#[derive(Resource, ExtractResource, Clone, Default)]
struct GlobePicture {
    texture: Option<wgpu::Texture>,
    corner_px: UVec2,
}

#[derive(Resource)]
pub struct Presenter {
    pub easel: Easel,
    /// The level that is fading out, and since when.
    fading: Option<(u8, Instant)>,
    updates: u32,
}

pub fn plugin(app: &mut App) {
    let easel = Easel::new(
        app.world().resource::<SharedGpu>().0.clone(),
        app.world().resource::<Waker>().clone(),
    );
    app.world_mut().resource_mut::<EguiGlobalSettings>().auto_create_primary_context = false;
    app.insert_resource(Presenter { easel, fading: None, updates: 0 })
        .init_resource::<GlobePicture>()
        .add_plugins(ExtractResourcePlugin::<GlobePicture>::default())
        .add_systems(Startup, spawn_camera)
        // egui learns the new size from the camera, one update later.
        .add_systems(Last, (|waker: Res<Waker>| waker.wake()).run_if(on_message::<WindowResized>))
        .add_systems(Last, |world: &mut World| {
            world.resource_scope(|world, mut presenter: Mut<Presenter>| presenter.update(world))
        });
    let copy = copy_into_window.after(Core2dSystems::MainPass).before(bevy_egui::render::egui_pass);
    app.sub_app_mut(RenderApp).add_systems(Core2d, copy);
}

fn spawn_camera(mut commands: Commands) {
    let usages = CameraMainTextureUsages::default().with(wgpu::TextureUsages::COPY_DST);
    commands.spawn((Camera2d, Msaa::Off, usages, PrimaryEguiContext));
}

impl Presenter {
    fn update(&mut self, world: &mut World) {
        let waker = world.resource::<Waker>().clone();
        self.updates = self.updates.saturating_add(1);
        if self.updates < WARM_UP_UPDATES {
            waker.wake();
        }
        match self.easel.take_finished() {
            Some(Ok(texture)) => world.resource_mut::<GlobePicture>().texture = Some(texture),
            Some(Err(error)) => world.resource_mut::<Problems>().0.push(error),
            None => {}
        }
        if !self.easel.is_busy() {
            self.start_frame(world, &waker);
        }
        if let Some(problem) = std::mem::take(&mut world.resource_mut::<Problems>().0).first() {
            world.resource_mut::<Session>().complain(problem);
            waker.wake();
        }
    }

    /// Does nothing unless the picture is out of date.
    fn start_frame(&mut self, world: &mut World, waker: &Waker) {
        let session = world.resource::<Session>();
        let (scene, hovered) = (session.on_screen(), session.hovered);
        let corner_px = (Vec2::new(session.canvas.left(), session.canvas.top())
            * session.pixels_per_point)
            .round()
            .as_uvec2();
        world.resource_mut::<GlobePicture>().corner_px = corner_px;
        let is_current = self.updates > 1
            && world.resource::<StagedView>().scene == scene
            && world.resource::<StagedContent>().hovered == hovered;
        if !waker.take_stale() && is_current {
            return;
        }

        let mut view = View::new(scene);
        view.fading = self.fade(world.resource::<StagedView>(), &view);
        if view.fading.is_some() {
            waker.redraw_globe();
        }

        world.resource_mut::<StagedContent>().hovered = hovered;
        self.easel.start(stage::stage(world, view));
    }

    /// A level that the camera's motion has replaced fades out. One that the user replaced goes at once.
    fn fade(&mut self, old: &View, new: &View) -> Option<(u8, f32)> {
        if (old.scene.scheme, old.scene.zoom) != (new.scene.scheme, new.scene.zoom)
            || self.updates < WARM_UP_UPDATES
        {
            self.fading = None;
        } else if old.lattice != new.lattice {
            self.fading = Some((old.lattice.level(), Instant::now()));
        }
        let left = |(level, since): (u8, Instant)| {
            (level, 1.0 - since.elapsed().as_secs_f32() / LEVEL_FADE_S)
        };
        self.fading.map(left).filter(|(_, left)| *left > 0.0)
    }
}

/// Both textures hold sRGB bytes, so a plain copy does, and costs far less than drawing a quad.
fn copy_into_window(
    view: ViewQuery<&ViewTarget>,
    picture: Option<Res<GlobePicture>>,
    mut context: RenderContext,
) {
    let Some(GlobePicture { texture: Some(texture), corner_px }) = picture.as_deref() else {
        return;
    };
    let target = view.into_inner();
    // The first pass to use the target clears it. That must not be egui's, which comes after.
    let attachments = [Some(target.get_color_attachment())];
    let encoder = context.command_encoder();
    drop(encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &attachments,
        ..default()
    }));
    let window = target.main_texture();
    let room_px = UVec2::new(window.width(), window.height()).saturating_sub(*corner_px);
    let size = wgpu::Extent3d {
        width: texture.width().min(room_px.x),
        height: texture.height().min(room_px.y),
        depth_or_array_layers: 1,
    };
    let origin = wgpu::Origin3d { x: corner_px.x, y: corner_px.y, z: 0 };
    if size.width > 0 && size.height > 0 {
        encoder.copy_texture_to_texture(
            texture.as_image_copy(),
            wgpu::TexelCopyTextureInfo { origin, ..window.as_image_copy() },
            size,
        );
    }
}
