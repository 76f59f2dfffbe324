//! What a test that a path has passed says of the words in it. `None` means that no run passes it.

use super::{Facts, Interval};
use crate::circuit::Primitive;
use crate::circuit::bits::{and_below, length};
use crate::isa::Comparison;
use crate::machine::Width;

/// The facts of two words, given that `comparison` holds of them.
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

/// The facts of both words, given that `lesser + gap <= greater`.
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

/// The facts of the operands of `primitive`, given what is now known of its result.
pub fn given_result(
    width: Width,
    primitive: Primitive,
    [left, right, third]: [&Facts; 3],
    result: &Facts,
) -> Option<[Facts; 3]> {
    use Primitive::*;
    if let Some(comparison) = comparison_given(primitive, result) {
        let [left, right] = given_comparison(width, comparison, [left, right])?;
        return Some([left, right, *third]);
    }
    let (a, b, c, bits) = (left.signed(), right.signed(), result.signed(), width.bits());
    let congruent = |word: Facts, numbers: Interval, bits: u32| {
        word.within(width, word.signed().congruent(numbers, bits)?)
    };
    let (ones, zeros) = (result.known.ones, !result.known.possible & width.mask());
    let with_bits = |word: &Facts, ones: u64, zeros: u64| word.with_bits(width, ones, !zeros);
    let bitwise = |word: &Facts, other: &Facts| {
        let (set, clear) = (other.known.ones, !other.known.possible);
        match primitive {
            And => with_bits(word, ones, zeros & set),
            Or => with_bits(word, ones & clear, zeros),
            _ => with_bits(word, ones & clear | zeros & set, zeros & clear | ones & set),
        }
    };
    let [left, right] = match (primitive, right.constant()) {
        (Add, _) => [congruent(*left, c - b, bits)?, congruent(*right, c - a, bits)?],
        (Sub, _) => [congruent(*left, c + b, bits)?, congruent(*right, a - c, bits)?],
        (And, Some(mask)) if mask == and_below(mask) => {
            [congruent(bitwise(left, right)?, c, length(mask))?, *right]
        }
        (And | Or | Xor, _) => [bitwise(left, right)?, bitwise(right, left)?],
        (Shl, Some(by)) => {
            let by = (by % u64::from(bits)) as u32;
            let word = with_bits(left, ones >> by, zeros >> by)?;
            [congruent(word, c.shifted_right(by), bits - by)?, *right]
        }
        (Shr | Sar, Some(by)) => {
            let by = (by % u64::from(bits)) as i32;
            let word = with_bits(left, width.shift(ones, by), width.shift(zeros, by))?;
            let numbers = Interval::between(c.min << by, ((c.max + 1) << by) - 1);
            [congruent(word, numbers, bits)?, *right]
        }
        (Select, _) => {
            return match (right.meet(width, result), third.meet(width, result)) {
                (Some(chosen), None) => Some([with_bits(left, 1, 0)?, chosen, *third]),
                (None, Some(chosen)) => Some([with_bits(left, 0, 1)?, *right, chosen]),
                (is_possible, _) => is_possible.map(|_| [*left, *right, *third]),
            };
        }
        // To learn nothing is always right.
        _ => [*left, *right],
    };
    Some([left, right, *third])
}

/// The comparison that holds of the first two operands, if `primitive` is a test whose `result` is
/// known. The second operand of `IsZero` is the constant 0.
pub fn comparison_given(primitive: Primitive, result: &Facts) -> Option<Comparison> {
    let comparison = match primitive {
        Primitive::IsZero => Comparison::Eq,
        Primitive::Less => Comparison::Lt,
        Primitive::LessU => Comparison::LtU,
        _ => return None,
    };
    result.constant().map(|answer| if answer == 0 { comparison.opposite() } else { comparison })
}
