//! `tileglobe shot`: one picture or animation, with no display.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::view::ViewArguments;
use super::{progress, report};
use crate::export::animation::{Animation, Motion};
use crate::scene::Scene;
use crate::viewer::{self, HeadlessRenderer};

/// Draw a view to a file. It needs no display
#[derive(Args)]
#[command(after_help = "Examples:
  tileglobe shot globe.png --scheme here --zoom 3
  tileglobe shot berlin.svg --goto here:377894440 --labels all --theme print --imagery none
  tileglobe shot spin.gif --animate spin --size 480x480")]
pub struct Shot {
    /// The file to write: .png, .jpg, .svg or .gif. For numbered frames, a name like f-%04d.png
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Make a looping animation
    #[arg(long, value_name = "MOTION")]
    animate: Option<Motion>,
    /// The animation's length
    #[arg(
        long,
        value_name = "SECONDS",
        default_value_t = 4.0,
        requires = "animate",
        allow_hyphen_values = true
    )]
    duration: f64,
    /// The animation's frames a second
    #[arg(long, default_value_t = 20.0, requires = "animate", allow_hyphen_values = true)]
    fps: f64,
    #[command(flatten)]
    view: ViewArguments,
}

impl Shot {
    pub fn run(&self, is_verbose: bool) -> Result<()> {
        if !is_verbose {
            viewer::silence_driver();
        }
        let view = self.view.open()?.into_view()?;
        self.view.network.with_renderer(|renderer| {
            let scene = renderer.use_sources(view);
            self.draw(renderer, &scene, is_verbose)
        })
    }

    fn draw(&self, renderer: &mut HeadlessRenderer, scene: &Scene, is_verbose: bool) -> Result<()> {
        if let Some(motion) = self.animate {
            let animation = Animation::new(motion, self.duration, self.fps)?;
            let bar = progress::bar(animation.frame_count().into());
            renderer.save_animation(scene, &animation, &self.output, || bar.inc(1))?;
        } else {
            renderer.save(scene, &self.output)?;
        }
        if let Some(device) = renderer.device_name().filter(|_| is_verbose) {
            report::tell(format_args!("drawn by {device}"));
        }
        Ok(())
    }
}
