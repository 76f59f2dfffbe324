//! The gadgets on one back end, without a plan or an object around them.

use std::hint::black_box;

use super::Backend;
use crate::circuit::gadgets::{
    Cost, Digits, Evaluating, Garbling, Number, OneHot, Party, Spread, unpack_cost,
};
use crate::crypto::gates::Kernels;
use crate::crypto::label::Label;
use crate::crypto::secret::Delta;
use crate::machine::Width;

const BITS: u32 = 32;
const INDEX_BITS: u32 = 8;
const SPREAD_INDEX_BITS: u32 = 6;
const TERMS: u64 = 100;
/// No digit is 0, for which the evaluator would skip a row.
const VALUE: u64 = 0x9abc_def1;

/// What a [`GarbledGadget`] does, on 32-bit words.
#[derive(Clone, Copy, Debug)]
pub enum Gadget {
    /// A product of digits and a number, and its sum with another number.
    MultiplyAdd,
    /// A sum of 100 constant multiples.
    HundredTerms,
    /// From bits to digits, and on to a number.
    Lift,
    /// From a number to bits.
    Split,
    /// A byte from a table of 256 constants.
    LookUp,
    /// A word over a vector of 64 wires.
    Spread,
    /// A packed byte.
    Unpack,
}

impl Gadget {
    /// Every one.
    pub const ALL: [Gadget; 7] = {
        use Gadget::*;
        [MultiplyAdd, HundredTerms, Lift, Split, LookUp, Spread, Unpack]
    };

    fn cost(self) -> Cost {
        match self {
            Gadget::MultiplyAdd => Number::multiply_cost(BITS, BITS),
            Gadget::HundredTerms => Cost::default(),
            Gadget::Lift => Digits::cost(BITS) + Number::multiply_cost(BITS, BITS),
            Gadget::Split => Number::split_cost(BITS),
            Gadget::LookUp => OneHot::cost(INDEX_BITS),
            Gadget::Spread => Spread::cost(SPREAD_INDEX_BITS, BITS),
            Gadget::Unpack => unpack_cost(INDEX_BITS),
        }
    }
}

/// One word in each form. A gadget's time does not depend on its labels, so both parties use these.
struct Operands {
    word: [Label; BITS as usize],
    hot: OneHot,
    digits: Digits,
    number: Number,
    table: Vec<u64>,
}

impl Operands {
    fn new(kernels: &dyn Kernels) -> Operands {
        let word = std::array::from_fn(|bit| [bit as u8; 16]);
        let rows = vec![word[1]; (OneHot::cost(SPREAD_INDEX_BITS) + Gadget::Lift.cost()).rows];
        let party = &mut Evaluating::new(kernels, &rows, 0);
        let hot = OneHot::new(party, &word[..SPREAD_INDEX_BITS as usize], VALUE);
        let digits = Digits::new(party, &word, VALUE, false);
        let number = Number::lift(party, &digits, BITS);
        let table = (0..1 << INDEX_BITS).map(|index| (index * VALUE) >> 16).collect();
        Operands { word, hot, digits, number, table }
    }

    fn run(&self, gadget: Gadget, party: &mut impl Party) {
        const WIDE_ENOUGH: &str = "all numbers have the same bits";
        let (mut labels, byte) = (self.word, ..INDEX_BITS as usize);
        match gadget {
            Gadget::MultiplyAdd => {
                let product = Number::multiply(party, &self.digits, &self.number, BITS);
                let mut sum = Number::constant(party, 0, BITS);
                for term in [&product.expect(WIDE_ENOUGH), &self.number] {
                    sum.add_multiple(party, 1, term).expect(WIDE_ENOUGH);
                }
            }
            Gadget::HundredTerms => {
                let mut sum = Number::constant(party, 0, BITS);
                for factor in 0..TERMS {
                    sum.add_multiple(party, factor, &self.number).expect(WIDE_ENOUGH);
                }
            }
            Gadget::Lift => {
                let digits = Digits::new(party, &self.word, VALUE, false);
                Number::lift(party, &digits, BITS);
            }
            Gadget::Split => drop(self.number.split(party, &mut labels)),
            Gadget::LookUp => {
                OneHot::new(party, &self.word[byte], VALUE).look_up(&self.table, &mut labels[byte]);
            }
            Gadget::Spread => drop(self.hot.spread(party, &self.word, VALUE)),
            Gadget::Unpack => party.unpack(&self.word[1], VALUE, &mut labels[byte]),
        }
        black_box(&labels);
    }
}

/// One gadget with its rows.
pub struct GarbledGadget {
    gadget: Gadget,
    kernels: Box<dyn Kernels>,
    delta: Delta,
    operands: Operands,
    rows: Vec<Label>,
}

impl GarbledGadget {
    /// `None` if this CPU cannot run `backend`.
    pub fn new(backend: Backend, gadget: Gadget) -> Option<GarbledGadget> {
        let kernels = backend.kernels(Width::W32, b"a benchmark key.")?;
        let (delta, operands) = (Delta::from_bytes(&[0xd7; 16]), Operands::new(&*kernels));
        let rows = vec![Label::default(); gadget.cost().rows];
        Some(GarbledGadget { gadget, kernels, delta, operands, rows })
    }

    /// The AES blocks that garbling it encrypts.
    pub fn blocks(&self) -> usize {
        self.gadget.cost().blocks
    }

    /// Writes the rows.
    pub fn garble(&mut self) {
        let party = &mut Garbling::new(&*self.kernels, &self.delta, &mut self.rows, 0);
        self.operands.run(self.gadget, party);
    }

    /// Evaluates the rows.
    pub fn evaluate(&self) {
        self.operands.run(self.gadget, &mut Evaluating::new(&*self.kernels, &self.rows, 0));
    }
}
