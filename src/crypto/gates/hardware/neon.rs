//! One label per vector, on ARMv8's AES and NEON.

use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected;
use std::mem::transmute;

use super::{Block, Label, ROUND_CONSTANTS, RoundKeys, Rounds, Simd, Sums, shared_methods};

#[derive(Clone, Copy)]
pub struct Neon(());

impl Neon {
    /// Vectors whose AES rounds interleave.
    pub const GROUP: usize = 8;

    /// A label's bytes are taken for a vector's lanes as they lie, which needs little-endian order.
    pub fn detect() -> Option<Neon> {
        let present = is_aarch64_feature_detected!("neon") && is_aarch64_feature_detected!("aes");
        (present && cfg!(target_endian = "little")).then_some(Neon(()))
    }
}

#[inline(always)]
fn vector(label: &Label) -> uint8x16_t {
    // SAFETY: both types are 16 plain bytes, and any bytes are a valid vector.
    unsafe { transmute::<Label, uint8x16_t>(*label) }
}

#[target_feature(enable = "neon,aes")]
pub fn expand_key(key: &[u8; 16]) -> RoundKeys {
    let mut keys = [*key; 11];
    for (round, constant) in ROUND_CONSTANTS.into_iter().enumerate() {
        let mut key = keys[round];
        let (words, _) = key.as_chunks_mut();
        // In four equal columns, shifting the rows moves nothing, which leaves the S-box.
        let columns = vreinterpretq_u8_u32(vdupq_n_u32(u32::from_le_bytes(words[3])));
        let substituted = vreinterpretq_u32_u8(vaeseq_u8(columns, vdupq_n_u8(0)));
        let mut last = vgetq_lane_u32::<0>(substituted).rotate_right(8) ^ u32::from(constant);
        for word in words {
            last ^= u32::from_le_bytes(*word);
            *word = last.to_le_bytes();
        }
        keys[round + 1] = key;
    }
    RoundKeys(keys)
}

impl Simd for Neon {
    type Vector = uint8x16_t;
    shared_methods!("neon,aes", 1);

    #[inline(always)]
    fn splat(self, label: &Label) -> uint8x16_t {
        vector(label)
    }

    #[inline(always)]
    fn load_rows(self, rows: &[Label], first: isize) -> uint8x16_t {
        vector(rows.get(first as usize).unwrap_or(&[0; 16]))
    }

    #[inline(always)]
    fn store_rows(self, rows: &mut [Label], first: isize, value: uint8x16_t) {
        if let Some(row) = rows.get_mut(first as usize) {
            // SAFETY: both types are 16 plain bytes, without padding.
            *row = unsafe { transmute::<uint8x16_t, Label>(value) };
        }
    }

    #[inline(always)]
    fn xor(self, left: uint8x16_t, right: uint8x16_t) -> uint8x16_t {
        // SAFETY: `self` proves NEON.
        unsafe { veorq_u8(left, right) }
    }

    #[inline(always)]
    fn keep(self, value: uint8x16_t, lanes: u64) -> uint8x16_t {
        // SAFETY: `self` proves NEON.
        unsafe { vandq_u8(value, vdupq_n_u8((lanes as u8 & 1).wrapping_neg())) }
    }

    #[inline(always)]
    fn window(self, low: uint8x16_t, _high: uint8x16_t, _first: usize) -> uint8x16_t {
        low
    }
}

/// These intrinsics are inlined only into a function that itself has their feature.
#[inline]
#[target_feature(enable = "neon,aes")]
fn keyless_round(state: uint8x16_t) -> uint8x16_t {
    vaesmcq_u8(keyless_last_round(state))
}

#[inline]
#[target_feature(enable = "neon,aes")]
fn keyless_last_round(state: uint8x16_t) -> uint8x16_t {
    vaeseq_u8(state, vdupq_n_u8(0))
}

/// `AESE` adds its key first, and these rounds add theirs last. Where the compiler unrolls them, it
/// moves each XOR into the next `AESE`.
impl Rounds for Neon {
    #[inline(always)]
    fn round(self, state: uint8x16_t, key: uint8x16_t) -> uint8x16_t {
        // SAFETY: `self` proves AES.
        self.xor(unsafe { keyless_round(state) }, key)
    }

    #[inline(always)]
    fn last_round(self, state: uint8x16_t, key: uint8x16_t) -> uint8x16_t {
        // SAFETY: `self` proves AES.
        self.xor(unsafe { keyless_last_round(state) }, key)
    }

    #[inline(always)]
    fn tweaks(self, first: u64) -> uint8x16_t {
        vector(&u128::from(first).to_le_bytes())
    }

    #[inline(always)]
    fn advance(self, tweaks: uint8x16_t, step: u64) -> uint8x16_t {
        self.add::<8>(tweaks, self.tweaks(step))
    }
}

impl Sums for Neon {
    #[inline(always)]
    fn add<const BYTES: usize>(self, left: uint8x16_t, right: uint8x16_t) -> uint8x16_t {
        macro_rules! sum {
            ($from_bytes:ident, $add:ident, $to_bytes:ident) => {
                $to_bytes($add($from_bytes(left), $from_bytes(right)))
            };
        }
        // SAFETY: `self` proves NEON.
        unsafe {
            match BYTES {
                1 => vaddq_u8(left, right),
                2 => sum!(vreinterpretq_u16_u8, vaddq_u16, vreinterpretq_u8_u16),
                4 => sum!(vreinterpretq_u32_u8, vaddq_u32, vreinterpretq_u8_u32),
                _ => sum!(vreinterpretq_u64_u8, vaddq_u64, vreinterpretq_u8_u64),
            }
        }
    }
}
