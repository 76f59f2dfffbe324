//! Outgoing HTTP, for the client and for stores: URLs, proxies, TLS, and connections that are kept.

mod connect;
mod proxy;
mod tasks;
pub mod tls;
mod url;

use std::error::Error as StdError;
use std::io;
use std::path::Path;

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::header::{HeaderValue, PROXY_AUTHORIZATION, USER_AGENT};
use hyper::{Request, Response, Uri};
use hyper_util::client::legacy::Client;
use hyper_util::rt::{TokioExecutor, TokioTimer};

use self::connect::Connector;
use self::proxy::Proxy;
pub use self::tasks::{Task, wait};
pub use self::url::{Url, without_password};
use crate::error::Result;
use crate::limits;

/// Sends requests. It follows no redirect, and sets no limit on the time of an exchange.
#[derive(Clone, Debug)]
pub struct Agent(Client<Connector, Full<Bytes>>);

/// Why an attempt brought no response.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Sending the same request again may work.
    #[error("{0}")]
    Passing(String),
    #[error("{0}")]
    Lasting(String),
}

impl Agent {
    /// Trusts the certificates in `ca_file`, or else the system's.
    pub fn new(ca_file: Option<&Path>) -> Result<Agent> {
        let connector = Connector::new(ca_file.map(tls::trusting_file).transpose()?);
        let mut client = Client::builder(TokioExecutor::new());
        client.pool_timer(TokioTimer::new()).pool_idle_timeout(limits::CLIENT_IDLE_TIME);
        Ok(Agent(client.build(connector)))
    }

    /// Fails if the environment names a proxy for `uri` that cannot be used.
    pub fn check_route(uri: &Uri) -> Result<()> {
        Proxy::from_environment(uri).map(drop)
    }

    pub async fn send(&self, mut request: Request<Bytes>) -> Result<Response<Incoming>, Failure> {
        // Through a tunnel the server would see this header, so there it goes with CONNECT alone.
        if !url::is_https(request.uri())
            && let Some(login) = Proxy::from_environment(request.uri())?.and_then(|it| it.url.login)
        {
            request.headers_mut().insert(PROXY_AUTHORIZATION, login);
        }
        let name = HeaderValue::from_static(concat!("vram/", env!("CARGO_PKG_VERSION")));
        request.headers_mut().insert(USER_AGENT, name);
        self.0.request(request.map(Full::new)).await.map_err(|error| Failure::of(&error))
    }
}

impl Failure {
    /// The layers around the root cause add nothing that a user could act on.
    pub fn of(error: &(dyn StdError + 'static)) -> Failure {
        let cause = root_cause(error);
        if let Some(Failure::Lasting(why)) = cause.downcast_ref() {
            return Failure::Lasting(why.clone());
        }
        let was_cut = cause.downcast_ref().is_some_and(hyper::Error::is_incomplete_message)
            || cause.downcast_ref().is_some_and(|error: &io::Error| {
                matches!(
                    error.kind(),
                    io::ErrorKind::ConnectionReset | io::ErrorKind::UnexpectedEof
                )
            });
        if was_cut {
            return Failure::Passing("the connection was closed before a whole answer came".into());
        }
        if cause.downcast_ref().is_some_and(hyper::Error::is_parse) {
            return Failure::Lasting("its answer is not HTTP; should the URL be https://?".into());
        }
        Failure::Passing(cause.to_string())
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Failure {
        Failure::Lasting(error.to_string())
    }
}

pub fn root_cause<'a>(error: &'a (dyn StdError + 'static)) -> &'a (dyn StdError + 'static) {
    error.source().map_or(error, root_cause)
}
