//! Calling an evaluator's service.

use std::path::Path;
use std::time::Duration;

use http_body_util::BodyExt;
use hyper::body::{Bytes, Incoming};
use hyper::header::{AUTHORIZATION, CONTENT_TYPE, HeaderValue};
use hyper::{Method, Request, StatusCode};
use tokio::time::{sleep, timeout};

use super::refusal;
use crate::error::{Error, ErrorKind, Result};
use crate::host::http::{self, Agent, Failure, Url, without_password};
use crate::limits;
use crate::outsourcer::{Answer, Issue, KeyFile};

const ROUTE: &str = "/v1/run";

/// A client of one service. It trusts nothing that the service says, and keeps its connections
/// for the next call.
#[derive(Clone, Debug)]
pub struct Client {
    agent: Agent,
    endpoint: Url,
    timeout: Duration,
}

impl Client {
    /// Checks `url`, such as `http://127.0.0.1:7878`, without connecting. `/v1/run` is added
    /// unless it ends the URL.
    ///
    /// `https://` trusts the system's roots. A proxy is taken from the environment, as by curl.
    pub fn new(url: &str) -> Result<Client> {
        let malformed = || {
            let why = "it is not a URL like http://127.0.0.1:7878";
            Error::new(ErrorKind::Invalid, format_args!("{}: {why}", without_password(url)))
        };
        let Url { uri, login } = Url::parse(url).ok_or_else(malformed)?;
        let base = uri.to_string();
        let base = base.trim_end_matches('/');
        let uri = format!("{}{ROUTE}", base.strip_suffix(ROUTE).unwrap_or(base));
        let endpoint = Url { uri: uri.parse().map_err(|_| malformed())?, login };
        Agent::check_route(&endpoint.uri)?;
        Ok(Client { agent: Agent::new(None)?, endpoint, timeout: limits::EXCHANGE_TIME })
    }

    /// Trusts the certificates in this PEM file, in place of the system's.
    pub fn ca_file(self, path: impl AsRef<Path>) -> Result<Client> {
        Ok(Client { agent: Agent::new(Some(path.as_ref()))?, ..self })
    }

    /// Sets how long a call may take, with all its attempts. The default is ten minutes.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Client {
        Client { timeout, ..self }
    }

    /// Issues a request for `input`, sends it, and verifies the response against that very
    /// request, so that many calls can share a key.
    ///
    /// After an error of the kind `Network` the object is spent: call again with
    /// [`Issue::Resend`].
    pub fn call(&self, key: &KeyFile, input: &[i64], issue: Issue) -> Result<Answer> {
        let request = Bytes::from(key.encode(input, issue)?);
        let response = self.exchange(request.clone()).map_err(|error| {
            error.with_remedy("the object is spent, so repeat the call with --resend")
        })?;
        key.verify_earlier(&request, &response, Path::new("the service's response"))
    }

    /// Sends a request, again if the fault may pass, and returns the response, not yet verified.
    pub fn send(&self, request: &[u8]) -> Result<Vec<u8>> {
        self.exchange(Bytes::copy_from_slice(request))
    }

    fn exchange(&self, request: Bytes) -> Result<Vec<u8>> {
        let client = self.clone();
        http::wait(async move { client.persist(request).await })?.map_err(|why| {
            let shown = without_password(&self.endpoint.uri.to_string());
            Error::new(ErrorKind::Network, format_args!("{shown}: {why}"))
        })
    }

    async fn persist(&self, request: Bytes) -> Result<Vec<u8>, String> {
        let (mut pauses, mut earlier) = (limits::CLIENT_RETRY_PAUSES.into_iter(), String::new());
        let attempts = async {
            loop {
                match (self.attempt(request.clone()).await, pauses.next()) {
                    (Err(Failure::Passing(why)), Some(pause)) => {
                        earlier = format!(", after {why}");
                        sleep(pause).await;
                    }
                    (outcome, _) => return outcome.map_err(|failure| failure.to_string()),
                }
            }
        };
        let outcome = timeout(self.timeout, attempts).await;
        outcome.map_err(|_| format!("no answer in {} s{earlier}", self.timeout.as_secs_f64()))?
    }

    async fn attempt(&self, request: Bytes) -> Result<Vec<u8>, Failure> {
        let request_bytes = request.len() as u64;
        let mut post = Request::new(request);
        (*post.method_mut(), *post.uri_mut()) = (Method::POST, self.endpoint.uri.clone());
        let headers = post.headers_mut();
        headers.insert(CONTENT_TYPE, HeaderValue::from_static("application/octet-stream"));
        headers.extend(self.endpoint.login.clone().map(|login| (AUTHORIZATION, login)));

        let (head, body) = self.agent.send(post).await?.into_parts();
        if head.status == StatusCode::OK {
            // One byte too many is enough to have it rejected.
            return read(body, limits::RESPONSE_BYTES + 1).await;
        }
        // The status says enough if the message is lost.
        let message =
            timeout(limits::CLIENT_CONNECT_TIME, read(body, limits::CLIENT_MESSAGE_BYTES));
        let message = message.await.ok().and_then(Result::ok).unwrap_or_default();
        Err(refusal::explain(&head, &message, request_bytes))
    }
}

/// The first `limit` bytes of `body`, or all if it has fewer.
async fn read(mut body: Incoming, limit: u64) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    while bytes.len() < limit as usize
        && let Some(frame) = body.frame().await
    {
        let frame = frame.map_err(|error| {
            Failure::Passing(format!("the response broke off: {}", http::root_cause(&error)))
        })?;
        bytes.extend_from_slice(&frame.into_data().unwrap_or_default());
    }
    bytes.truncate(limit as usize);
    Ok(bytes)
}
