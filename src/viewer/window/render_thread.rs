//! The thread that paints and draws the window's frames. That takes a few milliseconds, and with a
//! heavy layer far more, which the main thread should not spend.

use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, Sender};

use anyhow::Result;

use crate::platform::threads;
use crate::viewer::gpu::Renderer;
use crate::viewer::stage::Frame;
use crate::viewer::waker::Waker;

/// Takes one frame at a time.
pub struct RenderThread {
    frames: Sender<Frame>,
    pictures: Mutex<Receiver<Result<wgpu::Texture>>>,
    is_busy: bool,
    finished: Option<Result<wgpu::Texture>>,
}

impl RenderThread {
    pub fn new(mut renderer: Renderer, waker: Waker) -> Self {
        let ((frames, inbox), (outbox, pictures)) = (mpsc::channel(), mpsc::channel());
        threads::spawn(move || {
            for frame in inbox {
                let drawn = renderer.gpu().clone().checked(|| {
                    let recording = renderer.record(&frame)?;
                    Ok(renderer.draw(&recording, recording.whole()))
                });
                drop(outbox.send(drawn));
                waker.wake();
            }
        });
        Self { frames, pictures: pictures.into(), is_busy: false, finished: None }
    }

    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    pub fn start(&mut self, frame: Frame) {
        self.is_busy = self.frames.send(frame).is_ok();
    }

    /// The picture of the last frame, once.
    pub fn take_finished(&mut self) -> Option<Result<wgpu::Texture>> {
        let finished =
            self.finished.take().or_else(|| self.pictures.get_mut().ok()?.try_recv().ok());
        self.is_busy &= finished.is_none();
        finished
    }

    /// Blocks until the frame in hand has been sent to the device.
    pub fn wait(&mut self) {
        if std::mem::take(&mut self.is_busy) {
            self.finished = self.pictures.get_mut().ok().and_then(|pictures| pictures.recv().ok());
        }
    }
}

impl Drop for RenderThread {
    /// The driver must not be in use while the process ends.
    fn drop(&mut self) {
        self.wait();
    }
}
