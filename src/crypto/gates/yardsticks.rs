//! What the benchmark holds the kernels between: AES and nothing else, and one gate at a time.

use std::hint::black_box;

use aes::Aes128Enc;
use aes::cipher::{BlockCipherEncrypt, KeyInit};

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use super::hardware;
#[cfg(target_arch = "x86_64")]
use super::reference::Reference;
use super::reference::reference;
use super::{Backend, Kernels};
use crate::machine::Width;

/// One gate at a time, on AES-NI where there is that: single calls into the `aes` crate cost several
/// times as much, which would flatter the batches.
pub fn baseline(width: Width, key: &[u8; 16]) -> Box<dyn Kernels> {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = hardware::AesNi::detect() {
        let permute = hardware::single_permutation(simd, key);
        return Box::new(Reference::new(permute, width, key));
    }
    Box::new(reference(width, key))
}

/// Encrypts at least `blocks` independent blocks with the instructions of `backend`, and returns
/// how many. `None` if this CPU lacks them.
pub fn aes_bound(backend: Backend, blocks: usize) -> Option<usize> {
    let key = black_box([0x5a; 16]);
    match backend {
        Backend::Portable => {
            let (cipher, mut batch) = (Aes128Enc::new(&key.into()), [aes::Block::default(); 256]);
            let batches = blocks.div_ceil(batch.len());
            (0..batches).for_each(|_| cipher.encrypt_blocks(black_box(&mut batch)));
            Some(batches * batch.len())
        }
        #[cfg(target_arch = "x86_64")]
        Backend::Vaes512 => {
            Some(hardware::encrypt_in_registers(hardware::Vaes512::detect()?, &key, blocks))
        }
        #[cfg(target_arch = "x86_64")]
        Backend::Vaes256 => {
            Some(hardware::encrypt_in_registers(hardware::Vaes256::detect()?, &key, blocks))
        }
        #[cfg(target_arch = "x86_64")]
        Backend::AesNi => {
            Some(hardware::encrypt_in_registers(hardware::AesNi::detect()?, &key, blocks))
        }
        #[cfg(target_arch = "aarch64")]
        Backend::Neon => {
            Some(hardware::encrypt_in_registers(hardware::Neon::detect()?, &key, blocks))
        }
        _ => None,
    }
}
