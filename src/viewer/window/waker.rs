//! Lets other threads wake the window, which otherwise sleeps until the user does something.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Result;
use bevy::prelude::*;
use bevy::winit::{EventLoopProxy, EventLoopProxyWrapper, WinitUserEvent};

use super::Job;

/// Only the window's world has one. Clone it into any thread.
#[derive(Resource, Clone)]
pub struct Waker {
    event_loop: EventLoopProxy<WinitUserEvent>,
    is_stale: Arc<AtomicBool>,
}

pub fn plugin(app: &mut App) {
    let event_loop = EventLoopProxy::clone(app.world().resource::<EventLoopProxyWrapper>());
    app.insert_resource(Waker { event_loop, is_stale: Arc::default() });
}

impl Waker {
    /// Asks for another update, so that the panel is drawn again.
    pub fn wake(&self) {
        // It fails only when the window has closed.
        let _ = self.event_loop.send_event(WinitUserEvent::WakeUp);
    }

    /// Starts a job that wakes the window when it ends.
    pub fn job<T: Send + 'static>(
        &self,
        work: impl FnOnce(&dyn Fn() -> bool) -> Result<T> + Send + 'static,
    ) -> Job<T> {
        let waker = self.clone();
        Job::start(work, move || waker.wake())
    }

    /// Starts a job that has the globe drawn again when it ends.
    pub fn globe_job<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Job<T> {
        let waker = self.clone();
        Job::start(|_| work(), move || waker.redraw_globe())
    }

    pub fn wake_after(&self, delay: Duration) {
        let waker = self.clone();
        std::thread::spawn(move || {
            std::thread::sleep(delay);
            waker.wake();
        });
    }

    /// Asks for the globe to be staged and drawn again although its scene is the same.
    pub fn redraw_globe(&self) {
        if !self.is_stale.swap(true, Ordering::AcqRel) {
            self.wake();
        }
    }

    /// Whether [`Self::redraw_globe`] was called since the last time of asking.
    pub(super) fn take_stale(&self) -> bool {
        self.is_stale.swap(false, Ordering::AcqRel)
    }
}
