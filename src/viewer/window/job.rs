//! Work on a thread of its own, so that the window stays live.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::sync::{Arc, Mutex};

use anyhow::{Result, anyhow};

/// Dropping it cancels the work.
pub struct Job<T> {
    result: Mutex<Receiver<Result<T>>>,
    is_cancelled: Arc<AtomicBool>,
}

impl<T: Send + 'static> Job<T> {
    /// `work` is given a way to ask whether it should go on. `on_end` should wake the window.
    pub fn start(
        work: impl FnOnce(&dyn Fn() -> bool) -> Result<T> + Send + 'static,
        on_end: impl FnOnce() + Send + 'static,
    ) -> Self {
        let (sender, result) = mpsc::channel();
        let is_cancelled = Arc::<AtomicBool>::default();
        let flag = Arc::clone(&is_cancelled);
        std::thread::spawn(move || {
            drop(sender.send(work(&|| !flag.load(Ordering::Relaxed))));
            on_end();
        });
        Self { result: result.into(), is_cancelled }
    }

    /// The result of the job in `slot`, once it is ready. That empties the slot.
    pub fn take_result(slot: &mut Option<Self>) -> Option<Result<T>> {
        let result = match slot.as_mut()?.result.get_mut().map(|result| result.try_recv()) {
            Ok(Ok(result)) => result,
            Ok(Err(TryRecvError::Empty)) => return None,
            _ => Err(anyhow!("the work stopped because of a fault in the program")),
        };
        *slot = None;
        Some(result)
    }

    /// Blocks until the work has ended.
    pub fn wait(mut self) {
        drop(self.result.get_mut().map(|result| result.recv()));
    }

    /// Cancels the work, and blocks until it has tidied up.
    pub fn stop(self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
        self.wait();
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}
