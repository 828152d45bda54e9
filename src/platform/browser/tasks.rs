//! Tasks that take turns on the page's one thread, between its frames.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, VecDeque};
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::{Arc, Condvar, MutexGuard, Weak};
use std::time::Duration;

use js_sys::Promise;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::clock::{self, Instant};
use super::js;

/// No step starts later than this in a turn. Longer gets more done, and makes frames later.
const TURN: Duration = Duration::from_millis(10);
/// After this, a step leaves undone what it can.
const LONGEST_STEP: Duration = Duration::from_millis(120);
/// How often [`patiently`] tries.
const RETRY_MS: f64 = 30.0;

/// What was asked for, by its key, with the answer once it has come. A step that is done again finds
/// the same answers.
type Answers = HashMap<String, Rc<RefCell<Option<JsValue>>>>;

struct Entry {
    step: Box<dyn FnMut() -> ControlFlow<()>>,
    answers: Answers,
    /// Whether it came short of another task's work.
    awaits_others: bool,
    _life: Arc<()>,
}

thread_local! {
    static READY: RefCell<VecDeque<Entry>> = RefCell::default();
    static PARKED: RefCell<Vec<Entry>> = RefCell::default();
    static IS_RUNNING: Cell<bool> = const { Cell::new(false) };
    static UNANSWERED: Cell<usize> = const { Cell::new(0) };
    // These are of the step in hand, or between steps, of the window.
    static ANSWERS: RefCell<Answers> = RefCell::default();
    static IS_SHORT: Cell<bool> = const { Cell::new(false) };
    static AWAITS_OTHERS: Cell<bool> = const { Cell::new(false) };
    static STARTED_AT: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Dropping it lets the work run on.
pub struct Task(Weak<()>);

impl Task {
    /// Comes short unless the last step has ended.
    pub fn wait(&mut self) {
        if self.0.strong_count() > 0 {
            await_others();
        }
    }
}

/// Calls `step` between frames, until it breaks.
pub fn spawn(step: impl FnMut() -> ControlFlow<()> + Send + 'static) -> Task {
    let life = Arc::new(());
    let task = Task(Arc::downgrade(&life));
    let entry =
        Entry { step: Box::new(step), answers: Answers::new(), awaits_others: false, _life: life };
    READY.with_borrow_mut(|ready| ready.push_back(entry));
    keep_running();
    task
}

/// The result of `work`, unless it has come short.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Option<T> {
    let was_short = IS_SHORT.replace(false);
    let result = Some(work()).filter(|_| !IS_SHORT.get());
    IS_SHORT.set(was_short || result.is_none());
    result
}

/// Whether the attempt in hand has come short so far.
pub fn has_come_short() -> bool {
    IS_SHORT.get()
}

/// What a promise gives, or else `None`, having come short. `ask` is called once for a key, and its
/// promise must not be rejected.
pub fn need(key: &str, ask: impl FnOnce() -> Promise) -> Option<JsValue> {
    let slot = ANSWERS.with_borrow(|answers| answers.get(key).cloned()).unwrap_or_else(|| {
        let (slot, promise) = (Rc::<RefCell<_>>::default(), ask());
        ANSWERS.with_borrow_mut(|answers| answers.insert(key.to_owned(), Rc::clone(&slot)));
        UNANSWERED.set(UNANSWERED.get() + 1);
        let filled = Rc::clone(&slot);
        spawn_local(async move {
            filled.replace(Some(JsFuture::from(promise).await.unwrap_or_default()));
            UNANSWERED.set(UNANSWERED.get() - 1);
            unpark(|entry| {
                entry.answers.values().all(|slot| slot.borrow().is_some())
                    && !entry.answers.is_empty()
            });
        });
        slot
    });
    let answer = slot.borrow().clone();
    IS_SHORT.set(IS_SHORT.get() || answer.is_none());
    answer
}

/// Whether any task has yet to end, or any answer to come.
pub fn is_busy() -> bool {
    UNANSWERED.get() > 0
        || READY.with_borrow(|ready| !ready.is_empty())
        || PARKED.with_borrow(|parked| !parked.is_empty())
}

/// Lets the browser handle input, and draw.
pub async fn rest() {
    drop(JsFuture::from(js::pause(0.0)).await);
}

/// Does `work` again and again, until it does not come short.
pub async fn patiently<T>(mut work: impl FnMut() -> T) -> T {
    loop {
        if let Some(result) = attempt(&mut work) {
            return result;
        }
        drop(JsFuture::from(js::pause(RETRY_MS)).await);
    }
}

/// Calls `act` once `delay` has passed.
pub fn after(delay: Duration, act: impl FnOnce() + Send + 'static) {
    spawn_local(async move {
        drop(JsFuture::from(js::pause(delay.as_secs_f64() * 1000.0)).await);
        act();
    });
}

/// A page cannot, and says so.
pub fn sleep(_time: Duration) -> bool {
    false
}

/// Comes short if `condition` holds.
pub fn wait_while<T>(
    _: &Condvar,
    mut state: MutexGuard<T>,
    mut condition: impl FnMut(&mut T) -> bool,
) {
    if condition(&mut state) {
        await_others();
    }
}

/// A page has no thread to keep, so it looks only once.
pub fn linger_while<'a, T>(
    _: &Condvar,
    mut state: MutexGuard<'a, T>,
    mut condition: impl FnMut(&mut T) -> bool,
) -> MutexGuard<'a, T> {
    condition(&mut state);
    state
}

/// Whether a step that can be left undone has kept the user waiting for too long.
pub fn is_overdue() -> bool {
    STARTED_AT.get().is_some_and(|started_at| started_at.elapsed() > LONGEST_STEP)
}

pub fn core_count() -> usize {
    1
}

pub fn map<I: Sync, T: Send>(items: &[I], work: impl Fn(&I) -> T + Sync) -> Vec<T> {
    items.iter().map(work).collect()
}

pub fn in_order<I, T, E: Send>(
    items: impl Iterator<Item = I> + Send,
    work: impl Fn(I) -> T + Sync,
    merge: impl FnMut(T) -> Result<(), E> + Send,
) -> Result<(), E> {
    items.map(work).try_for_each(merge)
}

fn await_others() {
    IS_SHORT.set(true);
    AWAITS_OTHERS.set(true);
}

fn unpark(is_due: impl Fn(&Entry) -> bool) {
    let due: Vec<_> =
        PARKED.with_borrow_mut(|parked| parked.extract_if(.., |entry| is_due(entry)).collect());
    READY.with_borrow_mut(|ready| ready.extend(due));
    keep_running();
}

fn keep_running() {
    if !IS_RUNNING.replace(true) {
        spawn_local(run());
    }
}

async fn run() {
    let mut has_got_on = false;
    while READY.with_borrow(|ready| !ready.is_empty()) {
        rest().await;
        let started_at = clock::now();
        while started_at.elapsed() < TURN
            && let Some(entry) = READY.with_borrow_mut(VecDeque::pop_front)
        {
            has_got_on |= take_step(entry);
        }
        // Those that wait for others look again only when the others can do no more.
        if READY.with_borrow(VecDeque::is_empty) && std::mem::take(&mut has_got_on) {
            unpark(|entry| entry.awaits_others);
        }
    }
    IS_RUNNING.set(false);
}

/// Says whether the task got on, rather than being parked.
fn take_step(mut entry: Entry) -> bool {
    let of_window = ANSWERS.replace(entry.answers);
    STARTED_AT.set(Some(clock::now()));
    IS_SHORT.set(false);
    AWAITS_OTHERS.set(false);
    let goes_on = (entry.step)().is_continue();
    STARTED_AT.set(None);
    (entry.answers, entry.awaits_others) = (ANSWERS.replace(of_window), AWAITS_OTHERS.get());
    let is_parked = goes_on && IS_SHORT.get();
    if is_parked {
        PARKED.with_borrow_mut(|parked| parked.push(entry));
    } else if goes_on {
        entry.answers.clear();
        READY.with_borrow_mut(|ready| ready.push_back(entry));
    }
    !is_parked
}
