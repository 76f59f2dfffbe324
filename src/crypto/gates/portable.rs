//! One label at a time, with AES from the `aes` crate, which finds the hardware of other CPUs.

use aes::Aes128Enc;
use aes::cipher::{Array, BlockCipherEncrypt, KeyInit};

use super::simd::Simd;
use crate::crypto::block::Block;
use crate::crypto::label::{LABEL_BYTES, Label, xor};

#[derive(Clone, Copy)]
pub struct Portable;

/// Turns each π(x) into H(x, i).
fn finish_hashes(cipher: &Aes128Enc, inner: &mut [Label], mut tweak: u64) {
    for inner in inner.chunks_mut(16) {
        let mut outer = [[0; LABEL_BYTES]; 16];
        let outer = &mut outer[..inner.len()];
        for (outer, inner) in outer.iter_mut().zip(&*inner) {
            *outer = xor(inner, &u128::from(tweak).to_le_bytes());
            tweak = tweak.wrapping_add(LABEL_BYTES as u64);
        }
        cipher.encrypt_blocks(Array::cast_slice_from_core_mut(outer));
        for (inner, outer) in inner.iter_mut().zip(&*outer) {
            *inner = xor(inner, outer);
        }
    }
}

impl Simd for Portable {
    type Vector = Label;
    type Cipher = Aes128Enc;
    const LANES: usize = 1;

    fn run(self, work: impl FnOnce()) {
        work();
    }

    fn cipher(self, key: &[u8; 16]) -> Aes128Enc {
        Aes128Enc::new(key.into())
    }

    fn splat(self, label: &Label) -> Label {
        *label
    }

    fn load(self, block: &Block, vector: usize) -> Label {
        block.0[vector]
    }

    fn store(self, block: &mut Block, vector: usize, value: Label) {
        block.0[vector] = value;
    }

    fn load_rows(self, rows: &[Label], first: isize) -> Label {
        rows.get(first as usize).copied().unwrap_or_default()
    }

    fn store_rows(self, rows: &mut [Label], first: isize, value: Label) {
        if let Some(row) = rows.get_mut(first as usize) {
            *row = value;
        }
    }

    fn xor(self, left: Label, right: Label) -> Label {
        xor(&left, &right)
    }

    fn keep(self, value: Label, lanes: u64) -> Label {
        (u128::from_ne_bytes(value) & 0u128.wrapping_sub(u128::from(lanes & 1))).to_ne_bytes()
    }

    fn window(self, low: Label, _high: Label, _first: usize) -> Label {
        low
    }

    fn hash(self, cipher: &Aes128Enc, block: &mut Block, vectors: usize, tweak: u64) {
        let labels = &mut block.0[..vectors];
        cipher.encrypt_blocks(Array::cast_slice_from_core_mut(labels));
        finish_hashes(cipher, labels, tweak);
    }

    fn hash_shared(
        self,
        cipher: &Aes128Enc,
        mut label: Label,
        block: &mut Block,
        vectors: usize,
        tweak: u64,
    ) {
        cipher.encrypt_block((&mut label).into());
        block.0[..vectors].fill(label);
        finish_hashes(cipher, &mut block.0[..vectors], tweak);
    }
}
