//! The flags that say what a command may do about tile servers.

use clap::Args;

use super::report;
use crate::imagery::Consent;
use crate::viewer::HeadlessRenderer;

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
    pub fn consent(&self) -> Consent {
        let mut consent = Consent::default();
        if self.allow_network {
            consent.allow_all();
        }
        consent
    }

    /// Runs `draw` with a renderer that obeys the flags, and prints its warnings.
    pub fn with_renderer<T>(&self, draw: impl FnOnce(&mut HeadlessRenderer) -> T) -> T {
        let mut renderer = HeadlessRenderer::new(self.consent(), self.allow_missing);
        let result = draw(&mut renderer);
        for warning in renderer.take_warnings() {
            report::tell(format_args!("warning: {warning}"));
        }
        result
    }
}
