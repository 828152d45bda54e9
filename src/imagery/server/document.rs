//! An address with no placeholders: a TileJSON document, or an archive that is read by ranges.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, bail, ensure};
use http::{HeaderMap, HeaderValue, StatusCode, header};
use url::Url;

use super::client::{self, Client};
use super::freshness;
use crate::imagery::{Consent, redact, secrets};
use crate::platform::IS_PAGE;
use crate::platform::network::{Answer, Login};
use crate::platform::transport::Transport;
use crate::support::bad_input::bad_input;

/// In PMTiles, these hold the header and the root directory.
const START_BYTES: u64 = 16_384;
/// An address that ends so is one tile's, where a template was meant.
const TILE_ENDINGS: [&str; 6] = [".png", ".jpg", ".jpeg", ".webp", ".pbf", ".mvt"];

/// It may hold a key, so it has no `Debug` or `Display`.
pub struct Document {
    /// Without the login.
    pub(super) url: Url,
    pub(super) login: Option<String>,
    /// Fit to show.
    pub name: String,
    client: Client,
}

impl Document {
    /// Whether imagery should be opened as a document, and not as a template.
    pub fn is_named_by(text: &str) -> bool {
        let text = text.trim().to_ascii_lowercase();
        let path = text.split(['?', '#']).next().unwrap_or_default();
        (text.starts_with("http://") || text.starts_with("https://"))
            && !["{", "}", "%7b", "/mapserver", "service=wm"].iter().any(|mark| text.contains(mark))
            && !TILE_ENDINGS.iter().any(|ending| path.ends_with(ending))
            && path.trim_end_matches('/').matches('/').count() > 2
    }

    /// Sends nothing.
    pub fn new(text: &str, consent: &Consent) -> Result<Self> {
        let name = redact(text.trim());
        let (protocol, rest) = text.trim().split_once("://").unwrap_or_default();
        let (login, rest) = secrets::split_login(rest);
        if rest.contains(secrets::MARK) {
            return Err(bad_input(format!(
                "{name} was saved without its key: give the whole URL with --imagery"
            )));
        }
        let mut url = Url::parse(&format!("{protocol}://{rest}"))
            .map_err(|error| bad_input(format!("{name} is not a URL: {error}")))?;
        url.set_fragment(None);
        let transport = Transport::new(client::TIME_OUT);
        let mut client = Client::new(transport, client::BACK_OFF);
        if let Some(login) = login {
            client
                .transport
                .private_headers
                .insert(header::AUTHORIZATION, Login::parse(login).header());
        }
        client.agree_to(consent, &url.origin().ascii_serialization());
        Ok(Self { url, login: login.map(str::to_owned), name, client })
    }

    /// Whether its name says that it is JSON, which is not worth asking for by ranges.
    fn is_json(&self) -> bool {
        self.url.path().to_ascii_lowercase().ends_with("json")
    }

    fn get(&self, range: Option<(u64, u64)>) -> Result<Answer> {
        let mut headers = HeaderMap::new();
        headers.insert(header::ACCEPT, HeaderValue::from_static("*/*"));
        if let Some((offset, length)) = range {
            let last = offset.saturating_add(length - 1);
            headers.insert(header::RANGE, format!("bytes={offset}-{last}").try_into()?);
            headers.insert(header::ACCEPT_ENCODING, HeaderValue::from_static("identity"));
        }
        let answer = self.client.get_with(self.url.as_str(), &headers, None, &|| true)?;
        if matches!(answer.status.as_u16(), 204 | 404 | 410) {
            return Err(bad_input(format!("the server answered {}", answer.status)));
        }
        Ok(answer)
    }
}

/// One version of a document.
pub struct RemoteFile {
    pub document: Arc<Document>,
    pub length: u64,
    /// The first bytes, or all of a small file.
    start: Vec<u8>,
    etag: Option<String>,
    has_changed: AtomicBool,
}

impl RemoteFile {
    pub fn open(document: Arc<Document>) -> Result<Self> {
        let mut answer = document.get((!document.is_json()).then_some((0, START_BYTES)))?;
        // Some servers refuse a range that runs past the end of a tiny file.
        if answer.status == StatusCode::RANGE_NOT_SATISFIABLE {
            let length = whole_length(&answer).filter(|length| (1..START_BYTES).contains(length));
            answer = document.get(length.map(|length| (0, length)))?;
        }
        let length = match answer.status {
            StatusCode::PARTIAL_CONTENT => whole_length(&answer).unwrap_or(u64::MAX),
            _ => answer.body.len() as u64,
        };
        let etag = etag(&answer);
        Ok(Self { document, length, start: answer.body, etag, has_changed: AtomicBool::new(false) })
    }

    pub fn start(&self) -> &[u8] {
        &self.start
    }

    pub fn whole(&self) -> Result<Vec<u8>> {
        if self.start.len() as u64 == self.length {
            Ok(self.start.clone())
        } else {
            Ok(self.document.get(None)?.body)
        }
    }

    /// Whether the server has shown that it now has another version.
    pub fn has_changed(&self) -> bool {
        self.has_changed.load(Ordering::Relaxed)
    }

    pub fn range(&self, offset: u64, length: u64) -> Result<Vec<u8>> {
        let cut = |bytes: &[u8]| {
            Some(
                bytes
                    .get(usize::try_from(offset).ok()?..)?
                    .get(..usize::try_from(length).ok()?)?
                    .to_vec(),
            )
        };
        if let Some(bytes) = cut(&self.start).or_else(|| (length == 0).then(Vec::new)) {
            return Ok(bytes);
        }
        let answer = self.document.get(Some((offset, length)))?;
        if answer.status == StatusCode::RANGE_NOT_SATISFIABLE
            || etag(&answer).zip(self.etag.as_ref()).is_some_and(|(new, old)| new != *old)
            || self.length != u64::MAX
                && whole_length(&answer).is_some_and(|new| new != self.length)
        {
            self.has_changed.store(true, Ordering::Relaxed);
            bail!("the archive keeps changing on the server");
        }
        if answer.status != StatusCode::PARTIAL_CONTENT {
            return cut(&answer.body).context("the server sent too little");
        }
        // A browser hides this header from a page, unless the server exposes it.
        let sent = freshness::text(&answer.headers, "content-range");
        ensure!(
            answer.body.len() as u64 == length
                && sent.map_or(IS_PAGE, |sent| sent.contains(&format!(" {offset}-"))),
            "the server sent another range than was asked for"
        );
        Ok(answer.body)
    }
}

fn etag(answer: &Answer) -> Option<String> {
    freshness::text(&answer.headers, "etag").map(|etag| etag.trim_start_matches("W/").to_owned())
}

fn whole_length(answer: &Answer) -> Option<u64> {
    freshness::text(&answer.headers, "content-range")?.rsplit_once('/')?.1.trim().parse().ok()
}
