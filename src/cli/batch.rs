//! `tileglobe batch`: many pictures in one process.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use clap::Args;

use super::network::NetworkFlags;
use super::{progress, report};
use crate::imagery;
use crate::open::{self, OpenedView};
use crate::platform::files;
use crate::scene::ViewOptions;
use crate::support::bad_input::bad_input;
use crate::viewer::{self, HeadlessRenderer};

/// Draw a picture for each scene file, as DIR/NAME.png
#[derive(Args)]
#[command(after_help = "Example:\n  tileglobe batch figures scenes/*.toml --theme print --scale 2")]
pub struct Batch {
    /// The folder for the pictures. It is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Scene files, or PNGs that hold one
    #[arg(value_name = "SCENE", required = true)]
    scenes: Vec<PathBuf>,
    /// The kind of picture
    #[arg(long, default_value = "png", value_parser = ["png", "jpg", "svg"])]
    format: String,
    #[command(flatten)]
    options: ViewOptions,

    #[command(flatten)]
    network: NetworkFlags,
}

impl Batch {
    pub fn run(&self) -> Result<()> {
        viewer::silence_driver();
        if let Some(source) = self.options.imagery_source() {
            imagery::check_bulk_use(&source, "batch")?;
        }
        files::make_folder(&self.folder)?;
        self.network.with_renderer(|renderer| self.draw_all(renderer))
    }

    fn draw_all(&self, renderer: &mut HeadlessRenderer) -> Result<()> {
        let mut drawn = HashMap::new();
        let bar = progress::bar(self.scenes.len() as u64);
        let mut errors = Vec::new();
        for path in &self.scenes {
            if let Err(error) = self.draw(renderer, path, &mut drawn) {
                bar.suspend(|| report::tell(format_args!("error: {error:#}")));
                errors.push(error);
            }
            bar.inc(1);
        }
        let summary =
            format!("{} of {} scenes could not be drawn", errors.len(), self.scenes.len());
        match errors.iter().all(report::is_bad_input) {
            _ if errors.is_empty() => Ok(()),
            true => Err(bad_input(summary)),
            false => Err(anyhow!(summary)),
        }
    }

    /// `drawn` holds the scene behind each picture so far, by a name that ignores case, as some
    /// file systems do.
    fn draw<'a>(
        &self,
        renderer: &mut HeadlessRenderer,
        path: &'a Path,
        drawn: &mut HashMap<OsString, &'a Path>,
    ) -> Result<()> {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!(".{}", self.format));
        if let Some(other) = drawn.get(&name.to_ascii_lowercase()) {
            return Err(bad_input(format!(
                "{} would replace the picture of {}: rename one of them",
                path.display(),
                other.display()
            )));
        }
        let mut scene = open::scene_in(path)?.ok_or_else(|| {
            bad_input(format!("{} is not a scene or a PNG that holds one", path.display()))
        })?;
        self.options
            .apply(&mut scene)
            .and_then(|()| imagery::check_bulk_use(&scene.imagery, "batch"))
            .and_then(|()| {
                let is_imagery_chosen = self.options.imagery.is_some();
                let view = OpenedView { scene, is_imagery_chosen, ..OpenedView::default() };
                let scene = renderer.use_sources(view);
                renderer.save(&scene, &self.folder.join(&name))
            })
            .with_context(|| path.display().to_string())?;
        drawn.insert(name.to_ascii_lowercase(), path);
        Ok(())
    }
}
