//! The built-in image of the Earth, on its way to the device.

use std::sync::{Arc, Mutex, OnceLock};

use anyhow::{Context, Result, anyhow};

use super::device::Gpu;
use super::textures;
use crate::imagery::Mipmaps;
use crate::imagery::builtin::{self, Detail};
use crate::platform::job::Job;
use crate::platform::{assets, threads};

/// Each copy is decoded and uploaded once, if it is needed. Clones share them.
#[derive(Clone, Default)]
pub struct EarthImage(Arc<[Upload; 2]>);

#[derive(Default)]
struct Upload {
    decoding: Mutex<Option<Job<Mipmaps>>>,
    texture: OnceLock<Result<wgpu::Texture, String>>,
}

impl EarthImage {
    /// Starts to decode these copies now, so that it overlaps opening the device.
    pub fn new(needed: impl IntoIterator<Item = Detail>) -> Self {
        let image = Self::default();
        for detail in needed {
            *threads::lock(&image.0[detail as usize].decoding) = Some(start_decoding(detail));
        }
        image
    }

    /// `None` while a page is fetching or decoding it.
    pub fn texture(&self, gpu: &Gpu, detail: Detail) -> Option<Result<&wgpu::Texture>> {
        let upload = &self.0[detail as usize];
        let mut decoding = threads::lock(&upload.decoding);
        if upload.texture.get().is_none() {
            decoding.get_or_insert_with(|| start_decoding(detail)).wait();
            let decoded = Job::take_result(&mut decoding)?;
            let texture = decoded.map(|mipmaps| textures::upload_mipmaps(gpu, &mipmaps));
            upload.texture.get_or_init(|| texture.map_err(|error| format!("{error:#}")));
        }
        Some(upload.texture.get()?.as_ref().map_err(|message| anyhow!("{message}")))
    }
}

fn start_decoding(detail: Detail) -> Job<Mipmaps> {
    Job::start(
        move |_| builtin::decode(detail).context("it has not arrived")?,
        assets::report_ready,
    )
}
