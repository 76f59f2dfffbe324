//! Four labels per vector, on AVX-512 and VAES.

use std::arch::x86_64::*;

use super::aes_ni::{AesNi, vector};
use super::{Block, Label, Rounds, Simd, Sums, shared_methods};

#[derive(Clone, Copy)]
pub struct Vaes512(AesNi);

impl Vaes512 {
    /// Vectors whose AES rounds interleave.
    pub const GROUP: usize = 4;

    pub fn detect() -> Option<Vaes512> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("vaes");
        AesNi::detect().filter(|_| present).map(Vaes512)
    }
}

/// AVX-512 masks have a bit for each half of a label.
#[inline(always)]
fn halves(lanes: u64) -> __mmask8 {
    static HALVES: [u8; 16] = [
        0x00, 0x03, 0x0c, 0x0f, 0x30, 0x33, 0x3c, 0x3f, 0xc0, 0xc3, 0xcc, 0xcf, 0xf0, 0xf3, 0xfc,
        0xff,
    ];
    HALVES[lanes as usize % 16]
}

/// Of 32 lanes j, the halves of those for which `first + j` is in `0..rows`.
#[inline(always)]
fn halves_within(rows: usize, first: isize) -> u64 {
    let below = |lane: isize| !u64::MAX.unbounded_shl(2 * lane.clamp(0, 32) as u32);
    below((rows as isize).saturating_sub(first)) & !below(first.saturating_neg())
}

impl Simd for Vaes512 {
    type Vector = __m512i;
    shared_methods!("aes,avx512f,avx512bw,avx512dq,bmi2,vaes", 4);

    #[inline(always)]
    fn splat(self, label: &Label) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_broadcast_i32x4(vector(label)) }
    }

    #[inline(always)]
    fn load_rows(self, rows: &[Label], first: isize) -> __m512i {
        self.load_many_rows::<1>(rows, first)[0]
    }

    #[inline(always)]
    fn store_rows(self, rows: &mut [Label], first: isize, value: __m512i) {
        self.store_many_rows(rows, first, [value]);
    }

    #[inline(always)]
    fn load_many_rows<const N: usize>(self, rows: &[Label], first: isize) -> [__m512i; N] {
        const { assert!(N <= 8) };
        let masks = halves_within(rows.len(), first);
        let start = rows.as_ptr().wrapping_offset(first);
        let mut vectors = [self.zero(); N];
        for (index, vector) in vectors.iter_mut().enumerate() {
            let (mask, labels) = ((masks >> (8 * index)) as u8, start.wrapping_add(4 * index));
            // SAFETY: `self` proves AVX-512. The mask covers only labels inside `rows`, and a
            // masked load does not touch the others.
            *vector = unsafe { _mm512_maskz_loadu_epi64(mask, labels.cast()) };
        }
        vectors
    }

    #[inline(always)]
    fn store_many_rows<const N: usize>(
        self,
        rows: &mut [Label],
        first: isize,
        vectors: [__m512i; N],
    ) {
        const { assert!(N <= 8) };
        let masks = halves_within(rows.len(), first);
        let start = rows.as_mut_ptr().wrapping_offset(first);
        for (index, &vector) in vectors.iter().enumerate() {
            let (mask, labels) = ((masks >> (8 * index)) as u8, start.wrapping_add(4 * index));
            // SAFETY: `self` proves AVX-512. The mask covers only labels inside `rows`, and a
            // masked store does not touch the others.
            unsafe { _mm512_mask_storeu_epi64(labels.cast(), mask, vector) }
        }
    }

    #[inline(always)]
    fn xor(self, left: __m512i, right: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_xor_epi64(left, right) }
    }

    #[inline(always)]
    fn keep(self, value: __m512i, lanes: u64) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_maskz_mov_epi64(halves(lanes), value) }
    }

    #[inline(always)]
    fn xor_in(self, lanes: u64, left: __m512i, right: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mask_xor_epi64(left, halves(lanes), left, right) }
    }

    #[inline(always)]
    fn select(self, lanes: u64, if_set: __m512i, if_clear: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mask_blend_epi64(halves(lanes), if_clear, if_set) }
    }

    #[inline(always)]
    fn window(self, low: __m512i, high: __m512i, first: usize) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let start = _mm512_set1_epi64(2 * first as i64);
            let indices = _mm512_add_epi64(start, _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7));
            _mm512_permutex2var_epi64(low, indices, high)
        }
    }
}

impl Rounds for Vaes512 {
    #[inline(always)]
    fn round(self, state: __m512i, key: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 and VAES.
        unsafe { _mm512_aesenc_epi128(state, key) }
    }

    #[inline(always)]
    fn last_round(self, state: __m512i, key: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 and VAES.
        unsafe { _mm512_aesenclast_epi128(state, key) }
    }

    #[inline(always)]
    fn tweaks(self, first: u64) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        self.advance(unsafe { _mm512_setr_epi64(0, 0, 16, 0, 32, 0, 48, 0) }, first)
    }

    #[inline(always)]
    fn advance(self, tweaks: __m512i, step: u64) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_add_epi64(tweaks, _mm512_broadcast_i32x4(self.0.tweaks(step))) }
    }
}

impl Sums for Vaes512 {
    #[inline(always)]
    fn add<const BYTES: usize>(self, left: __m512i, right: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512, with its instructions for bytes.
        unsafe {
            match BYTES {
                1 => _mm512_add_epi8(left, right),
                2 => _mm512_add_epi16(left, right),
                4 => _mm512_add_epi32(left, right),
                _ => _mm512_add_epi64(left, right),
            }
        }
    }
}
