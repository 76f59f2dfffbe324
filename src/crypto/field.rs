//! GF(2^128), in which one packed label `K + xΔ` stands for up to 128 bits.
//!
//! An element is a label read as a little-endian number: bit i is the coefficient of α^i, and
//! α^128 = α^7 + α^2 + α + 1. Addition is XOR. Labels and Δ are secret and values are public, so
//! only a value ever picks a branch or an address.

use super::label::{Label, wipe, xor};

/// The most bits that one packed label stands for.
pub const PACKED_BITS: u32 = 128;

/// `label` times α.
#[inline]
pub fn double(label: &Label) -> Label {
    shift(label, 1)
}

/// `label` times α^`places`, for 1 to 24 places.
#[inline(always)]
pub fn shift(label: &Label, places: u32) -> Label {
    debug_assert!((1..=24).contains(&places), "the reduced overflow must fit 32 bits");
    let element = u128::from_le_bytes(*label);
    let overflow = (element >> (u128::BITS - places)) as u32;
    let reduced = overflow ^ overflow << 1 ^ overflow << 2 ^ overflow << 7;
    (element << places ^ u128::from(reduced)).to_le_bytes()
}

/// Σ α^i `labels[i]`: the packed label of the bits that these stand for, least significant first.
#[inline]
pub fn pack(labels: &[Label]) -> Label {
    debug_assert!(labels.len() <= PACKED_BITS as usize);
    labels.iter().rfold(Label::default(), |packed, label| xor(&double(&packed), label))
}

/// A secret's products with 0 to 15, from which any other is put together. Wiped when dropped.
#[repr(align(4))]
pub struct Multiples([Label; 16]);

impl Multiples {
    pub fn of(secret: &Label) -> Multiples {
        let mut multiples = Multiples([Label::default(); 16]);
        let table = &mut multiples.0;
        for half in 0..table.len() / 2 {
            table[2 * half] = double(&table[half]);
            table[2 * half + 1] = xor(&table[2 * half], secret);
        }
        multiples
    }

    /// The secret times `value`, in a time that depends on neither.
    #[inline(always)]
    pub fn times_byte(&self, value: u8) -> Label {
        xor(&shift(&self.0[usize::from(value >> 4)], 4), &self.0[usize::from(value & 15)])
    }

    /// The secret times the little-endian `value` of at most 16 bytes.
    pub fn times(&self, value: &[u8]) -> Label {
        debug_assert!(value.len() <= size_of::<Label>());
        let add_byte = |sum: Label, &byte| xor(&shift(&sum, 8), &self.times_byte(byte));
        value.iter().rfold(Label::default(), add_byte)
    }
}

impl Drop for Multiples {
    fn drop(&mut self) {
        wipe(&mut self.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Long multiplication, one bit at a time.
    fn product(mut left: u128, right: u128) -> Label {
        let mut sum = 0;
        for bit in 0..128 {
            sum ^= left * (right >> bit & 1);
            left = left << 1 ^ (0x87 * (left >> 127));
        }
        sum.to_le_bytes()
    }

    #[test]
    fn products_agree_with_long_multiplication() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in (0..=16).cycle().take(200) {
            let (secret, value) = (random.u128(..), random.u128(..).unbounded_shr(8 * length));
            let label = secret.to_le_bytes();
            let bytes = &value.to_le_bytes()[..16 - length as usize];
            assert_eq!(Multiples::of(&label).times(bytes), product(secret, value));
            assert_eq!(shift(&label, 8 + length), product(secret, 1 << (8 + length)));
        }
    }

    #[test]
    fn packing_held_labels_adds_the_value_times_delta() {
        let mut random = fastrand::Rng::with_seed(2);
        let (delta, value) = (random.u128(..), random.u128(..));
        let zeros: [u128; 128] = core::array::from_fn(|_| random.u128(..));
        let held: [u128; 128] = core::array::from_fn(|i| zeros[i] ^ (delta * (value >> i & 1)));
        let [zeros, held] = [zeros, held].map(|labels| pack(&labels.map(u128::to_le_bytes)));
        assert_eq!(xor(&zeros, &held), product(delta, value));
    }
}
