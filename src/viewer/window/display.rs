//! Whether a window can be opened. The windowing library panics if not, so this looks first.

use anyhow::Result;

use crate::platform::console;
use crate::viewer::gpu;

/// Settles the process's surroundings, which may start it again. Call it before any input is read.
pub fn prepare_process() {
    console::leave_if_unwanted();
    gpu::silence_driver();
    #[cfg(all(unix, not(target_os = "macos")))]
    unix::fall_back_to_x11();
}

/// Describes the display that a window would open on.
pub fn check_display() -> Result<String> {
    #[cfg(all(unix, not(target_os = "macos")))]
    return unix::check();
    #[cfg(not(all(unix, not(target_os = "macos"))))]
    Ok("the system's own".to_owned())
}

#[cfg(all(unix, not(target_os = "macos")))]
mod unix {
    use anyhow::{Result, anyhow, ensure};
    use x11rb::connection::Connection;

    use crate::platform::process::{self, variable};

    const ADVICE: &str = "run it on a desktop, or save a picture with `tileglobe shot globe.png`";

    /// As in a terminal that has outlived its Wayland session. winit would not try X11 by itself.
    pub fn fall_back_to_x11() {
        if wayland().is_some_and(|found| found.is_err()) && x11().is_ok() {
            process::start_again("WAYLAND_DISPLAY", "");
        }
    }

    pub fn check() -> Result<String> {
        match wayland() {
            Some(Err(error)) => x11().map_err(|_| error),
            Some(found) => found,
            None => x11(),
        }
    }

    fn wayland() -> Option<Result<String>> {
        // A connection that is handed over can be used only once.
        if variable("WAYLAND_SOCKET").is_some() {
            return Some(Ok("Wayland, by WAYLAND_SOCKET".to_owned()));
        }
        let name = variable("WAYLAND_DISPLAY")?;
        Some(match wayland_client::Connection::connect_to_env() {
            Err(wayland_client::ConnectError::NoWaylandLib) => Err(missing("libwayland-client0")),
            Err(error) => Err(anyhow!("cannot open Wayland display {name:?} ({error}): {ADVICE}")),
            Ok(_) if xkbcommon_dl::xkbcommon_option().is_none() => Err(missing("libxkbcommon0")),
            Ok(_) => Ok(format!("Wayland {name}")),
        })
    }

    fn x11() -> Result<String> {
        let name = variable("DISPLAY").ok_or_else(|| {
            anyhow!("there is no display (DISPLAY is not set, nor is WAYLAND_DISPLAY): {ADVICE}")
        })?;
        let (connection, screen) = x11rb::connect(None)
            .map_err(|error| anyhow!("cannot open display {name:?} ({error}): {ADVICE}"))?;
        let has_libraries = x11_dl::xlib_xcb::Xlib_xcb::open().is_ok()
            && x11_dl::xcursor::Xcursor::open().is_ok()
            && x11_dl::xinput2::XInput2::open().is_ok()
            && xkbcommon_dl::x11::xkbcommon_x11_option().is_some();
        ensure!(has_libraries, missing("libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0"));
        let screen = &connection.setup().roots[screen];
        Ok(format!("X11 {name}, {} × {} pixels", screen.width_in_pixels, screen.height_in_pixels))
    }

    fn missing(packages: &str) -> anyhow::Error {
        anyhow!("a window needs libraries that are missing: `sudo apt-get install {packages}`")
    }
}
