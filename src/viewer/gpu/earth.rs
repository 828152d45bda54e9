//! The built-in image of the Earth, on its way to the device.

use std::sync::{Arc, Mutex, OnceLock};

use anyhow::{Result, anyhow};

use super::device::Gpu;
use super::textures;
use crate::imagery::{Mipmaps, builtin};
use crate::platform::threads::{self, JoinHandle};

/// It is decoded and uploaded once. Clones share it.
#[derive(Clone, Default)]
pub struct EarthImage(Arc<Upload>);

#[derive(Default)]
struct Upload {
    decoding: Mutex<Option<JoinHandle<Result<Mipmaps>>>>,
    texture: OnceLock<Result<wgpu::Texture, String>>,
}

impl EarthImage {
    /// If `is_needed`, decoding starts now, so that it overlaps opening the device.
    pub fn new(is_needed: bool) -> Self {
        let decoding = Mutex::new(is_needed.then(|| threads::spawn(decode)));
        Self(Arc::new(Upload { decoding, texture: OnceLock::new() }))
    }

    pub fn texture(&self, gpu: &Gpu) -> Result<&wgpu::Texture> {
        let texture = self.0.texture.get_or_init(|| {
            let decoding = threads::lock(&self.0.decoding).take();
            let decoded = decoding.and_then(|thread| thread.join().ok()).unwrap_or_else(decode);
            decoded
                .map(|mipmaps| textures::upload_mipmaps(gpu, &mipmaps))
                .map_err(|error| format!("{error:#}"))
        });
        texture.as_ref().map_err(|message| anyhow!("{message}"))
    }
}

fn decode() -> Result<Mipmaps> {
    builtin::decode(builtin::Detail::Full)
}
