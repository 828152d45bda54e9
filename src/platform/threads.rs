//! Work beside the calling thread. [`super::job::Job`] adds a result and cancelling.

use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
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

/// Does `work` on each item with several threads, and hands the results to `merge` in the items'
/// order, so that the outcome does not depend on the threads. It stops at the first error. A thread
/// holds one item at a time.
pub fn in_order<I, T, E: Send>(
    items: impl Iterator<Item = I> + Send,
    work: impl Fn(I) -> T + Sync,
    merge: impl FnMut(T) -> Result<(), E> + Send,
) -> Result<(), E> {
    /// Reading and merging take turns, so more would only wait.
    const MOST_THREADS: usize = 8;
    // `merge` is passed from each item to the next. A thread that fails does not pass it on, and
    // that ends the others.
    let (first, turn) = mpsc::channel();
    let _ = first.send(merge);
    let queue = Mutex::new((items.fuse(), turn));
    let run = || loop {
        let (pass_on, next_turn) = mpsc::channel();
        let mut queue = lock(&queue);
        let Some(item) = queue.0.next() else { return Ok(()) };
        let turn = std::mem::replace(&mut queue.1, next_turn);
        drop(queue);
        let result = work(item);
        let Ok(mut merge) = turn.recv() else { return Ok(()) };
        merge(result)?;
        let _ = pass_on.send(merge);
    };
    std::thread::scope(|scope| {
        let others: Vec<_> =
            (1..core_count().min(MOST_THREADS)).map(|_| scope.spawn(run)).collect();
        others.into_iter().fold(run(), |outcome, other| {
            outcome.and(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    })
}
