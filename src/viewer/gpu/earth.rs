//! The built-in image of the Earth, on its way to the device.

use std::sync::{Arc, Mutex, OnceLock};

use anyhow::{Result, anyhow};

use super::device::Gpu;
use super::textures;
use crate::imagery::Mipmaps;
use crate::imagery::builtin::{self, Detail};
use crate::platform::threads::{self, JoinHandle};

/// Each copy is decoded and uploaded once, if it is needed. Clones share them.
#[derive(Clone, Default)]
pub struct EarthImage(Arc<[Upload; 2]>);

#[derive(Default)]
struct Upload {
    decoding: Mutex<Option<JoinHandle<Result<Mipmaps>>>>,
    texture: OnceLock<Result<wgpu::Texture, String>>,
}

impl EarthImage {
    /// Starts to decode these copies now, so that it overlaps opening the device.
    pub fn new(needed: impl IntoIterator<Item = Detail>) -> Self {
        let image = Self::default();
        for detail in needed {
            let decoding = threads::spawn(move || builtin::decode(detail));
            *threads::lock(&image.0[detail as usize].decoding) = Some(decoding);
        }
        image
    }

    pub fn texture(&self, gpu: &Gpu, detail: Detail) -> Result<&wgpu::Texture> {
        let upload = &self.0[detail as usize];
        let texture = upload.texture.get_or_init(|| {
            let decoding = threads::lock(&upload.decoding).take();
            let decoded = decoding.and_then(|thread| thread.join().ok());
            decoded
                .unwrap_or_else(|| builtin::decode(detail))
                .map(|mipmaps| textures::upload_mipmaps(gpu, &mipmaps))
                .map_err(|error| format!("{error:#}"))
        });
        texture.as_ref().map_err(|message| anyhow!("{message}"))
    }
}
