//! From the errors of reqwest, hyper and rustls to a cause that a user can act on.

use std::error::Error as StdError;
use std::{io, iter};

use tokio_rustls::rustls::{self, CertificateError};

use super::proxy::Proxy;
use crate::limits;

type Cause = dyn StdError + 'static;

/// Starts hyper's messages about a proxy's tunnel, whose type it does not export.
const TUNNEL_ERROR: &str = "tunnel error: ";

/// Why an attempt brought no response.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Sending the same request again may work.
    #[error("{0}")]
    Passing(String),
    #[error("{0}")]
    Lasting(String),
}

impl Failure {
    pub(super) fn of_request(error: &reqwest::Error, proxy: Option<&Proxy>) -> Failure {
        if !error.is_connect() {
            return Failure::of(error);
        }
        let cause = root_cause(error);
        let mut failure = match (cause.downcast_ref(), cause.to_string().strip_prefix(TUNNEL_ERROR))
        {
            (Some(tls), _) => Failure::Lasting(explain_handshake(tls)),
            (_, Some("proxy authorization required")) => Failure::Lasting(
                "it refused a tunnel: 407; give the right USER:PASSWORD@ in that variable".into(),
            ),
            (_, Some(_)) => Failure::Passing("it opened no tunnel".into()),
            _ if error.is_timeout() => {
                let seconds = limits::CLIENT_CONNECT_TIME.as_secs();
                Failure::Passing(format!("no connection in {seconds} s"))
            }
            _ => Failure::of(error),
        };
        let is_proxys = error.url().is_some_and(|url| url.scheme() == "http")
            || causes(error).any(|cause| cause.to_string().starts_with(TUNNEL_ERROR));
        if let Some(proxy) = proxy.filter(|_| is_proxys) {
            let (Failure::Passing(why) | Failure::Lasting(why)) = &mut failure;
            why.insert_str(0, &format!("the proxy in {}: ", proxy.variable));
        }
        failure
    }

    /// The layers around the root cause add nothing that a user could act on.
    pub fn of(error: &Cause) -> Failure {
        use io::ErrorKind::{BrokenPipe, ConnectionReset, UnexpectedEof};
        let cause = root_cause(error);
        let kind = cause.downcast_ref().map(io::Error::kind);
        if cause.downcast_ref().is_some_and(hyper::Error::is_incomplete_message)
            || matches!(kind, Some(BrokenPipe | ConnectionReset | UnexpectedEof))
        {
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

fn explain_handshake(cause: &rustls::Error) -> String {
    match cause {
        // All but the first mean that a trusted issuer has the same name, such as `localhost`.
        rustls::Error::InvalidCertificate(
            CertificateError::UnknownIssuer
            | CertificateError::BadSignature
            | CertificateError::UnsupportedSignatureAlgorithmForPublicKeyContext { .. },
        ) => "its certificate is not from a trusted issuer; name the issuer's with --ca-file, or \
             for a store with AWS_CA_BUNDLE, or for a proxy with SSL_CERT_FILE"
            .into(),
        // What `openssl req -x509` makes unless it is told otherwise.
        _ if cause.to_string().contains("CaUsedAsEndEntity") => {
            "its certificate is an issuer's; make one with basicConstraints=CA:FALSE".into()
        }
        rustls::Error::InvalidMessage(_) => {
            "it does not speak TLS; should the URL be http://?".into()
        }
        _ => format!("TLS failed: {cause}"),
    }
}

/// `error` and all that is under it. The source of an I/O error would skip what that wraps.
fn causes(error: &Cause) -> impl Iterator<Item = &Cause> {
    iter::successors(Some(error), |&error| {
        match error.downcast_ref().and_then(io::Error::get_ref) {
            Some(wrapped) if wrapped.is::<io::Error>() || wrapped.is::<rustls::Error>() => {
                Some(wrapped as &Cause)
            }
            _ => error.source(),
        }
    })
}

pub fn root_cause(error: &Cause) -> &Cause {
    causes(error).last().unwrap_or(error)
}
