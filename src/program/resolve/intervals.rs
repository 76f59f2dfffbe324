//! Bounds on a formula, from bounds on its counters.

use crate::isa::{Formula, Operator};
use crate::machine::{Type, Width};

/// A range of integers, which is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub least: i128,
    pub greatest: i128,
}

impl Interval {
    pub const I32: Interval = Interval::signed(32);
    pub const I64: Interval = Interval::signed(64);

    pub const fn exactly(number: i128) -> Interval {
        Interval { least: number, greatest: number }
    }

    pub const fn signed(bits: u32) -> Interval {
        Interval { least: -1 << (bits - 1), greatest: !(-1 << (bits - 1)) }
    }

    /// The numbers that a cell stands for.
    pub fn of_cell(width: Width, ty: Option<Type>) -> Interval {
        match ty {
            Some(ty) if !ty.signed => Interval { least: 0, greatest: ty.mask().into() },
            _ => Interval::signed(ty.map_or(width.bits(), |ty| ty.bits.into())),
        }
    }

    pub fn contains(self, inner: Interval) -> bool {
        self.least <= inner.least && inner.greatest <= self.greatest
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval { least: self.least.min(other.least), greatest: self.greatest.max(other.greatest) }
    }

    /// An interval that holds the formula's values. `None` if it may have no value.
    pub fn of(formula: &Formula, counters: &[Interval]) -> Option<Interval> {
        match formula {
            Formula::Number(number) => Some(Interval::exactly(*number)),
            Formula::Counter(depth) => counters.get(usize::from(*depth)).copied(),
            Formula::Binary(operator, sides) => Interval::of(&sides[0], counters)?
                .apply(*operator, Interval::of(&sides[1], counters)?),
        }
    }

    pub fn apply(self, operator: Operator, right: Interval) -> Option<Interval> {
        use Operator::*;
        Some(match operator {
            Divide | Remainder if right.contains(Interval::exactly(0)) => return None,
            // Each rises or falls with one side while the other stands still.
            Add | Subtract | Multiply | Divide | ShiftLeft | ShiftRight => {
                let corner = |left, right| operator.apply(left, right).ok().map(Interval::exactly);
                let side =
                    |left| Some(corner(left, right.least)?.hull(corner(left, right.greatest)?));
                side(self.least)?.hull(side(self.greatest)?)
            }
            Remainder => {
                self.apply(Divide, right)?;
                let most = right.least.checked_abs()?.max(right.greatest) - 1;
                Interval {
                    least: self.least.clamp(-most, 0),
                    greatest: self.greatest.clamp(0, most),
                }
            }
            And if right.least >= 0 => Interval { least: 0, ..right },
            And if self.least >= 0 => Interval { least: 0, ..self },
            And | Or | Xor => {
                let both = self.hull(right);
                let spare = (!both.least).max(both.greatest).leading_zeros();
                let greatest = i128::MAX >> (spare - 1);
                Interval { least: if both.least < 0 { !greatest } else { 0 }, greatest }
            }
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Both | Either => {
                Interval { least: 0, greatest: 1 }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Interval, Operator::*};

    /// A program evaluates its formulas unchecked, on the strength of this.
    #[test]
    fn an_interval_holds_every_result_and_hides_no_fault() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut interval = || {
            let centre =
                [0, 0, 0, 127, -128, 1 << 64, i128::MAX - 20, i128::MIN + 20][random.usize(..8)];
            let least = centre + random.i128(-20..=12);
            Interval { least, greatest: least + random.i128(0..=8) }
        };
        for operator in
            [Add, Subtract, Multiply, Divide, Remainder, ShiftLeft, ShiftRight, And, Or, Xor, Less]
        {
            let mut bounded = 0;
            for _ in 0..2000 {
                let (left, right) = (interval(), interval());
                let Some(result) = left.apply(operator, right) else { continue };
                bounded += 1;
                for a in left.least..=left.greatest {
                    for b in right.least..=right.greatest {
                        let value = operator.apply(a, b).map(Interval::exactly);
                        assert!(value.is_ok_and(|it| result.contains(it)), "{a} {operator:?} {b}");
                    }
                }
            }
            assert!(bounded > 50, "{operator:?} was bounded {bounded} times");
        }
    }
}
