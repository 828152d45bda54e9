//! `tileglobe doctor`: what the program finds on this machine, for a bug report.

use std::env::consts::{ARCH, OS};
use std::fmt::Display;
use std::io::{self, Write};

use anyhow::Result;
use clap::Args;

use crate::imagery::DiskCache;
use crate::platform::transport::{Proxies, Trust};
use crate::support::text;

/// Print the graphics adapter, display, fonts, proxy, trust store and cache, for a bug report
///
/// It contacts no server, and prints no password or key.
#[derive(Args)]
#[command(after_help = "Example:\n  tileglobe doctor")]
pub struct Doctor {}

impl Doctor {
    pub fn run(self) -> Result<()> {
        #[cfg(feature = "viewer")]
        crate::viewer::silence_driver();
        let mut out = io::stdout();
        // Line by line, so that a driver that crashes leaves the lines before it.
        let mut print = |name: &str, finding: String| writeln!(out, "{name:<13}{finding}");
        print("Version", format!("tileglobe {} on {OS}, {ARCH}", env!("CARGO_PKG_VERSION")))?;
        print("Fonts", fonts())?;
        let proxies = Proxies::from_environment();
        for (name, protocol) in [("HTTP proxy", "http"), ("HTTPS proxy", "https")] {
            let proxy = proxies.for_protocol(protocol);
            print(
                name,
                finding(proxy.map(|proxy| proxy.map_or("none".into(), |proxy| proxy.to_string()))),
            )?;
        }
        if let Some(hosts) = proxies.exceptions() {
            print("No proxy", text::printable(hosts).into_owned())?;
        }
        print("Trust store", finding(Trust::of_machine().map(|trust| trust.description)))?;
        print("Cache", finding(DiskCache::of_user().map(|cache| super::cache::describe(&cache))))?;
        for (name, found) in graphics() {
            print(name, finding(found))?;
        }
        Ok(())
    }
}

fn finding(result: Result<String, impl Display>) -> String {
    result.unwrap_or_else(|error| format!("problem: {error:#}"))
}

fn fonts() -> String {
    let mut installed = cosmic_text::fontdb::Database::new();
    installed.load_system_fonts();
    format!("Inter is built in; {} installed faces serve for other scripts", installed.len())
}

#[cfg(feature = "viewer")]
fn graphics() -> Vec<(&'static str, Result<String>)> {
    use crate::viewer;
    let adapters = viewer::report_adapters().into_iter().map(|found| ("Adapter", found));
    [("Display", viewer::check_display())].into_iter().chain(adapters).collect()
}

#[cfg(not(feature = "viewer"))]
fn graphics() -> Vec<(&'static str, Result<String>)> {
    ["Display", "Adapter"]
        .map(|name| (name, Ok("none: this build has no viewer".to_owned())))
        .into()
}
