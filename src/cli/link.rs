//! `tileglobe link`: a view as a link to the web page.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use super::report;
use crate::link::{Link, page};
use crate::open;
use crate::scene::{Scene, ViewOptions};
use crate::support::bad_input::bad_input;

/// Print a link that opens a view in the web page
#[derive(Args)]
#[command(after_help = "Examples:
  tileglobe link --page http://localhost:8000/ --goto here:377894440
  tileglobe link --page http://localhost:8000/ scene.toml --no-panel")]
pub struct Arguments {
    /// A scene, a PNG that holds one, or another link
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where the page is hosted [default: TILEGLOBE_PAGE, or what the window was told]
    #[arg(long, value_name = "URL")]
    page: Option<String>,
    /// Show only the picture, as for embedding in another page
    #[arg(long)]
    no_panel: bool,
    #[command(flatten)]
    options: ViewOptions,
}

impl Arguments {
    pub fn run(self) -> Result<()> {
        let address = match &self.page {
            Some(text) => page::checked(text).context("--page")?,
            None => page::known()?.ok_or_else(|| {
                bad_input(format!(
                    "say where the page is hosted, with --page or {}",
                    page::VARIABLE
                ))
            })?,
        };
        let view = open::files(Scene::default(), &self.files, self.options, &Default::default())?;
        let view = view.into_view()?;
        let link =
            Link { scene: view.scene, lesson: view.lesson, is_bare: view.is_bare || self.no_panel };
        if let Some(lacking) = link.lacks() {
            report::tell(format_args!("warning: the link is without {lacking}"));
        }
        Ok(writeln!(io::stdout(), "{address}#{}", link.fragment())?)
    }
}
