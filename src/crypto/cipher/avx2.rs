//! ChaCha20 on AVX2.
//!
//! The `chacha20` crate always makes four blocks, which is too few to hide the latency of a round.
//! Here a short frame takes a single pass of up to six, and a long one goes eight at a time.

use std::arch::x86_64::*;
use std::hint::black_box;

use super::BLOCK_BYTES;

const GROUP_BYTES: usize = 2 * BLOCK_BYTES;

/// The states of two blocks. Each vector is one row of the state, with a block in each half.
type Group = [__m256i; 4];

/// The shuffles that rotate each word by whole bytes.
#[derive(Clone, Copy)]
struct Turns {
    by_16: __m256i,
    by_8: __m256i,
}

/// Proof that the CPU has the instructions.
#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Avx2> {
        is_x86_feature_detected!("avx2").then_some(Avx2(()))
    }

    pub fn apply_keystream(self, key: &[u8; 32], nonce: u64, first_block: u32, bytes: &mut [u8]) {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { apply_keystream(key, nonce as i64, first_block.into(), bytes) }
    }
}

#[target_feature(enable = "avx2")]
fn apply_keystream(key: &[u8; 32], nonce: i64, block: i64, mut bytes: &mut [u8]) {
    let (halves, _) = key.as_chunks();
    let counters = _mm256_setr_epi64x(block, nonce, block + 1, nonce);
    let mut next = [splat(b"expand 32-byte k"), splat(&halves[0]), splat(&halves[1]), counters];
    // A compiler that sees these shuffles both sides of an XOR, in place of its result.
    let turns = black_box(Turns {
        by_16: splat(&[2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13]),
        by_8: splat(&[3, 0, 1, 2, 7, 4, 5, 6, 11, 8, 9, 10, 15, 12, 13, 14]),
    });
    while !bytes.is_empty() {
        bytes = match bytes.len().div_ceil(GROUP_BYTES) {
            1 => apply_groups::<1>(&mut next, bytes, turns),
            2 => apply_groups::<2>(&mut next, bytes, turns),
            3 | 5 | 6 => apply_groups::<3>(&mut next, bytes, turns),
            _ => apply_eight(&mut next, bytes, turns),
        };
    }
}

/// Eight blocks, with one word of each in a vector, so that no round has to turn rows.
#[inline]
#[target_feature(enable = "avx2")]
fn apply_eight<'a>(next: &mut Group, mut bytes: &'a mut [u8], turns: Turns) -> &'a mut [u8] {
    let mut start = [[_mm256_setzero_si256(); 4]; 4];
    for (words, row) in start.iter_mut().zip(*next) {
        *words = transpose([row; 4]);
    }
    // No frame is long enough for its counter to carry into the next word.
    start[3][0] = _mm256_add_epi32(start[3][0], _mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6));
    next[3] = _mm256_add_epi64(next[3], _mm256_setr_epi64x(8, 0, 8, 0));
    let mut rows = start;
    for _ in 0..10 {
        wide_round::<0>(&mut rows, turns);
        wide_round::<1>(&mut rows, turns);
    }
    for (row, start) in rows.iter_mut().zip(start) {
        for (word, start) in row.iter_mut().zip(start) {
            *word = _mm256_add_epi32(*word, start);
        }
        *row = transpose(*row);
    }
    let [a, b, c, d] = rows;
    for pair in 0..4 {
        bytes = xor_group(bytes, [a[pair], b[pair], c[pair], d[pair]]);
    }
    bytes
}

/// A quarter round on each column, or with a `SLANT` of 1 on each diagonal.
#[inline]
#[target_feature(enable = "avx2")]
fn wide_round<const SLANT: usize>([a, b, c, d]: &mut [[__m256i; 4]; 4], turns: Turns) {
    for (column, a) in a.iter_mut().enumerate() {
        let at = |row: usize| (column + row * SLANT) % 4;
        quarter_round([a, &mut b[at(1)], &mut c[at(2)], &mut d[at(3)]], turns);
    }
}

/// Transposes the four words in each half of four vectors.
#[inline]
#[target_feature(enable = "avx2")]
fn transpose([a, b, c, d]: [__m256i; 4]) -> [__m256i; 4] {
    let low = [_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d)];
    let high = [_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi32(c, d)];
    [
        _mm256_unpacklo_epi64(low[0], low[1]),
        _mm256_unpackhi_epi64(low[0], low[1]),
        _mm256_unpacklo_epi64(high[0], high[1]),
        _mm256_unpackhi_epi64(high[0], high[1]),
    ]
}

#[inline]
#[target_feature(enable = "avx2")]
fn quarter_round([a, b, c, d]: [&mut __m256i; 4], turns: Turns) {
    let mix = |sum: &mut __m256i, addend, other| {
        *sum = _mm256_add_epi32(*sum, addend);
        _mm256_xor_si256(other, *sum)
    };
    *d = _mm256_shuffle_epi8(mix(a, *b, *d), turns.by_16);
    *b = rotate::<12, 20>(mix(c, *d, *b));
    *d = _mm256_shuffle_epi8(mix(a, *b, *d), turns.by_8);
    *b = rotate::<7, 25>(mix(c, *d, *b));
}

#[inline]
#[target_feature(enable = "avx2")]
fn rotate<const LEFT: i32, const RIGHT: i32>(words: __m256i) -> __m256i {
    _mm256_or_si256(_mm256_slli_epi32::<LEFT>(words), _mm256_srli_epi32::<RIGHT>(words))
}

/// The rounds of `N` groups interleave. Returns the bytes that are left.
#[inline]
#[target_feature(enable = "avx2")]
fn apply_groups<'a, const N: usize>(
    next: &mut Group,
    mut bytes: &'a mut [u8],
    turns: Turns,
) -> &'a mut [u8] {
    let step = _mm256_setr_epi64x(2, 0, 2, 0);
    let mut groups = [*next; N];
    for index in 1..N {
        groups[index][3] = _mm256_add_epi64(groups[index - 1][3], step);
    }
    for _ in 0..10 {
        round::<N, 0b10_01_00_11, 0b00_11_10_01>(&mut groups, turns);
        round::<N, 0b00_11_10_01, 0b10_01_00_11>(&mut groups, turns);
    }
    for mut group in groups {
        for (row, start) in group.iter_mut().zip(*next) {
            *row = _mm256_add_epi32(*row, start);
        }
        next[3] = _mm256_add_epi64(next[3], step);
        bytes = xor_group(bytes, group);
    }
    bytes
}

/// A quarter round on each column. It then turns the rows, so that diagonals become columns or the
/// reverse. The second row stays in place, because it is the last to be ready.
#[inline]
#[target_feature(enable = "avx2")]
fn round<const N: usize, const FIRST: i32, const THIRD: i32>(
    groups: &mut [Group; N],
    turns: Turns,
) {
    for [a, b, c, d] in groups {
        quarter_round([a, b, c, d], turns);
        *a = _mm256_shuffle_epi32::<FIRST>(*a);
        *c = _mm256_shuffle_epi32::<THIRD>(*c);
        *d = _mm256_shuffle_epi32::<0b01_00_11_10>(*d);
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(row: &[u8; 16]) -> __m256i {
    // SAFETY: `row` is 16 readable bytes, and the load needs no alignment.
    _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(row.as_ptr().cast()) })
}

/// XORs a group's two blocks into as much of them as `bytes` has, and returns the rest.
#[inline]
#[target_feature(enable = "avx2")]
fn xor_group(bytes: &mut [u8], [a, b, c, d]: Group) -> &mut [u8] {
    let stream = [
        _mm256_permute2x128_si256::<0x20>(a, b),
        _mm256_permute2x128_si256::<0x20>(c, d),
        _mm256_permute2x128_si256::<0x31>(a, b),
        _mm256_permute2x128_si256::<0x31>(c, d),
    ];
    // SAFETY: both types are 128 plain bytes, without padding.
    let stream = unsafe { std::mem::transmute::<Group, [u8; GROUP_BYTES]>(stream) };
    let (group, rest) = bytes.split_at_mut(bytes.len().min(GROUP_BYTES));
    match group.first_chunk_mut::<GROUP_BYTES>() {
        Some(whole) => xor_bytes(whole, &stream),
        None => xor_bytes(group, &stream),
    }
    rest
}

#[inline(always)]
fn xor_bytes(bytes: &mut [u8], stream: &[u8]) {
    for (byte, stream) in bytes.iter_mut().zip(stream) {
        *byte ^= stream;
    }
}
