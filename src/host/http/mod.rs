//! Outgoing HTTP on reqwest, for the client and for stores, and both ends of TLS.

mod failure;
mod proxy;
mod tasks;
pub mod tls;
mod trust;
mod urls;

use std::path::Path;

use reqwest::{Body, Client, Request, RequestBuilder, redirect};
use url::Url;

pub use self::failure::{Failure, root_cause};
use self::proxy::Proxy;
pub use self::tasks::{Task, wait};
pub use self::urls::{parse_url, without_password};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;

/// Sends requests. It follows no redirect, and sets no limit on the time of an exchange.
#[derive(Clone, Debug)]
pub struct Agent(Client);

impl Agent {
    /// Trusts the certificates in `ca_file`, or else the system's.
    pub fn new(ca_file: Option<&Path>) -> Result<Agent> {
        // `send` has refused a proxy that cannot be used.
        let proxy = reqwest::Proxy::custom(|url| Some(Proxy::from_environment(url).ok()??.url));
        let builder = Client::builder()
            .user_agent(concat!("vram/", env!("CARGO_PKG_VERSION")))
            .tls_backend_preconfigured(trust::client_config(ca_file)?)
            .proxy(proxy)
            .redirect(redirect::Policy::none())
            .connect_timeout(limits::CLIENT_CONNECT_TIME)
            .pool_idle_timeout(limits::CLIENT_IDLE_TIME);
        // A busy service leaves a large body unread for longer than reqwest would allow.
        #[cfg(target_os = "linux")]
        let builder = builder.tcp_user_timeout(None);
        builder.build().map(Agent).map_err(|error| {
            Error::new(ErrorKind::Io, format_args!("cannot set up HTTP: {}", root_cause(&error)))
        })
    }

    /// Fails if the environment names a proxy for `url` that cannot be used.
    pub fn check_route(url: &Url) -> Result<()> {
        Proxy::from_environment(url).map(drop)
    }

    /// A log-in in `url` becomes basic authentication.
    pub fn post(&self, url: Url) -> RequestBuilder {
        self.0.post(url)
    }

    pub async fn send(
        &self,
        request: reqwest::Result<Request>,
    ) -> Result<hyper::Response<Body>, Failure> {
        let request = request.map_err(|error| Failure::Lasting(root_cause(&error).to_string()))?;
        let proxy = Proxy::from_environment(request.url())?;
        let reply = self.0.execute(request).await;
        reply.map(Into::into).map_err(|error| Failure::of_request(&error, proxy.as_ref()))
    }
}
