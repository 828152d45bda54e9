//! `tileglobe completions`: a script for a shell.

use std::io::{self, Write};

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;

/// Print a shell's completion script
#[derive(Args)]
#[command(after_help = "Example:
  tileglobe completions bash > ~/.local/share/bash-completion/completions/tileglobe")]
pub struct Completions {
    /// The shell to write it for
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<()> {
        // The generator panics if a write fails, so it does not get the pipe itself.
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut super::Arguments::command(),
            "tileglobe",
            &mut script,
        );
        Ok(io::stdout().write_all(&script)?)
    }
}
