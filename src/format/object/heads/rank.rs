//! The head of a `Rank` step.

use super::super::{Places, Rank, RankForm, RankInput};
use super::codes;
use super::fields::{IMPOSSIBLE, Put, Take, ensure};
use crate::circuit::gadgets::{MAX_PLACES, MAX_SEARCH_BITS, Search};
use crate::format::FormatError;

/// The flags in the byte after the code. Below them is the result's form.
const LISTED: u8 = 4;
const SIGNED: u8 = 8;

const WORD: u8 = 0;
const VECTOR: u8 = 1;
const NUMBER: u8 = 2;

impl Put<'_> {
    pub fn rank(&mut self, rank: &Rank) -> &mut Self {
        let listed = if let Places::Listed { .. } = rank.places { LISTED } else { 0 };
        let flags = listed
            | match rank.form {
                RankForm::Word(_) => WORD,
                RankForm::Vector { .. } => VECTOR,
                RankForm::Number { .. } => NUMBER,
            };
        match rank.input {
            RankInput::Sum { ref multiples, constant } => {
                self.byte(codes::RANK_OF_SUM).byte(flags).multiples(multiples).signed(constant)
            }
            RankInput::Word { word, signed } => self
                .byte(codes::RANK_OF_WORD)
                .byte(flags | if signed { SIGNED } else { 0 })
                .shaped(word),
        };
        let Search { bits, low_bits, cell_bits, rounds } = rank.search;
        self.byte(bits as u8).byte(low_bits as u8).byte((rounds << 4 | cell_bits) as u8);
        match rank.places {
            Places::Even { first, stride } => self.number(first).number(stride),
            Places::Listed { constants, shift } => self.constants(constants).signed(shift),
        };
        self.number(rank.count).signed(rank.offset);
        match rank.form {
            RankForm::Word(shape) => self.shape(shape),
            RankForm::Vector { mask } => self.number(mask),
            RankForm::Number { lanes } => self.byte(lanes),
        }
    }
}

impl Take<'_, '_> {
    pub fn rank(&mut self, code: u8) -> Result<Rank, FormatError> {
        let mut flags = self.reader.u8()?;
        let mut take_flag = |flag: u8| {
            let is_set = flags & flag != 0;
            flags &= !flag;
            is_set
        };
        let input = match code {
            codes::RANK_OF_SUM => {
                RankInput::Sum { multiples: self.multiples()?, constant: self.signed()? }
            }
            _ => RankInput::Word { word: self.shaped()?, signed: take_flag(SIGNED) },
        };
        let (bits, [low_bits, both]) = (self.bits()?.into(), self.reader.array()?.map(u32::from));
        let search = Search { bits, low_bits, cell_bits: both % 16, rounds: both / 16 };
        let places = match take_flag(LISTED) {
            false => Places::Even { first: self.number()?, stride: self.number()? },
            true => Places::Listed { constants: self.constants()?, shift: self.signed()? },
        };
        let (count, offset) = (self.number()?, self.signed()?);
        let form = match flags {
            WORD => RankForm::Word(self.shape()?),
            VECTOR => {
                let mask = self.number::<u64>()?;
                ensure(
                    (1..=MAX_SEARCH_BITS).contains(&mask.count_ones()),
                    RankForm::Vector { mask },
                )?
            }
            NUMBER => RankForm::Number { lanes: self.bits()? },
            _ => return Err(IMPOSSIBLE),
        };
        let is_possible = search.is_valid() && (1..=MAX_PLACES).contains(&count);
        ensure(is_possible, Rank { input, search, places, count, offset, form })
    }
}
