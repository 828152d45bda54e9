//! Tasks as threads.

use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread::JoinHandle;
use std::time::Duration;

use crate::platform::threads::lock;

/// Dropping it lets the work run on.
pub struct Task(Option<JoinHandle<()>>);

impl Task {
    /// Blocks until the last step has ended.
    pub fn wait(&mut self) {
        drop(self.0.take().map(JoinHandle::join));
    }
}

/// Calls `step` beside the caller, until it breaks.
pub fn spawn(mut step: impl FnMut() -> ControlFlow<()> + Send + 'static) -> Task {
    Task(Some(std::thread::spawn(move || while step().is_continue() {})))
}

/// Here, nothing comes short.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Option<T> {
    Some(work())
}

/// Calls `act` beside the caller, once `delay` has passed.
pub fn after(delay: Duration, act: impl FnOnce() + Send + 'static) {
    std::thread::spawn(move || {
        std::thread::sleep(delay);
        act();
    });
}

/// Blocks the calling thread, and says that it has.
pub fn sleep(time: Duration) -> bool {
    std::thread::sleep(time);
    true
}

/// Blocks for as long as `condition` holds.
pub fn wait_while<T>(
    changed: &Condvar,
    state: MutexGuard<T>,
    condition: impl FnMut(&mut T) -> bool,
) {
    drop(changed.wait_while(state, condition));
}

/// Keeps a task's thread for a moment, while `condition` holds, in case more work comes. Threads that
/// come and go scatter their memory over the allocator's arenas.
pub fn linger_while<'a, T>(
    changed: &Condvar,
    state: MutexGuard<'a, T>,
    condition: impl FnMut(&mut T) -> bool,
) -> MutexGuard<'a, T> {
    const LONGEST: Duration = Duration::from_secs(2);
    changed.wait_timeout_while(state, LONGEST, condition).unwrap_or_else(PoisonError::into_inner).0
}

/// Whether a step that can be left undone has taken too long. A thread keeps nobody waiting.
pub fn is_overdue() -> bool {
    false
}

/// How many threads can work at once.
pub fn core_count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Does `work` on each item with all cores, and gives the results in the items' order.
pub fn map<I: Sync, T: Send>(items: &[I], work: impl Fn(&I) -> T + Sync) -> Vec<T> {
    let taken = AtomicUsize::new(0);
    let next = || {
        let index = taken.fetch_add(1, Ordering::Relaxed);
        items.get(index).map(|item| (index, work(item)))
    };
    let mut results: Vec<_> = std::thread::scope(|scope| {
        let start = |_| scope.spawn(|| std::iter::from_fn(next).collect::<Vec<_>>());
        let workers: Vec<_> = (0..core_count()).map(start).collect();
        let joined = workers.into_iter().map(|worker| worker.join());
        joined.flat_map(|own| own.unwrap_or_else(|panic| resume_unwind(panic))).collect()
    });
    results.sort_unstable_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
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
            outcome.and(other.join().unwrap_or_else(|panic| resume_unwind(panic)))
        })
    })
}
