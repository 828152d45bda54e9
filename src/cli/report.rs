//! Turns the end of a command into one line on stderr and an exit status.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::error::ErrorKind;

use crate::earth::CoordinateError;
use crate::grid::GridError;
use crate::imagery::redact_within;
use crate::support::bad_input::BadInput;
use crate::support::text;
use crate::tiling::TileError;

const BAD_INPUT_STATUS: u8 = 2;

/// Writes a line to stderr, with any terminal escapes in it spelt out.
/// Unlike `eprintln!`, it does not panic when stderr is closed.
pub fn tell(line: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{}", text::printable(&line.to_string()));
}

/// 0 when done or when the reader closed the pipe, 2 for bad input, 1 for anything else.
pub fn outcome(result: anyhow::Result<()>) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    let is_closed_pipe = |cause: &io::Error| cause.kind() == io::ErrorKind::BrokenPipe;
    if error.chain().filter_map(|cause| cause.downcast_ref()).any(is_closed_pipe) {
        return ExitCode::SUCCESS;
    }
    tell(redact_within(&format!("error: {error:#}")));
    if is_bad_input(&error) { ExitCode::from(BAD_INPUT_STATUS) } else { ExitCode::FAILURE }
}

/// Whether an error is the user's to mend.
pub fn is_bad_input(error: &anyhow::Error) -> bool {
    error.chain().any(|cause| {
        cause.is::<BadInput>()
            || cause.is::<TileError>()
            || cause.is::<GridError>()
            || cause.is::<CoordinateError>()
    })
}

/// Prints help, the version or a usage error. A bad value gets one line.
pub fn usage(error: &clap::Error) -> ExitCode {
    let plain = error.to_string();
    let text = redact_within(&plain);
    if matches!(error.kind(), ErrorKind::InvalidValue | ErrorKind::ValueValidation) {
        let lines = text.lines().map(str::trim).take_while(|line| !line.is_empty());
        tell(lines.collect::<Vec<_>>().join(" "));
    } else if error.use_stderr() && text != plain {
        tell(text.trim_end());
    } else {
        let _ = error.print();
    }
    if error.use_stderr() { ExitCode::from(BAD_INPUT_STATUS) } else { ExitCode::SUCCESS }
}
