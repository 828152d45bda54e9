//! Lets other threads wake the window, which otherwise sleeps until the user does something.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Result;
use bevy::prelude::*;
use bevy::winit::{EventLoopProxy, EventLoopProxyWrapper, WinitUserEvent};

use crate::platform::job::Job;
use crate::platform::{IS_PAGE, threads};

/// Clone it into any thread.
#[derive(Resource, Clone)]
pub struct Waker {
    /// `None` in an app with no event loop.
    event_loop: Option<EventLoopProxy<WinitUserEvent>>,
    is_stale: Arc<AtomicBool>,
}

impl Waker {
    pub fn of(app: &App) -> Self {
        let wrapper = app.world().get_resource::<EventLoopProxyWrapper>();
        Self { event_loop: wrapper.map(|proxy| EventLoopProxy::clone(proxy)), is_stale: default() }
    }

    /// Asks for another update, so that the panel is drawn again.
    pub fn wake(&self) {
        let Some(event_loop) = self.event_loop.clone() else { return };
        // It fails only when the window has closed.
        let send = move || _ = event_loop.send_event(WinitUserEvent::WakeUp);
        // In a page, winit would sleep on an event that was sent during an update.
        if IS_PAGE { threads::after(Duration::ZERO, send) } else { send() }
    }

    /// Starts a job that wakes the window when it ends.
    pub fn job<T: Send + 'static>(
        &self,
        work: impl FnMut(&dyn Fn() -> bool) -> Result<T> + Send + 'static,
    ) -> Job<T> {
        let waker = self.clone();
        Job::start(work, move || waker.wake())
    }

    pub fn wake_after(&self, delay: Duration) {
        let waker = self.clone();
        threads::after(delay, move || waker.wake());
    }

    /// Asks for the globe to be staged and drawn again although its scene is the same.
    pub fn redraw_globe(&self) {
        if !self.is_stale.swap(true, Ordering::AcqRel) {
            self.wake();
        }
    }

    /// Whether [`Self::redraw_globe`] was called since the last time of asking.
    pub fn take_stale(&self) -> bool {
        self.is_stale.swap(false, Ordering::AcqRel)
    }
}
