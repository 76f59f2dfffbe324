//! Arithmetic labels. The label of x modulo 2^k has 128 lanes, and lane i is `K_i + x Δ_i`.

use super::labels::Labels;
use super::one_hot::decode;
use super::{Cost, OneHot, Party, low};
use crate::crypto::gates::gadget::{Lanes, MAX_LANE_BITS, MAX_PADS, Pads, Purpose, pad_blocks};
use crate::crypto::label::{LABEL_BYTES, Label};

/// The most bits in a [`Number`] and in [`Digits`].
pub const MAX_NUMBER_BITS: u32 = MAX_LANE_BITS;

/// One more bit in a digit would save a fifth of the rows, for 1.6 times the hashing.
pub const DIGIT_BITS: u32 = MAX_PADS.ilog2();

/// The lowest bit and the length of each digit of `bits` bits.
#[inline]
pub(super) fn digits(bits: u32) -> impl Iterator<Item = (u32, u32)> {
    let firsts = (0..bits.div_ceil(DIGIT_BITS)).map(|digit| digit * DIGIT_BITS);
    firsts.map(move |first| (first, DIGIT_BITS.min(bits - first)))
}

/// A row of `lane_bits`-bit lanes, masked by the pads of a digit's wires.
#[inline]
pub(super) const fn row_cost(digit_bits: u32, lane_bits: u32) -> Cost {
    Cost { rows: lane_bits as usize, blocks: (1 + pad_blocks(lane_bits)) << digit_bits }
}

/// For each k, a product of k bits by as many whole digits as reach them. The planner asks often.
static WHOLE_DIGITS: [Cost; MAX_NUMBER_BITS as usize + 1] = {
    let (mut costs, mut bits) = ([Cost { rows: 0, blocks: 0 }; _], 1);
    while bits <= MAX_NUMBER_BITS {
        let first = row_cost(DIGIT_BITS, bits);
        let rest = costs[bits.saturating_sub(DIGIT_BITS) as usize];
        costs[bits as usize] =
            Cost { rows: first.rows + rest.rows, blocks: first.blocks + rest.blocks };
        bits += 1;
    }
    costs
};

/// A word as the one-hot vector of each 4 bits, ready to multiply a [`Number`].
pub struct Digits {
    wires: Labels,
    bits: u32,
    /// What the vectors stand for: the word plus `bias`, which is never negative.
    biased: u64,
    bias: u64,
}

impl Digits {
    /// `word` has from 1 to 64 labels. Whether it is `signed` matters only to wider numbers.
    pub fn new(party: &mut impl Party, word: &[Label], value: u64, signed: bool) -> Digits {
        let bits = word.len() as u32;
        let bias = u64::from(signed) << (bits - 1);
        let biased = low(party.plain(value ^ bias), bits);
        let mut wires = Labels::zeros(Digits::bytes(bits) as usize / LABEL_BYTES);
        for ((first, length), wires) in digits(bits).zip(wires.chunks_mut(MAX_PADS)) {
            let digit = &mut [Label::default(); DIGIT_BITS as usize][..length as usize];
            digit.copy_from_slice(&word[first as usize..][..length as usize]);
            if let Some(sign) = digit.last_mut().filter(|_| signed && first + length == bits) {
                *sign = party.not(sign);
            }
            decode(party, digit, biased >> first, wires);
        }
        Digits { wires, bits, biased, bias }
    }

    /// Of the index of `hot`, which has up to `bits` bits, for no rows.
    pub fn of_vector(party: &impl Party, hot: &OneHot, bits: u32) -> Digits {
        let mut wires = Labels::zeros(Digits::bytes(bits) as usize / LABEL_BYTES);
        for ((first, length), wires) in digits(bits).zip(wires.chunks_mut(MAX_PADS)) {
            let digit = |wire: usize| low(wire as u64 >> first, length) as usize;
            wires.copy_from_slice(hot.fold(wires.len(), digit).labels());
        }
        Digits { wires, bits, biased: party.plain(hot.index() as u64), bias: 0 }
    }

    pub fn cost(bits: u32) -> Cost {
        digits(bits).map(|(_, length)| OneHot::cost(length)).sum()
    }

    /// The memory that the digits of `bits` bits hold.
    pub fn bytes(bits: u32) -> u64 {
        digits(bits).map(|(_, length)| OneHot::bytes(length)).sum()
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }
}

/// An operand has fewer bits than the result. A label can be cut, but never widened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooNarrow;

/// An arithmetic label, and its value.
pub struct Number {
    pub(super) lanes: Lanes,
    bits: u32,
    value: u64,
}

impl Number {
    /// The memory that one holds.
    pub const BYTES: u64 = Lanes::BYTES as u64;

    /// `value` modulo 2^`bits`, for 1 to 64 bits and no rows. Every sum starts as this.
    pub fn constant(party: &impl Party, value: u64, bits: u32) -> Number {
        assert!((1..=MAX_NUMBER_BITS).contains(&bits));
        let mut lanes = Lanes::zero(bits);
        party.add_constant(&mut lanes, value);
        Number { lanes, bits, value }
    }

    /// Below 2^`bits`.
    pub fn value(&self) -> u64 {
        low(self.value, self.bits)
    }

    pub(super) fn bits(&self) -> u32 {
        self.bits
    }

    /// For no rows.
    pub fn add_constant(&mut self, party: &impl Party, constant: u64) {
        party.add_constant(&mut self.lanes, constant);
        self.value = self.value.wrapping_add(constant);
    }

    /// Adds `factor * term`, for no rows. A negative factor is its two's complement.
    #[inline]
    pub fn add_multiple(
        &mut self,
        party: &impl Party,
        factor: u64,
        term: &Number,
    ) -> Result<(), TooNarrow> {
        if term.bits < self.bits {
            return Err(TooNarrow);
        }
        party.kernels().add_multiple(&mut self.lanes, &term.lanes, factor);
        self.value = self.value.wrapping_add(term.value.wrapping_mul(factor));
        Ok(())
    }

    /// `factor * self` modulo 2^`bits`.
    pub(super) fn times(
        &self,
        party: &impl Party,
        factor: u64,
        bits: u32,
    ) -> Result<Number, TooNarrow> {
        let mut multiple = Number::constant(party, 0, bits);
        multiple.add_multiple(party, factor, self)?;
        Ok(multiple)
    }

    /// The word `x` modulo 2^`bits`: its product with the constant 1.
    pub fn lift(party: &mut impl Party, x: &Digits, bits: u32) -> Number {
        let one = Number::constant(party, 1, bits);
        Number::multiply(party, x, &one, bits).expect("the constant has as many bits")
    }

    /// `x * y` modulo 2^`bits`.
    ///
    /// x times y's label is `x K + x y Δ`. Each digit's row gives the parties shares of that digit
    /// times K, and taking those away leaves a label of the product.
    pub fn multiply(
        party: &mut impl Party,
        x: &Digits,
        y: &Number,
        bits: u32,
    ) -> Result<Number, TooNarrow> {
        let mut product = y.times(party, x.biased.wrapping_sub(x.bias), bits)?;
        if y.lanes.bits() != product.lanes.bits() {
            return Number::multiply(party, x, &y.times(party, 1, bits)?, bits);
        }
        let mut total = Lanes::zero(bits);
        for ((first, _), labels) in digits(bits).zip(x.wires.chunks(MAX_PADS)) {
            let row = party.rest().take((bits - first) as usize);
            let pads = Pads { labels, tweak: row.tweak(Purpose::Pad), bits: bits - first };
            let (digit, factor) = (low(x.biased >> first, DIGIT_BITS), u64::MAX << first);
            party.kernels().weigh_pads(
                pads,
                digit as usize,
                factor,
                &mut product.lanes,
                &mut total,
            );
            party.write_row(row, |kernels, row| kernels.write_row(row, &y.lanes, &total));
            party.add_row(&mut product.lanes, row, digit.wrapping_mul(factor));
        }
        Ok(product)
    }

    /// Of [`multiply`](Number::multiply), and of [`lift`](Number::lift), by digits of `x_bits` bits.
    pub fn multiply_cost(x_bits: u32, bits: u32) -> Cost {
        let short = x_bits % DIGIT_BITS;
        let left = bits.saturating_sub(x_bits - short);
        let [all, unused] = [bits, left].map(|bits| WHOLE_DIGITS[bits as usize]);
        let whole = Cost { rows: all.rows - unused.rows, blocks: all.blocks - unused.blocks };
        if short > 0 && left > 0 { whole + row_cost(short, left) } else { whole }
    }
}
