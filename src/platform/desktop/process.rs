//! Starting the program again, and what to say if it cannot go on.

use std::io::{self, Write};
use std::process::Command;
use std::sync::OnceLock;

static TROUBLE: OnceLock<String> = OnceLock::new();

/// Replaces this process by one with the same arguments and one variable changed. It returns only
/// if that fails. Input that has been read from a pipe cannot be read again.
pub fn start_again(variable: &str, value: &str) -> io::Error {
    let mut command = match std::env::current_exe() {
        Ok(program) => Command::new(program),
        Err(error) => return error,
    };
    command.args(std::env::args_os().skip(1)).env(variable, value);
    #[cfg(unix)]
    return std::os::unix::process::CommandExt::exec(&mut command);
    #[cfg(not(unix))]
    match command.spawn() {
        Ok(_) => std::process::exit(0),
        Err(error) => error,
    }
}

/// Ends the process with one line and status 1, where an error cannot be returned.
pub fn fail(message: &str) -> ! {
    let _ = writeln!(io::stderr(), "error: {message}");
    std::process::exit(1)
}

/// Records a failure of the machine that libraries panic over. A later panic is then no bug.
pub fn note_trouble(message: String) {
    let _ = TROUBLE.set(message);
}

/// What [`note_trouble`] was first told.
pub fn trouble() -> Option<&'static str> {
    TROUBLE.get().map(String::as_str)
}

/// A variable of the environment, unless it is empty.
pub fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// Whether the keyboard has Cmd and Option.
pub fn is_on_mac() -> bool {
    cfg!(target_os = "macos")
}
