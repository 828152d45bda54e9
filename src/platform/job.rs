//! Work with a result, done beside the window, so that the window stays live.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use anyhow::{Result, anyhow};

use super::threads::{self, Task};

/// Dropping it cancels the work.
pub struct Job<T> {
    task: Task,
    is_awaited: bool,
    result: Arc<Mutex<Option<Result<T>>>>,
    is_cancelled: Arc<AtomicBool>,
}

impl<T: Send + 'static> Job<T> {
    /// `work` is given a way to ask whether it should go on, and is called again if it
    /// [comes short](threads). `on_end` should wake the window.
    pub fn start(
        mut work: impl FnMut(&dyn Fn() -> bool) -> Result<T> + Send + 'static,
        on_end: impl Fn() + Send + 'static,
    ) -> Self {
        let (result, is_cancelled) = (Arc::<Mutex<_>>::default(), Arc::<AtomicBool>::default());
        let (slot, flag) = (Arc::clone(&result), Arc::clone(&is_cancelled));
        let task = threads::spawn(move || {
            let goes_on = || !flag.load(Ordering::Relaxed);
            let guarded = || {
                catch_unwind(AssertUnwindSafe(|| work(&goes_on))).unwrap_or_else(|_| {
                    Err(anyhow!("the work stopped because of a fault in the program"))
                })
            };
            if goes_on() {
                let Some(outcome) = threads::attempt(guarded) else {
                    return ControlFlow::Continue(());
                };
                *threads::lock(&slot) = Some(outcome);
            }
            on_end();
            ControlFlow::Break(())
        });
        Self { task, is_awaited: false, result, is_cancelled }
    }

    /// The result of the job in `slot`, once it is ready. That empties the slot.
    pub fn take_result(slot: &mut Option<Self>) -> Option<Result<T>> {
        slot.iter_mut().filter(|job| job.is_awaited).for_each(Self::wait);
        let result = slot.as_ref()?.result.lock().ok()?.take()?;
        *slot = None;
        Some(result)
    }

    /// Blocks until the work has ended. In a page, this and each later look at the result
    /// come short instead.
    pub fn wait(&mut self) {
        self.is_awaited = true;
        self.task.wait();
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
