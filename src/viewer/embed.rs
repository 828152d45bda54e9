//! The globe in someone else's Bevy app.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::render::RenderApp;

use super::app;
use super::commands::{CameraCommand, Outbox, SceneCommand};
use super::control::Graphics;
use super::gpu::{EarthImage, Gpu};
use super::stage::UseSources;
use super::state::{Layout, ShownScene};
use crate::builder::Scene;
use crate::tiling::Tile;

/// Fills the primary window of a Bevy 0.19 app with the globe, its gestures and its keys.
///
/// Add it after `DefaultPlugins`. It brings its own camera, of order −1, and adds `EguiPlugin` and
/// `PanOrbitCameraPlugin` unless the app has them. Your systems reach it through [`Globe`].
///
/// ```no_run
/// use bevy::prelude::{App, DefaultPlugins};
/// use tileglobe::globe::{GlobePlugin, Scene};
///
/// let scene = Scene::builder().zoom(3).build()?;
/// App::new().add_plugins((DefaultPlugins, GlobePlugin::new(scene).with_panel(false))).run();
/// # Ok::<(), tileglobe::globe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GlobePlugin {
    scene: Scene,
    has_panel: bool,
}

impl GlobePlugin {
    /// A globe that starts on `scene`, beside the program's panel.
    pub fn new(scene: Scene) -> Self {
        Self { scene, has_panel: true }
    }

    /// Whether the panel shows at the start. F9 shows and hides it.
    #[must_use]
    pub fn with_panel(self, has_panel: bool) -> Self {
        Self { has_panel, ..self }
    }
}

impl Default for GlobePlugin {
    fn default() -> Self {
        Self::new(Scene::default())
    }
}

impl Plugin for GlobePlugin {
    fn build(&self, app: &mut App) {
        app.insert_resource(Layout { hides_panel: !self.has_panel, ..default() });
        app::add_globe(app, self.scene.opened(), default());
    }

    fn finish(&self, app: &mut App) {
        let render_world = app.get_sub_app(RenderApp).map(SubApp::world);
        if let Some(gpu) = render_world.and_then(Gpu::of_render_world) {
            app.insert_resource(Graphics { gpu, earth: EarthImage::default() });
        }
    }
}

/// A system parameter that reads and changes what [`GlobePlugin`] shows.
///
/// A change takes effect when the system's commands are applied. What goes wrong later, such as a
/// tile that fails to load, is shown on the globe.
///
/// ```
/// use tileglobe::globe::{Error, Globe};
///
/// fn descend_into_selection(mut globe: Globe) -> Result<(), Error> {
///     if let Some(tile) = globe.selection() {
///         let finer = globe.scene().to_builder().zoom(tile.z() + 1).build()?;
///         globe.show(&finer);
///     }
///     Ok(())
/// }
/// ```
#[derive(SystemParam)]
pub struct Globe<'w, 's> {
    shown: Res<'w, ShownScene>,
    outbox: Outbox<'w, 's>,
}

impl Globe<'_, '_> {
    /// The scene as the user has left it, or as it will be when a flight has landed.
    pub fn scene(&self) -> Scene {
        Scene::of(self.shown.destination())
    }

    /// The tile that the user or a scene has selected. For a cell, see [`Scene::selection_query`].
    pub fn selection(&self) -> Option<Tile> {
        self.shown.scene.selected?.tile()
    }

    /// Shows a scene at once. The window decides its size.
    pub fn show(&mut self, scene: &Scene) {
        let view = scene.opened();
        self.outbox.send(SceneCommand::Replace(view.scene.clone().into()));
        self.outbox.send(UseSources(view));
    }

    /// As [`Self::show`], but the camera flies there.
    pub fn fly_to(&mut self, scene: &Scene) {
        let view = scene.opened();
        self.outbox.send(CameraCommand::FlyTo(view.scene.clone().into()));
        self.outbox.send(UseSources(view));
    }
}
