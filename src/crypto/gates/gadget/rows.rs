//! Lanes to rows and back, 32 bits of each lane at a time. [`lanes`](super::lanes) has the layout.

use super::lanes::{LANES, LaneArray, WORD_BITS, add, pieces, read};
use crate::crypto::label::Label;

/// 32 bits of every lane.
type Words = [u32; LANES];

/// Calls the instance of `function` for the length of `piece`.
macro_rules! by_length {
    ($piece:expr, $function:ident $arguments:tt) => {
        match $piece.len() {
            1 => $function::<1> $arguments,
            2 => $function::<2> $arguments,
            4 => $function::<4> $arguments,
            8 => $function::<8> $arguments,
            16 => $function::<16> $arguments,
            _ => $function::<32> $arguments,
        }
    };
}

#[inline(always)]
fn pack<const BITS: usize>(piece: &mut [Label], lanes: &Words, first_bit: usize) {
    let mask = u32::MAX >> (WORD_BITS as usize - BITS);
    let (words, _) = piece[..BITS].as_flattened_mut().as_chunks_mut();
    for (index, word) in words.iter_mut().enumerate() {
        let mut fields = 0;
        for field in 0..WORD_BITS as usize / BITS {
            fields |= (lanes[field * 4 * BITS + index] >> first_bit & mask) << (field * BITS);
        }
        *word = fields.to_le_bytes();
    }
}

#[inline(always)]
fn unpack<const BITS: usize>(piece: &[Label], lanes: &mut Words, first_bit: usize) {
    let mask = u32::MAX >> (WORD_BITS as usize - BITS);
    let (words, _) = piece[..BITS].as_flattened().as_chunks();
    for (field, lanes) in lanes.chunks_exact_mut(4 * BITS).enumerate() {
        for (lane, word) in lanes.iter_mut().zip(words) {
            *lane |= (u32::from_le_bytes(*word) >> (field * BITS) & mask) << first_bit;
        }
    }
}

/// The lower or the upper 32 bits.
#[inline(always)]
fn half<const BYTES: usize>(lane: u64, upper: bool) -> u32 {
    if BYTES > 4 && upper { (lane >> WORD_BITS) as u32 } else { lane as u32 }
}

#[inline(always)]
pub fn add_row<const BYTES: usize>(target: &mut LaneArray<BYTES>, row: &[Label], mut factor: u64) {
    for row in row.chunks(WORD_BITS as usize) {
        let mut words = [0; LANES];
        for piece in pieces(row.len()) {
            by_length!(piece, unpack(&row[piece.start..], &mut words, piece.start));
        }
        for (target, &word) in target.iter_mut().zip(&words) {
            add(target, u64::from(word).wrapping_mul(factor));
        }
        factor <<= WORD_BITS;
    }
}

#[inline(always)]
pub fn write_row<const BYTES: usize>(
    row: &mut [Label],
    minuend: &LaneArray<BYTES>,
    subtrahend: &LaneArray<BYTES>,
) {
    for (index, row) in row.chunks_mut(WORD_BITS as usize).enumerate() {
        let mut words = [0; LANES];
        for (lane, word) in words.iter_mut().enumerate() {
            let difference = read(&minuend[lane]).wrapping_sub(read(&subtrahend[lane]));
            *word = half::<BYTES>(difference, index > 0);
        }
        for piece in pieces(row.len()) {
            by_length!(piece, pack(&mut row[piece.start..], &words, piece.start));
        }
    }
}

#[inline(always)]
pub fn plane<const BYTES: usize>(lanes: &LaneArray<BYTES>, bit: u32) -> Label {
    let (mut words, mut plane) = ([0; LANES], [Label::default()]);
    for (word, lane) in words.iter_mut().zip(lanes) {
        *word = half::<BYTES>(read(lane), bit >= WORD_BITS);
    }
    pack::<1>(&mut plane, &words, (bit % WORD_BITS) as usize);
    plane[0]
}
