//! Two labels per vector, on AVX2 and VAES.

use std::arch::x86_64::*;

use super::aes_ni::{AesNi, vector};
use super::{Block, Label, Rounds, Simd, Sums, shared_methods};

#[derive(Clone, Copy)]
pub struct Vaes256(AesNi);

impl Vaes256 {
    /// Vectors whose AES rounds interleave.
    pub const GROUP: usize = 4;

    pub fn detect() -> Option<Vaes256> {
        let present = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("vaes");
        AesNi::detect().filter(|_| present).map(Vaes256)
    }
}

impl Simd for Vaes256 {
    type Vector = __m256i;
    shared_methods!("aes,avx2,vaes", 2);

    #[inline(always)]
    fn splat(self, label: &Label) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_broadcastsi128_si256(vector(label)) }
    }

    #[inline(always)]
    fn load_rows(self, rows: &[Label], first: isize) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            _mm256_set_m128i(self.0.load_rows(rows, first + 1), self.0.load_rows(rows, first))
        }
    }

    #[inline(always)]
    fn store_rows(self, rows: &mut [Label], first: isize, value: __m256i) {
        // SAFETY: `self` proves AVX2.
        let (low, high) =
            unsafe { (_mm256_castsi256_si128(value), _mm256_extracti128_si256::<1>(value)) };
        self.0.store_rows(rows, first, low);
        self.0.store_rows(rows, first + 1, high);
    }

    #[inline(always)]
    fn xor(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_xor_si256(left, right) }
    }

    #[inline(always)]
    fn keep(self, value: __m256i, lanes: u64) -> __m256i {
        static MASKS: [[i64; 4]; 4] = [[0; 4], [-1, -1, 0, 0], [0, 0, -1, -1], [-1; 4]];
        let mask = &MASKS[lanes as usize % 4];
        // SAFETY: `self` proves AVX2, and `mask` is 32 readable bytes.
        unsafe { _mm256_and_si256(value, _mm256_loadu_si256(mask.as_ptr().cast())) }
    }

    #[inline(always)]
    fn window(self, low: __m256i, high: __m256i, first: usize) -> __m256i {
        // SAFETY: `self` proves AVX2.
        if first == 0 { low } else { unsafe { _mm256_permute2x128_si256::<0x21>(low, high) } }
    }
}

impl Rounds for Vaes256 {
    #[inline(always)]
    fn round(self, state: __m256i, key: __m256i) -> __m256i {
        // SAFETY: `self` proves VAES.
        unsafe { _mm256_aesenc_epi128(state, key) }
    }

    #[inline(always)]
    fn last_round(self, state: __m256i, key: __m256i) -> __m256i {
        // SAFETY: `self` proves VAES.
        unsafe { _mm256_aesenclast_epi128(state, key) }
    }

    #[inline(always)]
    fn tweaks(self, first: u64) -> __m256i {
        // SAFETY: `self` proves AVX2.
        self.advance(unsafe { _mm256_set_epi64x(0, 16, 0, 0) }, first)
    }

    #[inline(always)]
    fn advance(self, tweaks: __m256i, step: u64) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_add_epi64(tweaks, _mm256_broadcastsi128_si256(self.0.tweaks(step))) }
    }
}

impl Sums for Vaes256 {
    #[inline(always)]
    fn add<const BYTES: usize>(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            match BYTES {
                1 => _mm256_add_epi8(left, right),
                2 => _mm256_add_epi16(left, right),
                4 => _mm256_add_epi32(left, right),
                _ => _mm256_add_epi64(left, right),
            }
        }
    }
}
