//! The files and options that describe a view, and the window that shows one.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::network::NetworkFlags;
use crate::scene::{Scene, ViewOptions};
use crate::teach::lesson::Lesson;
use crate::viewer;

#[derive(Args)]
pub struct ViewArguments {
    /// A scene, a PNG that holds one, geometry or a tileset, recognised by its content
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: ViewOptions,

    #[command(flatten)]
    pub network: NetworkFlags,
}

impl ViewArguments {
    /// The files in order, and then the options over them.
    pub fn scene(&self) -> Result<Scene> {
        viewer::open_files(Scene::default(), &self.files, self.options.clone())
    }

    pub fn open_window(&self, is_verbose: bool) -> Result<()> {
        viewer::silence_driver();
        self.network.give_consent();
        if let [path] = &self.files[..]
            && Lesson::is_in(path)
        {
            return viewer::play_lesson(Lesson::read(path)?, Some(path), false, is_verbose);
        }
        viewer::open_window(self.scene()?, is_verbose)
    }
}
