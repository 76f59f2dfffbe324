//! Four labels per vector, on AVX-512 and VAES.

use std::arch::x86_64::*;

use super::aes_ni::{AesNi, vector};
use super::{Block, Label, Rounds, Simd, shared_methods};

#[derive(Clone, Copy)]
pub struct Vaes512(AesNi);

impl Vaes512 {
    pub fn detect() -> Option<Vaes512> {
        let present = is_x86_feature_detected!("avx512f")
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

/// The halves of the lanes j for which `first + j` is in `0..rows`.
#[inline(always)]
fn halves_within(rows: usize, first: isize) -> __mmask8 {
    let start = first.saturating_neg().clamp(0, 4);
    let end = (rows as isize).saturating_sub(first).clamp(0, 4);
    ((0xff_u32 << (2 * start)) & !(0xff << (2 * end))) as u8
}

impl Simd for Vaes512 {
    type Vector = __m512i;
    shared_methods!("aes,avx512f,avx512dq,bmi2,vaes", 4);

    #[inline(always)]
    fn splat(self, label: &Label) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_broadcast_i32x4(vector(label)) }
    }

    #[inline(always)]
    fn load_rows(self, rows: &[Label], first: isize) -> __m512i {
        let start = rows.as_ptr().wrapping_offset(first);
        // SAFETY: `self` proves AVX-512. The mask covers only labels inside `rows`, and a masked
        // load does not touch the others.
        unsafe { _mm512_maskz_loadu_epi64(halves_within(rows.len(), first), start.cast()) }
    }

    #[inline(always)]
    fn store_rows(self, rows: &mut [Label], first: isize, value: __m512i) {
        let mask = halves_within(rows.len(), first);
        let start = rows.as_mut_ptr().wrapping_offset(first);
        // SAFETY: `self` proves AVX-512. The mask covers only labels inside `rows`, and a masked
        // store does not touch the others.
        unsafe { _mm512_mask_storeu_epi64(start.cast(), mask, value) }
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

    #[inline(always)]
    fn splat_last(self, value: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_shuffle_i64x2::<0xff>(value, value) }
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
