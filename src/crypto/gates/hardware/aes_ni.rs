//! One label per vector, on AES-NI.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Block, Label, ROUND_CONSTANTS, RoundKeys, Rounds, Simd, Sums, shared_methods};

#[derive(Clone, Copy)]
pub struct AesNi(());

impl AesNi {
    /// Vectors whose AES rounds interleave.
    pub const GROUP: usize = 8;

    pub fn detect() -> Option<AesNi> {
        let present = is_x86_feature_detected!("aes") && is_x86_feature_detected!("sse4.1");
        present.then_some(AesNi(()))
    }
}

#[inline(always)]
pub fn vector(label: &Label) -> __m128i {
    // SAFETY: both types are 16 plain bytes, and any bytes are a valid vector.
    unsafe { transmute::<Label, __m128i>(*label) }
}

#[inline(always)]
fn label(vector: __m128i) -> Label {
    // SAFETY: both types are 16 plain bytes, without padding.
    unsafe { transmute::<__m128i, Label>(vector) }
}

#[target_feature(enable = "aes")]
pub fn expand_key(key: &[u8; 16]) -> RoundKeys {
    let mut keys = [*key; 11];
    let mut key = vector(key);
    for (next, constant) in keys[1..].iter_mut().zip(ROUND_CONSTANTS) {
        let substituted = _mm_shuffle_epi32::<0xff>(_mm_aeskeygenassist_si128::<0>(key));
        key = _mm_xor_si128(key, _mm_slli_si128::<4>(key));
        key = _mm_xor_si128(key, _mm_slli_si128::<8>(key));
        key = _mm_xor_si128(key, _mm_xor_si128(substituted, _mm_set1_epi32(constant.into())));
        *next = label(key);
    }
    RoundKeys(keys)
}

impl Simd for AesNi {
    type Vector = __m128i;
    shared_methods!("aes,sse4.1", 1);

    #[inline(always)]
    fn splat(self, label: &Label) -> __m128i {
        vector(label)
    }

    #[inline(always)]
    fn load_rows(self, rows: &[Label], first: isize) -> __m128i {
        vector(rows.get(first as usize).unwrap_or(&[0; 16]))
    }

    #[inline(always)]
    fn store_rows(self, rows: &mut [Label], first: isize, value: __m128i) {
        if let Some(row) = rows.get_mut(first as usize) {
            *row = label(value);
        }
    }

    #[inline(always)]
    fn xor(self, left: __m128i, right: __m128i) -> __m128i {
        // SAFETY: every x86-64 CPU has SSE2.
        unsafe { _mm_xor_si128(left, right) }
    }

    #[inline(always)]
    fn keep(self, value: __m128i, lanes: u64) -> __m128i {
        static MASKS: [Label; 2] = [[0; 16], [0xff; 16]];
        // SAFETY: every x86-64 CPU has SSE2.
        unsafe { _mm_and_si128(value, vector(&MASKS[lanes as usize % 2])) }
    }

    #[inline(always)]
    fn window(self, low: __m128i, _high: __m128i, _first: usize) -> __m128i {
        low
    }
}

impl Rounds for AesNi {
    #[inline(always)]
    fn round(self, state: __m128i, key: __m128i) -> __m128i {
        // SAFETY: `self` proves AES-NI.
        unsafe { _mm_aesenc_si128(state, key) }
    }

    #[inline(always)]
    fn last_round(self, state: __m128i, key: __m128i) -> __m128i {
        // SAFETY: `self` proves AES-NI.
        unsafe { _mm_aesenclast_si128(state, key) }
    }

    #[inline(always)]
    fn tweaks(self, first: u64) -> __m128i {
        vector(&u128::from(first).to_le_bytes())
    }

    #[inline(always)]
    fn advance(self, tweaks: __m128i, step: u64) -> __m128i {
        // SAFETY: every x86-64 CPU has SSE2.
        unsafe { _mm_add_epi64(tweaks, self.tweaks(step)) }
    }
}

impl Sums for AesNi {
    #[inline(always)]
    fn add<const BYTES: usize>(self, left: __m128i, right: __m128i) -> __m128i {
        // SAFETY: every x86-64 CPU has SSE2.
        unsafe {
            match BYTES {
                1 => _mm_add_epi8(left, right),
                2 => _mm_add_epi16(left, right),
                4 => _mm_add_epi32(left, right),
                _ => _mm_add_epi64(left, right),
            }
        }
    }
}
