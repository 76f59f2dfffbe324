//! TLS on rustls: certificates from files, and what a service shows.

use std::path::Path;
use std::sync::Arc;

use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::crypto::{CryptoProvider, ring};
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::sign::{CertifiedKey, SingleCertAndKey};
use tokio_rustls::rustls::{self, ServerConfig};
use zeroize::Zeroizing;

use crate::error::{Error, Result};
use crate::host::files;
use crate::limits;

pub(super) const HAS_VERSIONS: &str = "ring has suites for the default versions of TLS";

/// ring builds with a C compiler alone. It has no post-quantum key exchange, which guards recorded
/// traffic against a later attacker; no answer's truth rests on TLS.
#[allow(deprecated)]
pub(super) fn provider() -> Arc<CryptoProvider> {
    Arc::new(ring::default_provider())
}

/// `chain` holds the service's certificate and then its issuers'.
pub fn acceptor(chain: &Path, key: &Path) -> Result<TlsAcceptor> {
    let identity = SingleCertAndKey::from(identity(chain, key)?);
    let config = ServerConfig::builder_with_provider(provider());
    let config = config.with_safe_default_protocol_versions().expect(HAS_VERSIONS);
    Ok(Arc::new(config.with_no_client_auth().with_cert_resolver(Arc::new(identity))).into())
}

fn identity(chain: &Path, key: &Path) -> Result<CertifiedKey> {
    let certificates = certificates(chain)?;
    let text = Zeroizing::new(files::read(key, limits::PEM_BYTES)?);
    let secret = PrivateKeyDer::from_pem_slice(&text)
        .map_err(|_| Error::invalid(key, "it holds no private key as PEM without a passphrase"))?;
    let signer = provider().key_provider.load_private_key(secret).map_err(|_| {
        let kinds = "ECDSA on P-256 or P-384, Ed25519, or RSA of 2048 to 4096 bits";
        Error::invalid(key, format_args!("its key is damaged, or of another kind than {kinds}"))
    })?;
    let matches = |certificate: &CertificateDer<'static>| {
        CertifiedKey::new(vec![certificate.clone()], signer.clone()).keys_match()
    };
    match matches(&certificates[0]) {
        Ok(()) => Ok(CertifiedKey::new(certificates, signer)),
        Err(_) if certificates.iter().any(|later| matches(later).is_ok()) => Err(Error::invalid(
            chain,
            "the key's certificate is not its first; put that before its issuers'",
        )),
        Err(rustls::Error::InconsistentKeys(_)) => Err(Error::invalid(
            key,
            format_args!(
                "it does not go with the first certificate in {}; name the key that this was made for",
                chain.display()
            ),
        )),
        Err(error) if error.to_string().contains("UnsupportedCertVersion") => Err(Error::invalid(
            chain,
            "its first certificate is of X.509 version 1; make one with a subjectAltName",
        )),
        Err(error) => {
            Err(Error::invalid(chain, format_args!("its first certificate is damaged: {error}")))
        }
    }
}

/// At least one.
pub(super) fn certificates(path: &Path) -> Result<Vec<CertificateDer<'static>>> {
    let text = files::read(path, limits::PEM_BYTES)?;
    let found = CertificateDer::pem_slice_iter(&text).collect::<Result<Vec<_>, _>>().ok();
    found.filter(|found| !found.is_empty()).ok_or_else(|| {
        Error::invalid(
            path,
            "it holds no certificate as PEM, which starts `-----BEGIN CERTIFICATE`",
        )
    })
}
