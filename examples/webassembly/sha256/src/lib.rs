//! SHA-256 from the `sha2` crate, as it is.

use sha2::{Digest, Sha256};

/// # Safety
///
/// `message` points to `length` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sha256(message: *const u8, length: usize, digest: &mut [u8; 32]) {
    // SAFETY: The caller promises it.
    let message = unsafe { std::slice::from_raw_parts(message, length) };
    *digest = Sha256::digest(message).into();
}
