//! HTTP requests with time-outs, retries and patience. No message from here holds a URL.

use std::io;
use std::sync::Mutex;
use std::time::Duration;

use anyhow::{Result, bail};
use ureq::http::{HeaderMap, StatusCode};
use ureq::{Agent, Proxy};

use super::cache::Entry;
use super::freshness;
use crate::imagery::{decode, lock};
use crate::platform::clock::{self, Instant};
use crate::platform::threads;

/// The most requests at once to one server.
pub const MAX_REQUESTS: usize = 6;
const USER_AGENT: &str =
    concat!("tileglobe/", env!("CARGO_PKG_VERSION"), " (desktop map tile viewer)");
const MAX_TRIES: u32 = 4;
/// A longer `Retry-After` is obeyed by failing the tiles instead of waiting for them.
const LONGEST_WAIT: Duration = Duration::from_secs(60);
/// How long a server that cannot be reached is left alone, so that the other tiles fail quickly.
const OUTAGE: Duration = Duration::from_secs(10);
const WAIT_STEP: Duration = Duration::from_millis(25);

#[derive(Clone, Copy)]
pub struct Timing {
    /// For one whole request.
    pub time_out: Duration,
    /// The wait after the first failure. It doubles after each.
    pub back_off: Duration,
}

impl Default for Timing {
    fn default() -> Self {
        Self { time_out: Duration::from_secs(15), back_off: Duration::from_millis(250) }
    }
}

/// A tile (200), a gap (204, 404, 410), or word that the cached tile holds (304).
pub struct Answer {
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq)]
enum Trouble {
    /// Trying again would not help.
    Lasting,
    /// A 5xx, a 429 or a dropped connection.
    Passing,
    /// No connection, or no answer in time. This is slow to find out, so it gets one more try only.
    Unreachable,
}

/// What holds for all tiles of the server.
#[derive(Default)]
struct Health {
    /// From `Retry-After`.
    quiet_until: Option<Instant>,
    unreachable_in_a_row: usize,
    outage: Option<(Instant, String)>,
}

pub struct Client {
    agent: Agent,
    back_off: Duration,
    health: Mutex<Health>,
}

impl Client {
    pub fn new(protocol: &str, proxy: Option<Proxy>, timing: Timing) -> Self {
        let config = Agent::config_builder()
            .user_agent(USER_AGENT)
            .accept("image/png,image/jpeg,image/webp,*/*;q=0.5")
            .http_status_as_error(false)
            .https_only(protocol == "https")
            .proxy(proxy)
            .timeout_global(Some(timing.time_out))
            .max_redirects(5)
            .max_idle_connections_per_host(MAX_REQUESTS)
            .build();
        Self { agent: config.new_agent(), back_off: timing.back_off, health: Mutex::default() }
    }

    /// Asks for a tile. With a `stale` copy to fall back on, it asks conditionally and only once.
    pub fn get(
        &self,
        url: &str,
        stale: Option<&Entry>,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<Answer> {
        let mut not_before = clock::now();
        let mut tries = 0;
        loop {
            self.wait_for_turn(not_before, is_wanted)?;
            let (trouble, reason) = match self.try_once(url, stale) {
                Ok(answer) => return Ok(answer),
                Err(failure) => failure,
            };
            tries += 1;
            let allowed = match trouble {
                Trouble::Lasting => 1,
                Trouble::Unreachable => 2,
                Trouble::Passing => MAX_TRIES,
            };
            if tries >= allowed || stale.is_some() {
                if trouble == Trouble::Unreachable {
                    let mut health = lock(&self.health);
                    health.unreachable_in_a_row += 1;
                    if health.unreachable_in_a_row >= MAX_REQUESTS {
                        health.outage = Some((clock::now() + OUTAGE, reason.clone()));
                    }
                }
                bail!(reason);
            }
            not_before = clock::now() + self.back_off * (1 << (tries - 1));
        }
    }

    fn wait_for_turn(&self, not_before: Instant, is_wanted: &dyn Fn() -> bool) -> Result<()> {
        loop {
            if !is_wanted() {
                bail!("the tile is no longer wanted");
            }
            let (health, now) = (lock(&self.health), clock::now());
            if let Some((_, reason)) = health.outage.as_ref().filter(|(end, _)| now < *end) {
                bail!(reason.clone());
            }
            let wait =
                health.quiet_until.unwrap_or(now).max(not_before).saturating_duration_since(now);
            drop(health);
            if wait.is_zero() {
                return Ok(());
            }
            if wait > LONGEST_WAIT {
                bail!("the server asked for a pause of over {} s", LONGEST_WAIT.as_secs());
            }
            threads::sleep(wait.min(WAIT_STEP));
        }
    }

    fn try_once(&self, url: &str, stale: Option<&Entry>) -> Result<Answer, (Trouble, String)> {
        let mut request = self.agent.get(url);
        if let Some(etag) = stale.and_then(|entry| entry.etag.as_deref()) {
            request = request.header("If-None-Match", etag);
        }
        if let Some(date) = stale.and_then(|entry| entry.last_modified.as_deref()) {
            request = request.header("If-Modified-Since", date);
        }
        let (head, body) = request.call().map_err(describe)?.into_parts();
        let mut health = lock(&self.health);
        health.unreachable_in_a_row = 0;
        let refusal = |trouble| Err((trouble, format!("the server answered {}", head.status)));
        match head.status.as_u16() {
            200 | 203 | 204 | 404 | 410 => drop(health),
            304 if stale.is_some() => drop(health),
            408 | 429 | 500..=599 => {
                let asked = freshness::retry_after(&head.headers).map(|wait| clock::now() + wait);
                health.quiet_until = health.quiet_until.max(asked);
                return refusal(Trouble::Passing);
            }
            _ => return refusal(Trouble::Lasting),
        }
        // The body of a 404 is read too, so that the connection can be used again.
        let body =
            decode::read_to_limit(body.into_reader()).map_err(|error| describe(error.into()))?;
        decode::check_size(body.len() as u64)
            .map_err(|error| (Trouble::Lasting, error.to_string()))?;
        let body = if head.status.is_success() { body } else { Vec::new() };
        Ok(Answer { status: head.status, headers: head.headers, body })
    }
}

/// The library's own messages may quote the URL, so none that could is passed on.
fn describe(error: ureq::Error) -> (Trouble, String) {
    use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
    use ureq::Error;
    let (trouble, reason) = match error {
        Error::Timeout(_) => (Trouble::Unreachable, "the server did not answer in time"),
        Error::HostNotFound => (Trouble::Unreachable, "the server's name was not found"),
        Error::Io(cause)
            if matches!(
                cause.kind(),
                BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof
            ) =>
        {
            (Trouble::Passing, "the connection was dropped")
        }
        Error::Io(cause) => return (Trouble::Unreachable, format!("no connection: {cause}")),
        Error::Rustls(cause) => {
            return (Trouble::Lasting, format!("no secure connection: {cause}"));
        }
        Error::ConnectionFailed => (Trouble::Unreachable, "no connection"),
        Error::ConnectProxyFailed(_) => (Trouble::Unreachable, "the proxy refused the connection"),
        Error::TooManyRedirects | Error::RedirectFailed | Error::RequireHttpsOnly(_) => {
            (Trouble::Lasting, "the server redirects in a loop, or from HTTPS to HTTP")
        }
        _ => (Trouble::Passing, "the server's answer could not be read"),
    };
    (trouble, reason.to_owned())
}

/// As curl chooses. The library alone would send plain HTTP through `HTTPS_PROXY` too.
pub fn proxy_from_environment(protocol: &str, host: &str) -> Option<Proxy> {
    let server = format!("{protocol}://{host}").parse().ok()?;
    if Proxy::try_from_env()?.is_no_proxy(&server) {
        return None;
    }
    [protocol, "all"]
        .into_iter()
        .flat_map(|kind| [format!("{kind}_proxy"), format!("{}_PROXY", kind.to_uppercase())])
        .find_map(|name| Proxy::new(&std::env::var(name).ok()?).ok())
}
