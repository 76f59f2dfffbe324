//! X25519 (RFC 7748).

#[unsafe(no_mangle)]
pub extern "C" fn x25519(scalar: &[u8; 32], point: &[u8; 32], shared: &mut [u8; 32]) {
    *shared = x25519_dalek::x25519(*scalar, *point);
}
