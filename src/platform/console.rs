//! The console that Windows opens for a program that is started from its icon.

/// Starts the program again without a console, and ends this process, if the console was opened
/// only for it. The text commands need a console program, so the choice cannot be made when linking.
#[cfg(windows)]
pub fn leave_if_unwanted() {
    use std::io::{self, IsTerminal};
    use std::os::windows::process::CommandExt;
    use std::process::{Command, Stdio};

    const CREATE_NO_WINDOW: u32 = 0x0800_0000;
    // A shell would have written its prompt first.
    let is_blank = winapi_util::console::screen_buffer_info(io::stdout())
        .is_ok_and(|screen| screen.cursor_position() == (0, 0));
    let start_again = || {
        Command::new(std::env::current_exe()?)
            .args(std::env::args_os().skip(1))
            .creation_flags(CREATE_NO_WINDOW)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
    };
    if is_blank && io::stdin().is_terminal() && start_again().is_ok() {
        std::process::exit(0);
    }
}

/// Other systems open no console.
#[cfg(not(windows))]
pub fn leave_if_unwanted() {}
