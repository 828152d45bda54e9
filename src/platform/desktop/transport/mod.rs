//! One request and its redirects, each by the proxy and with the secrets that its host may have.

mod errors;
mod forward;
mod proxy;
mod trust;

use std::io::Read;
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use http::{HeaderMap, Response, StatusCode, header};
use ureq::tls::TlsConfig;
use ureq::unversioned::resolver::DefaultResolver;
use ureq::{Agent, ProxyProtocol};
use url::Url;

use self::forward::ForwardingConnector;
pub use self::proxy::Proxies;
use self::proxy::Proxy;
pub use self::trust::Trust;
use crate::platform::network::{
    self, Answer, Failure, MAX_BODY_BYTES, MAX_REQUESTS, MAX_UNRANGED_BYTES, Trouble,
};
use crate::platform::threads::lock;

const USER_AGENT: &str =
    concat!("tileglobe/", env!("CARGO_PKG_VERSION"), " (desktop map tile viewer)");
const MAX_REDIRECTS: usize = 5;

/// Each route has its own pool of connections.
#[derive(PartialEq)]
struct Route {
    proxy: Option<Proxy>,
    is_secure: bool,
}

pub struct Transport {
    /// Only for the server that was asked.
    pub private_headers: HeaderMap,
    proxies: Proxies,
    /// For one whole request.
    time_out: Duration,
    /// Reading it takes a while, so that waits for the first secure request.
    trust: OnceLock<Result<Trust, String>>,
    agents: Mutex<Vec<(Route, Agent)>>,
}

impl Transport {
    /// One that goes through the proxies that the environment names.
    pub fn new(time_out: Duration) -> Self {
        Self::through(Proxies::from_environment(), time_out)
    }

    pub fn through(proxies: Proxies, time_out: Duration) -> Self {
        let private_headers = HeaderMap::new();
        Self {
            private_headers,
            proxies,
            time_out,
            trust: OnceLock::new(),
            agents: Mutex::default(),
        }
    }

    /// Follows redirects itself, because the library would send the user's headers to any host.
    pub fn get(&self, url: &str, headers: &HeaderMap) -> Result<Answer, Failure> {
        let lasting = |reason| Trouble::Lasting.because(reason);
        let first = Url::parse(url).map_err(|_| lasting("the tile's address is not a URL"))?;
        let (mut address, mut redirects) = (first.clone(), Vec::new());
        while redirects.len() <= MAX_REDIRECTS {
            let mut headers = headers.clone();
            if is_same_server(&first, &address) {
                headers.extend(self.private_headers.clone());
            }
            let (head, body) = self.send(&address, headers)?.into_parts();
            let is_redirect = matches!(head.status.as_u16(), 301..=303 | 307 | 308);
            let location = head.headers.get(header::LOCATION).and_then(|value| value.to_str().ok());
            let Some(location) = location.map(str::trim).filter(|_| is_redirect) else {
                return Ok(Answer { status: head.status, headers: head.headers, body, redirects });
            };
            address = address
                .join(location)
                .ok()
                .filter(|next| ["https", address.scheme()].contains(&next.scheme()))
                .ok_or_else(|| lasting("the server redirects to an address that is not HTTPS"))?;
            redirects.push((head.status, head.headers));
        }
        Err(lasting("the server redirects in a loop"))
    }

    fn send(&self, address: &Url, mut headers: HeaderMap) -> Result<Response<Vec<u8>>, Failure> {
        let proxy =
            self.proxies.for_address(address).map_err(|why| Trouble::Blocked.because(why))?;
        let forwarder = proxy.as_ref().filter(|proxy| proxy.forwards(address));
        if let Some(login) = forwarder.and_then(|proxy| proxy.login.as_ref()) {
            headers.insert(header::PROXY_AUTHORIZATION, login.header());
        }
        let mut request = self.agent(address, proxy.as_ref())?.get(address.as_str());
        for (name, value) in &headers {
            request = request.header(name, value);
        }
        let describe = |error| Failure::of_error(error, proxy.as_ref());
        let (head, body) = request.call().map_err(describe)?.into_parts();
        let ignores_range = headers.contains_key(header::RANGE) && head.status == StatusCode::OK;
        let most_bytes = if ignores_range { MAX_UNRANGED_BYTES } else { MAX_BODY_BYTES };
        // The body of a refusal is read too, so that the connection can be used again.
        let (mut reader, mut bytes) = (body.into_reader().take(most_bytes + 1), Vec::new());
        reader.read_to_end(&mut bytes).map_err(|error| describe(error.into()))?;
        if bytes.len() as u64 > most_bytes {
            return Err(network::too_long(ignores_range));
        }
        Ok(Response::from_parts(head, bytes))
    }

    fn agent(&self, address: &Url, proxy: Option<&Proxy>) -> Result<Agent, Failure> {
        let route = Route { proxy: proxy.cloned(), is_secure: address.scheme() == "https" };
        let mut agents = lock(&self.agents);
        if let Some((_, agent)) = agents.iter().find(|(known, _)| *known == route) {
            return Ok(agent.clone());
        }
        let mut tls = TlsConfig::builder();
        if route.is_secure
            || proxy.is_some_and(|proxy| proxy.inner.protocol() == ProxyProtocol::Https)
        {
            let trust = self.trust.get_or_init(Trust::of_machine).as_ref();
            tls = tls.root_certs(trust.map_err(|why| Trouble::Blocked.because(why))?.roots.clone());
        }
        let tls = tls.build();
        let config = |proxy: Option<&Proxy>| {
            Agent::config_builder()
                .user_agent(USER_AGENT)
                .accept("image/png,image/jpeg,image/webp,*/*;q=0.5")
                .http_status_as_error(false)
                .proxy(proxy.map(|proxy| proxy.inner.clone()))
                .tls_config(tls.clone())
                .timeout_global(Some(self.time_out))
                .max_redirects(0)
                .max_idle_connections_per_host(MAX_REQUESTS)
                .build()
        };
        let agent = match proxy.filter(|proxy| proxy.forwards(address)) {
            Some(forwarder) => {
                let connector = ForwardingConnector {
                    proxy: forwarder.inner.uri().clone(),
                    direct: config(None),
                };
                Agent::with_parts(config(proxy), connector, DefaultResolver::default())
            }
            None => config(proxy).new_agent(),
        };
        agents.push((route, agent.clone()));
        Ok(agent)
    }
}

/// The same host and port, or the usual step from HTTP to HTTPS.
fn is_same_server(first: &Url, next: &Url) -> bool {
    first.origin() == next.origin()
        || first.host() == next.host() && first.port().is_none() && next.port().is_none()
}
