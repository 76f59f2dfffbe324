//! ChaCha20 on AVX-512.
//!
//! The `chacha20` crate has such a back end, but only behind a compiler flag that `cargo install`
//! does not pass, and on AVX2 decrypting a row takes longer than evaluating it.

use std::arch::x86_64::*;

use super::BLOCK_BYTES;

const GROUP_BYTES: usize = 4 * BLOCK_BYTES;

/// The states of four blocks. Each vector is one row of the state, with a block in each lane.
type Group = [__m512i; 4];

/// Proof that the CPU has the instructions.
#[derive(Clone, Copy)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Avx512> {
        let present = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw");
        present.then_some(Avx512(()))
    }

    pub fn apply_keystream(self, key: &[u8; 32], nonce: u64, first_block: u32, bytes: &mut [u8]) {
        // SAFETY: `self` proves that the CPU has both features.
        unsafe { apply_keystream(key, nonce as i64, first_block.into(), bytes) }
    }
}

#[target_feature(enable = "avx512f,avx512bw")]
fn apply_keystream(key: &[u8; 32], nonce: i64, block: i64, bytes: &mut [u8]) {
    let (halves, _) = key.as_chunks();
    let counters =
        _mm512_setr_epi64(block, nonce, block + 1, nonce, block + 2, nonce, block + 3, nonce);
    let mut next = [splat(b"expand 32-byte k"), splat(&halves[0]), splat(&halves[1]), counters];
    for chunk in bytes.chunks_mut(4 * GROUP_BYTES) {
        match chunk.len().div_ceil(GROUP_BYTES) {
            1 => apply_groups::<1>(&mut next, chunk),
            2 => apply_groups::<2>(&mut next, chunk),
            3 => apply_groups::<3>(&mut next, chunk),
            _ => apply_groups::<4>(&mut next, chunk),
        }
    }
}

/// The rounds of `N` groups interleave, which hides each instruction's latency.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn apply_groups<const N: usize>(next: &mut Group, bytes: &mut [u8]) {
    let mut starts = [*next; N];
    for start in &mut starts {
        *start = *next;
        next[3] = _mm512_add_epi64(next[3], _mm512_setr_epi64(4, 0, 4, 0, 4, 0, 4, 0));
    }
    let mut groups = starts;
    for _ in 0..10 {
        round::<N, 0b10_01_00_11, 0b00_11_10_01>(&mut groups);
        round::<N, 0b00_11_10_01, 0b10_01_00_11>(&mut groups);
    }
    for (index, (mut group, start)) in groups.into_iter().zip(starts).enumerate() {
        for (row, start) in group.iter_mut().zip(start) {
            *row = _mm512_add_epi32(*row, start);
        }
        for (block, stream) in (4 * index..).zip(blocks(group)) {
            xor_block(bytes.get_mut(block * BLOCK_BYTES..).unwrap_or_default(), stream);
        }
    }
}

/// A quarter round on each column. It then turns the rows, so that diagonals become columns or the
/// reverse. The second row stays in place, because it is the last to be ready.
#[inline]
#[target_feature(enable = "avx512f")]
fn round<const N: usize, const FIRST: i32, const THIRD: i32>(groups: &mut [Group; N]) {
    for [a, b, c, d] in groups {
        mix::<16>(a, *b, d);
        mix::<12>(c, *d, b);
        mix::<8>(a, *b, d);
        mix::<7>(c, *d, b);
        *a = _mm512_shuffle_epi32::<FIRST>(*a);
        *c = _mm512_shuffle_epi32::<THIRD>(*c);
        *d = _mm512_shuffle_epi32::<0b01_00_11_10>(*d);
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn mix<const BITS: i32>(sum: &mut __m512i, addend: __m512i, rotated: &mut __m512i) {
    *sum = _mm512_add_epi32(*sum, addend);
    *rotated = _mm512_rol_epi32::<BITS>(_mm512_xor_si512(*rotated, *sum));
}

/// Transposes a group, so that each vector is one block.
#[inline]
#[target_feature(enable = "avx512f")]
fn blocks([a, b, c, d]: Group) -> [__m512i; 4] {
    let low = [_mm512_shuffle_i32x4::<0x44>(a, b), _mm512_shuffle_i32x4::<0x44>(c, d)];
    let high = [_mm512_shuffle_i32x4::<0xee>(a, b), _mm512_shuffle_i32x4::<0xee>(c, d)];
    [
        _mm512_shuffle_i32x4::<0x88>(low[0], low[1]),
        _mm512_shuffle_i32x4::<0xdd>(low[0], low[1]),
        _mm512_shuffle_i32x4::<0x88>(high[0], high[1]),
        _mm512_shuffle_i32x4::<0xdd>(high[0], high[1]),
    ]
}

#[inline]
#[target_feature(enable = "avx512f")]
fn splat(row: &[u8; 16]) -> __m512i {
    // SAFETY: `row` is 16 readable bytes, and the load needs no alignment.
    _mm512_broadcast_i32x4(unsafe { _mm_loadu_si128(row.as_ptr().cast()) })
}

/// XORs `stream` into the first block of `bytes`, or as much of one as there is.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn xor_block(bytes: &mut [u8], stream: __m512i) {
    if bytes.is_empty() {
        return;
    }
    let mask = u64::MAX >> BLOCK_BYTES.saturating_sub(bytes.len());
    let block = bytes.as_mut_ptr().cast();
    // SAFETY: the mask covers only bytes inside `bytes`, and masked loads and stores do not touch
    // the others.
    unsafe {
        let mixed = _mm512_xor_si512(_mm512_maskz_loadu_epi8(mask, block), stream);
        _mm512_mask_storeu_epi8(block, mask, mixed);
    }
}
