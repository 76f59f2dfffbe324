//! Lanes to rows and back, a piece at a time. [`lanes`](super::lanes) has the layout.

use super::lanes::{LaneArray, WORD_BITS, add, pieces, read};
use crate::crypto::label::Label;

/// Runs the body on each piece of a row, with `BITS` its length.
macro_rules! for_each_piece {
    ($row:expr, |$first_bit:ident| $body:expr) => {
        for_each_piece!($row, |$first_bit| $body, 1 2 4 8 16 32)
    };
    ($row:expr, |$first_bit:ident| $body:expr, $($length:literal)*) => {
        for piece in pieces($row.len()) {
            let $first_bit = piece.start;
            match piece.len() {
                $($length => {
                    const BITS: usize = $length;
                    $body
                })*
                _ => unreachable!("a piece's length is a power of two"),
            }
        }
    };
}

/// The 32 bits from `first_bit` on. The compiler does not narrow a shift by itself.
#[inline(always)]
fn word_at<const BYTES: usize>(lane: u64, first_bit: usize) -> u32 {
    if BYTES > 4 { (lane >> first_bit) as u32 } else { lane as u32 >> first_bit }
}

/// `lane` gives each lane's bits of the piece, at the bottom of a word.
#[inline(always)]
fn pack<const BITS: usize>(piece: &mut [Label], lane: impl Fn(usize) -> u32) {
    let mask = u32::MAX >> (WORD_BITS as usize - BITS);
    let (words, _) = piece[..BITS].as_flattened_mut().as_chunks_mut();
    for (index, word) in words.iter_mut().enumerate() {
        let mut fields = 0;
        for field in 0..WORD_BITS as usize / BITS {
            fields |= (lane(field * 4 * BITS + index) & mask) << (field * BITS);
        }
        *word = fields.to_le_bytes();
    }
}

#[inline(always)]
fn add_piece<const BYTES: usize, const BITS: usize>(
    target: &mut LaneArray<BYTES>,
    piece: &[Label],
    factor: u64,
) {
    let mask = u32::MAX >> (WORD_BITS as usize - BITS);
    // The copy shows the compiler that the target is elsewhere.
    let piece: [Label; BITS] = *piece.first_chunk().expect("the row has this piece");
    let (words, _) = piece.as_flattened().as_chunks();
    for (field, lanes) in target.chunks_exact_mut(4 * BITS).enumerate() {
        for (lane, word) in lanes.iter_mut().zip(words) {
            let bits = u32::from_le_bytes(*word) >> (field * BITS) & mask;
            add(lane, u64::from(bits).wrapping_mul(factor));
        }
    }
}

#[inline(always)]
pub fn add_row<const BYTES: usize>(target: &mut LaneArray<BYTES>, row: &[Label], factor: u64) {
    for_each_piece!(row, |first_bit| {
        add_piece::<BYTES, BITS>(target, &row[first_bit..], factor << first_bit);
    });
}

#[inline(always)]
pub fn write_row<const BYTES: usize>(
    row: &mut [Label],
    minuend: &LaneArray<BYTES>,
    subtrahend: &LaneArray<BYTES>,
) {
    for_each_piece!(row, |first_bit| pack::<BITS>(&mut row[first_bit..], |lane| {
        word_at::<BYTES>(read(&minuend[lane]).wrapping_sub(read(&subtrahend[lane])), first_bit)
    }));
}

#[inline(always)]
pub fn plane<const BYTES: usize>(lanes: &LaneArray<BYTES>, bit: u32) -> Label {
    let mut plane = [Label::default()];
    pack::<1>(&mut plane, |lane| word_at::<BYTES>(read(&lanes[lane]), bit as usize));
    plane[0]
}
