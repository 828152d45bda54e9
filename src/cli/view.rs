//! The files and options that describe a view, and the window that shows one.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::network::NetworkFlags;
use crate::open::{self, Opened};
use crate::scene::{Mark, Scene, ViewOptions};
use crate::viewer::{self, WindowOptions};

#[derive(Args)]
pub struct ViewArguments {
    /// A scene, a PNG that holds one, a link, geometry, values or a tileset, recognised by its content
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: ViewOptions,

    #[command(flatten)]
    pub network: NetworkFlags,
}

impl ViewArguments {
    /// The files in order, and then the options over them.
    pub fn open(&self) -> Result<Opened> {
        open::files(Scene::default(), &self.files, self.options.clone(), &Default::default())
    }

    pub fn open_window(&self, is_verbose: bool) -> Result<()> {
        viewer::prepare_process();
        let mut window =
            WindowOptions { consent: self.network.consent()?, is_verbose, ..Default::default() };
        if viewer::Handover::received().is_some() {
            // It brings its own view, and a pipe among the files could not be read again.
            return viewer::open_window(window);
        }
        match self.open()? {
            Opened::View(view) => {
                let names_tile = view.scene.selected.is_some()
                    && !matches!(view.scene.mark, Some(Mark::Point(..)));
                let (options, has_files) = (&self.options, !self.files.is_empty());
                window.is_level_free =
                    options.zoom.is_none() && !names_tile && !has_files && !options.names_content();
                window.view = *view;
            }
            Opened::Lesson(lesson, path) => window.lesson = Some((lesson, Some(path))),
        }
        viewer::open_window(window)
    }
}
