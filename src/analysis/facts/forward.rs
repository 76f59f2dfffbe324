//! From the intervals of operands to that of a result. Known bits come from the circuits instead.

use super::{Facts, Interval};
use crate::circuit::Primitive;
use crate::circuit::bits::{length, low_bits};
use crate::machine::Width;

/// An interval that holds the signed value of each result, provided that no divisor is zero.
#[inline]
pub fn interval_of(width: Width, primitive: Primitive, operands: [&Facts; 3]) -> Interval {
    let [left, right, third] = operands;
    let (a, b) = (left.signed(), right.signed());
    let unsigned = || (left.unsigned(width), right.unsigned(width));
    let count = right.constant().map(|count| (count % u64::from(width.bits())) as u32);
    let anything = Interval::signed(width.bits());
    let exact = match primitive {
        Primitive::Add => a + b,
        Primitive::Sub => a - b,
        Primitive::Mul => a * b,
        Primitive::Div => quotient(a, b),
        Primitive::Mod => remainder(a, b),
        Primitive::DivU => quotient(unsigned().0, unsigned().1),
        Primitive::ModU => remainder(unsigned().0, unsigned().1),
        Primitive::And if a.min >= 0 || b.min >= 0 => {
            let any = Interval::between(0, unsigned().0.max.min(unsigned().1.max));
            right.constant().and_then(|mask| masked(a, mask)?.meet(any)).unwrap_or(any)
        }
        Primitive::Or | Primitive::Xor if left.known.possible & right.known.possible == 0 => a + b,
        Primitive::Xor if right.constant() == Some(width.mask()) => b - a,
        Primitive::And | Primitive::Or | Primitive::Xor => {
            Interval::signed(left.signed_bits().max(right.signed_bits()))
        }
        Primitive::Shl => count.map_or(anything, |by| a * Interval::exactly(1 << by)),
        Primitive::Shr => match count {
            Some(by) => unsigned().0.shifted_right(by),
            None => Interval::between(0, unsigned().0.max),
        },
        Primitive::Sar => match count {
            Some(by) => a.shifted_right(by),
            None => Interval::between(a.min.min(0), a.max.max(-1)),
        },
        Primitive::Rol | Primitive::Ror => anything,
        Primitive::Less => is_less(a, b),
        Primitive::LessU => is_less(unsigned().0, unsigned().1),
        Primitive::IsZero => Interval::between(0, left.allows(width, 0).into()),
        Primitive::NegateIf => a.join(-a),
        Primitive::Select => b.join(third.signed()),
    };
    exact.wrapped(width)
}

/// What `mask` keeps of `numbers`, if its bits are one run.
fn masked(numbers: Interval, mask: u64) -> Option<Interval> {
    let (cleared, kept) = (mask.trailing_zeros(), length(mask));
    let is_run = mask != 0 && mask == low_bits(kept) & !low_bits(cleared);
    is_run.then(|| numbers.modulo(kept).shifted_right(cleared) * Interval::exactly(1 << cleared))
}

fn quotient(dividend: Interval, divisor: Interval) -> Interval {
    if divisor.max < 0 {
        return -quotient(dividend, -divisor);
    }
    if divisor.min < 0 {
        return Interval::between(-dividend.magnitude(), dividend.magnitude());
    }
    let (least, greatest) = (divisor.min.max(1), divisor.max.max(1));
    let min = (dividend.min / least).min(dividend.min / greatest);
    Interval::between(min, (dividend.max / least).max(dividend.max / greatest))
}

/// A remainder has the dividend's sign.
fn remainder(dividend: Interval, divisor: Interval) -> Interval {
    let most = (divisor.magnitude() - 1).max(0);
    Interval::between(dividend.min.clamp(-most, 0), dividend.max.clamp(0, most))
}

fn is_less(left: Interval, right: Interval) -> Interval {
    Interval::between((left.max < right.min).into(), (left.min < right.max).into())
}
