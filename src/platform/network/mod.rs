//! What both hosts' transports have in common.

mod failure;
mod login;

pub use failure::{Failure, LEVELS_ADVICE, Trouble};
use http::{HeaderMap, StatusCode};
pub use login::Login;

use crate::support::units;

/// The most requests at once to one server.
pub const MAX_REQUESTS: usize = 6;
/// The largest tile or document.
pub const MAX_BODY_BYTES: u64 = 32_000_000;
/// The largest file that is taken whole from a server that ignores ranges.
pub(super) const MAX_UNRANGED_BYTES: u64 = 1_000_000;

/// The last response to a request, whatever its status.
pub struct Answer {
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
    /// The status and headers of each redirect on the way.
    pub redirects: Vec<(StatusCode, HeaderMap)>,
}

/// The failure for a body that is over its limit.
pub(super) fn too_long(ignores_range: bool) -> Failure {
    Trouble::Lasting.because(if ignores_range {
        "the server ignores range requests, and would send the whole file: download it instead"
            .into()
    } else {
        format!("it is over the limit of {}", units::bytes(MAX_BODY_BYTES as f64))
    })
}

/// Whether a host is `domain` or lies under it.
pub fn is_within(host: &str, domain: &str) -> bool {
    let dotted = |name: &str| format!(".{}", name.trim_end_matches('.').to_ascii_lowercase());
    dotted(host).ends_with(&dotted(domain))
}
