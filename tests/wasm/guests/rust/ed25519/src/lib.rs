//! Ed25519's verification (RFC 8032), for a message of two bytes.

use ed25519_dalek::{Signature, Verifier, VerifyingKey};

#[unsafe(no_mangle)]
pub extern "C" fn ed25519(key: &[u8; 32], message: &[u8; 2], signature: &[u8; 64]) -> bool {
    let signature = Signature::from_bytes(signature);
    VerifyingKey::from_bytes(key).is_ok_and(|key| key.verify(message, &signature).is_ok())
}
