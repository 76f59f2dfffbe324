//! One label at a time, with AES from the `aes` crate, which finds the hardware of other CPUs.

use aes::Aes128Enc;
use aes::cipher::{Array, BlockCipherEncrypt, KeyInit};

use super::gadget::{self, GadgetKernels, Tweak, WireHash};
use super::simd::Simd;
use crate::crypto::block::Block;
use crate::crypto::label::{LABEL_BYTES, Label, xor};

#[derive(Clone, Copy)]
pub struct Portable;

/// The gadgets' kernels on any CPU.
pub fn gadgets(key: &[u8; 16]) -> Box<dyn GadgetKernels> {
    gadget::boxed(Keyed(Portable.cipher(key)))
}

/// The tweak of each gate from the one at `first` on.
fn gate_tweaks(first: u64) -> impl Fn(usize) -> u128 {
    move |gate| first.wrapping_add((gate * LABEL_BYTES) as u64).into()
}

/// Turns the j-th π(x) into H(x, `tweak(j)`).
fn finish_hashes(cipher: &Aes128Enc, inner: &mut [Label], tweak: impl Fn(usize) -> u128) {
    let mut tweaks = (0..).map(tweak);
    for inner in inner.chunks_mut(16) {
        let mut outer = [[0; LABEL_BYTES]; 16];
        let outer = &mut outer[..inner.len()];
        for ((outer, inner), tweak) in outer.iter_mut().zip(&*inner).zip(&mut tweaks) {
            *outer = xor(inner, &tweak.to_le_bytes());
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
        finish_hashes(cipher, labels, gate_tweaks(tweak));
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
        finish_hashes(cipher, &mut block.0[..vectors], gate_tweaks(tweak));
    }
}

struct Keyed(Aes128Enc);

impl WireHash for Keyed {
    fn run(&self, work: impl FnOnce()) {
        work();
    }

    fn hash(&self, labels: &mut [Label], tweak: Tweak) {
        self.0.encrypt_blocks(Array::cast_slice_from_core_mut(labels));
        finish_hashes(&self.0, labels, |wire| tweak.wire(wire).bits());
    }

    fn stretch(&self, labels: &[Label], tweak: Tweak, each: usize, blocks: &mut [Label]) {
        for (wire, (mut inner, blocks)) in
            labels.iter().copied().zip(blocks.chunks_mut(each)).enumerate()
        {
            self.0.encrypt_block((&mut inner).into());
            blocks.fill(inner);
            finish_hashes(&self.0, blocks, |block| tweak.wire(wire).block(block).bits());
        }
    }
}
