//! The graphics device, and the one render pass that draws a staged scene with it.
//!
//! The pass is the program's own rather than Bevy's materials: it is complete when it returns, so
//! a picture is never half drawn, and its few small shaders compile in a fraction of the time.

mod pipelines;
mod renderer;
mod textures;
mod uniforms;

use std::sync::{Arc, Mutex, OnceLock};
use std::thread::JoinHandle;

use anyhow::{Context, Result, anyhow};
use bevy::render::renderer::{
    RenderAdapter, RenderAdapterInfo, RenderInstance, RenderQueue, WgpuWrapper,
};
use bevy::render::settings::RenderCreation;
pub use renderer::{Block, Recording, Renderer};

use crate::imagery::{Mipmaps, builtin};

const NO_DRIVER: &str = if cfg!(target_os = "linux") {
    "no graphics driver was found: install your card's Vulkan driver, or draw in software with \
     `sudo apt-get install mesa-vulkan-drivers libvulkan1`"
} else {
    "no graphics driver was found: install or update your graphics card's driver"
};

/// An open graphics device. Clones share it.
#[derive(Clone)]
pub struct Gpu {
    instance: wgpu::Instance,
    adapter: wgpu::Adapter,
    device: wgpu::Device,
    queue: wgpu::Queue,
    earth: Arc<Earth>,
    /// The first error that the device reported, such as running out of memory.
    failure: Arc<OnceLock<String>>,
}

/// The built-in imagery, on its way to the device.
struct Earth {
    decoding: Mutex<Option<JoinHandle<Result<Mipmaps>>>>,
    texture: OnceLock<Result<wgpu::Texture, String>>,
}

impl Gpu {
    /// Opens the best device. If `will_draw_earth`, the built-in imagery is decoded meanwhile.
    pub fn open(will_draw_earth: bool) -> Result<Self> {
        let decoding = Mutex::new(will_draw_earth.then(|| std::thread::spawn(builtin::decode)));
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            flags: wgpu::InstanceFlags::empty().with_env(),
            ..wgpu::InstanceDescriptor::new_without_display_handle_from_env()
        });
        let power_preference =
            wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let wanted = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&wanted))
            .map_err(|_| anyhow!(NO_DRIVER))?;
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .with_context(|| format!("cannot open {}", adapter.get_info().name))?;
        let failure = Arc::new(OnceLock::new());
        let first_failure = Arc::clone(&failure);
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            drop(first_failure.set(error.to_string()))
        }));
        Ok(Self {
            instance,
            adapter,
            device,
            queue,
            earth: Arc::new(Earth { decoding, texture: OnceLock::new() }),
            failure,
        })
    }

    /// The device's name and driver, for `--verbose`.
    pub fn describe(&self) -> String {
        let info = self.adapter.get_info();
        format!("{} ({}, {} {})", info.name, info.backend, info.driver, info.driver_info)
    }

    /// Lets Bevy's renderer share this device.
    pub fn render_creation(&self) -> RenderCreation {
        RenderCreation::manual(
            self.device.clone().into(),
            RenderQueue(Arc::new(WgpuWrapper::new(self.queue.clone()))),
            RenderAdapterInfo(WgpuWrapper::new(self.adapter.get_info())),
            RenderAdapter(Arc::new(WgpuWrapper::new(self.adapter.clone()))),
            RenderInstance(Arc::new(WgpuWrapper::new(self.instance.clone()))),
        )
    }

    /// Waits for all work, and fails if any of it did.
    pub fn finish(&self) -> Result<()> {
        self.device
            .poll(wgpu::PollType::wait_indefinitely())
            .context("the graphics driver stopped")?;
        self.failure
            .get()
            .map_or(Ok(()), |failure| Err(anyhow!("the graphics driver failed: {failure}")))
    }

    fn earth_texture(&self) -> Result<&wgpu::Texture> {
        let texture = self.earth.texture.get_or_init(|| {
            let decoding = self.earth.decoding.lock().ok().and_then(|mut thread| thread.take());
            let decoded =
                decoding.and_then(|thread| thread.join().ok()).unwrap_or_else(builtin::decode);
            decoded
                .map(|mipmaps| textures::upload_mipmaps(self, &mipmaps))
                .map_err(|error| format!("{error:#}"))
        });
        texture.as_ref().map_err(|message| anyhow!("{message}"))
    }
}

/// Mesa prints an error, and then works, when `XDG_RUNTIME_DIR` is unset, as on most servers.
/// Safe Rust cannot set a variable of its own process, so this starts the program again with it.
/// Call it before any input is read.
pub fn silence_driver() {
    #[cfg(target_os = "linux")]
    if std::env::var_os("XDG_RUNTIME_DIR").is_none()
        && let Ok(program) = std::env::current_exe()
    {
        use std::os::unix::process::CommandExt;
        // If this fails, the only harm is the message.
        let _ = std::process::Command::new(program)
            .args(std::env::args_os().skip(1))
            .env("XDG_RUNTIME_DIR", "/dev/null")
            .exec();
    }
}
