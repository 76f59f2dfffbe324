//! GF(2^128), in which one packed label `K + xΔ` stands for up to 128 bits.
//!
//! An element is a label read as a little-endian number: bit i is the coefficient of α^i, and
//! α^128 = α^7 + α^2 + α + 1. Addition is XOR. Labels and Δ are secret and values are public, so
//! only a value ever picks a branch or an address.

use zeroize::Zeroize;

use super::label::{Label, xor};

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
    shifted(u128::from_le_bytes(*label), places).to_le_bytes()
}

// On numbers and not on bytes, which a processor without vectors would take one at a time.
#[inline(always)]
fn shifted(element: u128, places: u32) -> u128 {
    debug_assert!((1..=24).contains(&places), "the reduced overflow must fit 32 bits");
    let overflow = (element >> (u128::BITS - places)) as u32;
    let reduced = overflow ^ overflow << 1 ^ overflow << 2 ^ overflow << 7;
    element << places ^ u128::from(reduced)
}

/// `secret` times the little-endian `value` of at most 16 bytes.
#[inline(never)]
pub fn product(secret: &Label, value: &[u8]) -> Label {
    debug_assert!(value.len() <= size_of::<Label>());
    let (secret, mut sum) = (u128::from_le_bytes(*secret), 0);
    for byte in value.iter().rev() {
        for bit in (0..8).rev() {
            sum = shifted(sum, 1) ^ if byte >> bit & 1 == 1 { secret } else { 0 };
        }
    }
    sum.to_le_bytes()
}

/// Σ α^i `labels[i]`: the packed label of the bits that these stand for, least significant first.
#[inline]
pub fn pack(labels: &[Label]) -> Label {
    debug_assert!(labels.len() <= PACKED_BITS as usize);
    labels.iter().rfold(Label::default(), |packed, label| xor(&double(&packed), label))
}

/// A secret's products with 0 to 15, from which that with any byte is put together. Wiped when dropped.
pub struct Multiples([u128; 16]);

impl Multiples {
    #[inline(always)]
    pub fn of(secret: &Label) -> Multiples {
        let (secret, mut table) = (u128::from_le_bytes(*secret), [0; 16]);
        for half in 0..table.len() / 2 {
            table[2 * half] = shifted(table[half], 1);
            table[2 * half + 1] = table[2 * half] ^ secret;
        }
        Multiples(table)
    }

    /// The secret times `value`, in a time that depends on neither.
    #[inline(always)]
    pub fn times_byte(&self, value: u8) -> Label {
        let (high, low) = (self.0[usize::from(value >> 4)], self.0[usize::from(value & 15)]);
        (shifted(high, 4) ^ low).to_le_bytes()
    }
}

impl Drop for Multiples {
    fn drop(&mut self) {
        self.0.zeroize();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From the lowest bit up.
    fn long_product(mut left: u128, right: u128) -> Label {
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
            assert_eq!(product(&label, bytes), long_product(secret, value));
            assert_eq!(
                Multiples::of(&label).times_byte(value as u8),
                long_product(secret, value & 255)
            );
            assert_eq!(shift(&label, 8 + length), long_product(secret, 1 << (8 + length)));
        }
    }

    #[test]
    fn packing_held_labels_adds_the_value_times_delta() {
        let mut random = fastrand::Rng::with_seed(2);
        let (delta, value) = (random.u128(..), random.u128(..));
        let zeros: [u128; 128] = core::array::from_fn(|_| random.u128(..));
        let held: [u128; 128] = core::array::from_fn(|i| zeros[i] ^ (delta * (value >> i & 1)));
        let [zeros, held] = [zeros, held].map(|labels| pack(&labels.map(u128::to_le_bytes)));
        assert_eq!(xor(&zeros, &held), long_product(delta, value));
    }
}
