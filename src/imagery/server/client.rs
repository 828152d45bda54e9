//! Retries and patience: when to ask again, and when to leave a server alone.

use std::sync::Mutex;
use std::time::Duration;

use http::{HeaderMap, HeaderValue, header};

use super::cache::Entry;
use super::freshness;
use crate::imagery::{Consent, lock};
use crate::platform::clock::{self, Instant};
use crate::platform::network::{Answer, Failure, MAX_REQUESTS, Trouble};
use crate::platform::transport::Transport;
use crate::platform::{IS_PAGE, threads};

/// For one whole request.
pub const TIME_OUT: Duration = Duration::from_secs(15);
/// The wait after the first failure. It doubles after each.
pub const BACK_OFF: Duration = Duration::from_millis(250);
const MAX_TRIES: u32 = 4;
/// A longer `Retry-After` is obeyed by failing the tiles instead of waiting for them.
const LONGEST_WAIT: Duration = Duration::from_secs(60);
/// A server that has had its pause, and still serves nothing, is waited for no longer than this.
const PATIENCE: Duration = Duration::from_secs(10);
/// A shorter pause is not worth a message.
const LONG_PAUSE: Duration = Duration::from_secs(3);
/// How long a server is left alone once it is given up, so that the other tiles fail quickly.
const OUTAGE: Duration = Duration::from_secs(10);
const WAIT_STEP: Duration = Duration::from_millis(25);

/// What holds for all tiles of the server.
#[derive(Default)]
struct Health {
    /// From `Retry-After`.
    quiet_until: Option<Instant>,
    last_served: Option<Instant>,
    /// Since then: the tiles that met with errors, and those that found no way to the server.
    failed_in_a_row: usize,
    shut_out_in_a_row: usize,
    outage: Option<(Instant, Failure)>,
}

pub struct Client {
    pub transport: Transport,
    /// Hears of each long pause that the server asks for.
    pub on_pause: fn(Duration),
    back_off: Duration,
    health: Mutex<Health>,
}

impl Client {
    pub fn new(transport: Transport, back_off: Duration) -> Self {
        Self { transport, on_pause: |_| (), back_off, health: Mutex::default() }
    }

    /// Takes on the user's headers, if they are meant for this server, and who hears of pauses.
    pub fn agree_to(&mut self, consent: &Consent, origin: &str) {
        if let Some(headers) = consent.headers_for(origin) {
            self.transport.private_headers.extend(headers.0.clone());
        }
        self.on_pause = consent.on_pause.unwrap_or(self.on_pause);
    }

    /// Gives a tile, a gap with an empty body, or a 304 for the `stale` copy. Where that copy may
    /// stand in for an answer, it asks only once.
    pub fn get(
        &self,
        url: &str,
        stale: Option<&Entry>,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<Answer, Failure> {
        self.get_with(url, &stale.map(conditions).unwrap_or_default(), stale, is_wanted)
    }

    /// The same with any headers. With a range among them, 206 and 416 are answers too.
    pub fn get_with(
        &self,
        url: &str,
        headers: &HeaderMap,
        stale: Option<&Entry>,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<Answer, Failure> {
        let mut not_before = clock::now();
        let (mut tries, mut first_failed) = (0, None);
        loop {
            self.wait_for_turn(not_before, is_wanted)?;
            let failure = match self.try_once(url, headers, stale) {
                Ok(answer) => return Ok(answer),
                Err(failure) if failure.trouble == Trouble::Pending => return Err(failure),
                Err(failure) => failure,
            };
            tries += 1;
            let since = *first_failed.get_or_insert_with(clock::now);
            let mut health = lock(&self.health);
            if !health.allows_retry(&failure, tries, since)
                || stale.is_some_and(|entry| !entry.must_revalidate)
            {
                return Err(health.give_up(failure, tries, since));
            }
            not_before = clock::now() + self.back_off * (1 << (tries - 1));
        }
    }

    fn wait_for_turn(
        &self,
        not_before: Instant,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<(), Failure> {
        loop {
            if !is_wanted() {
                return Err(Trouble::Passing.because("the tile is no longer wanted"));
            }
            let (health, now) = (lock(&self.health), clock::now());
            if let Some((_, failure)) = health.outage.as_ref().filter(|(end, _)| now < *end) {
                return Err(failure.clone());
            }
            let wait =
                health.quiet_until.unwrap_or(now).max(not_before).saturating_duration_since(now);
            drop(health);
            if wait.is_zero() {
                return Ok(());
            }
            if wait > LONGEST_WAIT {
                let reason =
                    format!("the server asked for a pause of over {} s", LONGEST_WAIT.as_secs());
                return Err(Trouble::Busy.because(reason));
            }
            if !threads::sleep(wait.min(WAIT_STEP)) {
                return Err(Trouble::Busy.because("the server asked for a pause"));
            }
        }
    }

    fn try_once(
        &self,
        url: &str,
        headers: &HeaderMap,
        stale: Option<&Entry>,
    ) -> Result<Answer, Failure> {
        let mut answer = self.transport.get(url, headers)?;
        match answer.status.as_u16() {
            206 | 416 if headers.contains_key(header::RANGE) => {}
            200 | 400 if is_out_of_range(&answer.body) => answer.body.clear(),
            200 | 203 => {}
            204 | 404 | 410 => answer.body.clear(),
            304 if stale.is_some() => {}
            _ => {
                let pause = freshness::retry_after(&answer.headers);
                let failure = Failure::of_status(answer.status, pause.is_some());
                if let Some(pause) = pause.filter(|_| failure.trouble == Trouble::Busy) {
                    self.pause(pause);
                }
                return Err(failure);
            }
        }
        let mut health = lock(&self.health);
        (health.failed_in_a_row, health.shut_out_in_a_row) = (0, 0);
        health.last_served = Some(clock::now());
        Ok(answer)
    }

    fn pause(&self, pause: Duration) {
        let (mut health, now) = (lock(&self.health), clock::now());
        // Only the first since the server last served, as a later one may not be waited for.
        let is_news = health.quiet_until.is_none_or(|end| Some(end) < health.last_served);
        health.quiet_until = health.quiet_until.max(Some(now + pause));
        drop(health);
        if is_news && (LONG_PAUSE..=LONGEST_WAIT).contains(&pause) {
            (self.on_pause)(pause);
        }
    }
}

impl Health {
    fn has_served(&self, since: Instant) -> bool {
        self.last_served > Some(since)
    }

    /// `since` is when the tile first failed.
    fn allows_retry(&self, failure: &Failure, tries: u32, since: Instant) -> bool {
        match failure.trouble {
            // It cannot wait between tries.
            _ if IS_PAGE => false,
            Trouble::Unreachable => tries < 2,
            Trouble::Passing => tries < MAX_TRIES && self.failed_in_a_row < MAX_REQUESTS,
            Trouble::Busy => {
                let is_soon = self.quiet_until.is_none_or(|end| end < since + PATIENCE);
                tries < MAX_TRIES && (tries == 1 || is_soon || self.has_served(since))
            }
            _ => false,
        }
    }

    /// Counts a tile as lost, and gives up the whole server if the rest would fare no better.
    fn give_up(&mut self, mut failure: Failure, tries: u32, since: Instant) -> Failure {
        let is_outage = match failure.trouble {
            Trouble::Lasting | Trouble::Forbidden | Trouble::Pending => {
                self.shut_out_in_a_row = 0;
                false
            }
            Trouble::Passing => {
                self.failed_in_a_row += 1;
                false
            }
            Trouble::Busy if tries == 1 || self.has_served(since) => false,
            Trouble::Busy => {
                failure.reason += " again and again, so it was given up: try later";
                true
            }
            Trouble::Unreachable | Trouble::Unauthorized | Trouble::Blocked => {
                self.shut_out_in_a_row += 1;
                self.shut_out_in_a_row >= MAX_REQUESTS
            }
        };
        if is_outage {
            let end = clock::now() + OUTAGE;
            self.outage = Some((self.quiet_until.unwrap_or(end).max(end), failure.clone()));
        }
        failure
    }
}

fn conditions(stale: &Entry) -> HeaderMap {
    [(header::IF_NONE_MATCH, &stale.etag), (header::IF_MODIFIED_SINCE, &stale.last_modified)]
        .into_iter()
        .filter_map(|(name, value)| Some((name, HeaderValue::try_from(value.as_ref()?).ok()?)))
        .collect()
}

/// WMTS's exception for a tile outside the layer.
fn is_out_of_range(body: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&body[..body.len().min(2048)]);
    start.contains("TileOutOfRange")
}
