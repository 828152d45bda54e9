//! Whether a window can be opened.

use anyhow::Result;

/// The windowing library panics when it has no display, so this looks first.
#[cfg(all(unix, not(target_os = "macos")))]
pub fn check_display() -> Result<()> {
    const ADVICE: &str = "run it on a desktop with X11 or XWayland, or save a picture with `tileglobe shot globe.png`";
    let display = std::env::var("DISPLAY").unwrap_or_default();
    if display.is_empty() {
        anyhow::bail!("there is no display (DISPLAY is not set): {ADVICE}");
    }
    if let Err(error) = x11rb::connect(None) {
        anyhow::bail!("cannot open display {display:?} ({error}): {ADVICE}");
    }
    if x11_dl::xlib_xcb::Xlib_xcb::open().is_err()
        || x11_dl::xcursor::Xcursor::open().is_err()
        || x11_dl::xinput2::XInput2::open().is_err()
        || xkbcommon_dl::x11::xkbcommon_x11_option().is_none()
    {
        anyhow::bail!(
            "a window needs X11 libraries that are missing: `sudo apt-get install libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0`"
        );
    }
    Ok(())
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
pub fn check_display() -> Result<()> {
    Ok(())
}
