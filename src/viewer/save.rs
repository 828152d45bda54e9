//! Saves a scene as a picture or an animation.

use std::path::Path;

use anyhow::{Context, Result};

use super::headless::HeadlessRenderer;
use crate::export::animation::Animation;
use crate::export::{Format, Raster, film, jpeg, png, svg};
use crate::imagery;
use crate::platform::atomic_file::AtomicFile;
use crate::platform::paths;
use crate::scene::{self, Scene};

impl HeadlessRenderer {
    /// Draws a scene to a file, in the format that its name ends with. The file appears whole or
    /// not at all, and a path that cannot be written is reported before any drawing.
    pub fn save(&mut self, scene: &Scene, path: &Path) -> Result<()> {
        let format = Format::of_still(path, scene)?;
        let mut file = AtomicFile::create(path)?;
        match format {
            Format::Png => {
                let scene_text = scene::file::to_text(scene, paths::folder_of(path));
                png::write(&mut file, scene, &scene_text, |take_band| {
                    self.draw_bands(scene, take_band)
                })?;
            }
            Format::Jpeg => jpeg::write(&mut file, &self.draw(scene)?)?,
            Format::Gif => {
                film::write_gif(&mut file, scene, 1.0, std::iter::once(self.draw(scene)))?
            }
            Format::Svg => {
                let frame = self.stage(scene)?;
                let ground = scene.has_imagery().then(|| self.draw_ground(&frame)).transpose()?;
                svg::write(&mut file, &frame.view, &frame.painting(), ground.as_ref())?;
            }
        }
        file.commit()
    }

    /// Draws an animation as a looping GIF or APNG, or as a file a frame if the name has a
    /// `%d` or `%04d` in it. `on_frame` is called after each frame.
    pub fn save_animation(
        &mut self,
        scene: &Scene,
        animation: &Animation,
        path: &Path,
        mut on_frame: impl FnMut(),
    ) -> Result<()> {
        imagery::check_bulk_use(&scene.imagery, "an animation")?;
        let scenes = animation.scenes(scene)?;
        if let Some(names) = film::NumberedFrames::in_name(path) {
            return scenes.enumerate().try_for_each(|(number, scene)| {
                self.save(&scene, &names.path(number)).inspect(|()| on_frame())
            });
        }
        let format = Format::of_animation(path)?;
        let mut file = AtomicFile::create(path)?;
        let frames =
            scenes.map(|scene| -> Result<Raster> { self.draw(&scene).inspect(|_| on_frame()) });
        match format {
            Format::Gif => film::write_gif(&mut file, scene, animation.frames_per_s, frames),
            _ => film::write_apng(
                &mut file,
                scene,
                &scene::file::to_text(scene, paths::folder_of(path)),
                animation,
                frames,
            ),
        }
        .with_context(|| format!("cannot make {}", path.display()))?;
        file.commit()
    }
}
