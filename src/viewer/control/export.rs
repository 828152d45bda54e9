//! Saves scenes and pictures. Drawing and writing happen on another thread, so the window stays live.

use std::path::PathBuf;

use anyhow::Result;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui;

use crate::export::Raster;
use crate::open::OpenedView;
use crate::platform::files;
use crate::platform::job::Job;
use crate::scene::{self, Scene};
use crate::viewer::commands::{ExportCommand, Outbox, Saveable};
use crate::viewer::gpu::{EarthImage, Gpu, Renderer};
use crate::viewer::headless::HeadlessRenderer;
use crate::viewer::stage::{NetworkConsent, OpenGeometry, OpenImagery, OpenValues};
use crate::viewer::state::{CurrentView, Screen};

/// The window's device, which saved pictures share.
#[derive(Resource, Clone)]
pub struct Graphics {
    pub gpu: Gpu,
    pub earth: EarthImage,
}

impl Graphics {
    pub fn renderer(&self) -> Renderer {
        Renderer::new(self.gpu.clone(), self.earth.clone())
    }
}

enum Outcome {
    Saved(PathBuf),
    ToCopy(Raster),
}

#[derive(Resource, Default)]
struct Drawings {
    running: Vec<Option<Job<Outcome>>>,
    /// Screenshots that may not be on disk yet, whose names must not be used again.
    screenshots: Vec<PathBuf>,
}

impl Drop for Drawings {
    /// Closing the window must not lose a picture that is still being saved.
    fn drop(&mut self) {
        self.running.iter_mut().flatten().for_each(Job::wait);
    }
}

/// What the window has open, and a picture can use as it is.
#[derive(SystemParam)]
struct Sources<'w> {
    graphics: Option<Res<'w, Graphics>>,
    consent: Res<'w, NetworkConsent>,
    imagery: Res<'w, OpenImagery>,
    geometry: Res<'w, OpenGeometry>,
    values: Res<'w, OpenValues>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Drawings>().add_observer(export).add_systems(Update, finish_drawings);
}

fn export(
    command: On<ExportCommand>,
    current: CurrentView,
    sources: Sources,
    mut drawings: ResMut<Drawings>,
    mut outbox: Outbox,
) {
    let (scene, path) = match command.clone() {
        ExportCommand::Screenshot => {
            let path = drawings.new_screenshot_path(&current.file_stem());
            (current.on_screen(), Some(path))
        }
        ExportCommand::Save(Saveable::Figure(scene), path) => (*scene, Some(path)),
        ExportCommand::CopyFigure(scene) => (*scene, None),
        ExportCommand::Save(Saveable::Scene, path) => {
            let saved = scene::file::write(&path, &current.on_screen());
            return outbox.report(saved.map(|()| format!("Saved {}", path.display())));
        }
        ExportCommand::Save(Saveable::TileList(_), _) | ExportCommand::CancelList => return,
    };
    let mut draw = sources.drawing(scene, path, &current.scene);
    drawings.running.push(Some(outbox.waker.job(move |_| draw())));
    outbox.tell("Drawing the picture…");
}

impl Sources<'_> {
    /// The work of drawing a scene to a file, or else into memory.
    fn drawing(
        &self,
        scene: Scene,
        path: Option<PathBuf>,
        shown: &Scene,
    ) -> impl FnMut() -> Result<Outcome> + use<> {
        let (graphics, consent) = (self.graphics.as_deref().cloned(), self.consent.0.clone());
        let sizes = self.imagery.imagery.as_ref().and_then(|imagery| imagery.sizes.as_ref());
        let is_shown =
            (&scene.imagery, scene.imagery_scheme) == (&shown.imagery, shown.imagery_scheme);
        let view = OpenedView {
            tileset: sizes.filter(|_| is_shown).map(|sizes| sizes.tileset.clone()),
            geometry: self.geometry.covered.as_ref().map(|covered| covered.read.clone()),
            values: self.values.read.clone(),
            scene,
            ..default()
        };
        // In a page it may take several calls, each of which goes on with what has loaded.
        let mut started = None;
        move || {
            let (renderer, scene) = started.get_or_insert_with(|| {
                let mut renderer = HeadlessRenderer::new(consent.clone(), false);
                if let Some(graphics) = &graphics {
                    renderer = renderer.with_renderer(graphics.renderer());
                }
                let scene = renderer.use_sources(view.clone());
                (renderer, scene)
            });
            match &path {
                Some(path) => renderer.save(scene, path).map(|()| Outcome::Saved(path.clone())),
                None => renderer.draw(scene).map(Outcome::ToCopy),
            }
        }
    }
}

impl Drawings {
    fn new_screenshot_path(&mut self, stem: &str) -> PathBuf {
        let folder = files::screenshot_folder();
        let mut path = folder.join(format!("{stem}.png"));
        for number in 2.. {
            if !files::exists(&path) && !self.screenshots.contains(&path) {
                break;
            }
            path = folder.join(format!("{stem}-{number}.png"));
        }
        self.screenshots.push(path.clone());
        path
    }
}

fn finish_drawings(mut drawings: ResMut<Drawings>, screen: Res<Screen>, mut outbox: Outbox) {
    drawings.running.retain_mut(|job| {
        let Some(result) = Job::take_result(job) else { return true };
        outbox.report(result.map(|outcome| match outcome {
            Outcome::Saved(path) => format!("Saved {}", path.display()),
            Outcome::ToCopy(raster) => {
                let size = [raster.width as usize, raster.height as usize];
                let image = egui::ColorImage::from_rgba_unmultiplied(size, &raster.into_rgba());
                screen.context.copy_image(image);
                "Copied the picture".to_owned()
            }
        }));
        false
    });
}
