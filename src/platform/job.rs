//! Work on a thread of its own, so that the window stays live.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use anyhow::{Result, anyhow};

use super::threads::{self, JoinHandle};

/// Dropping it cancels the work.
pub struct Job<T> {
    thread: Option<JoinHandle<()>>,
    result: Arc<Mutex<Option<Result<T>>>>,
    is_cancelled: Arc<AtomicBool>,
}

impl<T: Send + 'static> Job<T> {
    /// `work` is given a way to ask whether it should go on. `on_end` should wake the window.
    pub fn start(
        work: impl FnOnce(&dyn Fn() -> bool) -> Result<T> + Send + 'static,
        on_end: impl FnOnce() + Send + 'static,
    ) -> Self {
        let (result, is_cancelled) = (Arc::<Mutex<_>>::default(), Arc::<AtomicBool>::default());
        let (slot, flag) = (Arc::clone(&result), Arc::clone(&is_cancelled));
        let thread = threads::spawn(move || {
            let outcome =
                catch_unwind(AssertUnwindSafe(|| work(&|| !flag.load(Ordering::Relaxed))))
                    .unwrap_or_else(|_| {
                        Err(anyhow!("the work stopped because of a fault in the program"))
                    });
            if let Ok(mut slot) = slot.lock() {
                *slot = Some(outcome);
            }
            on_end();
        });
        Self { thread: Some(thread), result, is_cancelled }
    }

    /// The result of the job in `slot`, once it is ready. That empties the slot.
    pub fn take_result(slot: &mut Option<Self>) -> Option<Result<T>> {
        let result = slot.as_ref()?.result.lock().ok()?.take()?;
        *slot = None;
        Some(result)
    }

    /// Blocks until the work has ended.
    pub fn wait(&mut self) {
        drop(self.thread.take().map(JoinHandle::join));
    }

    /// Cancels the work, and blocks until it has tidied up.
    pub fn stop(mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
        self.wait();
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}
