//! What each step needs of the values that it reads, and the form that it gives.

use super::slots::Form;
use super::{Checker, Flaw, require};
use crate::circuit::bits::length;
use crate::format::object::{Computation, Operand, Packing, Shaped, Slot, SlotKind, Widths};

impl Checker<'_> {
    #[inline]
    pub(super) fn computation(
        &mut self,
        result: Slot,
        computation: &Computation,
    ) -> Result<Form, Flaw> {
        match *computation {
            Computation::Circuit { circuit, operands, .. } => {
                let operands = &operands[..circuit.primitive.arity()];
                operands.iter().try_for_each(|&operand| self.word(operand))?;
            }
            Computation::Divide { dividend, .. } => self.word(dividend.operand)?,
            Computation::Join(parts) => {
                parts.into_iter().try_for_each(|(part, bits)| self.wires(part, bits.into()))?;
                return Ok(Form::Word { wires: u64::BITS });
            }
            Computation::Unpack { packed, packing } => {
                let form = self.read(SlotKind::Packed, packed)?;
                require(form == Form::Packed(packing), Flaw::WrongForm)?;
            }
            Computation::Decode { index, mask } => {
                self.wires(index, length(mask))?;
                return Ok(Form::Hot { bits: mask.count_ones() });
            }
            Computation::Wire { hot, wire } => {
                require(length(wire.into()) <= self.hot_bits(hot)?, Flaw::WrongForm)?;
            }
            Computation::Spread { hot, old, new, mask } => {
                [old, new].into_iter().try_for_each(|word| self.wires(word, length(mask)))?;
                return Ok(Form::Spread { bits: self.hot_bits(hot)? });
            }
            Computation::Update { spread, wire, old, .. } => {
                let form = self.read(SlotKind::Spread, spread)?;
                let has_it = matches!(form, Form::Spread { bits } if length(wire.into()) <= bits);
                require(has_it, Flaw::WrongForm).and_then(|()| self.word(old))?;
            }
            Computation::Digits { word, bits, signed } => {
                return self.digits_of(word, bits.into(), signed);
            }
            Computation::Lift { digits, widths } => return self.scaled(digits, widths),
            Computation::Multiply { digits, number, widths } => {
                self.number(number, widths.lanes.into())?;
                return self.scaled(digits, widths);
            }
            Computation::Sum { ref multiples, lanes, .. } => {
                multiples.iter().try_for_each(|it| self.number(it.number, lanes.into()))?;
                return Ok(Form::Number { lanes: lanes.into() });
            }
            Computation::Gates(ref step) => return self.gates(result, step),
            Computation::Split { number, shape } => self.number(number, shape.top())?,
            Computation::Rank(ref rank) => return self.rank(rank),
        }
        Ok(self.whole_word())
    }

    /// What a T circuit gives.
    #[inline]
    pub(super) fn delivered(&self, packing: Packing) -> Form {
        match packing.kind() {
            SlotKind::Word => self.whole_word(),
            _ => Form::Packed(packing),
        }
    }

    #[inline]
    pub(super) fn whole_word(&self) -> Form {
        Form::Word { wires: self.plan.width.bits() }
    }

    #[inline]
    pub(super) fn word(&mut self, operand: Operand) -> Result<(), Flaw> {
        self.wires(operand, self.plan.width.bits())
    }

    /// Reads the `needed` lowest bits of a word.
    #[inline]
    pub(super) fn wires(&mut self, operand: Operand, needed: u32) -> Result<(), Flaw> {
        let if_it = |exists| require(exists, Flaw::Unwritten).map(|()| self.whole_word());
        let form = match operand {
            Operand::Input(word) => if_it(word < self.plan.input.words()),
            Operand::Persistent(at) => if_it(self.plan.persistent_reads.binary_search(&at).is_ok()),
            Operand::Constant(word) => if_it(word <= self.plan.width.mask()),
            Operand::Slot(slot) => self.read(SlotKind::Word, slot),
        };
        require(matches!(form?, Form::Word { wires } if needed <= wires), Flaw::WrongForm)
    }

    pub(super) fn hot_bits(&mut self, hot: Slot) -> Result<u32, Flaw> {
        match self.read(SlotKind::Hot, hot)? {
            Form::Hot { bits } => Ok(bits),
            _ => Err(Flaw::WrongForm),
        }
    }

    fn digits_of(&mut self, word: Shaped, bits: u32, signed: bool) -> Result<Form, Flaw> {
        self.wires(word.operand, bits)?;
        let width = self.plan.width;
        let needed = match signed {
            true => word.shape.signed_bits(width),
            false => length(word.shape.known(width).possible),
        };
        Ok(Form::Digits { bits, lanes: if needed <= bits { width.bits() } else { bits } })
    }

    fn scaled(&mut self, digits: Slot, widths: Widths) -> Result<Form, Flaw> {
        let Form::Digits { bits, lanes } = self.read(SlotKind::Digits, digits)? else {
            return Err(Flaw::WrongForm);
        };
        require(bits == u32::from(widths.digits), Flaw::WrongForm)?;
        require(lanes >= widths.lanes.into(), Flaw::Widened)?;
        Ok(Form::Number { lanes: widths.lanes.into() })
    }

    /// Above its own bits a label's lanes are no label of anything.
    #[inline]
    pub(super) fn number(&mut self, number: Slot, needed: u32) -> Result<(), Flaw> {
        let form = self.read(SlotKind::Number, number)?;
        require(matches!(form, Form::Number { lanes } if needed <= lanes), Flaw::Widened)
    }

    #[inline]
    fn read(&mut self, kind: SlotKind, slot: Slot) -> Result<Form, Flaw> {
        self.slots.read(kind, slot, &mut self.paths)
    }
}
