//! Which servers the user has agreed to contact.
//!
//! A scene or a lesson may come from anyone, so naming a server is not enough. Consent is checked
//! in the one place where a server is opened.

use std::collections::BTreeSet;

use super::ImagerySource;

/// By default, no server is allowed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Consent {
    allows_all: bool,
    servers: BTreeSet<String>,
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

    /// Whether this is a server that the user has not agreed to.
    pub fn is_lacking(&self, source: &ImagerySource) -> bool {
        !self.allows_all && source.server().is_some_and(|server| !self.servers.contains(server))
    }
}
