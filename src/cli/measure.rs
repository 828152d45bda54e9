//! `tileglobe measure`: the cost of each frame, for the benchmarks. It is no part of the interface.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;

use super::view::ViewArguments;
use crate::export::animation::{Animation, Motion};
use crate::scene::Scene;
use crate::viewer::{self, FrameCost};

/// Print each frame's milliseconds in all, in the main thread's systems, and displaced from its core
#[derive(Args)]
pub struct Measure {
    #[arg(long, default_value_t = 30)]
    frames: u16,

    /// Move, instead of drawing one view again and again
    #[arg(long, value_name = "MOTION")]
    animate: Option<Motion>,

    /// Draw in the window
    #[arg(long)]
    window: bool,

    #[command(flatten)]
    view: ViewArguments,
}

impl Measure {
    pub fn run(&self) -> Result<()> {
        viewer::silence_driver();
        let view = self.view.open()?.into_view()?;
        let scene = view.scene.clone();
        crate::imagery::check_bulk_use(&scene.imagery, "a benchmark")?;
        let scenes: Box<dyn Iterator<Item = Scene> + Send + Sync> = match self.animate {
            Some(motion) => {
                Box::new(Animation::new(motion, self.frames.into(), 1.0)?.scenes(&scene)?)
            }
            None => Box::new(std::iter::repeat_n(scene.clone(), self.frames.into())),
        };
        let costs = if self.window {
            viewer::measure_window(view, scenes)?
        } else {
            self.view.network.with_renderer(|renderer| {
                renderer.use_sources(view);
                viewer::measure_frames(renderer, scenes)
            })?
        };
        for FrameCost { whole, systems, displaced } in costs {
            let times_ms =
                [whole, systems, displaced].map(|time| format!("{:.3}", time.as_secs_f64() * 1e3));
            writeln!(io::stdout(), "{}", times_ms.join(" "))?;
        }
        Ok(())
    }
}
