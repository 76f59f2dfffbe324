//! ChaCha20 with a 64-bit nonce and a 64-bit block counter.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx512;

use chacha20::ChaCha20Legacy;
use chacha20::cipher::{KeyIvInit, StreamCipher, StreamCipherSeek};

use super::label::{LABEL_BYTES, wipe};

pub const BLOCK_BYTES: usize = 64;

/// Encrypts or decrypts `bytes`, with the keystream from `first_block` on.
pub fn apply_keystream(key: &[u8; 32], nonce: u64, first_block: u32, bytes: &mut [u8]) {
    #[cfg(all(test, feature = "std"))]
    crate::scheme_tests::transcript::note_keystream(key, nonce, bytes.len());
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = avx512::Avx512::detect() {
        return avx512.apply_keystream(key, nonce, first_block, bytes);
    }
    apply_narrower_keystream(key, nonce, first_block, bytes);
}

/// The same bytes, without AVX-512.
fn apply_narrower_keystream(key: &[u8; 32], nonce: u64, first_block: u32, bytes: &mut [u8]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = avx2::Avx2::detect() {
        return avx2.apply_keystream(key, nonce, first_block, bytes);
    }
    apply_portable_keystream(key, nonce, first_block, bytes);
}

/// The same bytes, from the `chacha20` crate.
pub fn apply_portable_keystream(key: &[u8; 32], nonce: u64, first_block: u32, bytes: &mut [u8]) {
    /// The crate makes four blocks in the time of one, but only when it is asked for all four.
    const BATCH_BYTES: usize = 4 * BLOCK_BYTES;
    let mut cipher = ChaCha20Legacy::new(key.into(), &nonce.to_le_bytes().into());
    cipher.seek(u64::from(first_block) * BLOCK_BYTES as u64);
    let (batches, rest) = bytes.split_at_mut(bytes.len() - bytes.len() % BATCH_BYTES);
    cipher.apply_keystream(batches);
    if !rest.is_empty() {
        let mut padded = [[0; LABEL_BYTES]; BATCH_BYTES / LABEL_BYTES];
        let batch = padded.as_flattened_mut();
        batch[..rest.len()].copy_from_slice(rest);
        cipher.apply_keystream(batch);
        rest.copy_from_slice(&batch[..rest.len()]);
        wipe(&mut padded);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_gives_the_crates_bytes() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in (0..2200).chain([1 << 18]) {
            // The bytes on either side show a write that strays.
            let (inside, nonce) = (3..3 + length, random.u64(..));
            let (mut key, mut plain) = ([0; 32], vec![0; length + 70]);
            random.fill(&mut key);
            random.fill(&mut plain);
            let (first_block, mut expected) = (random.u32(..3), plain.clone());
            let mut reference = ChaCha20Legacy::new(&key.into(), &nonce.to_le_bytes().into());
            reference.apply_keystream(&mut vec![0; first_block as usize * BLOCK_BYTES]);
            reference.apply_keystream(&mut expected[inside.clone()]);
            for cipher in [apply_keystream, apply_narrower_keystream, apply_portable_keystream] {
                let mut bytes = plain.clone();
                cipher(&key, nonce, first_block, &mut bytes[inside.clone()]);
                assert!(bytes == expected, "{length} bytes");
            }
        }
    }
}
