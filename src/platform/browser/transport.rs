//! One request, through the browser, which follows redirects and has its own cache and proxies.

use std::time::Duration;

use http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header};
use wasm_bindgen::JsCast;

use super::{js, tasks};
use crate::platform::needs_desktop;
use crate::platform::network::{
    self, Answer, Failure, MAX_BODY_BYTES, MAX_UNRANGED_BYTES, Trouble,
};

pub struct Transport {
    /// Only for the server that was asked. The browser drops a login at a redirect to another.
    pub private_headers: HeaderMap,
    time_out: Duration,
}

impl Transport {
    pub fn new(time_out: Duration) -> Self {
        Self { private_headers: HeaderMap::new(), time_out }
    }

    /// It comes short, with [`Trouble::Pending`], until the answer is there.
    pub fn get(&self, url: &str, headers: &HeaderMap) -> Result<Answer, Failure> {
        let pairs = headers.iter().chain(&self.private_headers);
        let words: Vec<String> = pairs
            .flat_map(|(name, value)| [name.as_str(), value.to_str().unwrap_or_default()])
            .map(str::to_owned)
            .collect();
        let (key, time_out_ms) = (format!("{url} {words:?}"), self.time_out.as_millis() as u32);
        let is_ranged = headers.contains_key(header::RANGE);
        // For an answer that is not partial. A range is never longer than was asked for.
        let most_bytes = if is_ranged { MAX_UNRANGED_BYTES } else { MAX_BODY_BYTES };
        let reply: js::Reply =
            tasks::need(&key, || js::request(url, words, most_bytes as u32, time_out_ms))
                .ok_or_else(|| Trouble::Pending.because("the server has not answered yet"))?
                .unchecked_into();
        match reply.trouble().as_deref() {
            None => Ok(answer(&reply)),
            Some("long") => Err(network::too_long(is_ranged)),
            Some("slow") => Err(Trouble::Unreachable.because("the server did not answer in time")),
            Some("insecure") => {
                Err(Trouble::Blocked.because(needs_desktop("reach an HTTP server from HTTPS")))
            }
            Some("origin") => Err(Trouble::Lasting.because(
                "the server does not allow cross-origin requests: it must send \
                 Access-Control-Allow-Origin, or you can use the tileglobe desktop program",
            )),
            Some(_) => Err(Trouble::Unreachable.because("no connection")),
        }
    }
}

fn answer(reply: &js::Reply) -> Answer {
    let header = |[name, value]: &[String; 2]| {
        Some((HeaderName::try_from(name).ok()?, HeaderValue::try_from(value).ok()?))
    };
    Answer {
        status: StatusCode::from_u16(reply.status()).unwrap_or(StatusCode::BAD_GATEWAY),
        headers: reply.headers().as_chunks().0.iter().filter_map(header).collect(),
        body: reply.body(),
        redirects: Vec::new(),
    }
}
