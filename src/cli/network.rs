//! The flags that say what a command may do about tile servers.

use clap::Args;

use super::report;
use crate::imagery::consent;
use crate::viewer::Studio;

#[derive(Args)]
#[command(next_help_heading = "Tiles")]
pub struct NetworkFlags {
    /// Contact a tile server that a scene or a lesson names
    #[arg(long)]
    allow_network: bool,
    /// Save the picture even if some tiles fail to load
    #[arg(long)]
    allow_missing: bool,
}

impl NetworkFlags {
    pub fn give_consent(&self) {
        if self.allow_network {
            consent::allow_all();
        }
    }

    /// Runs `draw` with a studio that obeys the flags, and prints its warnings.
    pub fn with_studio<T>(&self, draw: impl FnOnce(&mut Studio) -> T) -> T {
        self.give_consent();
        let mut studio = Studio::new();
        if self.allow_missing {
            studio.allow_missing_tiles();
        }
        let result = draw(&mut studio);
        for warning in studio.take_warnings() {
            report::tell(format_args!("warning: {warning}"));
        }
        result
    }
}
