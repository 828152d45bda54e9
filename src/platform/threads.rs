//! Work beside the window. [`super::job::Job`] adds a result and cancelling.
//!
//! A page has one thread, which must never block. There, a step that asks for something that has
//! not arrived gets an error or an empty answer, and has *come short*. [`attempt`] then withholds
//! its result, and the task's next step starts when the thing is there.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use super::tasks::{
    Task, after, attempt, core_count, in_order, is_overdue, linger_while, map, sleep, spawn,
    wait_while,
};

/// Locks a mutex whose holders leave nothing half changed, even if one of them has panicked.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Handles one message at a time, and of those that arrive meanwhile only the last.
pub struct Worker<M> {
    inbox: Arc<Mutex<Inbox<M>>>,
    handle: Arc<dyn Fn(&M) + Send + Sync>,
}

struct Inbox<M> {
    latest: Option<M>,
    is_attended: bool,
}

impl<M: Send + 'static> Worker<M> {
    /// If `handle` comes short, it gets the same message again, or a later one.
    pub fn new(handle: impl Fn(&M) + Send + Sync + 'static) -> Self {
        let inbox = Inbox { latest: None, is_attended: false };
        Self { inbox: Arc::new(Mutex::new(inbox)), handle: Arc::new(handle) }
    }

    pub fn send(&self, message: M) {
        let mut inbox = lock(&self.inbox);
        inbox.latest = Some(message);
        if std::mem::replace(&mut inbox.is_attended, true) {
            return;
        }
        let (inbox, handle) = (Arc::clone(&self.inbox), Arc::clone(&self.handle));
        spawn(move || {
            let message = {
                let mut inbox = lock(&inbox);
                inbox.is_attended = inbox.latest.is_some();
                inbox.latest.take()
            };
            let Some(message) = message else { return ControlFlow::Break(()) };
            if attempt(|| handle(&message)).is_none() {
                lock(&inbox).latest.get_or_insert(message);
            }
            ControlFlow::Continue(())
        });
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn a_busy_worker_skips_to_the_last_message() {
        let (gate, (sender, handled)) = (Arc::new(Mutex::new(())), mpsc::channel());
        let (closed, own_gate) = (lock(&gate), Arc::clone(&gate));
        let worker = Worker::new(move |&number: &u8| {
            sender.send(number).unwrap();
            drop(lock(&own_gate));
        });
        worker.send(1);
        assert_eq!(handled.recv(), Ok(1));
        (2..=4).for_each(|number| worker.send(number));
        drop((closed, worker));
        assert_eq!(Vec::from_iter(handled), [4]);
    }
}
