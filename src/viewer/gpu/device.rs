//! Opens the graphics device.

use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow};
use bevy::prelude::World;
use bevy::render::renderer::{
    RenderAdapter, RenderAdapterInfo, RenderDevice, RenderInstance, RenderQueue, WgpuWrapper,
};
use bevy::render::settings::RenderCreation;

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
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    /// The first error that the device reported, such as running out of memory.
    failure: Arc<OnceLock<String>>,
}

impl Gpu {
    /// Opens the best device.
    pub fn open() -> Result<Self> {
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
        Ok(Self { instance, adapter, device, queue, failure })
    }

    /// The device that Bevy's render world has opened for itself.
    pub fn of_render_world(world: &World) -> Option<Self> {
        Some(Self {
            instance: wgpu::Instance::clone(world.get_resource::<RenderInstance>()?),
            adapter: wgpu::Adapter::clone(world.get_resource::<RenderAdapter>()?),
            device: world.get_resource::<RenderDevice>()?.wgpu_device().clone(),
            queue: wgpu::Queue::clone(world.get_resource::<RenderQueue>()?),
            failure: Arc::default(),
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
