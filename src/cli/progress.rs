//! A line on the terminal that shows a long run is alive.

use std::io::{self, IsTerminal};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};

use crate::platform::threads::lock;
use crate::support::units;

/// Quick runs stay silent.
const FIRST_AFTER: Duration = Duration::from_secs(1);
const THEN_EVERY: Duration = Duration::from_millis(100);

/// A bar for a known number of steps. It is cleared when dropped, and shows only on a terminal.
pub fn bar(steps: u64) -> ProgressBar {
    ProgressBar::new(steps).with_finish(ProgressFinish::AndClear)
}

/// What to tell of each so many bytes that are read, out of `total_bytes` or an unknown number.
pub fn of_reading(total_bytes: u64) -> impl Fn(u64) -> bool + Sync {
    let state = Mutex::new((Progress::new(), 0));
    move |bytes| {
        let (progress, read_bytes) = &mut *lock(&state);
        *read_bytes += bytes;
        progress.show(|| units::bytes_read(*read_bytes, total_bytes));
        true
    }
}

/// It is cleared when dropped, and does nothing unless stderr is a terminal.
pub struct Progress {
    due: Option<Instant>,
    spinner: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        let due = io::stderr().is_terminal().then(|| Instant::now() + FIRST_AFTER);
        Self { due, spinner: None }
    }

    /// For a command that streams results. If those go to the terminal, they are the progress.
    pub fn beside_stdout() -> Self {
        if io::stdout().is_terminal() { Self { due: None, spinner: None } } else { Self::new() }
    }

    pub fn is_enabled(&self) -> bool {
        self.due.is_some()
    }

    pub fn show(&mut self, message: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| Instant::now() >= due) {
            let new = || ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
            let spinner = self.spinner.get_or_insert_with(new);
            spinner.set_message(message());
            spinner.tick();
            self.due = Some(Instant::now() + THEN_EVERY);
        }
    }

    /// Makes way for a line of output.
    pub fn clear(&mut self) {
        self.spinner = None;
    }
}

/// Standard output, with a count of the lines written as progress.
pub struct CountedStdout {
    stdout: io::Stdout,
    progress: Progress,
    lines: u64,
}

impl CountedStdout {
    pub fn new() -> Self {
        // With room for several chunks, a pipe's reader works while the next is made. Otherwise
        // the two take turns. This fails harmlessly on anything but a pipe.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(
            io::stdout(),
            4 * crate::export::tile_list::CHUNK_BYTES,
        );
        Self { stdout: io::stdout(), progress: Progress::beside_stdout(), lines: 0 }
    }
}

impl io::Write for CountedStdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stdout.write_all(bytes)?;
        if self.progress.is_enabled() {
            self.lines += memchr::memchr_iter(b'\n', bytes).count() as u64;
            let lines = self.lines;
            self.progress.show(|| format!("{} lines written", units::count(lines)));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }
}
