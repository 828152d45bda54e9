//! The command line: a file a command.

mod cache;
mod completions;
mod cover;
mod explain;
mod info;
mod mercantile;
mod progress;
mod report;
mod tileset;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

/// Map tile grids on a 3D Earth. With no command, it opens the window.
#[derive(Parser)]
#[command(name = "tileglobe", version, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// Show messages from the engine and the graphics driver
    #[arg(short, long, global = true)]
    verbose: bool,
}

#[derive(Subcommand)]
enum Command {
    Info(info::Info),
    Tileset(tileset::Arguments),
    Cache(cache::Arguments),
    Cover(cover::Cover),
    #[command(flatten)]
    Mercantile(mercantile::Command),
    Completions(completions::Completions),
    Explain(explain::Explain),
}

/// Runs the program with the process's arguments.
pub fn main() -> ExitCode {
    match Arguments::try_parse() {
        Ok(arguments) => report::outcome(run(arguments)),
        Err(error) => report::usage(&error),
    }
}

fn run(arguments: Arguments) -> Result<()> {
    match arguments.command {
        Some(Command::Info(command)) => command.run(),
        Some(Command::Tileset(arguments)) => tileset::run(arguments),
        Some(Command::Cache(arguments)) => cache::run(arguments),
        Some(Command::Cover(command)) => command.run(),
        Some(Command::Mercantile(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(),
        Some(Command::Explain(command)) => command.run(),
        None => Ok(()),
    }
}
