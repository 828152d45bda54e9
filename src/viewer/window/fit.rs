//! Keeps a new window within its screen.

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy::winit::WINIT_WINDOWS;

/// What a title bar and a task bar may take of a screen. No system tells through winit.
const BARS_PT: Vec2 = Vec2::new(0.0, 90.0);

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, fit);
}

fn fit(window: Single<(Entity, &mut Window), With<PrimaryWindow>>, _: NonSendMarker) {
    let (entity, mut window) = window.into_inner();
    let monitor = WINIT_WINDOWS.with_borrow(|windows| {
        let window = windows.get_window(entity)?;
        // On Wayland, a window is on no monitor until it is drawn.
        window.current_monitor().or_else(|| window.available_monitors().next())
    });
    let Some(monitor) = monitor.filter(|monitor| monitor.size().width > 0) else { return };
    let screen_pt = monitor.size().to_logical::<f32>(monitor.scale_factor());
    let (screen_pt, size_pt) = (Vec2::new(screen_pt.width, screen_pt.height), window.size());
    if size_pt.cmpgt(screen_pt).any() {
        let size_pt = size_pt.min(screen_pt - BARS_PT);
        window.resolution.set(size_pt.x, size_pt.y);
    }
    // The window manager knows exactly how much room there is.
    if size_pt.cmpgt(screen_pt - BARS_PT).any() {
        window.set_maximized(true);
    }
}
