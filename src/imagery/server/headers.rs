//! Request headers that the user adds, as for a service that wants its key in one.

use anyhow::Result;
use http::{HeaderMap, HeaderName, HeaderValue};

use crate::support::bad_input::bad_input;

/// These describe the connection or the body, which only the client can know.
const RESERVED: [&str; 4] = ["connection", "content-length", "expect", "transfer-encoding"];

/// The values are marked as sensitive, so `Debug` does not show them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Headers(pub(super) HeaderMap);

impl Headers {
    /// Adds a `Name: value` line. An error quotes none of it, since any part may be the key.
    pub fn add(&mut self, line: &str) -> Result<()> {
        let read = || {
            let (name, value) = line.split_once(':')?;
            let value = Some(value.trim()).filter(|value| !value.is_empty())?;
            Some((HeaderName::try_from(name.trim()).ok()?, HeaderValue::try_from(value).ok()?))
        };
        let (name, mut value) = read().ok_or_else(|| {
            bad_input("a header must be one line, such as --header \"X-Api-Key: KEY\"")
        })?;
        if RESERVED.contains(&name.as_str()) {
            return Err(bad_input(format!("--header cannot set {name}")));
        }
        value.set_sensitive(true);
        self.0.try_append(name, value).map_err(|_| bad_input("there are too many headers"))?;
        Ok(())
    }
}
