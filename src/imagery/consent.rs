//! Which servers the user has agreed to contact.
//!
//! A scene or a lesson may come from anyone, so naming a server is not enough. Consent holds for
//! the whole process, and is checked in the one place where a server is opened.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{is_server, lock};

static ALLOWS_ALL: AtomicBool = AtomicBool::new(false);
static ALLOWED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

/// For `--allow-network`.
pub fn allow_all() {
    ALLOWS_ALL.store(true, Ordering::Relaxed);
}

/// For imagery that the user has typed, picked or agreed to.
pub fn allow(imagery: &str) {
    lock(&ALLOWED).insert(imagery.to_owned());
}

/// Whether this is a server that the user has not agreed to.
pub fn is_lacking(imagery: &str) -> bool {
    is_server(imagery) && !ALLOWS_ALL.load(Ordering::Relaxed) && !lock(&ALLOWED).contains(imagery)
}
