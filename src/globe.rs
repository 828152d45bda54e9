//! The globe itself: pictures with no window, and a plugin for Bevy apps.
//!
//! Make a [`Scene`], and give it to a [`Renderer`] or a [`GlobePlugin`]. `examples/figure.rs` and
//! `examples/embed.rs` are whole programs.

use std::fmt;

use image::RgbaImage;

pub use crate::builder::{Error, Scene, SceneBuilder};
use crate::imagery::Consent;
use crate::viewer::HeadlessRenderer;
pub use crate::viewer::{Globe, GlobePlugin};

/// Draws scenes into memory, as `tileglobe shot` draws them. It needs a graphics driver, which may
/// be a software one, but no display.
///
/// The first picture opens the device, so keep one renderer for many.
///
/// ```
/// use tileglobe::globe::{Renderer, Scene};
///
/// let scene = Scene::builder().zoom(3).size(320, 200).option("theme", "light").build()?;
/// let picture = Renderer::new().draw(&scene)?;
/// assert_eq!(picture.dimensions(), (320, 200));
/// assert_eq!(picture[(0, 0)].0, [255, 255, 255, 255]);
/// # Ok::<(), tileglobe::globe::Error>(())
/// ```
pub struct Renderer(HeadlessRenderer);

impl Renderer {
    /// A renderer that has not opened the device yet.
    pub fn new() -> Self {
        Self(HeadlessRenderer::new(Consent::default(), false))
    }

    /// Draws a scene, as sRGB with straight alpha. It returns when every tile has loaded.
    ///
    /// # Errors
    ///
    /// If there is no graphics driver, or something that the scene names cannot be loaded.
    pub fn draw(&mut self, scene: &Scene) -> Result<RgbaImage, Error> {
        let scene = self.0.use_sources(scene.opened());
        let raster = self.0.draw(&scene).map_err(Error::new)?;
        RgbaImage::from_raw(raster.width, raster.height, raster.into_rgba())
            .ok_or_else(|| Error::new(anyhow::anyhow!("the picture is incomplete")))
    }
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Renderer").field("device", &self.0.device_name()).finish()
    }
}
