//! `tileglobe lesson`: lists, checks, plays and exports lessons.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use crate::support::text;
use crate::teach::lesson::Lesson;

/// List the lessons, play one, or write its handout
#[derive(Args)]
#[command(after_help = "Examples:
  tileglobe lesson
  tileglobe lesson heretile
  tileglobe lesson mercator --export handout")]
pub struct Arguments {
    /// A lesson's name, or a lesson file. Without it, the lessons are listed
    #[arg(value_name = "NAME|FILE")]
    lesson: Option<PathBuf>,
    /// Write index.html and a picture a step into a folder. It needs no display
    #[arg(long, value_name = "DIR", requires = "lesson")]
    export: Option<PathBuf>,
    /// Only read the lesson, and list its steps with their answers
    #[arg(long, requires = "lesson", conflicts_with = "export")]
    check: bool,
    /// Start in presentation mode, with large text
    #[arg(long, requires = "lesson", conflicts_with_all = ["export", "check"])]
    present: bool,

    #[cfg(feature = "viewer")]
    #[command(flatten)]
    network: super::network::NetworkFlags,
}

impl Arguments {
    pub fn run(&self, is_verbose: bool) -> Result<()> {
        let Some(name) = &self.lesson else { return list() };
        let lesson = Lesson::open(name)?;
        if self.check { outline(&lesson) } else { self.show(lesson, name, is_verbose) }
    }

    #[cfg(feature = "viewer")]
    fn show(&self, lesson: Lesson, name: &Path, is_verbose: bool) -> Result<()> {
        use crate::{imagery, viewer};

        viewer::silence_driver();
        let Some(folder) = &self.export else {
            viewer::prepare_process();
            let file = Some(name).filter(|name| name.is_file()).map(Path::to_owned);
            return viewer::open_window(viewer::WindowOptions {
                consent: self.network.consent()?,
                lesson: Some((lesson, file)),
                is_presenting: self.present,
                is_verbose,
                ..Default::default()
            });
        };
        for step in &lesson.steps {
            imagery::check_bulk_use(&step.scene.imagery, "a handout")?;
        }
        let bar = super::progress::bar(lesson.steps.len() as u64);
        let page = self.network.with_renderer(|renderer| {
            crate::export::handout::write(&lesson, folder, |scene, path| {
                renderer.save(scene, path).inspect(|()| bar.inc(1))
            })
        })?;
        drop(bar);
        Ok(writeln!(io::stdout(), "{}", page.display())?)
    }

    #[cfg(not(feature = "viewer"))]
    fn show(&self, _: Lesson, _: &Path, _: bool) -> Result<()> {
        anyhow::bail!("this build cannot draw: build it with the default `viewer` feature")
    }
}

fn list() -> Result<()> {
    let mut out = io::stdout().lock();
    for (name, lesson) in Lesson::shipped() {
        writeln!(out, "{name:9} {} steps  {}", lesson.steps.len(), lesson.summary)?;
    }
    Ok(())
}

fn outline(lesson: &Lesson) -> Result<()> {
    let mut lines = vec![lesson.title.clone()];
    for (index, step) in lesson.steps.iter().enumerate() {
        lines.push(format!("{:3}. {}", index + 1, step.title));
        if let Some(task) = &step.task {
            lines.push(format!("     Task: {}\n     Answer: {}", task.ask, task.answer()));
        }
    }
    Ok(writeln!(io::stdout(), "{}", text::printable(&lines.join("\n")))?)
}
