//! Why a request failed, in words that hold no URL and say what to do.

use std::io;

use rustls::CertificateError;
use ureq::Error;
use ureq::http::StatusCode;

use super::proxy::Proxy;
use super::template::LEVELS_ADVICE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// Trying this tile again would not help.
    Lasting,
    /// A 403, which is also how a bucket says that it has no such file.
    Forbidden,
    /// A 401. No tile will do better.
    Unauthorized,
    /// A bad certificate, proxy or proxy password. No tile will do better.
    Blocked,
    /// A 5xx or a dropped connection.
    Passing,
    /// A 429, or any answer that asks for a pause.
    Busy,
    /// No connection, or no answer in time. This is slow to find out.
    Unreachable,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{reason}")]
pub struct Failure {
    pub trouble: Trouble,
    pub reason: String,
}

impl Trouble {
    pub fn because(self, reason: impl Into<String>) -> Failure {
        Failure { trouble: self, reason: reason.into() }
    }
}

const PROXY_LOGIN_ADVICE: &str = "put USER:PASSWORD@ before its host in the proxy variable";

impl Failure {
    pub fn of_status(status: StatusCode, asks_for_pause: bool) -> Self {
        let answered = format!("the server answered {status}");
        match status.as_u16() {
            400 | 422 => {
                Trouble::Lasting.because(format!("{answered}: check the URL; {LEVELS_ADVICE}"))
            }
            401 => Trouble::Unauthorized.because(format!("{answered}: check the key or password")),
            403 => Trouble::Forbidden.because(format!(
                "{answered}: check the key, which may have expired; {LEVELS_ADVICE}"
            )),
            407 => Trouble::Blocked
                .because(format!("the proxy answered {status}: {PROXY_LOGIN_ADVICE}")),
            429 => Trouble::Busy.because(answered),
            408 | 500..=599 if asks_for_pause => Trouble::Busy.because(answered),
            408 | 500..=599 => Trouble::Passing.because(answered),
            _ => Trouble::Lasting.because(answered),
        }
    }

    /// The library's own messages may quote the URL, so none that could is passed on.
    pub fn of_error(error: Error, proxy: Option<&Proxy>) -> Self {
        use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
        let way = proxy.map(|proxy| format!(" through the proxy {proxy}")).unwrap_or_default();
        let unreachable = Trouble::Unreachable;
        match error {
            Error::Timeout(_) => {
                unreachable.because(format!("the server did not answer in time{way}"))
            }
            Error::HostNotFound => {
                unreachable.because(format!("the server's name was not found{way}"))
            }
            Error::ConnectionFailed => unreachable.because(format!("no connection{way}")),
            Error::Rustls(cause) => Self::of_tls(&cause),
            Error::Io(cause) => match cause.get_ref().and_then(|inner| inner.downcast_ref()) {
                Some(tls) => Self::of_tls(tls),
                None if matches!(
                    cause.kind(),
                    BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof
                ) =>
                {
                    Trouble::Passing.because(format!("the connection{way} was dropped"))
                }
                None => unreachable.because(format!("no connection{way}: {cause}")),
            },
            Error::ConnectProxyFailed(cause) if cause.contains("407") => {
                Self::of_status(StatusCode::PROXY_AUTHENTICATION_REQUIRED, false)
            }
            Error::ConnectProxyFailed(cause) => {
                unreachable.because(format!("no tunnel{way}: {cause}"))
            }
            Error::Http(_) | Error::BadUri(_) => {
                Trouble::Lasting.because("the address cannot be requested")
            }
            _ => Trouble::Passing.because("the server's answer could not be read"),
        }
    }

    fn of_tls(error: &rustls::Error) -> Self {
        use CertificateError::{BadSignature, Other, UnknownIssuer};
        Trouble::Blocked.because(match error {
            rustls::Error::InvalidCertificate(UnknownIssuer | BadSignature) => {
                "the server's certificate is from an unknown authority: add the authority to the \
                 system's store, or set SSL_CERT_FILE to its PEM file"
                    .to_owned()
            }
            rustls::Error::InvalidCertificate(Other(cause))
                if cause.to_string().contains("CaUsedAsEndEntity") =>
            {
                "the server's certificate is itself marked as an authority: it needs one with \
                 CA:FALSE, and SSL_CERT_FILE set to the PEM file of whoever signed that"
                    .to_owned()
            }
            _ => format!("no secure connection: {error}"),
        })
    }
}
