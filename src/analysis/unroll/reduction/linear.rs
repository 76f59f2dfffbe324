//! Linear forms: words that are known as sums of multiples of others, and have no operation yet.

use crate::analysis::facts::{Facts, Interval};
use crate::analysis::unroll::cell::Cell;
use crate::circuit::KnownBits;
use crate::circuit::bits::low_bits;
use crate::isa::InstructionIndex;
use crate::machine::Width;

#[derive(Clone, Copy)]
pub enum Form {
    Word(Cell),
    Multiple(Multiple),
    Sum(Sum),
}

/// `word * factor + offset`, where the word is not known and the factor is not 0.
#[derive(Clone, Copy)]
pub struct Multiple {
    pub word: Cell,
    pub factor: i32,
    pub offset: i64,
}

/// `offset` plus a chain of terms.
#[derive(Clone, Copy)]
pub struct Sum {
    /// The chain's end in the arena.
    pub last: u32,
    pub terms: u32,
    pub offset: i64,
    /// Numbers that it equals one of, modulo 2^W.
    pub values: Interval,
    /// The instruction that pays for it: the one that made its last product.
    pub at: InstructionIndex,
}

impl Form {
    #[inline]
    pub fn known(&self) -> Option<u64> {
        if let Form::Word(word) = self { word.word() } else { None }
    }

    /// Of a form that is not known.
    #[inline]
    pub fn as_multiple(&self) -> Option<Multiple> {
        match *self {
            Form::Word(word) => Some(Multiple::of(word)),
            Form::Multiple(multiple) => Some(multiple),
            Form::Sum(_) => None,
        }
    }

    /// Numbers that it equals one of, modulo 2^W.
    #[inline]
    pub fn values(&self) -> Interval {
        match self {
            Form::Word(word) => word.facts.signed(),
            Form::Multiple(multiple) => multiple.values(),
            Form::Sum(sum) => sum.values,
        }
    }

    pub fn facts(&self, width: Width) -> Facts {
        if let Form::Word(word) = self {
            return word.facts;
        }
        let values = self.values();
        let shared = low_bits(values.stride.trailing_zeros().min(width.bits() - 1));
        let known = KnownBits::except(values.min as u64 & width.mask(), width.mask() & !shared);
        Facts::new(width, known, values.wrapped(width)).unwrap_or(Facts::of_type(width, None))
    }
}

impl Multiple {
    #[inline]
    pub fn of(word: Cell) -> Multiple {
        Multiple { word, factor: 1, offset: 0 }
    }

    /// `None` if the numbers grow too large.
    #[inline]
    pub fn times(self, by: i64) -> Option<Multiple> {
        let factor = i64::from(self.factor).checked_mul(by)?.try_into().ok()?;
        Some(Multiple { factor, offset: self.offset.checked_mul(by)?, ..self })
    }

    #[inline]
    pub fn values(&self) -> Interval {
        let Interval { min, max, stride } =
            self.word.facts.signed() * Interval::exactly(self.factor.into());
        Interval { min: min + i128::from(self.offset), max: max + i128::from(self.offset), stride }
    }
}
