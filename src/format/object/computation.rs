//! The steps that make one value from others with one circuit or gadget. Both parties run the same
//! code for them.

use super::{GateStep, Multiple, Operand, Packing, Rank, RankForm, RankInput};
use super::{Shaped, Slot, SlotKind};
use crate::circuit::gadgets::{Digits, Division, Number, OneHot};
use crate::circuit::{Circuit, Shape};

/// The widths that an arithmetic step's rows depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Widths {
    /// Of the word that the digits come from.
    pub digits: u8,
    /// k: the result is a number modulo 2^k.
    pub lanes: u8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Computation {
    /// An I circuit. An operand whose shape is a constant is that constant.
    Circuit {
        circuit: Circuit,
        operands: [Operand; 3],
        rows: u16,
    },
    /// Long division of an unsigned word by one-hot tables.
    Divide {
        dividend: Shaped,
        division: Division,
        remainder: bool,
    },
    /// The given numbers of low bits of two words, side by side. Only an index is wider than W.
    Join([(Operand, u8); 2]),
    Unpack {
        packed: Slot,
        packing: Packing,
    },

    /// The one-hot vector of the bits under `mask`.
    Decode {
        index: Operand,
        mask: u64,
    },
    /// One wire of a one-hot vector, as a word that is 1 or 0.
    Wire {
        hot: Slot,
        wire: u32,
    },
    /// Each wire of a one-hot vector, ANDed with the bits under `mask` of `old ^ new`.
    Spread {
        hot: Slot,
        old: Operand,
        new: Operand,
        mask: u64,
    },
    /// An element after a store: `old`, XORed with its wire's part of a spread.
    Update {
        spread: Slot,
        wire: u32,
        old: Operand,
        shape: Shape,
    },

    /// Of the low `bits` of a word.
    Digits {
        word: Shaped,
        bits: u8,
        signed: bool,
    },
    Lift {
        digits: Slot,
        widths: Widths,
    },
    Multiply {
        digits: Slot,
        number: Slot,
        widths: Widths,
    },
    /// The multiples are by ascending slot, with none twice and no factor of 0.
    Sum {
        multiples: Vec<Multiple>,
        constant: i64,
        lanes: u8,
    },
    /// Takes as many bits of a number as reach the highest unknown one of `shape`.
    Split {
        number: Slot,
        shape: Shape,
    },
    Rank(Box<Rank>),
    Gates(GateStep),
}

impl Computation {
    /// The terms of the sum that it makes, if it makes one.
    #[inline]
    pub fn multiples_mut(&mut self) -> Option<&mut Vec<Multiple>> {
        match self {
            Computation::Sum { multiples, .. } => Some(multiples),
            Computation::Rank(rank) => match &mut rank.input {
                RankInput::Sum { multiples, .. } => Some(multiples),
                RankInput::Word { .. } => None,
            },
            _ => None,
        }
    }

    /// The bits that its result decodes, if that is a one-hot vector.
    #[inline]
    pub fn hot_bits(&self) -> Option<u32> {
        match *self {
            Computation::Decode { mask, .. } => Some(mask.count_ones()),
            Computation::Rank(ref rank) => match rank.form {
                RankForm::Vector { mask } => Some(mask.count_ones()),
                RankForm::Word(_) | RankForm::Number { .. } => None,
            },
            _ => None,
        }
    }

    #[inline]
    pub fn result_kind(&self) -> SlotKind {
        use Computation::*;
        match self {
            Circuit { .. } | Divide { .. } | Join(_) | Unpack { .. } => SlotKind::Word,
            Wire { .. } | Update { .. } | Split { .. } => SlotKind::Word,
            Decode { .. } => SlotKind::Hot,
            Gates(step) => step.result_kind(),
            Spread { .. } => SlotKind::Spread,
            Digits { .. } => SlotKind::Digits,
            Lift { .. } | Multiply { .. } | Sum { .. } => SlotKind::Number,
            Rank(rank) => rank.form.kind(),
        }
    }

    #[inline]
    pub fn rows(&self) -> usize {
        match *self {
            Computation::Circuit { rows, .. } => rows.into(),
            Computation::Divide { division, .. } => division.cost().rows,
            Computation::Unpack { packing, .. } => packing.cost_to_unpack().rows,
            Computation::Decode { mask, .. } => OneHot::cost(mask.count_ones()).rows,
            Computation::Spread { mask, .. } => mask.count_ones() as usize,
            Computation::Digits { bits, .. } => Digits::cost(bits.into()).rows,
            Computation::Lift { widths, .. } | Computation::Multiply { widths, .. } => {
                Number::multiply_cost(widths.digits.into(), widths.lanes.into()).rows
            }
            Computation::Split { shape, .. } => Number::split_cost(shape.top()).rows,
            Computation::Rank(ref rank) => rank.cost().rows,
            Computation::Gates(ref step) => step.rows(),
            Computation::Join(_)
            | Computation::Wire { .. }
            | Computation::Update { .. }
            | Computation::Sum { .. } => 0,
        }
    }

    /// Shows `visit` each thing that it reads.
    #[inline]
    pub fn visit_reads(&mut self, visit: &mut impl FnMut(Read<'_>)) {
        use Computation::*;
        match self {
            Circuit { circuit, operands, .. } => {
                operands[..circuit.primitive.arity()]
                    .iter_mut()
                    .for_each(|it| visit(Read::Word(it)));
            }
            Divide { dividend: word, .. } | Digits { word, .. } => {
                visit(Read::Word(&mut word.operand));
            }
            Join(parts) => parts.iter_mut().for_each(|(word, _)| visit(Read::Word(word))),
            Unpack { packed, .. } => visit(Read::Other(SlotKind::Packed, packed)),
            Gates(GateStep::Begin { .. }) => {}
            Gates(GateStep::Feed { board, word, .. }) => {
                visit(Read::Other(SlotKind::Board, board));
                visit(Read::Word(word));
            }
            Gates(GateStep::Layers { board, .. } | GateStep::Gather { board, .. }) => {
                visit(Read::Other(SlotKind::Board, board));
            }
            Decode { index, .. } => visit(Read::Word(index)),
            Wire { hot, .. } => visit(Read::Other(SlotKind::Hot, hot)),
            Spread { hot, old, new, .. } => {
                visit(Read::Other(SlotKind::Hot, hot));
                visit(Read::Word(old));
                visit(Read::Word(new));
            }
            Update { spread, old, .. } => {
                visit(Read::Other(SlotKind::Spread, spread));
                visit(Read::Word(old));
            }
            Lift { digits, .. } => visit(Read::Other(SlotKind::Digits, digits)),
            Multiply { digits, number, .. } => {
                visit(Read::Other(SlotKind::Digits, digits));
                visit(Read::Other(SlotKind::Number, number));
            }
            Sum { multiples, .. } => visit_terms(multiples, visit),
            Rank(rank) => match &mut rank.input {
                RankInput::Sum { multiples, .. } => visit_terms(multiples, visit),
                RankInput::Word { word, .. } => visit(Read::Word(&mut word.operand)),
            },
            Split { number, .. } => visit(Read::Other(SlotKind::Number, number)),
        }
    }
}

#[inline]
fn visit_terms(multiples: &mut [Multiple], visit: &mut impl FnMut(Read<'_>)) {
    multiples.iter_mut().for_each(|it| visit(Read::Other(SlotKind::Number, &mut it.number)));
}

/// Something that a step reads.
pub enum Read<'a> {
    Word(&'a mut Operand),
    Other(SlotKind, &'a mut Slot),
}

impl<'a> Read<'a> {
    #[inline]
    pub fn slot(self) -> Option<(SlotKind, &'a mut Slot)> {
        match self {
            Read::Word(Operand::Slot(slot)) => Some((SlotKind::Word, slot)),
            Read::Word(_) => None,
            Read::Other(kind, slot) => Some((kind, slot)),
        }
    }
}
