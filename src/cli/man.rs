//! `tileglobe man`: the manual pages, for packages.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, CommandFactory};

use crate::platform::files;

/// Write a man page for the program and for each command
#[derive(Args)]
pub struct Man {
    /// The folder for the pages. It is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Man {
    pub fn run(self) -> Result<()> {
        files::make_folder(&self.folder)?;
        clap_mangen::generate_to(super::Arguments::command(), &self.folder)
            .with_context(|| format!("cannot write to {}", self.folder.display()))
    }
}
