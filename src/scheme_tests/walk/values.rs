//! What each computation means, on plain numbers.

use rustc_hash::FxHashMap;

use crate::analysis::{Plan, SegmentId};
use crate::circuit::Shape;
use crate::circuit::bits::{gather, low_bits};
use crate::format::object::{Computation, Operand, RankForm, RankInput, Slot, SlotKind};
use crate::machine::Width;
use crate::scheme_tests::coverage::{Kind, Kinds};

#[derive(Clone, Copy)]
struct Held {
    /// Of a one-hot vector, its set wire. Of a spread, its word.
    value: u64,
    /// Of a spread, the wire that has its word. Of digits and their lift, which digits they are.
    tag: Option<u64>,
    segment: SegmentId,
}

pub struct Values<'a> {
    pub segment: SegmentId,
    pub kinds: Kinds,
    width: Width,
    input: &'a [u64],
    /// As the run found it.
    memory: Vec<u64>,
    slots: FxHashMap<(SlotKind, Slot), Held>,
    digits_made: u64,
}

impl<'a> Values<'a> {
    pub fn new(width: Width, input: &'a [u64], memory: &[u64]) -> Values<'a> {
        let (segment, kinds, slots, digits_made) = Default::default();
        Values { segment, kinds, width, input, memory: memory.to_vec(), slots, digits_made }
    }

    /// It may be wider than W.
    pub fn index(&self, operand: Operand) -> u64 {
        match operand {
            Operand::Slot(slot) => self.slots[&(SlotKind::Word, slot)].value,
            Operand::Input(word) => self.input[word as usize],
            Operand::Persistent(address) => self.memory[address as usize],
            Operand::Constant(word) => word,
        }
    }

    pub fn word(&self, operand: Operand) -> u64 {
        self.index(operand) & self.width.mask()
    }

    pub fn hot(&mut self, slot: Slot) -> u64 {
        self.held(SlotKind::Hot, slot).value
    }

    pub fn set(&mut self, kind: SlotKind, slot: Slot, shape: Shape, word: u64) {
        let value = shape.impose(self.width, word);
        self.slots.insert((kind, slot), Held { value, tag: None, segment: self.segment });
    }

    pub fn set_word(&mut self, slot: Slot, shape: Shape, word: u64) {
        self.set(SlotKind::Word, slot, shape, word);
    }

    pub fn compute(&mut self, plan: &Plan, result: Slot, computation: &Computation) {
        let (width, mut tag) = (self.width, None);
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
            Computation::Unpack { packed, .. } => self.held(SlotKind::Packed, packed).value,
            Computation::Decode { index, mask } => gather(self.index(index), mask),
            Computation::Wire { hot, wire } => u64::from(self.hot(hot) == u64::from(wire)),
            Computation::Spread { hot, old, new, mask } => {
                tag = Some(self.hot(hot));
                (self.word(old) ^ self.word(new)) & mask
            }
            Computation::Update { spread, wire, old, shape } => {
                let spread = self.held(SlotKind::Spread, spread);
                let change = if spread.tag == Some(wire.into()) { spread.value } else { 0 };
                shape.impose(width, self.word(old) ^ change)
            }
            Computation::Digits { word, bits, signed } => {
                self.digits_made += 1;
                tag = Some(self.digits_made);
                let (word, spare) = (word.shape.impose(width, self.word(word.operand)), 64 - bits);
                if signed {
                    ((word << spare) as i64 >> spare) as u64
                } else {
                    word << spare >> spare
                }
            }
            Computation::Lift { digits, widths } => {
                let digits = self.held(SlotKind::Digits, digits);
                tag = digits.tag;
                digits.value & low_bits(widths.lanes.into())
            }
            Computation::Multiply { digits, number, widths } => {
                let (x, y) =
                    (self.held(SlotKind::Digits, digits), self.held(SlotKind::Number, number));
                self.kinds.extend((x.tag == y.tag).then_some(Kind::Square));
                self.reduced(self.signed(x.value) * self.signed(y.value), widths.lanes)
            }
            Computation::Sum { ref multiples, constant, lanes } => {
                let sum = multiples.iter().fold(constant.into(), |sum: i128, it| {
                    let term = self.held(SlotKind::Number, it.number).value;
                    sum.wrapping_add(self.signed(term) * i128::from(it.factor))
                });
                self.reduced(sum, lanes)
            }
            Computation::Split { number, shape } => {
                shape.impose(width, self.held(SlotKind::Number, number).value)
            }
            Computation::Rank(ref rank) => {
                let input = match rank.input {
                    RankInput::Word { word, .. } => {
                        word.shape.impose(width, self.word(word.operand))
                    }
                    RankInput::Sum { ref multiples, constant } => {
                        multiples.iter().fold(constant as u64, |sum, it| {
                            let term = self.held(SlotKind::Number, it.number).value;
                            sum.wrapping_add(term.wrapping_mul(it.factor as u64))
                        })
                    }
                };
                let value = rank.apply(input, &plan.places(rank).unwrap());
                if let RankForm::Word(shape) = rank.form {
                    shape.impose(width, value)
                } else {
                    value
                }
            }
        };
        let held = Held { value, tag, segment: self.segment };
        self.slots.insert((computation.result_kind(), result), held);
    }

    fn held(&mut self, kind: SlotKind, slot: Slot) -> Held {
        let held = self.slots[&(kind, slot)];
        let kept = match kind {
            SlotKind::Hot => Some(Kind::KeptVector),
            SlotKind::Digits | SlotKind::Number => Some(Kind::KeptNumber),
            SlotKind::Word | SlotKind::Packed | SlotKind::Spread => None,
        };
        self.kinds.extend(kept.filter(|_| held.segment != self.segment));
        held
    }

    fn signed(&self, value: u64) -> i128 {
        self.width.signed(value & self.width.mask()).into()
    }

    fn reduced(&mut self, exact: i128, lanes: u8) -> u64 {
        let overflows = u32::from(lanes) == self.width.bits() && exact != self.signed(exact as u64);
        self.kinds.extend(overflows.then_some(Kind::Overflow));
        exact as u64 & low_bits(lanes.into())
    }
}
