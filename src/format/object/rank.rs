//! The step that counts the constants of a list that are at most a number. With a sum before it and
//! a lift after it, that is a whole neuron.

use super::{BLOCK_ELEMENTS, Constants, Multiple, Shaped, SlotKind};
use crate::circuit::Shape;
use crate::circuit::bits::{gather, length, low_bits};
use crate::circuit::gadgets::{Cost, Number, Search};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rank {
    pub input: RankInput,
    pub search: Search,
    pub places: Places,
    /// Of the places.
    pub count: u32,
    /// The result is this plus how many places are at most the input.
    pub offset: i64,
    pub form: RankForm,
}

/// An unsigned number of the search's bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RankInput {
    /// As in a `Sum` step.
    Sum { multiples: Vec<Multiple>, constant: i64 },
    /// The low bits of a word, with the highest of them flipped if it is `signed`.
    Word { word: Shaped, signed: bool },
}

/// They never fall. Their arithmetic wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Places {
    Even {
        first: u64,
        stride: u64,
    },
    /// Each constant plus `shift`, so that sums of any range can share a list.
    Listed {
        constants: Constants,
        shift: i64,
    },
}

/// What the result is made as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RankForm {
    Word(Shape),
    /// The one-hot vector of its bits under `mask`.
    Vector {
        mask: u64,
    },
    Number {
        lanes: u8,
    },
}

impl RankForm {
    pub fn kind(self) -> SlotKind {
        match self {
            RankForm::Word(_) => SlotKind::Word,
            RankForm::Vector { .. } => SlotKind::Hot,
            RankForm::Number { .. } => SlotKind::Number,
        }
    }

    /// From the vector of a search among `count` places.
    pub fn cost(self, count: u32) -> Cost {
        match self {
            RankForm::Word(_) | RankForm::Vector { .. } => Cost::default(),
            RankForm::Number { lanes } => Number::multiply_cost(length(count.into()), lanes.into()),
        }
    }
}

impl Rank {
    pub fn cost(&self) -> Cost {
        let is_split = matches!(self.input, RankInput::Sum { .. });
        self.search.cost(self.count, is_split) + self.form.cost(self.count)
    }

    /// `block` gives the block of a list in `source` that holds a constant. If that is too short,
    /// there are fewer places than `count`.
    pub fn places<Source: ?Sized, E>(
        &self,
        source: &mut Source,
        block: impl Fn(&mut Source, Constants, u32) -> Result<&[u8], E>,
    ) -> Result<Vec<u64>, E> {
        let (constants, shift) = match self.places {
            Places::Even { first, stride } => {
                let place = |number: u64| first.wrapping_add(number.wrapping_mul(stride));
                return Ok((0..self.count.into()).map(place).collect());
            }
            Places::Listed { constants, shift } => (constants, shift),
        };
        let mut places = Vec::with_capacity(self.count as usize);
        let (mut next, end) = (constants.first, constants.first.saturating_add(self.count));
        while next < end {
            let skipped = next % BLOCK_ELEMENTS;
            let wanted = (BLOCK_ELEMENTS - skipped).min(end - next);
            let elements =
                block(source, constants, next)?.chunks_exact(constants.element_bytes.into());
            places.extend(elements.skip(skipped as usize).take(wanted as usize).map(|bytes| {
                let element = bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
                element.wrapping_add_signed(shift)
            }));
            next += wanted;
        }
        Ok(places)
    }

    /// What the step means. `input` is the value of the sum or of the word. It gives a vector's set
    /// wire, a number's value, or a word before its shape is imposed.
    pub fn apply(&self, input: u64, places: &[u64]) -> u64 {
        let is_flipped = matches!(self.input, RankInput::Word { signed: true, .. });
        let number =
            (input ^ u64::from(is_flipped) << (self.search.bits - 1)) & low_bits(self.search.bits);
        self.result(places.partition_point(|&place| place <= number))
    }

    /// As [`apply`](Rank::apply), if `passed` places are at most the input.
    #[inline]
    pub fn result(&self, passed: usize) -> u64 {
        let word = (passed as u64).wrapping_add_signed(self.offset);
        match self.form {
            RankForm::Word(_) => word,
            RankForm::Vector { mask } => gather(word, mask),
            RankForm::Number { lanes } => word & low_bits(lanes.into()),
        }
    }
}
