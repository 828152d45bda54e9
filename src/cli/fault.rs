//! What is printed when the program panics.

use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::process::ExitCode;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::report;
use crate::imagery::redact_within;
use crate::platform::process;
use crate::platform::threads::lock;

/// One panic sets off others, in the threads that wait for it. They would tell nothing new.
const ECHO_TIME: Duration = Duration::from_secs(2);
const LONGEST_MESSAGE_CHARS: usize = 300;
const REPOSITORY: &str = env!("CARGO_PKG_REPOSITORY");

/// Runs the program so that a panic gives one line and status 1. `RUST_BACKTRACE=1` adds the rest.
pub fn guard(program: impl FnOnce() -> ExitCode) -> ExitCode {
    let (in_full, last) = (panic::take_hook(), Mutex::new(None::<Instant>));
    panic::set_hook(Box::new(move |panic| {
        if lock(&last).replace(Instant::now()).is_none_or(|at| at.elapsed() > ECHO_TIME) {
            report::tell(line(panic));
        }
        let wants_all = std::env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0");
        if wants_all && process::trouble().is_none() {
            in_full(panic);
        }
    }));
    panic::catch_unwind(AssertUnwindSafe(program)).unwrap_or(ExitCode::FAILURE)
}

fn line(panic: &PanicHookInfo) -> String {
    if let Some(trouble) = process::trouble() {
        return format!("error: {trouble}");
    }
    let message = redact_within(panic.payload_as_str().unwrap_or("no message"));
    let message = message.split_whitespace().collect::<Vec<_>>().join(" ");
    let message: String = message.chars().take(LONGEST_MESSAGE_CHARS).collect();
    let place = panic.location().map_or_else(String::new, |location| {
        // From the crate's name on: the rest is the home folder of whoever built it.
        let parts: Vec<_> = location.file().split(['/', '\\']).collect();
        let start = parts.iter().rposition(|part| *part == "src").unwrap_or(0).saturating_sub(1);
        format!(" at {}:{}", parts[start..].join("/"), location.line())
    });
    let tracker =
        if REPOSITORY.is_empty() { "the project that you got tileglobe from" } else { REPOSITORY };
    format!(
        "error: tileglobe {} has a bug{place}: {message}. Please report this line, with the output of `tileglobe doctor`, to {tracker}",
        env!("CARGO_PKG_VERSION")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The hook belongs to the whole process, so the test runs itself again to set it.
    #[test]
    fn a_panic_and_its_echo_print_one_line_without_keys() {
        const IS_CHILD: &str = "TILEGLOBE_TEST_PANIC";
        if std::env::var_os(IS_CHILD).is_some() {
            let worker = || panic!("first line\nof https://a.test/?key=hush");
            return assert_eq!(
                guard(|| std::thread::spawn(worker).join().unwrap()),
                ExitCode::FAILURE
            );
        }
        let output = std::process::Command::new(std::env::current_exe().unwrap())
            .args(["a_panic_and_its_echo", "--nocapture"])
            .env(IS_CHILD, "1")
            .env_remove("RUST_BACKTRACE")
            .output()
            .unwrap();
        let printed = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() && printed.lines().count() == 1, "{printed}");
        for words in
            ["at src/cli/fault.rs:", "first line of https://a.test/?key=REDACTED", "report"]
        {
            assert!(printed.contains(words), "{printed}");
        }
    }
}
