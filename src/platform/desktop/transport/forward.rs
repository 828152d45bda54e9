//! Plain HTTP through a proxy, as `GET http://host/path`.
//!
//! ureq would ask for a tunnel, which proxies such as Squid allow only to port 443.

use ureq::Error;
use ureq::config::Config;
use ureq::http::Uri;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, DefaultConnector, NextTimeout, Transport,
};

const METHOD: &[u8] = b"GET ";

/// Connects to the proxy, whichever server is asked for.
#[derive(Debug)]
pub struct ForwardingConnector {
    pub proxy: Uri,
    /// For the connection to the proxy itself, so it names no proxy.
    pub direct: Config,
}

impl Connector for ForwardingConnector {
    type Out = Forwarded;

    fn connect(
        &self,
        details: &ConnectionDetails,
        _: Option<()>,
    ) -> Result<Option<Forwarded>, Error> {
        let to_proxy = ConnectionDetails {
            uri: &self.proxy,
            addrs: details.resolver.resolve(&self.proxy, &self.direct, details.timeout)?,
            config: &self.direct,
            current_time: details.current_time.clone(),
            run_connector: details.run_connector.clone(),
            register_shutdown: details.register_shutdown.clone(),
            ..*details
        };
        let host = details.uri.host().unwrap_or_default();
        let port = details.uri.port_u16().map(|port| format!(":{port}")).unwrap_or_default();
        let transport = DefaultConnector::new().connect(&to_proxy, None)?;
        Ok(transport.map(|inner| Forwarded { inner, origin: format!("http://{host}{port}") }))
    }
}

/// A connection to the proxy, for one server's requests.
#[derive(Debug)]
pub struct Forwarded {
    inner: Box<dyn Transport>,
    origin: String,
}

impl Transport for Forwarded {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn transmit_output(&mut self, mut amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let output = self.inner.buffers().output();
        if output[..amount].starts_with(METHOD) {
            let line = [METHOD, self.origin.as_bytes(), &output[METHOD.len()..amount]].concat();
            amount = line.len();
            output.get_mut(..amount).ok_or(Error::ConnectionFailed)?.copy_from_slice(&line);
        }
        self.inner.transmit_output(amount, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.inner.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }
}
