//! The HTTP and TLS libraries' errors, in the program's words.

use std::io;

use http::StatusCode;
use rustls::CertificateError;
use ureq::Error;

use super::proxy::Proxy;
use crate::platform::network::{Failure, Trouble};

impl Failure {
    /// The library's own messages may quote the URL, so none that could is passed on.
    pub(super) fn of_error(error: Error, proxy: Option<&Proxy>) -> Self {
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
