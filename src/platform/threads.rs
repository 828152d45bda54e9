//! Work beside the calling thread. [`super::job::Job`] adds a result and cancelling.

use std::sync::{Mutex, MutexGuard, PoisonError};
pub use std::thread::JoinHandle;
use std::time::Duration;

/// Starts `work`. Dropping the handle lets it run on.
pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    std::thread::spawn(work)
}

/// Blocks the calling thread.
pub fn sleep(time: Duration) {
    std::thread::sleep(time);
}

/// How many threads can work at once.
pub fn core_count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Locks a mutex whose holders leave nothing half changed, even if one of them has panicked.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
