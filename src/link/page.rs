//! Where the web page is hosted, which the desktop program must be told.

use anyhow::{Context, Result};
use url::Url;

use crate::platform::{files, process};
use crate::support::bad_input::bad_input;
use crate::support::text::quoted;

pub const VARIABLE: &str = "TILEGLOBE_PAGE";
const SETTING: &str = "page";

/// The address in the environment, or else the one that was last given to [`remember`].
pub fn known() -> Result<Option<String>> {
    match process::variable(VARIABLE) {
        Some(text) => checked(&text).context(VARIABLE).map(Some),
        None => Ok(files::recall(SETTING).and_then(|text| checked(&text).ok())),
    }
}

/// Keeps an address from [`checked`] for later starts.
pub fn remember(address: &str) -> Result<()> {
    files::remember(SETTING, address).context("cannot keep the page's address")
}

/// An address without its login and its `#`, so that any link to the page will do.
pub fn checked(text: &str) -> Result<String> {
    let url = Url::parse(text.trim()).ok().filter(|url| ["http", "https"].contains(&url.scheme()));
    let mut url = url.ok_or_else(|| {
        bad_input(format!("{} is not a web page's address: it starts with https://", quoted(text)))
    })?;
    url.set_fragment(None);
    // These fail only for an address with no host.
    let _ = (url.set_username(""), url.set_password(None));
    Ok(url.into())
}
