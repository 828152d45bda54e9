//! The thread that paints and draws the window's frames. That takes a few milliseconds, and with a
//! heavy layer far more, which the main thread should not spend.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use anyhow::Result;

use crate::platform::threads::{self, Task, lock};
use crate::viewer::gpu::Renderer;
use crate::viewer::stage::Frame;
use crate::viewer::waker::Waker;

/// Takes one frame at a time. In a page, it draws with what has arrived so far.
pub struct RenderThread {
    renderer: Arc<Mutex<Renderer>>,
    waker: Waker,
    drawing: Option<Task>,
    finished: Arc<Mutex<Option<Result<wgpu::Texture>>>>,
}

impl RenderThread {
    pub fn new(renderer: Renderer, waker: Waker) -> Self {
        Self { renderer: Arc::new(renderer.into()), waker, drawing: None, finished: Arc::default() }
    }

    pub fn is_busy(&self) -> bool {
        self.drawing.is_some()
    }

    pub fn start(&mut self, frame: Frame) {
        let (renderer, finished) = (Arc::clone(&self.renderer), Arc::clone(&self.finished));
        let waker = self.waker.clone();
        self.drawing = Some(threads::spawn(move || {
            let mut renderer = lock(&renderer);
            let drawn = renderer.gpu().clone().checked(|| {
                let recording = renderer.record(&frame)?;
                Ok(renderer.draw(&recording, recording.whole()))
            });
            *lock(&finished) = Some(drawn);
            waker.wake();
            ControlFlow::Break(())
        }));
    }

    /// The picture of the last frame, once.
    pub fn take_finished(&mut self) -> Option<Result<wgpu::Texture>> {
        lock(&self.finished).take().inspect(|_| self.drawing = None)
    }

    /// Blocks until the frame in hand has been sent to the device.
    pub fn wait(&mut self) {
        self.drawing.iter_mut().for_each(Task::wait);
    }
}

impl Drop for RenderThread {
    /// The driver must not be in use while the process ends.
    fn drop(&mut self) {
        self.wait();
    }
}
