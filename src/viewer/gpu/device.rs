//! Opens the graphics device, and turns its errors into results.

use std::sync::{Arc, Condvar, Mutex, OnceLock};

use anyhow::{Context, Result, anyhow};
use bevy::prelude::World;
use bevy::render::renderer::{
    RenderAdapter, RenderAdapterInfo, RenderDevice, RenderInstance, RenderQueue, WgpuWrapper,
};
use bevy::render::settings::RenderCreation;
use wgpu::ErrorFilter;
use wgpu::rwh::{DisplayHandle, HandleError, HasDisplayHandle};

use super::adapter;
use crate::platform::process;
use crate::platform::threads::lock;

/// An open graphics device. Clones share it.
#[derive(Clone)]
pub struct Gpu {
    instance: wgpu::Instance,
    adapter: wgpu::Adapter,
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    /// Whether submissions must wait, and the signal that they need not.
    is_held: Arc<(Mutex<bool>, Condvar)>,
    /// The message, once the device is lost.
    loss: Arc<OnceLock<String>>,
}

/// A page has one display, which needs no naming.
#[derive(Debug)]
struct WebDisplay;

impl HasDisplayHandle for WebDisplay {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        Ok(DisplayHandle::web())
    }
}

impl Gpu {
    /// Opens the best device.
    pub fn open() -> Result<Self> {
        Self::open_preferring(None)
    }

    /// Opens the device that [`Self::better_for`] has named, if it is still there.
    pub fn open_preferring(identity: Option<&str>) -> Result<Self> {
        let instance = adapter::instance();
        let preferred = identity.and_then(|identity| {
            adapter::all(&instance).into_iter().find(|each| adapter::identity(each) == identity)
        });
        let adapter = preferred.map_or_else(|| adapter::choose(&instance, None), Ok)?;
        Self::of_adapter(instance, adapter)
    }

    /// Opens the device of a page's canvas. WebGL has none without one.
    #[allow(dead_code, reason = "only a page calls it")]
    pub fn open_for(canvas: wgpu::SurfaceTarget) -> Result<Self> {
        let mut descriptor =
            wgpu::InstanceDescriptor::new_with_display_handle(Box::new(WebDisplay));
        descriptor.flags = wgpu::InstanceFlags::empty();
        // WebGL's fences cannot be waited for, and need not be: reading a buffer waits by itself.
        descriptor.backend_options.gl.fence_behavior = wgpu::GlFenceBehavior::AutoFinish;
        let instance = wgpu::Instance::new(descriptor);
        let surface = instance.create_surface(canvas).context("cannot open WebGL 2")?;
        let adapter = adapter::choose(&instance, Some(&surface))?;
        Self::of_adapter(instance, adapter)
    }

    fn of_adapter(instance: wgpu::Instance, adapter: wgpu::Adapter) -> Result<Self> {
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .with_context(|| format!("cannot open {}", adapter.get_info().name))?;
        let gpu = Self {
            instance,
            adapter,
            device,
            queue,
            is_held: Arc::default(),
            loss: Arc::default(),
        };
        gpu.on_loss(process::note_trouble);
        Ok(gpu)
    }

    /// The device that Bevy's render world has opened for itself.
    pub fn of_render_world(world: &World) -> Option<Self> {
        Some(Self {
            instance: wgpu::Instance::clone(world.get_resource::<RenderInstance>()?),
            adapter: wgpu::Adapter::clone(world.get_resource::<RenderAdapter>()?),
            device: world.get_resource::<RenderDevice>()?.wgpu_device().clone(),
            queue: wgpu::Queue::clone(world.get_resource::<RenderQueue>()?),
            is_held: Arc::default(),
            loss: Arc::default(),
        })
    }

    /// The device's name and driver, for `--verbose`.
    pub fn describe(&self) -> String {
        adapter::describe(&self.adapter)
    }

    /// Whether bytes can be copied between a plain texture and an sRGB one. WebGL refuses.
    pub fn copies_to_srgb(&self) -> bool {
        self.adapter.get_info().backend != wgpu::Backend::Gl
    }

    /// `None` if this device can draw to the window, and otherwise one that can.
    pub fn better_for(&self, window: &winit::window::Window) -> Result<Option<String>> {
        let surface =
            self.instance.create_surface(window).context("cannot draw to this display")?;
        if self.adapter.is_surface_supported(&surface) {
            return Ok(None);
        }
        Ok(Some(adapter::identity(&adapter::choose(&self.instance, Some(&surface))?)))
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

    /// Replaces what is done when the device is lost. `act` gets a message, and runs on the thread
    /// that finds out, before wgpu can panic over it.
    pub fn on_loss(&self, act: impl Fn(String) + Send + 'static) {
        let (name, loss) = (self.adapter.get_info().name, Arc::clone(&self.loss));
        self.device.set_device_lost_callback(move |reason, _| {
            if reason != wgpu::DeviceLostReason::Destroyed {
                act(loss.get_or_init(|| format!("the graphics device ({name}) was lost")).clone());
            }
        });
    }

    /// Does `work`, and fails if the device reports an error in it, such as running out of memory.
    /// Other threads' errors do not count, and Bevy's handler does not hear of these.
    pub fn checked<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let scopes = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory]
            .map(|filter| self.device.push_error_scope(filter));
        // They must go in the opposite order, on a panic too.
        let scopes = Vec::from_iter(scopes.into_iter().rev());
        let result = work();
        let errors: Vec<_> =
            scopes.into_iter().filter_map(|scope| pollster::block_on(scope.pop())).collect();
        match (self.loss.get(), errors.first()) {
            (Some(loss), _) => Err(anyhow!("{loss}")),
            (None, Some(error)) => {
                let words = error.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
                Err(anyhow!("the graphics driver failed: {words}"))
            }
            (None, None) => result,
        }
    }

    pub(super) fn submit(&self, encoder: wgpu::CommandEncoder) {
        let commands = encoder.finish();
        let (is_held, released) = &*self.is_held;
        let _turn = released.wait_while(lock(is_held), |is_held| *is_held);
        self.queue.submit([commands]);
    }

    /// Makes other threads wait before they submit, or lets them go on. wgpu needs that while a
    /// window's surface is configured.
    pub fn hold_submissions(&self, is_held: bool) {
        *lock(&self.is_held.0) = is_held;
        self.is_held.1.notify_all();
    }

    /// Waits for all work.
    pub fn finish(&self) -> Result<()> {
        self.device
            .poll(wgpu::PollType::wait_indefinitely())
            .context("the graphics driver stopped")?;
        self.loss.get().map_or(Ok(()), |loss| Err(anyhow!("{loss}")))
    }
}

/// Mesa prints an error, and then works, when `XDG_RUNTIME_DIR` is unset, as on most servers.
/// Safe Rust cannot set a variable of its own process, so this starts the program again with it.
/// Call it before any input is read.
pub fn silence_driver() {
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // If this fails, the only harm is the message.
        process::start_again("XDG_RUNTIME_DIR", "/dev/null");
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn a_check_may_end_while_another_threads_is_under_way() {
        let (gpu, in_step) = (Gpu::open().unwrap(), Barrier::new(2));
        std::thread::scope(|scope| {
            let other = scope.spawn(|| {
                in_step.wait();
                gpu.checked(|| Ok([in_step.wait(), in_step.wait()])).is_ok()
            });
            // A panic must still let the other thread go on.
            let first = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                gpu.checked(|| Ok([in_step.wait(), in_step.wait()])).is_ok()
            }));
            in_step.wait();
            assert!(matches!((first, other.join()), (Ok(true), Ok(true))));
        });
    }
}
