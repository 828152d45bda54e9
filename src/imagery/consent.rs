//! Which servers the user has agreed to contact, and on what terms.
//!
//! A scene or a lesson may come from anyone, so naming a server is not enough. Consent is checked
//! in the one place where a server is opened.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::ImagerySource;
use super::server::Headers;

/// By default, no server is allowed.
#[derive(Clone, Debug, Default)]
pub struct Consent {
    allows_all: bool,
    servers: BTreeSet<String>,
    headers: Headers,
    /// The one server that gets the headers. Clones share it.
    headers_origin: Arc<OnceLock<String>>,
    /// Whether the user can be asked about a server that a document names.
    pub can_ask: bool,
    /// Hears of each long pause that a server asks for.
    pub on_pause: Option<fn(Duration)>,
}

impl Consent {
    /// For `--allow-network`.
    pub fn allow_all(&mut self) {
        self.allows_all = true;
    }

    /// For imagery that the user has typed, picked or agreed to.
    pub fn allow(&mut self, source: &ImagerySource) {
        self.servers.extend(source.server().map(str::to_owned));
    }

    /// For `--header`. They go to the first server that is opened, so that picking other imagery,
    /// or opening someone's scene, does not give a key away.
    pub fn send_headers(&mut self, headers: Headers) {
        self.headers = headers;
    }

    /// The server that gets the headers, once one has been opened.
    pub fn headers_origin(&self) -> Option<&str> {
        self.headers_origin.get().map(String::as_str)
    }

    /// Makes this the server that gets the headers, unless there is one.
    pub fn tie_headers_to(&self, origin: &str) {
        self.headers_origin.get_or_init(|| origin.to_owned());
    }

    pub(super) fn headers_for(&self, origin: &str) -> Option<&Headers> {
        self.tie_headers_to(origin);
        (self.headers_origin() == Some(origin)).then_some(&self.headers)
    }

    /// Whether this is a server that the user has not agreed to.
    pub fn is_lacking(&self, source: &ImagerySource) -> bool {
        !self.allows_all && source.server().is_some_and(|server| !self.servers.contains(server))
    }
}
