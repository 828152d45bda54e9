//! The flags that say what a command may do about tile servers.

use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use clap::Args;

use super::report;
use crate::imagery::Consent;
use crate::imagery::server::Headers;
use crate::platform::files::InputFile;
use crate::support::text;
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
        let mut consent = Consent::default();
        if self.allow_network {
            consent.allow_all();
        }
        consent.send_headers(self.read_headers()?);
        consent.on_pause = Some(tell_of_pause);
        Ok(consent)
    }

    /// Not by clap, whose errors would quote the key.
    fn read_headers(&self) -> Result<Headers> {
        let mut headers = Headers::default();
        for given in &self.headers {
            let Some(path) = given.strip_prefix('@') else {
                headers.add(given)?;
                continue;
            };
            let file = InputFile::open(Path::new(path))?;
            for line in text::decode(file.start()).lines().filter(|line| !line.trim().is_empty()) {
                headers.add(line)?;
            }
        }
        Ok(headers)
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

fn tell_of_pause(pause: Duration) {
    report::tell(format_args!(
        "the tile server is busy: waiting {} s, as it asks",
        pause.as_secs()
    ));
}
