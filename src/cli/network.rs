//! The flags that say what a command may do about tile servers.

use anyhow::Result;
use clap::Args;

use super::{report, source};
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
    /// Send a header to the tile server, such as "X-Api-Key: KEY". @FILE reads one a line
    #[arg(short = 'H', long = "header", value_name = "NAME: VALUE")]
    headers: Vec<String>,
}

impl NetworkFlags {
    pub fn consent(&self) -> Result<Consent> {
        source::consent(self.allow_network, &self.headers)
    }

    /// Runs `draw` with a renderer that obeys the flags, and prints its warnings.
    pub fn with_renderer<T>(
        &self,
        draw: impl FnOnce(&mut HeadlessRenderer) -> Result<T>,
    ) -> Result<T> {
        let mut renderer = HeadlessRenderer::new(self.consent()?, self.allow_missing);
        let result = draw(&mut renderer);
        for warning in renderer.take_warnings() {
            report::tell(format_args!("warning: {warning}"));
        }
        result
    }
}
