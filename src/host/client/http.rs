//! Calling an evaluator's service.

use std::convert::Infallible;
use std::fmt;
use std::path::Path;
use std::time::Duration;

use futures_util::stream;
use http_body_util::BodyExt;
use hyper::StatusCode;
use hyper::body::Bytes;
use hyper::header::{CONTENT_LENGTH, CONTENT_TYPE};
use reqwest::Body;
use tokio::time::{sleep, timeout};
use url::Url;

use super::refusal;
use crate::error::{Error, ErrorKind, Result};
use crate::host::http::{self, Agent, Failure, parse_url, without_password};
use crate::limits;
use crate::outsourcer::{Answer, Issue, KeyFile};

const ROUTE: &str = "/v1/run";

/// A client of one service. It trusts nothing that the service says, and keeps its connections
/// for the next call.
#[derive(Clone)]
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
        let mut endpoint = parse_url(url).ok_or_else(malformed)?;
        let base = endpoint.path().trim_end_matches('/');
        endpoint.set_path(&format!("{}{ROUTE}", base.strip_suffix(ROUTE).unwrap_or(base)));
        Agent::check_route(&endpoint)?;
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
            let shown = without_password(self.endpoint.as_str());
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
        let post = (self.agent.post(self.endpoint.clone()))
            .header(CONTENT_TYPE, "application/octet-stream")
            .header(CONTENT_LENGTH, request_bytes)
            .body(held_back_if_large(request));
        let (head, body) = self.agent.send(post.build()).await?.into_parts();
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

impl fmt::Debug for Client {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Client({})", without_password(self.endpoint.as_str()))
    }
}

/// A proxy may refuse a large request by its headers, and hang up. hyper would then report the
/// write that failed, and not the answer that gives the cause. So that answer has time to come.
fn held_back_if_large(request: Bytes) -> Body {
    if request.len() <= limits::CLIENT_SMALL_BODY_BYTES {
        return request.into();
    }
    Body::wrap_stream(stream::once(async {
        sleep(limits::CLIENT_LARGE_BODY_PAUSE).await;
        Ok::<_, Infallible>(request)
    }))
}

/// The first `limit` bytes of `body`, or all if it has fewer.
async fn read(mut body: Body, limit: u64) -> Result<Vec<u8>, Failure> {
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
