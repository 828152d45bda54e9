//! Which proxy a request goes through, by curl's reading of the environment.

use std::fmt;
use std::net::IpAddr;

use ipnet::IpNet;
use percent_encoding::percent_decode_str;
use ureq::ProxyProtocol;
use ureq::http::Uri;
use url::{Host, Url};

use crate::platform::network::{self, Login};

/// It is shown without its login.
#[derive(Clone, PartialEq, Eq)]
pub struct Proxy {
    /// The variable that names it.
    pub(super) variable: String,
    pub(super) login: Option<Login>,
    pub(super) inner: ureq::Proxy,
}

impl Proxy {
    fn parse(variable: &str, text: &str) -> Option<Self> {
        let (protocol, rest) = text.split_once("://").unwrap_or(("http", text));
        let protocol = ProxyProtocol::try_from(protocol).ok()?;
        let (login, address) = match rest.rsplit_once('@') {
            Some((login, address)) => (Some(Login::parse(login)), address),
            None => (None, rest),
        };
        let address: Uri = format!("http://{address}").parse().ok()?;
        let host = address.host().filter(|host| !host.is_empty())?;
        let port = match address.port_u16() {
            Some(port) => port,
            // What follows the colon is not a port.
            None if address.authority()?.as_str() != host => return None,
            None if protocol == ProxyProtocol::Https => 443,
            None => 1080,
        };
        let mut builder = ureq::Proxy::builder(protocol).host(host).port(port);
        if let Some(login) = &login {
            builder = builder
                .username(&percent_decode_str(&login.user).decode_utf8_lossy())
                .password(&percent_decode_str(&login.password).decode_utf8_lossy());
        }
        Some(Self { variable: variable.to_owned(), login, inner: builder.build().ok()? })
    }

    /// Whether it is handed whole requests for `address`, rather than asked for a tunnel.
    pub(super) fn forwards(&self, address: &Url) -> bool {
        matches!(self.inner.protocol(), ProxyProtocol::Http | ProxyProtocol::Https)
            && address.scheme() == "http"
    }
}

impl fmt::Display for Proxy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { variable, inner, .. } = self;
        let protocol = inner.protocol().to_string().to_lowercase();
        write!(formatter, "{protocol}://{}:{} ({variable})", inner.host(), inner.port())
    }
}

/// The proxy variables that are set, by name.
#[derive(Default)]
pub struct Proxies(Vec<(String, String)>);

impl Proxies {
    pub fn from_environment() -> Self {
        let names = ["http_proxy", "https_proxy", "all_proxy", "no_proxy"];
        let names = names.into_iter().flat_map(|name| [name.to_owned(), name.to_uppercase()]);
        Self(names.filter_map(|name| std::env::var(&name).ok().map(|text| (name, text))).collect())
    }

    /// The first that is not blank, so lower case outranks capitals.
    fn variable(&self, wanted: &str) -> Option<(&str, &str)> {
        let mut all = self.0.iter().map(|(name, text)| (name.as_str(), text.trim()));
        all.find(|(name, text)| name.eq_ignore_ascii_case(wanted) && !text.is_empty())
    }

    /// The proxy for `http` or `https`. A bad one is an error, since going round it might be unsafe.
    pub fn for_protocol(&self, protocol: &str) -> Result<Option<Proxy>, String> {
        let named =
            self.variable(&format!("{protocol}_proxy")).or_else(|| self.variable("all_proxy"));
        let parse = |(name, text)| {
            Proxy::parse(name, text).ok_or_else(|| {
                format!("{name} is not a proxy's address, such as http://HOST:3128 or socks5h://HOST:1080")
            })
        };
        named.map(parse).transpose()
    }

    /// The hosts that are reached directly.
    pub fn exceptions(&self) -> Option<&str> {
        self.variable("no_proxy").map(|(_, text)| text)
    }

    pub(super) fn for_address(&self, address: &Url) -> Result<Option<Proxy>, String> {
        let mut entries = self.exceptions().unwrap_or_default().split([',', ' ', '\t']);
        if entries.any(|entry| !entry.is_empty() && is_exempt(address, entry)) {
            return Ok(None);
        }
        self.for_protocol(address.scheme())
    }
}

fn is_exempt(address: &Url, entry: &str) -> bool {
    let host = address.host_str().unwrap_or_default();
    if let Some(start) = entry.strip_suffix('*') {
        return host.starts_with(&start.to_ascii_lowercase());
    }
    let number: IpAddr = match address.host() {
        Some(Host::Ipv4(number)) => number.into(),
        Some(Host::Ipv6(number)) => number.into(),
        _ => return network::is_within(host, entry.trim_start_matches(['*', '.'])),
    };
    entry.trim_matches(['[', ']']).parse() == Ok(number)
        || entry.parse::<IpNet>().is_ok_and(|network| network.contains(&number))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(variables: &[(&str, &str)], address: &str) -> Result<Option<String>, String> {
        let owned = variables.iter().map(|&(name, text)| (name.to_owned(), text.to_owned()));
        let proxy = Proxies(owned.collect()).for_address(&address.parse().unwrap())?;
        Ok(proxy.map(|proxy| proxy.to_string()))
    }

    #[test]
    fn no_proxy_takes_parent_domains_networks_and_spaces() {
        for (list, host, is_direct) in [
            ("corp.test", "tiles.corp.test", true),
            (".corp.test", "corp.test", true),
            ("*.corp.test", "a.b.corp.test.", true),
            ("corp.test", "notcorp.test", false),
            ("a.test , CORP.test.", "corp.test", true),
            ("a.test corp.test", "corp.test:81", true),
            ("10.0.0.0/8", "10.200.1.1", true),
            ("10.0.0.0/9", "10.200.1.1", false),
            ("1.1", "10.200.1.1", false),
            ("10.200.*", "10.200.1.1", true),
            ("::1", "[::1]", true),
            ("fd00::/8", "[fd12::1]", true),
            ("*", "a.test", true),
            (",", "a.test", false),
        ] {
            let variables = [("all_proxy", "p.test:1"), ("no_proxy", list)];
            let proxy = chosen(&variables, &format!("http://{host}/")).unwrap();
            assert_eq!(proxy.is_none(), is_direct, "{host} with {list}");
        }
    }

    #[test]
    fn each_protocol_has_its_own_proxy_which_is_shown_without_its_password() {
        let variables = [
            ("http_proxy", ""),
            ("HTTPS_PROXY", "me@corp.test:h/u#sh@p.test:3128/"),
            ("all_proxy", "socks5h://[::1]"),
        ];
        let proxy = |address| chosen(&variables, address).unwrap().unwrap();
        assert_eq!(proxy("https://a.test"), "http://p.test:3128 (HTTPS_PROXY)");
        assert_eq!(proxy("http://a.test"), "socks5h://[::1]:1080 (all_proxy)");
        assert_eq!(chosen(&variables[..2], "http://a.test"), Ok(None));
        for bad in ["ftp://me:hush@p.test", "http://me:hush", "http://", "p.test:99999"] {
            let message = chosen(&[("all_proxy", bad)], "http://a.test").unwrap_err();
            assert!(message.starts_with("all_proxy is not") && !message.contains("hush"));
        }
    }
}
