//! The command line: a file a command.

#[cfg(feature = "viewer")]
mod batch;
mod cache;
mod completions;
mod cover;
mod decode;
mod diff;
mod doctor;
mod explain;
mod fault;
mod info;
mod input;
mod lesson;
mod link;
mod man;
#[cfg(feature = "viewer")]
mod measure;
mod mercantile;
#[cfg(feature = "viewer")]
mod network;
mod progress;
mod report;
#[cfg(feature = "viewer")]
mod shot;
mod source;
mod tally;
mod tileset;
mod towns;
#[cfg(feature = "viewer")]
mod view;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

const EXAMPLES: &str = "Examples:
  tileglobe --scheme here --zoom 3
  tileglobe --goto here:377894440
  tileglobe shot globe.png";

/// Map tile grids on a 3D Earth. With no command, it opens the window.
#[derive(Parser)]
#[command(name = "tileglobe", version, max_term_width = 100, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// Show messages from the engine and the graphics driver
    #[arg(short, long, global = true)]
    verbose: bool,
    #[cfg(feature = "viewer")]
    #[command(flatten)]
    view: view::ViewArguments,
}

#[derive(Subcommand)]
enum Command {
    Info(info::Info),
    #[cfg(feature = "viewer")]
    Shot(shot::Shot),
    #[cfg(feature = "viewer")]
    Batch(batch::Batch),
    Tileset(tileset::Arguments),
    Decode(decode::Decode),
    Diff(diff::Diff),
    Cache(cache::Arguments),
    Cover(cover::Cover),
    Tally(tally::Tally),
    Towns(towns::Towns),
    #[command(flatten)]
    Mercantile(mercantile::Command),
    Completions(completions::Completions),
    Doctor(doctor::Doctor),
    #[command(hide = true)]
    Man(man::Man),
    Explain(explain::Explain),
    Lesson(lesson::Arguments),
    Link(Box<link::Arguments>),
    #[cfg(feature = "viewer")]
    #[command(hide = true)]
    Measure(measure::Measure),
}

/// Runs the program with the process's arguments.
pub fn main() -> ExitCode {
    fault::guard(|| match Arguments::try_parse() {
        Ok(arguments) => report::outcome(run(arguments)),
        Err(error) => report::usage(&error),
    })
}

fn run(arguments: Arguments) -> Result<()> {
    match arguments.command {
        Some(Command::Info(command)) => command.run(),
        Some(Command::Tileset(arguments)) => tileset::run(arguments),
        Some(Command::Decode(command)) => command.run(),
        Some(Command::Diff(command)) => command.run(),
        Some(Command::Cache(arguments)) => cache::run(arguments),
        Some(Command::Cover(command)) => command.run(),
        Some(Command::Tally(command)) => command.run(),
        Some(Command::Towns(command)) => command.run(),
        Some(Command::Mercantile(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(),
        Some(Command::Doctor(command)) => command.run(),
        Some(Command::Man(command)) => command.run(),
        Some(Command::Explain(command)) => command.run(),
        Some(Command::Link(command)) => command.run(),
        Some(Command::Lesson(command)) => command.run(arguments.verbose),
        #[cfg(feature = "viewer")]
        Some(Command::Shot(command)) => command.run(arguments.verbose),
        #[cfg(feature = "viewer")]
        Some(Command::Batch(command)) => command.run(),
        #[cfg(feature = "viewer")]
        Some(Command::Measure(command)) => command.run(),
        #[cfg(feature = "viewer")]
        None => arguments.view.open_window(arguments.verbose),
        #[cfg(not(feature = "viewer"))]
        None => {
            anyhow::bail!("this build has no window: build it with the default `viewer` feature")
        }
    }
}
