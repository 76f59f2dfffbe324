//! Calling an evaluator's service.

use std::io::Read;
use std::net::IpAddr;
use std::path::Path;

use ureq::Agent;
use ureq::http::{StatusCode, Uri};

use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::outsourcer::{Answer, Issue, KeyFile};

const ROUTE: &str = "/v1/run";

/// A client of one service. It trusts nothing that the service says.
#[derive(Clone, Debug)]
pub struct Client {
    agent: Agent,
    endpoint: Uri,
    /// The endpoint without any password.
    shown: String,
}

/// Why one attempt brought no response.
enum Failure {
    /// Sending the same request again may work.
    Passing(String),
    Lasting(String),
}

impl Client {
    /// Checks `url`, such as `http://127.0.0.1:7878`, without connecting. `/v1/run` is added
    /// unless it ends the URL.
    ///
    /// There is no TLS. Answers are verified whatever the channel, and nothing is private.
    pub fn new(url: &str) -> Result<Client> {
        let refuse = |why| Error::new(ErrorKind::Invalid, format_args!("{url}: {why}"));
        let malformed = || refuse("it is not a URL like http://127.0.0.1:7878");
        let uri: Uri = url.parse().map_err(|_| malformed())?;
        if uri.scheme_str() == Some("https") {
            return Err(refuse(
                "this client has no TLS; use http://, or `vramctl encode`, curl and `vramctl verify`",
            ));
        }
        let (Some("http"), Some(authority), None) =
            (uri.scheme_str(), uri.authority(), uri.query())
        else {
            return Err(malformed());
        };
        let host_and_port = authority.as_str().rsplit('@').next().unwrap_or_default();
        let has_port = host_and_port != authority.host();
        if authority.host().is_empty() || has_port && authority.port_u16().unwrap_or(0) == 0 {
            return Err(malformed());
        }
        let path = uri.path().trim_end_matches('/');
        let path = path.strip_suffix(ROUTE).unwrap_or(path);

        let mut config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .max_idle_connections(0)
            .timeout_connect(Some(limits::CLIENT_CONNECT_TIME))
            .timeout_global(Some(limits::EXCHANGE_TIME));
        if is_loopback(authority.host()) {
            config = config.proxy(None);
        }
        Ok(Client {
            agent: config.build().into(),
            endpoint: format!("http://{authority}{path}{ROUTE}")
                .parse()
                .map_err(|_| malformed())?,
            shown: format!("http://{host_and_port}{path}{ROUTE}"),
        })
    }

    /// Issues a request for `input`, sends it, and verifies the response against that very
    /// request, so that many calls can share a key.
    ///
    /// After an error of the kind `Network` the object is spent: call again with
    /// [`Issue::Resend`].
    pub fn call(&self, key: &KeyFile, input: &[i64], issue: Issue) -> Result<Answer> {
        let request = key.encode(input, issue)?;
        let response = self.send(&request).map_err(|error| {
            error.with_remedy("the object is spent, so repeat the call with --resend")
        })?;
        key.verify_earlier(&request, &response, Path::new("the service's response"))
    }

    /// Sends a request, again if the fault may pass, and returns the response, not yet verified.
    pub fn send(&self, request: &[u8]) -> Result<Vec<u8>> {
        let mut pauses = limits::CLIENT_RETRY_PAUSES.into_iter();
        loop {
            match (self.attempt(request), pauses.next()) {
                (Ok(response), _) => return Ok(response),
                (Err(Failure::Passing(_)), Some(pause)) => std::thread::sleep(pause),
                (Err(Failure::Passing(why) | Failure::Lasting(why)), _) => {
                    let message = format_args!("{}: {why}", self.shown);
                    return Err(Error::new(ErrorKind::Network, message));
                }
            }
        }
    }

    fn attempt(&self, request: &[u8]) -> Result<Vec<u8>, Failure> {
        let post = self.agent.post(&self.endpoint).content_type("application/octet-stream");
        let reply = post.send(request).map_err(|error| match error {
            ureq::Error::Io(error) => Failure::Passing(error.to_string()),
            ureq::Error::Timeout(ureq::Timeout::Global) => {
                Failure::Lasting(format!("no answer in {} s", limits::EXCHANGE_TIME.as_secs()))
            }
            error => Failure::Passing(error.to_string()),
        })?;
        let status = reply.status();
        let reader = reply.into_body().into_reader();
        let mut body = Vec::new();
        if status == StatusCode::OK {
            // One byte too many is enough to have it rejected.
            return match reader.take(limits::RESPONSE_BYTES + 1).read_to_end(&mut body) {
                Ok(_) => Ok(body),
                Err(error) => Err(Failure::Passing(format!("the response broke off: {error}"))),
            };
        }
        // The status says enough if the message is lost.
        let _ = reader.take(limits::CLIENT_MESSAGE_BYTES).read_to_end(&mut body);
        let why = match String::from_utf8_lossy(&body).trim() {
            "" => status.to_string(),
            message => format!("{status}: {message}"),
        };
        let may_pass = status.is_server_error()
            || matches!(status, StatusCode::REQUEST_TIMEOUT | StatusCode::TOO_MANY_REQUESTS);
        Err(if may_pass { Failure::Passing(why) } else { Failure::Lasting(why) })
    }
}

/// A proxy would take these for its own machine.
fn is_loopback(host: &str) -> bool {
    host.eq_ignore_ascii_case("localhost")
        || host.trim_matches(['[', ']']).parse().is_ok_and(|address: IpAddr| address.is_loopback())
}
