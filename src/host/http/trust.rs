//! Whom a client trusts. reqwest has one set of roots for a server and for its proxy, and reads
//! them even for `http://`. So this picks the roots, and leaves each check to rustls.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use tokio_rustls::rustls::client::danger::{
    HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier,
};
use tokio_rustls::rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use tokio_rustls::rustls::crypto::{
    WebPkiSupportedAlgorithms, verify_tls12_signature, verify_tls13_signature,
};
use tokio_rustls::rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use tokio_rustls::rustls::server::ParsedCertificate;
use tokio_rustls::rustls::{
    self, ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme,
};

use super::{proxy, tls};
use crate::error::{Error, Result};

/// They are read when they are first needed, since that takes milliseconds.
static SYSTEM_ROOTS: LazyLock<RootCertStore> =
    LazyLock::new(|| roots(rustls_native_certs::load_native_certs().certs));

fn roots(certificates: Vec<CertificateDer<'_>>) -> RootCertStore {
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    roots
}

/// Trusts the certificates in `ca_file`, or else the system's. A proxy may always use the latter.
pub fn client_config(ca_file: Option<&Path>) -> Result<ClientConfig> {
    let read = |path| match roots(tls::certificates(path)?) {
        none if none.is_empty() => Err(Error::invalid(path, "its certificates are damaged")),
        roots => Ok(roots),
    };
    let provider = tls::provider();
    let algorithms = provider.signature_verification_algorithms;
    let trust = Trust { own_roots: ca_file.map(read).transpose()?, algorithms };
    let config = ClientConfig::builder_with_provider(provider);
    let config = config.with_safe_default_protocol_versions().expect(tls::HAS_VERSIONS);
    Ok(config.dangerous().with_custom_certificate_verifier(Arc::new(trust)).with_no_client_auth())
}

#[derive(Debug)]
struct Trust {
    own_roots: Option<RootCertStore>,
    algorithms: WebPkiSupportedAlgorithms,
}

impl ServerCertVerifier for Trust {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        issuers: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        _ocsp_response: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        let (certificate, all) = (ParsedCertificate::try_from(certificate)?, self.algorithms.all);
        let verify = |roots: &RootCertStore| {
            verify_server_cert_signed_by_trust_anchor(&certificate, roots, issuers, now, all)
        };
        match &self.own_roots {
            Some(roots) if !proxy::is_https_proxy(&name.to_str()) => verify(roots),
            Some(roots) => verify(roots).or_else(|_| verify(&SYSTEM_ROOTS)),
            None => verify(&SYSTEM_ROOTS),
        }?;
        verify_server_name(&certificate, name).map(|()| ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
