//! Chooses among the machine's graphics adapters, as wgpu's variables say.

use anyhow::{Result, anyhow};
use wgpu::{Adapter, Instance, Surface};

use crate::platform::process::variable;
use crate::support::bad_input::bad_input;

const NAME_VARIABLE: &str = "WGPU_ADAPTER_NAME";
const ADVICE: &str = if cfg!(target_os = "linux") {
    "install your card's Vulkan driver, or draw in software with \
     `sudo apt-get install mesa-vulkan-drivers libvulkan1`"
} else {
    "install or update your graphics card's driver"
};

pub fn instance() -> Instance {
    Instance::new(wgpu::InstanceDescriptor {
        flags: wgpu::InstanceFlags::empty().with_env(),
        ..wgpu::InstanceDescriptor::new_without_display_handle_from_env()
    })
}

pub fn all(instance: &Instance) -> Vec<Adapter> {
    pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()))
}

/// The best adapter, of those that can draw to `window` if there is one.
pub fn choose(instance: &Instance, window: Option<&Surface>) -> Result<Adapter> {
    if let Some(wanted) = variable(NAME_VARIABLE) {
        return choose_by_name(instance, window, &wanted);
    }
    let options = wgpu::RequestAdapterOptions {
        power_preference: wgpu::PowerPreference::from_env()
            .unwrap_or(wgpu::PowerPreference::HighPerformance),
        compatible_surface: window,
        ..Default::default()
    };
    pollster::block_on(instance.request_adapter(&options)).map_err(|_| {
        match (window, variable("WGPU_BACKEND")) {
            (Some(_), _) => anyhow!("no graphics driver can draw to this display: {ADVICE}"),
            (None, Some(backend)) => anyhow!(
                "no graphics driver was found for WGPU_BACKEND={backend}: unset it, or {ADVICE}"
            ),
            (None, None) => anyhow!("no graphics driver was found: {ADVICE}"),
        }
    })
}

/// wgpu's own helper for this panics when nothing matches.
fn choose_by_name(instance: &Instance, window: Option<&Surface>, wanted: &str) -> Result<Adapter> {
    let mut usable = all(instance);
    usable.retain(|adapter| window.is_none_or(|window| adapter.is_surface_supported(window)));
    let names: Vec<_> = usable.iter().map(|adapter| adapter.get_info().name).collect();
    let place = names.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase()));
    place.map(|place| usable.swap_remove(place)).ok_or_else(|| {
        let able = if window.is_some() { " that can draw to this display" } else { "" };
        bad_input(format!("{NAME_VARIABLE} is {wanted:?}, but the adapters{able} are {names:?}"))
    })
}

/// Tells an adapter from every other on the machine, in another process too.
pub fn identity(adapter: &Adapter) -> String {
    format!("{:?}", adapter.get_info())
}

/// Its name and driver.
pub fn describe(adapter: &Adapter) -> String {
    let info = adapter.get_info();
    format!("{} ({}, {} {})", info.name, info.backend, info.driver, info.driver_info)
}

/// A line for each adapter, and for what keeps the program from using any.
pub fn report() -> Vec<Result<String>> {
    let instance = instance();
    let chosen = choose(&instance, None).map(|adapter| identity(&adapter));
    let line = |adapter: &Adapter| {
        let is_chosen = chosen.as_ref().is_ok_and(|chosen| *chosen == identity(adapter));
        let (kind, mark) =
            (adapter.get_info().device_type, if is_chosen { ", in use" } else { "" });
        Ok(format!("{}, {kind:?}{mark}", describe(adapter)))
    };
    let mut lines: Vec<_> = all(&instance).iter().map(line).collect();
    lines.extend(chosen.err().map(Err));
    lines
}
