//! Labels: the 128-bit strings that stand for bits.

use crate::machine::Width;

/// One label, or one row of a garbled circuit.
pub type Label = [u8; LABEL_BYTES];

pub const LABEL_BYTES: usize = 16;

/// The most labels that one word has.
pub const MAX_WORD_LABELS: usize = Width::W64.bits() as usize;

/// The bytes in one word's labels, least significant bit first.
pub const fn word_label_bytes(width: Width) -> usize {
    width.bits() as usize * LABEL_BYTES
}

/// Overwrites secret labels, where `zeroize()` would write one byte at a time.
#[inline]
pub fn wipe(labels: &mut [Label]) {
    labels.as_flattened_mut().fill(0);
    zeroize::optimization_barrier(labels);
}

#[inline(always)]
pub fn xor(left: &Label, right: &Label) -> Label {
    core::array::from_fn(|byte| left[byte] ^ right[byte])
}

/// XORs each of `others` into the label at the same position in `labels`.
#[cfg(feature = "engine")]
#[inline]
pub fn xor_into(labels: &mut [Label], others: &[Label]) {
    for (label, other) in labels.iter_mut().zip(others) {
        *label = xor(label, other);
    }
}
