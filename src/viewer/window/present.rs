//! Draws the globe when its scene has changed, and copies it into the window under the panel.

use std::sync::Arc;

use bevy::camera::CameraMainTextureUsages;
use bevy::core_pipeline::{Core2d, Core2dSystems};
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::extract_component::{ExtractComponent, ExtractComponentPlugin};
use bevy::render::extract_resource::{ExtractResource, ExtractResourcePlugin};
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::view::ViewTarget;
use bevy::window::WindowResized;
use bevy_egui::{EguiGlobalSettings, PrimaryEguiContext};

use super::render_thread::RenderThread;
use super::surface::SharedDevice;
use crate::draw::View;
use crate::platform::clock::{self, Instant};
use crate::viewer::commands::Outbox;
use crate::viewer::control::Graphics;
use crate::viewer::gpu::Blit;
use crate::viewer::stage::{Hovered, Problems, StagedFrame, StagedView, Staging};
use crate::viewer::state::CurrentView;
use crate::viewer::waker::Waker;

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

/// The camera whose target takes the picture.
#[derive(Component, ExtractComponent, Clone)]
struct GlobeCamera;

#[derive(Resource)]
pub struct Presenter {
    thread: RenderThread,
    /// The level that is fading out, and since when.
    fading: Option<(u8, Instant)>,
    updates: u32,
    /// Has every layer painted again, as when a page has fetched more of the map.
    pub is_outdated: bool,
}

/// The systems that draw the globe, at the end of each update.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Presenting;

pub fn plugin(app: &mut App) {
    app.world_mut().resource_mut::<EguiGlobalSettings>().auto_create_primary_context = false;
    let is_free = |presenter: Res<Presenter>| !presenter.thread.is_busy();
    let frame = (take_picture, update_view.pipe(stage).run_if(is_free), hand_over).chain();
    app.init_resource::<GlobePicture>()
        .add_plugins(ExtractResourcePlugin::<GlobePicture>::default())
        .add_plugins(ExtractComponentPlugin::<GlobeCamera>::default())
        .add_systems(PreStartup, start.run_if(resource_exists::<Graphics>))
        // egui learns the new size from the camera, one update later.
        .add_systems(Last, (|waker: Res<Waker>| waker.wake()).run_if(on_message::<WindowResized>))
        .add_systems(Last, frame.run_if(resource_exists::<Presenter>).in_set(Presenting));
    let copy = copy_into_window.after(Core2dSystems::MainPass).before(bevy_egui::render::egui_pass);
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app.add_systems(Core2d, copy);
    }
}

fn start(graphics: Res<Graphics>, waker: Res<Waker>, mut commands: Commands) {
    let thread = RenderThread::new(graphics.renderer(), waker.clone());
    commands.insert_resource(Presenter { thread, fading: None, updates: 0, is_outdated: true });
    let usages = CameraMainTextureUsages::default().with(wgpu::TextureUsages::COPY_DST);
    let camera = Camera { order: -1, ..default() };
    commands.spawn((GlobeCamera, Camera2d, camera, Msaa::Off, usages, PrimaryEguiContext));
}

fn take_picture(
    mut presenter: ResMut<Presenter>,
    mut picture: ResMut<GlobePicture>,
    mut outbox: Outbox,
) {
    presenter.updates = presenter.updates.saturating_add(1);
    if !presenter.has_drawn() {
        outbox.waker.wake();
    }
    match presenter.thread.take_finished() {
        Some(Ok(texture)) => picture.texture = Some(texture),
        Some(Err(error)) => outbox.complain(&error),
        None => {}
    }
}

/// Touches the staged view only if it differs, and says whether the picture is out of date.
fn update_view(
    current: CurrentView,
    hovered: Res<Hovered>,
    waker: Res<Waker>,
    mut presenter: ResMut<Presenter>,
    mut picture: ResMut<GlobePicture>,
    mut staged: ResMut<StagedView>,
) -> bool {
    let (scene, canvas) = (current.on_screen(), &current.canvas);
    let corner_pt = Vec2::new(canvas.rect.left(), canvas.rect.top());
    picture.corner_px = (corner_pt * canvas.pixels_per_point).round().as_uvec2();
    let has_moved = std::mem::take(&mut presenter.is_outdated)
        || staged.scene != scene
        || staged.fading.is_some();
    if has_moved {
        let mut view = View::new(scene);
        view.fading = presenter.fade(&staged, &view);
        staged.0 = Arc::new(view);
    }
    waker.take_stale() || has_moved || hovered.is_changed()
}

fn stage(In(is_out_of_date): In<bool>, mut commands: Commands) {
    if is_out_of_date {
        commands.run_schedule(Staging);
    }
}

fn hand_over(
    mut frame: ResMut<StagedFrame>,
    mut problems: ResMut<Problems>,
    mut presenter: ResMut<Presenter>,
    mut outbox: Outbox,
) {
    frame.0.take().into_iter().for_each(|frame| presenter.thread.start(frame));
    if let Some(problem) = std::mem::take(&mut problems.0).first() {
        outbox.complain(problem);
    }
}

#[allow(dead_code, reason = "only a page calls these")]
impl Presenter {
    /// Forgets the updates that ran before there was a window.
    pub fn start_over(&mut self) {
        self.updates = 0;
    }

    /// Whether the window shows a picture of its own size.
    pub fn has_drawn(&self) -> bool {
        self.updates > WARM_UP_UPDATES
    }

    /// Whether that is the picture of all that has been staged.
    pub fn is_at_rest(&self) -> bool {
        self.has_drawn() && !self.thread.is_busy()
    }
}

impl Presenter {
    /// Blocks until the frame in hand has been sent to the device.
    pub fn wait(&mut self) {
        self.thread.wait();
    }

    /// A level that the camera's motion has replaced fades out. One that the user replaced goes at once.
    fn fade(&mut self, old: &View, new: &View) -> Option<(u8, f32)> {
        if (old.scene.grid, old.scene.zoom) != (new.scene.grid, new.scene.zoom)
            || self.updates < WARM_UP_UPDATES
        {
            self.fading = None;
        } else if old.grid != new.grid {
            self.fading = Some((old.grid.level(), clock::now()));
        }
        let left = |(level, since): (u8, Instant)| {
            (level, 1.0 - since.elapsed().as_secs_f32() / LEVEL_FADE_S)
        };
        self.fading.map(left).filter(|(_, left)| *left > 0.0)
    }
}

/// Both textures hold sRGB bytes, so a plain copy does, and costs far less than drawing a quad.
fn copy_into_window(
    view: ViewQuery<(&ViewTarget, Has<GlobeCamera>)>,
    picture: Option<Res<GlobePicture>>,
    device: Option<Res<SharedDevice>>,
    mut blit: Local<Option<Blit>>,
    mut context: RenderContext,
) {
    let Some(GlobePicture { texture: Some(texture), corner_px }) = picture.as_deref() else {
        return;
    };
    let (target, true) = view.into_inner() else { return };
    // The first pass to use the target clears it. That must not be egui's, which comes after.
    let attachments = [Some(target.get_color_attachment())];
    let encoder = context.command_encoder();
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &attachments,
        ..default()
    });
    let window = target.main_texture();
    if let Some(SharedDevice(gpu)) = device.as_deref().filter(|device| !device.0.copies_to_srgb()) {
        let blit = blit.get_or_insert_with(|| Blit::new(gpu, window.format()));
        return blit.draw(&mut pass, texture, *corner_px);
    }
    drop(pass);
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
