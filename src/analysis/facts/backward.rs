//! What a test that a path has passed says of the words in it. `None` means that no run passes it.

use super::{Facts, Interval};
use crate::circuit::KnownBits;
use crate::isa::{BinaryOp, Comparison};
use crate::machine::Width;

pub fn opposite(comparison: Comparison) -> Comparison {
    use Comparison::*;
    match comparison {
        Eq => Ne,
        Ne => Eq,
        Lt => Ge,
        Ge => Lt,
        Le => Gt,
        Gt => Le,
        LtU => GeU,
        GeU => LtU,
        LeU => GtU,
        GtU => LeU,
    }
}

/// The two words, given that `comparison` holds of them.
pub fn given_comparison(
    width: Width,
    comparison: Comparison,
    [left, right]: [&Facts; 2],
) -> Option<[Facts; 2]> {
    let swapped = |[first, second]: [Facts; 2]| [second, first];
    match comparison {
        Comparison::Eq => left.meet(width, right).map(|both| [both; 2]),
        Comparison::Ne => Some([other_than(width, left, right)?, other_than(width, right, left)?]),
        Comparison::Lt => below(width, left, 1, right),
        Comparison::Le => below(width, left, 0, right),
        Comparison::Gt => below(width, right, 1, left).map(swapped),
        Comparison::Ge => below(width, right, 0, left).map(swapped),
        Comparison::LtU => below_unsigned(width, left, 1, right),
        Comparison::LeU => below_unsigned(width, left, 0, right),
        Comparison::GtU => below_unsigned(width, right, 1, left).map(swapped),
        Comparison::GeU => below_unsigned(width, right, 0, left).map(swapped),
    }
}

/// Given that `lesser + gap <= greater`.
fn below(width: Width, lesser: &Facts, gap: i128, greater: &Facts) -> Option<[Facts; 2]> {
    let (low, high) = (lesser.signed(), greater.signed());
    let (low, high) = (low.clamp(low.min, high.max - gap)?, high.clamp(low.min + gap, high.max)?);
    Some([lesser.within(width, low)?, greater.within(width, high)?])
}

/// Nothing but a negative word is above a negative word, so only the other case says anything.
fn below_unsigned(width: Width, lesser: &Facts, gap: i128, greater: &Facts) -> Option<[Facts; 2]> {
    if !greater.is_never_negative() {
        return Some([*lesser, *greater]);
    }
    let lesser = lesser.within(width, Interval::between(0, greater.signed().max))?;
    below(width, &lesser, gap, greater)
}

fn other_than(width: Width, word: &Facts, other: &Facts) -> Option<Facts> {
    let (interval, excluded) = (word.signed(), other.signed().min);
    if other.constant().is_none() {
        return Some(*word);
    }
    let min = interval.min + i128::from(interval.min == excluded);
    word.within(width, interval.clamp(min, interval.max - i128::from(interval.max == excluded))?)
}

/// The operands of `op`, given what is now known of its result.
pub fn given_result(
    width: Width,
    op: BinaryOp,
    [left, right]: [&Facts; 2],
    result: &Facts,
) -> Option<[Facts; 2]> {
    let (a, b, c) = (left.signed(), right.signed(), result.signed());
    // If the result cannot have wrapped, then neither do the paths back from it.
    let undone = |exact: Interval, [for_left, for_right]: [Interval; 2]| {
        let back =
            |interval: Interval| if exact.fits(width) { interval } else { interval.wrapped(width) };
        Some([left.within(width, back(for_left))?, right.within(width, back(for_right))?])
    };
    let with_bits = |word: u64, unknown: u64| {
        let bits = Facts::new(width, KnownBits::except(word, unknown), a)?;
        Some([left.meet(width, &bits)?, *right])
    };
    let compared = |comparison, answer| {
        let comparison = if answer == 0 { opposite(comparison) } else { comparison };
        given_comparison(width, comparison, [left, right])
    };
    match (op, result.constant(), right.constant()) {
        (BinaryOp::Add, ..) => undone(a + b, [c - b, c - a]),
        (BinaryOp::Sub, ..) => undone(a - b, [c + b, a - c]),
        (BinaryOp::And, Some(word), Some(mask)) => with_bits(word, !mask & width.mask()),
        (BinaryOp::Xor, Some(word), Some(mask)) => with_bits(word ^ mask, 0),
        (BinaryOp::Seq, Some(answer), _) => compared(Comparison::Eq, answer),
        (BinaryOp::Slt, Some(answer), _) => compared(Comparison::Lt, answer),
        (BinaryOp::SltU, Some(answer), _) => compared(Comparison::LtU, answer),
        // To learn nothing is always right.
        _ => Some([*left, *right]),
    }
}
