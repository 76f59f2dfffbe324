//! TLS on rustls: whom a client trusts, and what a service shows.

use std::io;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use tokio_rustls::rustls::crypto::{CryptoProvider, ring};
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::{self, CertificateError, ClientConfig, RootCertStore, ServerConfig};
use tokio_rustls::{TlsAcceptor, TlsConnector};
use zeroize::Zeroizing;

use super::Failure;
use crate::error::{Error, Result};
use crate::host::files;
use crate::limits;

const HAS_VERSIONS: &str = "ring has suites for the default versions of TLS";

/// ring builds with a C compiler alone. It has no post-quantum key exchange, which guards recorded
/// traffic against a later attacker; no answer's truth rests on TLS.
#[allow(deprecated)]
fn provider() -> Arc<CryptoProvider> {
    Arc::new(ring::default_provider())
}

/// The system's roots are read when they are first needed, since that takes milliseconds.
pub fn trusting_system() -> TlsConnector {
    static CONNECTOR: LazyLock<TlsConnector> = LazyLock::new(|| {
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
        trusting(roots)
    });
    CONNECTOR.clone()
}

pub fn trusting_file(path: &Path) -> Result<TlsConnector> {
    let mut roots = RootCertStore::empty();
    match roots.add_parsable_certificates(certificates(path)?) {
        (0, _) => Err(Error::invalid(path, "its certificates are damaged")),
        _ => Ok(trusting(roots)),
    }
}

fn trusting(roots: RootCertStore) -> TlsConnector {
    let config = ClientConfig::builder_with_provider(provider());
    let config = config.with_safe_default_protocol_versions().expect(HAS_VERSIONS);
    Arc::new(config.with_root_certificates(roots).with_no_client_auth()).into()
}

/// `chain` holds the service's certificate and then its issuers'.
pub fn acceptor(chain: &Path, key: &Path) -> Result<TlsAcceptor> {
    let certificates = certificates(chain)?;
    let secret =
        PrivateKeyDer::from_pem_slice(&Zeroizing::new(files::read(key, limits::PEM_BYTES)?))
            .map_err(|_| {
                Error::invalid(key, "it holds no private key as PEM without a passphrase")
            })?;
    let config = ServerConfig::builder_with_provider(provider());
    let config = config.with_safe_default_protocol_versions().expect(HAS_VERSIONS);
    let config = config.with_no_client_auth().with_single_cert(certificates, secret);
    let config = config.map_err(|error| {
        let chain = chain.display();
        Error::invalid(
            key,
            format_args!("it does not go with the first certificate in {chain}: {error}"),
        )
    })?;
    Ok(Arc::new(config).into())
}

fn certificates(path: &Path) -> Result<Vec<CertificateDer<'static>>> {
    let text = files::read(path, limits::PEM_BYTES)?;
    let found = CertificateDer::pem_slice_iter(&text).collect::<Result<Vec<_>, _>>().ok();
    found.filter(|found| !found.is_empty()).ok_or_else(|| {
        Error::invalid(
            path,
            "it holds no certificate as PEM, which starts `-----BEGIN CERTIFICATE`",
        )
    })
}

pub fn handshake_failure(error: &io::Error) -> Failure {
    let Some(cause) = error.get_ref().and_then(|cause| cause.downcast_ref()) else {
        return Failure::Passing(format!("the TLS handshake broke off: {error}"));
    };
    Failure::Lasting(match cause {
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
    })
}
