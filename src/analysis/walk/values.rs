//! What each computation means, on plain numbers.

use super::gates::Board;
use crate::analysis::Plan;
use crate::circuit::Shape;
use crate::circuit::bits::{gather, low_bits, scatter};
use crate::format::object::{
    Computation, GateStep, Multiple, Operand, RankForm, RankInput, Slot, SlotKind,
};

pub struct Values<'a> {
    plan: &'a Plan,
    input: &'a [u64],
    persistent: &'a [u64],
    /// A one-hot vector is the number of its set wire, and a spread is its word.
    slots: [Vec<u64>; SlotKind::ALL.len()],
    /// For each spread, the wire that has its word.
    spread_wires: Vec<u64>,
    boards: Vec<Board>,
}

impl<'a> Values<'a> {
    pub(super) fn new(plan: &'a Plan, input: &'a [u64], persistent: &'a [u64]) -> Values<'a> {
        let slots = |kind| vec![0; plan.slots(kind) as usize];
        let spread_wires = slots(SlotKind::Spread);
        let boards = vec![Board::default(); plan.slots(SlotKind::Board) as usize];
        Values { plan, input, persistent, slots: SlotKind::ALL.map(slots), spread_wires, boards }
    }

    #[inline]
    pub fn get(&self, kind: SlotKind, slot: Slot) -> u64 {
        self.slots[kind as usize][slot.0 as usize]
    }

    /// It may be wider than W.
    #[inline]
    pub(super) fn index(&self, operand: Operand) -> u64 {
        match operand {
            Operand::Slot(slot) => self.get(SlotKind::Word, slot),
            Operand::Input(word) => self.input[word as usize],
            Operand::Persistent(address) => {
                self.persistent[self.plan.persistent_reads.partition_point(|&it| it < address)]
            }
            Operand::Constant(word) => word,
        }
    }

    #[inline]
    pub(super) fn word(&self, operand: Operand) -> u64 {
        self.index(operand) & self.plan.width.mask()
    }

    #[inline]
    pub(super) fn deliver(&mut self, kind: SlotKind, slot: Slot, shape: Shape, word: u64) {
        self.slots[kind as usize][slot.0 as usize] = shape.impose(self.plan.width, word);
    }

    #[inline]
    pub(super) fn compute(&mut self, result: Slot, computation: &Computation) -> Option<()> {
        use SlotKind::{Digits, Hot, Number, Packed, Spread};
        let width = self.plan.width;
        let value = match *computation {
            Computation::Circuit { circuit, operands, .. } => {
                let word = |it: usize| circuit.operands[it].impose(width, self.word(operands[it]));
                circuit.result.impose(width, circuit.primitive.apply(width, [0, 1, 2].map(word)))
            }
            Computation::Divide { dividend, division, remainder } => {
                let word = dividend.shape.impose(width, self.word(dividend.operand));
                let word = word & low_bits(division.bits);
                if remainder { word % division.divisor } else { word / division.divisor }
            }
            Computation::Join(parts) => {
                let [low, high] = parts.map(|(it, bits)| self.index(it) & low_bits(bits.into()));
                low | high << parts[0].1
            }
            Computation::Unpack { packed, .. } => self.get(Packed, packed),
            Computation::Decode { index, mask } => gather(self.index(index), mask),
            Computation::Wire { hot, wire } => u64::from(self.get(Hot, hot) == u64::from(wire)),
            Computation::Spread { hot, old, new, mask } => {
                self.spread_wires[result.0 as usize] = self.get(Hot, hot);
                (self.word(old) ^ self.word(new)) & mask
            }
            Computation::Update { spread, wire, old, shape } => {
                let is_hot = self.spread_wires[spread.0 as usize] == u64::from(wire);
                let change = if is_hot { self.get(Spread, spread) } else { 0 };
                shape.impose(width, self.word(old) ^ change)
            }
            Computation::Digits { word, bits, signed } => {
                let (word, spare) = (word.shape.impose(width, self.word(word.operand)), 64 - bits);
                match signed {
                    true => ((word << spare) as i64 >> spare) as u64,
                    false => word << spare >> spare,
                }
            }
            Computation::Lift { digits, widths } => {
                self.get(Digits, digits) & low_bits(widths.lanes.into())
            }
            Computation::Multiply { digits, number, widths } => {
                let product = self.get(Digits, digits).wrapping_mul(self.get(Number, number));
                product & low_bits(widths.lanes.into())
            }
            Computation::Sum { ref multiples, constant, lanes } => {
                self.sum(multiples, constant) & low_bits(lanes.into())
            }
            Computation::Rank(ref rank) => {
                let input = match rank.input {
                    RankInput::Word { word, .. } => {
                        word.shape.impose(width, self.word(word.operand))
                    }
                    RankInput::Sum { ref multiples, constant } => self.sum(multiples, constant),
                };
                let value = rank.apply(input, &self.plan.places(rank)?);
                if let RankForm::Word(shape) = rank.form {
                    shape.impose(width, value)
                } else {
                    value
                }
            }
            Computation::Gates(ref step) => self.gates(result, step)?,
            Computation::Split { number, shape } => shape.impose(width, self.get(Number, number)),
        };
        self.slots[computation.result_kind() as usize][result.0 as usize] = value;
        Some(())
    }

    /// Only a `Gather` has a value.
    fn gates(&mut self, result: Slot, step: &GateStep) -> Option<u64> {
        match *step {
            GateStep::Begin { wires } => self.boards[result.0 as usize] = Board::new(wires),
            GateStep::Feed { board, first, word, mask } => {
                let bits = gather(self.word(word), mask);
                self.boards[board.0 as usize].feed(first, bits, mask.count_ones());
            }
            GateStep::Layers { board, ref layers, .. } => {
                self.boards[board.0 as usize].run(layers)?
            }
            GateStep::Gather { board, ref sums, shape } => {
                let bits = self.boards[board.0 as usize].gather(sums);
                return Some(shape.impose(self.plan.width, scatter(bits, shape.unknown)));
            }
        }
        Some(0)
    }

    #[inline]
    fn sum(&self, multiples: &[Multiple], constant: i64) -> u64 {
        let term =
            |it: &Multiple| self.get(SlotKind::Number, it.number).wrapping_mul(it.factor as u64);
        multiples.iter().map(term).fold(constant as u64, u64::wrapping_add)
    }
}
